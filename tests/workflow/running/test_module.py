"""The workflow as a module of a user's own, and on a scheduler that passes no environment on."""

import csv
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from beadloss.workflow.jobs.__main__ import _complete_environment
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.lock import lock_folder
from beadloss.workflow.running.run import active_run, prepare_run

pytestmark = pytest.mark.cfd

ROOT = Path(__file__).parents[3]
SNAKEFILE = """\
import gc, os, sys
import beadloss

def state():
    return os.getcwd(), dict(os.environ), sys.executable, gc.get_threshold()

path = beadloss.snakefile()
before = state()

module beads:
    snakefile: path
    config: {CONFIG}

use rule * from beads as beads_*

use rule solve from beads as beads_solve with:
    retries: 1

# A job with no environment at all is given a PATH.
assert state() == before or "PATH" not in before[1]

rule mine:
    default_target: True
    input: "my results/cases.csv"
    output: "copy.csv"
    shell: "cp {input:q} {output}"
"""
CONFIG = '{"study": "study.yaml", "out": "my results"}'
# Like PBS and SGE: the job starts in the background, in another folder, with no environment.
SUBMIT = '#!/bin/sh\ncd /\nenv -i /bin/sh "$1" >>"$0.log" 2>&1 &\necho $!\n'


@pytest.fixture
def own(bench, undisturbed):
    """A user's workflow, with the bench's study solved already."""
    (folder := bench.bin.parent / "own").mkdir()
    shutil.copy(bench.study, folder / "study.yaml")
    (folder / "Snakefile").write_text(SNAKEFILE.replace("{CONFIG}", CONFIG))
    shutil.copytree(undisturbed, folder / "my results")

    def snakemake(*arguments, code=0):
        command = [sys.executable, "-m", "snakemake", *arguments]
        done = subprocess.run(command, cwd=folder, env=bench.env, capture_output=True, text=True)
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout + done.stderr

    snakemake.folder = folder
    return snakemake


def statuses(path):
    with path.open(encoding="utf-8-sig") as table:
        return {row["d0_ratio"]: row["status"] for row in csv.DictReader(table)}


def test_an_edit_reaches_the_users_rule_and_a_failed_case_is_tried_again(own, bench, snapshot):
    study = own.folder / "study.yaml"
    study.write_text(study.read_text().replace("0.92", "0.94"))
    before = snapshot(own.folder / "my results")
    for reading in (["-n"], ["--dag", "-c1"], ["--list-rules", "-c1"]):
        own(*reading)
    assert snapshot(own.folder / "my results") == before

    bench.solver.will("fail")
    own("-c2")
    assert statuses(own.folder / "copy.csv")["0.94"] == "failed"
    own("-c2")
    assert set(statuses(own.folder / "copy.csv").values()) == {"converged"}
    assert bench.solver.calls == 2
    assert not list(own.folder.glob("my results/.beadloss/runs/*"))
    assert "Nothing to be done" in own("-c2")


def test_a_live_run_and_a_lacking_key_are_refused(own):
    with lock_folder(own.folder / "my results"):
        assert "Another run is alive" in own("-c1", code=2)
    (own.folder / "Snakefile").write_text(SNAKEFILE.replace("{CONFIG}", '{"study": "study.yaml"}'))
    assert "needs study and out" in own("-n", code=2)


@pytest.mark.parametrize("way", ["run", "module", "plain"])
def test_jobs_need_no_environment(own, bench, expected_table, way):
    (submit := bench.bin / "qsub").write_text(SUBMIT)
    submit.chmod(0o755)
    bench.out = own.folder / "my results"
    shutil.rmtree(next((bench.out / "cases").iterdir()))
    executor, flags = ["--executor", "cluster-generic"], ["--cluster-generic-submit-cmd", submit]
    if way == "run":
        bench.run(*executor, "--", *flags)
    elif way == "module":
        own("-j2", *executor, *flags)
    else:
        config = ["--config", "study=study.yaml", "out=my results"]
        own("-j2", "-s", ROOT / "Snakefile", *executor, *flags, *config)
    assert re.search(r"rule (beads_)?cluster_batch", submit.with_suffix(".log").read_text())
    assert bench.table() == expected_table


def test_a_job_with_no_openfoam_on_its_path_takes_the_planned_one(bench, monkeypatch):
    monkeypatch.setattr("os.environ", bench.env | {"FOAM_SITE": "ours", "TOKEN": "private"})
    run = prepare_run(plan_study(read_study(bench.study)), bench.out, 1, None)
    with active_run(run):
        monkeypatch.setattr("os.environ", found := {"PATH": "/nowhere"})
        _complete_environment(run.home)
    assert (found["PATH"], found["FOAM_SITE"]) == (bench.env["PATH"], "ours")
    assert "TOKEN" not in found
