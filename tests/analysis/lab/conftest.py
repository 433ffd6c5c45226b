import json
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from beadloss.analysis.lab.points import Readings
from beadloss.analysis.lab.reduction import reduce
from beadloss.analysis.lab.rig import Rig
from beadloss.cli.app import main


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[3] / "examples" / "lab"


@pytest.fixture(scope="session")
def maker(examples):
    """The names in the script that makes the example readings."""
    return runpy.run_path(str(examples / "make_readings.py"))


@pytest.fixture(scope="session")
def synthesise(maker):
    return maker["synthesise"]


@pytest.fixture(scope="session")
def reduced():
    """Reduces rows of Q, Δp12, Δp23 and T in SI units, by default on the 2006 rig."""

    def result(rows, bore_mm=72.5, **rig):
        flow, dp12, dp23, temperature = np.asarray(rows, dtype=float).T
        reference = None if "friction" in rig else dp12
        readings = Readings(flow, reference, dp23, temperature, np.arange(len(flow)) + 1)
        return reduce(readings, Rig(bore_mm, **rig), "readings")

    return result


@pytest.fixture
def lab(examples, tmp_path, monkeypatch, capsys):
    """Runs the command beside a copy of the examples. Gives its exit code, stdout and stderr."""
    shutil.copytree(examples, tmp_path / "examples" / "lab")
    monkeypatch.chdir(tmp_path)

    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["beadloss", "lab", *shlex.split(arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def measured():
    """Synthetic rows of Q [l/s], Δp12 [kPa], Δp23 [kPa] and T [°C], in a bore of 51.4 mm."""

    def rows(zeta=0.45, velocities=(1.5, 2.1, 2.7, 3.3), repeats=3):
        c = np.repeat(velocities, repeats)
        dynamic = 998.78 * c**2 / 2
        straight = 0.3164 * (c * 0.0514 / 1.081e-6) ** -0.25 * 15 * dynamic
        exact = [c * np.pi * 0.0514**2 * 250, straight / 1e3, (straight + zeta * dynamic) / 1e3]
        noise = np.random.default_rng(17).normal(0, 0.003, (c.size, 4))
        return (np.column_stack([*exact, 0 * c + 17]) + noise).round(4).tolist()

    return rows


@pytest.fixture
def logged(lab, tmp_path):
    """Runs the command on text, rows of cells or a workbook. Gives ζ (None if refused), stderr."""

    def run(content, options=""):
        path = tmp_path / "log"
        if isinstance(content, list):
            content = "\n".join(r if isinstance(r, str) else ",".join(map(str, r)) for r in content)
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            content.save(path)
        code, out, err = lab(f"log --bore 51.4 --json {options}")
        assert code == (0 if out else 2)
        return json.loads(out)["zeta"] if out else None, err

    return run
