"""Synthetic measurements with known answers, and a way to run commands on them."""

import json
import shlex
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from beadloss.cli.app import main


def _readings(flows=(3.5, 5, 6.5), repeats=4, zeta=0.6, seed=0):
    """Rows of Q [l/s], Δp12 and Δp23 [kPa] and T [°C], in a bore of 51.4 mm."""
    random = np.random.default_rng(seed)
    flow = np.repeat(flows, repeats) * random.normal(1, 0.002, len(flows) * repeats)
    velocity = flow / (np.pi * 0.0514**2 * 250)
    dynamic = 998.2 * velocity**2 / 2000
    straight = 0.3164 * (velocity * 0.0514 / 1.004e-6) ** -0.25 * 15 * dynamic
    noise = random.normal(0, 0.003, (2, flow.size))
    columns = flow.round(3), (straight + noise[0]).round(4)
    last = (straight + zeta * dynamic + noise[1]).round(4), random.normal(20, 0.05, flow.size)
    return np.column_stack([*columns, last[0], last[1].round(1)]).tolist()


def _scan(height=2.5, width=6.0, reach=12.0, pitch=0.05, level=0.0, seed=0):
    """x and z [mm] of two lobes on a straight wall, with a noise of 0.003 mm."""
    x = np.arange(-reach, reach + pitch / 2, pitch)
    lobes = np.sqrt(np.maximum(1 - ((np.abs(x / width) - 0.22) / 0.28) ** 2, 0))
    return x, level + height * lobes + np.random.default_rng(seed).normal(0, 0.003, x.size)


def _text(header, rows):
    def cell(value):
        return value if isinstance(value, str) else f"{round(float(value), 4):.10g}"

    lines = (row if isinstance(row, str) else ",".join(map(cell, row)) for row in rows)
    return "\n".join([header, *lines]) + "\n"


@pytest.fixture(scope="session")
def made():
    return SimpleNamespace(
        readings=_readings,
        scan=_scan,
        text=_text,
        log_header="Q [l/s],dp12 [kPa],dp23 [kPa],T [°C]",
        joint_header="joint,d_mm,d0_mm,b_mm,zeta,re",
        joints=[
            [51.4, 44.6, 6.9, 0.33, 1e5],
            [51.4, 43.8, 7.6, 0.41, 1e5],
            [51.4, 43.1, 7.7, 0.58, 1e5],
        ],
    )


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Saves a table as `t.csv` and runs a command line with --json. Gives `json` or `error`."""
    monkeypatch.chdir(tmp_path)

    def command(line, header=None, rows=()):
        if header is not None:
            Path("t.csv").write_text(_text(header, rows), encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["beadloss", *shlex.split(line), "--json"])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert stop.value.code == (0 if out else 2), err
        error = "" if out else err[err.index("Error: ") :]
        return SimpleNamespace(json=json.loads(out) if out else None, error=error, said=err)

    return command
