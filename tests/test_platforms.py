"""Windows, Linux on Arm and Python 3.14, as far as they can be imitated here."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from beadloss.errors import install_advice

ROOT = Path(__file__).parents[1]
# Python's own modules are loaded first, since they would take the platform for real.
AS_ON_WINDOWS = """\
import sys
from types import SimpleNamespace
import beadloss.errors
from beadloss.cli.app import main
sys.modules["fcntl"] = None
beadloss.errors.sys = SimpleNamespace(platform="win32")
main()
"""


def as_on_windows(line, folder):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252:strict"}
    command = [sys.executable, "-c", AS_ON_WINDOWS, *line.split()]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.mark.slow
def test_on_windows_a_look_up_works_and_cfd_points_to_wsl(tmp_path):
    looked_up = as_on_windows(
        "pipeline --od 110 --sdr 11 --length 90 --joints 9 --flow 9", tmp_path
    )
    assert (looked_up.returncode, "ζ" in looked_up.stdout) == (0, True)
    solved = as_on_windows("solve --d0-ratio 0.85 --b-ratio 0.1 --rounding 0 --re 1e5", tmp_path)
    assert (solved.returncode, "wsl --install" in solved.stderr) == (1, True)


@pytest.mark.slow
def test_a_message_keeps_its_zeta_under_a_windows_code_page(tmp_path):
    done = as_on_windows("zeta --d0-ratio ζ --b-ratio 0.1 --re 1e5", tmp_path)
    assert (done.returncode, "'ζ'" in done.stderr) == (2, True)


def test_a_windows_checkout_leaves_the_scripts_their_line_ends(tmp_path):
    for name in ("run", ".gitattributes"):
        shutil.copy(ROOT / name, tmp_path)
    git = ["git", "-c", "core.autocrlf=true", "-C", tmp_path]
    for arguments in (["init"], ["add", "."], ["checkout-index", "-a", "--prefix=copy/"]):
        subprocess.run([*git, *arguments], check=True, capture_output=True)
    assert b"\r" not in (tmp_path / "copy" / "run").read_bytes()


@pytest.mark.parametrize(
    ("machine", "python", "left_out"),
    [
        ("x86_64", "3.13", set()),
        ("aarch64", "3.13", {"gmsh"}),
        ("x86_64", "3.14", {"snakemake", "snakemake-executor-plugin-slurm"}),
    ],
)
def test_pip_asks_for_nothing_that_has_no_wheel(machine, python, left_out):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    platform = {"sys_platform": "linux", "platform_machine": machine, "python_version": python}
    needs = list(map(Requirement, project["dependencies"]))
    assert {r.name for r in needs if r.marker and not r.marker.evaluate(platform)} == left_out
    by_name = {need.name: need.specifier for need in needs}
    for need in map(Requirement, project["optional-dependencies"]["cfd"]):
        assert need.specifier == by_name[need.name]


def test_cfd_then_says_where_to_get_it(monkeypatch):
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    assert "python-gmsh" in install_advice("gmsh")
    monkeypatch.setattr(sys, "version_info", (3, 14))
    assert ".[cfd]" in install_advice("snakemake")
