"""A real one-node Slurm on loopback.

It has its own configuration, ports and munge key in a temporary folder, and never reads or writes
/etc/slurm. SLURM_CONF does not reach a job's steps, so scripts on the PATH set it for each command.
"""

import getpass
import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from beadloss.workflow.running.slurm import job_environment

pytestmark = pytest.mark.cfd

ROOT = Path(__file__).parents[3]
CLIENTS = (
    "sbatch",
    "srun",
    "squeue",
    "scancel",
    "scontrol",
    "sinfo",
    "sacct",
    "sacctmgr",
    "sshare",
)
CONFIGURATION = """\
ClusterName=beadloss
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
PlugStackConfig={home}/plugstack.conf
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
MessageTimeout=60
KillWait=2
MinJobAge={min_job_age}
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=usual Nodes=node Default=YES State=UP
PartitionName=pipes Nodes=node State=UP
"""
CLUSTER = "cluster: {partition: usual, memory_mb: 900, time_limit_minutes: 37, job_minutes: 0.02}\n"


def find(name):
    return shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")


def stop(daemon):
    daemon.terminate()
    try:
        daemon.wait(60)
    finally:
        daemon.kill()


@pytest.fixture
def slurm(bench, request):
    """Starts the cluster for the bench, and returns a function that runs a Slurm command."""
    if missing := [name for name in (*CLIENTS, "munged", "slurmctld", "slurmd") if not find(name)]:
        assert os.environ.get("CI") != "true", f"CI must run this test, and has no {missing[0]}."
        pytest.skip(f"No {missing[0]}. `BEADLOSS_TEST_SLURM=1 ./run test` installs Slurm.")
    host = socket.gethostname().partition(".")[0]

    def command(*arguments):
        done = subprocess.run(arguments, env=bench.env, capture_output=True, text=True)
        return done.stdout.strip()

    with ExitStack() as stack:
        # A socket's path must be short.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp")))
        with (
            socket.create_server(("127.0.0.1", 0)) as a,
            socket.create_server(("127.0.0.1", 0)) as b,
        ):
            ports = [a.getsockname()[1], b.getsockname()[1]]
        settings = home / "slurm.conf"
        settings.write_text(
            CONFIGURATION.format(
                host=host,
                ports=ports,
                user=getpass.getuser(),
                home=home,
                min_job_age=getattr(request, "param", 600),
            )
        )
        bench.env = {k: v for k, v in bench.env.items() if not k.startswith(("SLURM", "SBATCH"))}
        bench.env["SLURM_CONF"] = str(settings)
        for name in CLIENTS:
            (bench.bin / name).write_text(
                f'#!/bin/sh\nSLURM_CONF={settings} exec {find(name)} "$@"\n'
            )
            (bench.bin / name).chmod(0o755)

        def start(name, *arguments):
            with (bench.scratch.parent / f"{name}.log").open("w") as log:
                daemon = subprocess.Popen(
                    [find(name), *arguments], env=bench.env, cwd=home, stdout=log, stderr=log
                )
            stack.callback(stop, daemon)
            return daemon

        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(secrets.token_bytes(128))
        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        munge = start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)
        bench.wait_until((home / "munge.socket").exists, munge)
        controller = start("slurmctld", "-D", "-f", settings)
        node = start("slurmd", "-D", "-N", "node", "-f", settings)
        bench.wait_until(
            lambda: (
                controller.poll() or command("sinfo", "-h", "-p", "usual", "-o", "%t") == "idle"
            ),
            node,
        )
        assert controller.poll() is None
        yield command
        command("scancel", "--me")
        bench.wait_until(lambda: not command("squeue", "--noheader"))


def test_a_study_survives_a_cancelled_job_and_gives_the_zeta_of_a_local_run(
    bench, slurm, expected_table, make_python, tmp_path
):
    bench.python = make_python(tmp_path / "José's tools", with_beadloss=True)
    bench.study.write_text(bench.study.read_text() + CLUSTER)
    flags = ("--profile", "slurm", "--partition", "pipes", "--account", "lab", "--jobs", "1")
    flags += ("--json", "--", "--slurm-init-seconds-before-status-checks", "1")
    flags += ("--seconds-between-status-checks", "1")

    # One job for the straight pipe, one for the two beads, and one for the pipe with no bead.
    bench.solver.will("hang", after=2)
    run = bench.start(*flags)
    solver = bench.wait_until(bench.solver.hung, run)
    slurm("scancel", slurm("squeue", "--noheader", "--states=running", "--format=%i"))
    state = json.loads(run.communicate(timeout=900)[0])
    assert (run.returncode, state["converged"], state["failed"]) == (1, 1, 2), bench.log()
    assert "Slurm reports CANCELLED" in state["problems"][1]["cause"]
    assert "The end of Slurm job 2" in bench.log()
    assert not bench.alive([solver])
    jobs = slurm("squeue", "--noheader", "--states=all", "--format=%P %a %m %l %C")
    assert jobs.splitlines() == ["pipes lab 900M 37:00 1"] * 3

    # A job outlives a run that is killed outright. The next run cancels it.
    bench.solver.will("hang")
    run = bench.start(*flags)
    solver = bench.wait_until(bench.solver.hung, run)
    bench.kill_tree(run)
    calls = bench.solver.calls
    bench.run(*flags)
    assert not bench.alive([solver])
    assert bench.solver.calls == calls + 1
    assert bench.table() == expected_table


def test_a_refused_job_is_explained_and_ctrl_c_empties_the_queue(finished, slurm):
    bench, quickly = finished, ("--", "--seconds-between-status-checks", "1")
    bench.study.write_text(bench.study.read_text().replace("0.92", "0.94"))
    said = bench.run("--profile", "slurm", "--partition", "nowhere", *quickly, code=1)
    assert "Slurm refused its job: invalid partition specified: nowhere" in said

    slurm("scontrol", "update", "PartitionName=usual", "State=DOWN")
    run = bench.start("--executor", "slurm", *quickly)
    bench.wait_until(lambda: slurm("squeue", "--noheader"), run)
    os.killpg(run.pid, signal.SIGINT)
    assert run.wait(600) == 130
    assert slurm("squeue", "--noheader", "--states=all", "--format=%T") == "CANCELLED"


@pytest.mark.parametrize("slurm", [2], indirect=True)
def test_jobs_that_slurm_has_forgotten_end_the_run(finished, slurm):
    bench, study = finished, finished.study.read_text()
    bench.study.write_text(
        study.replace("0.9, 0.92", "0.93, 0.94") + CLUSTER.replace(".02", ".001")
    )
    # While this file exists, Snakemake learns nothing of its jobs.
    silent = bench.bin / "silent"
    silent.touch()
    squeue = (bench.bin / "squeue").read_text()
    refusal = f'case "$*" in *--name*) [ -e {silent} ] && exit 1;; esac'
    (bench.bin / "squeue").write_text(squeue.replace("\n", f"\n{refusal}\n", 1))
    bench.solver.will("hang")
    flags = ("--profile", "slurm", "--account", "lab", "--json", "--", "--latency-wait", "1")
    run = bench.start(*flags, "--slurm-init-seconds-before-status-checks", "1")

    # One job finishes, and the other's solver takes its whole job down.
    solver = bench.wait_until(bench.solver.hung, run)
    job = [each for each in solver.parents() if "beadloss.workflow.jobs" in each.cmdline()]
    for each in (*reversed(job), solver):
        each.kill()
    bench.wait_until(lambda: list(bench.out.glob("runs/2-*/c*/taps.json")), run)
    bench.wait_until(lambda: not slurm("squeue", "--noheader", "--states=all"), run)
    silent.unlink()
    state = json.loads(run.communicate(timeout=900)[0])
    assert (run.returncode, state["converged"], state["failed"]) == (1, 2, 1), bench.log()
    assert "Its job did not finish" in state["problems"][0]["cause"]


def test_plain_snakemake_runs_on_the_cluster_with_the_shipped_profile(
    finished, slurm, expected_table
):
    shutil.rmtree(next((finished.out / "cases").iterdir()))
    command = [sys.executable, "-m", "snakemake", "--profile", "workflow/profiles/slurm", "-j", "2"]
    command += ["--config", f"study={finished.study}", f"out={finished.out}"]
    done = subprocess.run(command, cwd=ROOT, env=finished.env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert slurm("squeue", "--noheader", "--states=all", "--format=%T") == "COMPLETED"
    assert (finished.solver.calls, finished.table()) == (1, expected_table)


def test_accounting_is_asked_where_it_exists_and_its_outage_loses_no_job(bench, monkeypatch):
    """The cluster above has no accounting database, so a script answers for one here."""
    for name in ("sbatch", "sacct"):
        (bench.bin / name).write_text("#!/bin/sh\necho '7|TIMEOUT'\n")
        (bench.bin / name).chmod(0o755)
    monkeypatch.setenv("PATH", bench.env["PATH"])
    env = job_environment(bench.home)

    def status():
        done = subprocess.run(["sacct", "--name", "x"], env=env, capture_output=True, text=True)
        return done.returncode, done.stdout

    assert status() == (0, "7|TIMEOUT\n")
    (bench.bin / "sacct").write_text("#!/bin/sh\nexit 1\n")
    assert status() == (0, "")
