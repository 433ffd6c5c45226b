import contextlib
import fcntl
import gc
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from beadloss.cli.app import main
from beadloss.collector import collect_garbage_rarely
from beadloss.notes import collect

# Each worker has one core. Before NumPy is imported, stop it from starting threads for all.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
collect_garbage_rarely()

EXAMPLES = Path(__file__).parents[1] / "examples" / "pipeline"
MARKED_BY_FIXTURE = {"solved_study": "cfd"}
MARKED_BY_FIXTURE |= dict.fromkeys(
    ("coolprop", "large_study", "playwright", "site", "start_slurm"), "slow"
)

# Synthetic joints: the sizes of three published ones, with round made-up values of ζ.
JOINTS = """\
joint,d_mm,d0_mm,b_mm,zeta,re
synthetic A,26.2,21.5,3.9,0.6,30000
synthetic B,32.6,25.6,6.4,0.9,30000
synthetic C,51.4,43.9,8.0,0.33,30000
"""
STUDY = """\
measured: [joints.csv]
joint_roundings: [0, 0.2, 1]
level: coarse
"""


def run_command(*arguments, cwd=None, env=None):
    return subprocess.run(
        [sys.executable, "-P", "-m", "beadloss", *map(str, arguments)],
        cwd=cwd,
        env=env,
        capture_output=True,
        encoding="utf-8",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests whose fixtures are slow, before `-m` chooses among them, and order them."""
    for item in items:
        for fixture, mark in MARKED_BY_FIXTURE.items():
            if fixture in getattr(item, "fixturenames", ()):
                item.add_marker(mark)
    # Short tests go last, so that no worker is left alone with a long one.
    items.sort(key=lambda item: not any(map(item.get_closest_marker, ("cfd", "slow"))))


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """Add a worker, since one is often waiting for Slurm or for a study that another solves."""
    return (yield) + ("not slow" not in config.option.markexpr)


def pytest_collection_finish():
    # The garbage collector would otherwise go through every imported library, again and again.
    gc.freeze()


@pytest.fixture(scope="session")
def beadloss():
    """Runs the command line in a process of its own."""
    return run_command


@pytest.fixture(scope="session")
def made_once(tmp_path_factory, worker_id):
    """Returns the folder of this name, which `make` fills once for all workers."""
    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent

    def folder(name, make):
        home, mark = base / name, base / f"{name}.made"
        with mark.open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not mark.read_text():
                home.mkdir(exist_ok=True)
                make(home)
                mark.write_text("made")
        return home

    return folder


@pytest.fixture(scope="session")
def solved_study(made_once):
    """A real results folder. Copy it before changing it.

    Its study.yaml, joints.csv and the run's stdout.txt lie beside it.
    """

    def solve(home):
        (home / "joints.csv").write_text(JOINTS)
        (home / "study.yaml").write_text(STUDY)
        done = run_command("run", "study.yaml", "--out", "results", "--cores", 2, cwd=home)
        assert done.returncode in (0, 3), done.stdout + done.stderr
        (home / "stdout.txt").write_text(done.stdout, encoding="utf-8")

    return made_once("Novák's study", solve) / "results"


@pytest.fixture(scope="session")
def by_hand():
    """Runs a shell command in a case, with OpenFOAM on the PATH and not this Python's programs."""

    def run(case, line):
        from beadloss.cases.openfoam.install import openfoam_variables

        path = f"{Path(shutil.which('simpleFoam')).parent}:/usr/bin:/bin"
        env = openfoam_variables() | {"PATH": path}
        return subprocess.run(line, shell=True, cwd=case, env=env, capture_output=True, text=True)

    return run


@pytest.fixture(scope="module")
def playwright():
    """Stopped after each module, since its event loop would be in the way of Snakemake's."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="module")
def browser(playwright):
    from browsers import launch

    with launch(playwright, "chromium") as launched:
        yield launched


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def each_browser(playwright, request):
    from browsers import launch

    try:
        launched = launch(playwright, request.param)
    except FileNotFoundError as missing:
        if os.environ.get("CI") == "true":
            raise
        pytest.skip(str(missing))
    with launched:
        yield launched


@pytest.fixture
def warned():
    """The warnings that the test has caused so far."""
    with collect() as notes:
        yield notes.warnings


@pytest.fixture
def in_this_process(monkeypatch, capsys):
    """Runs the command line as `beadloss` does, without waiting for another Python to start."""

    def run(*arguments, cwd="."):
        monkeypatch.setattr(sys, "argv", ["beadloss", *map(str, arguments)])
        with contextlib.chdir(cwd), pytest.raises(SystemExit) as stop:
            main()
        return subprocess.CompletedProcess(sys.argv, stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def command(tmp_path, monkeypatch, in_this_process):
    """Runs a beadloss command line in a scratch folder that holds the examples."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        done = in_this_process(*line.split())
        data = json.loads(done.stdout) if "--json" in line and not done.returncode else None
        return SimpleNamespace(code=done.returncode, out=done.stdout, err=done.stderr, json=data)

    return run
