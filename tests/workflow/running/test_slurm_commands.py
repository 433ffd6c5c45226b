"""The stand-ins for sbatch and sacct, called as the plugin calls them, on a real Slurm."""

import os
import re
import shlex
import subprocess
import sys

import pytest

from beadloss.workflow.running.slurm_commands import STAND_INS

STATUS = "sacct -X --parsable2 --clusters all --noheader --format=JobIdRaw,State --name run"


@pytest.fixture
def stand_in(bench):
    def call(command):
        environment = bench.env | {
            "PATH": f"{STAND_INS}:{bench.env['PATH']}",
            "BEADLOSS_PYTHON": sys.executable,
            "BEADLOSS_RUN": str(bench.home),
            # A user's own default for squeue must hide no job.
            "SQUEUE_PARTITION": "pipes",
        }
        return subprocess.run(
            shlex.split(command), env=environment, input="", capture_output=True, text=True
        )

    return call


def submission(batch):
    return f"sbatch --parsable --job-name run --comment {batch} --hold --wrap=true"


def test_a_submission_that_gets_no_answer_makes_one_job(start_slurm, stand_in, bench):
    slurm = start_slurm(accounting=False)
    # A stalled controller takes the job after sbatch has given up.
    errors = slurm.time_out_once("sbatch")
    stalled = stand_in(submission("c0"))
    assert "Socket timed out" in errors.read_text()

    # This cluster has no accounting, so nothing listens on that port.
    elsewhere, port = slurm.home / "elsewhere.conf", str(slurm.ports["accounting"])
    impatient = (slurm.home / "impatient.conf").read_text()
    elsewhere.write_text(re.sub(r"(?<=ctldPort=)\d+", port, impatient))
    errors.unlink()
    lost = f"({slurm.command('sbatch', elsewhere)}) 2>{errors}; cat {errors} >&2; exit 1"
    slurm.script("sbatch", f"[ -e {errors} ] || {{ {lost}; }}\n{slurm.command('sbatch')}")
    unreached = stand_in(submission("c1"))
    assert "Unable to contact slurm controller" in errors.read_text()
    assert [(each.returncode, each.stderr) for each in (stalled, unreached)] == [(0, "")] * 2

    # One that the controller takes later still is cancelled by the next status query.
    slurm(*submission("c1").split())
    stand_in(STATUS)
    queue = slurm("squeue", "--noheader", "--sort=i", "--format=%i %k").splitlines()
    assert queue == [f"{stalled.stdout.strip()} c0", f"{unreached.stdout.strip()} c1"]

    # After ten minutes of silence, the job is refused in Slurm's words.
    (bench.home / "no-answer").touch()
    os.utime(bench.home / "no-answer", (0, 0))
    slurm.script("sbatch", slurm.command("sbatch", elsewhere))
    refused = stand_in(submission("c2"))
    assert (refused.returncode, "Unable to contact" in refused.stderr) == (1, True)


def test_the_accounting_tells_how_a_forgotten_job_ended_and_no_outage_loses_a_job(
    start_slurm, stand_in
):
    slurm = start_slurm(accounting=True, min_job_age=2)
    for batch in ("c0", "c1", "c2"):
        stand_in(submission(batch))

    def states():
        done = stand_in(STATUS)
        assert done.returncode == 0
        return sorted(done.stdout.split())

    def forgotten(job):
        return job not in slurm("squeue", "--noheader", "--states=all", "--format=%i").split()

    slurm("scancel", "1", "2")
    slurm.wait_until(lambda: forgotten("1") and forgotten("2"))
    slurm.wait_until(lambda: slurm("sacct", "-XP", "--jobs=1,2").count("CANCELLED by") == 2)
    assert states() == ["1|CANCELLED", "2|CANCELLED", "3|PENDING"]

    slurm.stop("accounting")
    slurm("scancel", "3")
    slurm.wait_until(lambda: forgotten("3"))
    assert states() == ["1|CANCELLED", "2|CANCELLED", "3|UNKNOWN"]

    slurm.script("squeue", "exit 1")
    assert states() == []


def test_a_job_whose_node_failed_is_named_once_and_then_waited_for_no_longer(start_slurm, stand_in):
    slurm = start_slurm(accounting=False)
    stand_in(
        "sbatch --parsable --job-name run -o /dev/null -w node2 --no-requeue --wrap 'sleep 99'"
    )
    slurm.wait_until(lambda: stand_in(STATUS).stdout == "1|RUNNING\n")
    slurm("scontrol", "update", "NodeName=node2", "State=DOWN", "Reason=test")
    slurm.wait_until(lambda: slurm("squeue", "-h", "-t", "all", "-o", "%T") == "NODE_FAIL")
    assert [stand_in(STATUS).stdout for _ in range(2)] == ["1|NODE_FAIL\n", "1|FAILED\n"]
