"""`snakemake` in the clone, with no `beadloss run` in front of it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from beadloss.workflow.running.lock import lock_folder

pytestmark = pytest.mark.cfd

ROOT = Path(__file__).parents[3]


def snakemake(bench, *arguments, code=0):
    config = ["--config", f"study={bench.study}", f"out={bench.out}"]
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *config, *arguments],
        cwd=ROOT,
        env=bench.env,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert done.returncode == code, done.stdout
    return done.stdout


def test_it_finishes_a_study(finished, expected_table):
    shutil.rmtree(next((finished.out / "cases").iterdir()))
    assert "3 of 3 cases converged" in snakemake(finished, "--cores", "2")
    assert (finished.solver.calls, finished.table()) == (1, expected_table)
    assert not list((finished.out / ".beadloss" / "runs").iterdir())


def test_a_dry_run_changes_nothing(finished, snapshot):
    finished.study.write_text(finished.study.read_text().replace("0.92", "0.94"))
    before = snapshot(finished.home)
    assert "rule solve:" in snakemake(finished, "-n")
    assert snapshot(finished.home) == before


def test_drawing_the_graph_leaves_no_folder(bench):
    assert "digraph" in snakemake(bench, "--dag")
    assert not bench.out.exists()


def test_a_live_run_and_a_mistyped_key_are_refused(bench):
    assert "takes study and out, not studdy" in snakemake(bench, "studdy=x", "-n", code=2)
    with lock_folder(bench.out):
        assert "Another run is alive" in snakemake(bench, "--cores", "1", code=2)
