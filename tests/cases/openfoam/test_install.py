"""Finding OpenFOAM, and running it whatever the user has set."""

import os
import re
import shutil
from pathlib import Path

import pytest

from beadloss.cases.case import StraightPipe
from beadloss.cases.openfoam import install
from beadloss.cases.openfoam.install import check_build, environment, find_solver, parse_banner
from beadloss.cases.straight import solve_straight_pipe
from beadloss.cli.doctor import _openfoam
from beadloss.errors import ToolError

COM = "Using: OpenFOAM-v2412 (2412) - visit www.openfoam.com\nBuild: 1\nArch:  {}\n"
ORG = "Using: OpenFOAM-12 (see https://openfoam.org)\nBuild: 12\n"
OWN_SETTINGS = """
DebugSwitches { SolverPerformance 0; level 0; }
InfoSwitches { writeOptionalEntries 2; }
OptimisationSwitches { fileHandler collated; }
"""


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    find_solver.cache_clear()
    yield tmp_path
    find_solver.cache_clear()


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.mark.cfd
@pytest.mark.parametrize("place", ["home", "unreadable", "site", "installation", "variables"])
def test_a_users_own_settings_do_not_break_a_run(place, home, monkeypatch):
    if place in ("home", "unreadable"):
        write(home / ".OpenFOAM/controlDict", OWN_SETTINGS if place == "home" else "a { b (")
    elif place == "site":
        write(home / "site/etc/controlDict", OWN_SETTINGS)
        monkeypatch.setenv("WM_PROJECT_SITE", str(home / "site"))
    elif place == "installation":
        shipped = Path(environment(home)["WM_PROJECT_DIR"], "etc")
        write(home / "etc/controlDict", (shipped / "controlDict").read_text() + OWN_SETTINGS)
        shutil.copy(shipped / "cellModels", home / "etc")
        monkeypatch.setenv("WM_PROJECT_DIR", str(home))
    else:
        monkeypatch.setenv("FOAM_CONTROLDICT", OWN_SETTINGS)
        monkeypatch.setenv("FOAM_FILEHANDLER", "one_of_my_own")
    flow = solve_straight_pipe(StraightPipe(500, "coarse", "laminar", 2))
    assert flow.friction_factor == pytest.approx(64 / 500, rel=0.01)


@pytest.mark.parametrize(
    ("banner", "platform", "fault"),
    [
        (COM.format("LSB;label=32;scalar=32"), "", "v2412 has single precision"),
        (COM.format("LSB;label=32;scalar=32;solveScalar=64"), "", "single precision"),
        (COM.format("MSB;label=32;scalar=64"), "", "big-endian"),
        (ORG, "/opt/openfoam12/platforms/linux64GccSPInt32Opt/bin", "12 has single precision"),
        (ORG, "linux64GccLPInt32Opt", "extended precision"),
        (ORG, "linux64GccDPInt64Opt", "64-bit labels"),
        (ORG, "linux64GccDPInt32Opt", None),
        (ORG, "/usr/local/bin", None),
        (COM.format("LSB;label=64;scalar=64"), "linux64GccDPInt64Opt", None),
    ],
)
def test_a_build_that_cannot_be_read_is_refused_by_name(banner, platform, fault):
    if fault:
        with pytest.raises(ToolError, match=fault):
            check_build(parse_banner(banner), banner, platform)
    else:
        assert check_build(parse_banner(banner), banner, platform) is None


@pytest.mark.cfd
def test_the_real_banner_tells_the_precision(home, monkeypatch):
    write(home / "checkMesh", f'#!/bin/sh\n{shutil.which("checkMesh")} "$@" | sed s/r=64/r=32/\n')
    monkeypatch.setenv("PATH", str(home), prepend=os.pathsep)
    with pytest.raises(ToolError, match="has single precision"):
        find_solver()


def test_compiled_installs_that_were_not_sourced_are_named_newest_first(home, monkeypatch):
    monkeypatch.setattr(install, "_INSTALL_FOLDERS", [])
    monkeypatch.setenv("PATH", str(home))
    for version in ("9", "13", "v2412", "v2506"):
        write(home / f"OpenFOAM/OpenFOAM-{version}/etc/bashrc")
        if version != "v2506":
            write(home / f"OpenFOAM/OpenFOAM-{version}/platforms/linux64/bin/gmshToFoam")
    with pytest.raises(ToolError, match=r"installed, but not loaded\. Run ") as refusal:
        find_solver()
    assert re.findall(r"source .*-(\w+)/etc/bashrc", str(refusal.value)) == ["v2412", "13", "9"]
    assert "apt-get" not in str(refusal.value)


def test_the_file_that_an_easybuild_module_names_is_found(home, monkeypatch):
    write(bashrc := home / "software/OpenFOAM/v2312-foss-2023a/etc/bashrc")
    monkeypatch.setenv("PATH", str(home))
    monkeypatch.setenv("FOAM_BASH", str(bashrc))
    assert f"source {bashrc}" in _openfoam().mend


@pytest.mark.parametrize(
    ("line", "name", "command"),
    [
        ("OpenFOAM- (1912) - visit www.openfoam.com", "openfoam.com v1912", "simpleFoam"),
        ("OpenFOAM-v2412 (2412) - visit www.openfoam.com", "openfoam.com v2412", "simpleFoam"),
        ("OpenFOAM-10 (see https://openfoam.org)", "openfoam.org 10", "simpleFoam"),
        ("OpenFOAM-12 (see https://openfoam.org)", "openfoam.org 12", "foamRun"),
        ("OpenFOAM-dev (see https://openfoam.org)", "openfoam.org dev", "foamRun"),
    ],
)
def test_fork_and_version_come_from_the_banner(line, name, command):
    solver = parse_banner(f"Usage: checkMesh [OPTIONS]\n\nUsing: {line}\nBuild: 1\n")
    assert (str(solver), solver.command[0]) == (name, command)


def test_an_unknown_banner_is_refused():
    with pytest.raises(ToolError, match="Cannot tell which OpenFOAM"):
        parse_banner("Using: foam-extend-4.1")
