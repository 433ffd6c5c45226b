"""`./run` in a copy of its scripts, with a PATH on which apt-get and sudo are stand-ins."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


class Machine:
    """Has apt and a finished .venv, and no OpenFOAM on its PATH."""

    def __init__(self, home):
        self.home, self.clone = home, home / "a clone"
        for name in ("run", "pyproject.toml", "envs/setup.sh", "envs/requirements.txt"):
            self.script(f"a clone/{name}", "").write_bytes((ROOT / name).read_bytes())
        self.script("bin/apt-get", f'echo "$*" >> "{home}/apt.log"')
        self.script("bin/sudo", 'exec "$@"')
        self.script("bin/dpkg-query", "exit 1")
        for tool in ("bash", "cat", "cksum", "dirname", "env"):
            (home / "bin" / tool).symlink_to(shutil.which(tool))
        self.script("a clone/.venv/bin/python", "")
        stamp = "(pwd && cat pyproject.toml envs/requirements.txt) | cksum"
        subprocess.run(f"{stamp} > .venv/requirements.txt.stamp", shell=True, cwd=self.clone)

    def script(self, name, body):
        (path := self.home / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path

    def run(self, *arguments):
        environment = {"PATH": str(self.home / "bin"), "HOME": str(self.home), "PYTHONPATH": ROOT}
        return subprocess.run(
            [self.clone / "run", *arguments], env=environment, capture_output=True, text=True
        )

    @property
    def apt_calls(self):
        log = self.home / "apt.log"
        return log.read_text().splitlines() if log.exists() else []


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path.resolve())


def test_openfoam_is_installed_for_cfd_alone(machine):
    for arguments in (["zeta"], ["doctor"], ["--help"], ["run", "--help"]):
        assert (machine.run(*arguments).returncode, machine.apt_calls) == (0, [])
    assert machine.run().returncode == 0
    assert machine.apt_calls[-1].endswith("--no-install-recommends openfoam")


def test_an_install_that_was_not_sourced_is_pointed_out_and_no_second_one_made(machine):
    machine.script("a clone/.venv/bin/python", f'exec "{sys.executable}" "$@"')
    machine.script("OpenFOAM/OpenFOAM-v2412/platforms/linux64GccDPInt32Opt/bin/gmshToFoam", "")
    machine.script("OpenFOAM/OpenFOAM-v2412/etc/bashrc", "")
    done = machine.run()
    assert (done.returncode, machine.apt_calls) == (1, [])
    assert f"{machine.home}/OpenFOAM/OpenFOAM-v2412/etc/bashrc" in done.stderr


def test_a_package_that_apt_cannot_find_points_to_universe(machine):
    machine.script("bin/apt-get", "exit 100")
    done = machine.run()
    assert (done.returncode, "add-apt-repository universe" in done.stderr) == (1, True)


def test_an_old_python_is_told_how_to_get_a_newer_one(machine):
    shutil.rmtree(machine.clone / ".venv")
    machine.script("bin/python3", "exit 1")
    done = machine.run("zeta")
    assert (done.returncode, machine.apt_calls) == (1, [])
    assert "install python3.12-venv" in done.stderr
