"""The commands that need no CFD work with the few packages that `./run` first installs."""

import re
import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.utils import canonicalize_name

from beadloss.cli.app import GROUPS, command_name

ROOT = Path(__file__).parents[1]
PIPE = "--od 110 --sdr 11 --length 800 --spacing 6"
LOOKUPS = [
    "zeta --bore 40.8 --d0 34.4 --b 5.8 --re 1e5",
    "table --liquid propylene-glycol:30 --out table.xlsx",
    "formula",
    f"pipeline {PIPE} --flow 12 --plot line.png",
    f"gas {PIPE} --gas natural-gas --inlet-pressure 5 --normal-flow 900",
    "line-test pipeline/trunk_main.yaml pipeline/commissioning.csv",
    "fit-curve pipeline/measured_curve.csv",
    "epanet pipeline/network.inp joints.inp --spacing 6",
    "calculator --out page.html",
    "lab lab/synthetic_readings.csv --bore 72.5 --plot lab.png",
    "test-plan --od 630 --sdr 17",
    "trace studies/synthetic_scan.csv --bore 51.4 --plot scan.png",
]
# None in sys.modules makes a package's import fail as if it were not installed.
WITHOUT = """\
import sys
sys.modules.update(dict.fromkeys(sys.argv[1].split()))
from beadloss.cli.app import main
for line in sys.argv[2:]:
    sys.argv = ["beadloss", *line.split()]
    try:
        main()
    except SystemExit as stop:
        if stop.code:
            raise
"""


def pins(name):
    return (ROOT / "envs" / name).read_text().splitlines()


@pytest.fixture
def with_lookup_packages(tmp_path):
    kept = {re.match(r"[\w-]+", pin)[0] for pin in pins("requirements-lookup.txt")} | {"beadloss"}
    others = [
        module
        for module, packages in packages_distributions().items()
        if kept.isdisjoint(map(canonicalize_name, packages))
        and module not in sys.stdlib_module_names
    ]
    assert {"gmsh", "vtkmodules", "snakemake"} <= set(others)
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    command = [sys.executable, "-c", WITHOUT, " ".join(others)]
    return lambda *lines: subprocess.run(
        [*command, *lines], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )


@pytest.mark.slow
def test_every_command_outside_cfd_runs(with_lookup_packages):
    others = [each for title, group in GROUPS.items() if title != "CFD" for each, *_ in group]
    assert {line.split()[0] for line in LOOKUPS} == set(map(command_name, others))
    done = with_lookup_packages(*LOOKUPS, "solve --help", "run --help")
    assert done.returncode == 0, done.stderr


def test_cfd_says_how_to_get_the_rest(with_lookup_packages):
    done = with_lookup_packages("solve --d0-ratio 0.85 --b-ratio 0.1 --rounding 0.1 --re 1e5")
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "put `./run` in place of `beadloss` once" in done.stderr


def test_each_set_of_pins_holds_the_smaller_one():
    lookup, whole, test = (set(pins(f"requirements{end}.txt")) for end in ("-lookup", "", "-test"))
    assert lookup < whole
    assert {pin.partition(" ")[0] for pin in whole} < {pin.partition(" ")[0] for pin in test}
