"""`sbatch` and `sacct` as Snakemake's Slurm plugin needs them, built on the real commands.

The scripts in `stand_ins/` run this file, which imports only the standard library so as to start
at once. It keeps its notes in the run's working folder.
"""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

STAND_INS = Path(__file__).with_name("stand_ins")

_ENDED = {
    *("COMPLETED", "BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED"),
    *("NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"),
}
# Slurm's messages for a controller that is busy, restarting or failing over.
_NO_ANSWER = re.compile(
    "Socket timed out|Unable to contact slurm controller|Zero Bytes were transmitted"
    "|in standby mode|Unexpected message received"
)
_PATIENCE_S = 600
_PAUSE_S = 2
# The plugin allows a status query 60 s, and this makes two.
_QUERY_S = 25


class QueuedJob(NamedTuple):
    id: str
    """Its number, followed for an array's task by `_` and the task's."""
    state: str
    comment: str
    """The plugin names the job's rule and wildcards here."""

    @property
    def number(self) -> str:
        return self.id.partition("_")[0]


class SubmittedJob(NamedTuple):
    number: str
    cluster: str
    """Empty unless the job was sent to a named cluster."""
    comment: str


def sbatch(run: Path, arguments: list[str]) -> int:
    """Submit a job once, even if the controller does not answer for a while, and note its id."""
    name, comment = _value("--job-name", arguments), _value("--comment", arguments)
    cluster = _value("--clusters", arguments)
    script = sys.stdin.buffer.read()
    # Shared, so that a controller that stays down costs the wait once, and not once for each job.
    silent_since = run / "no-answer"
    while True:
        done = subprocess.run(
            ["sbatch", *arguments], input=script, env=_real_environment(), capture_output=True
        )
        answer, errors = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
        if not done.returncode or not _NO_ANSWER.search(errors):
            break
        with suppress(FileExistsError):
            silent_since.touch(exist_ok=False)
        found = _accepted_unanswered(run, name, comment, cluster, silent_since)
        if found is None:
            sys.stderr.write(errors)
            return done.returncode
        if found:
            answer, errors, done.returncode = f"{found[0]};{cluster}".rstrip(";") + "\n", "", 0
            break
    silent_since.unlink(missing_ok=True)
    # A site's wrapper may print other lines around the id.
    if not done.returncode and (
        ids := re.findall(r"(?m)^(?:\D*job )?(\d+)(?:;(\S+))?\s*$", answer)
    ):
        with (run / "submitted").open("a", encoding="utf-8") as file:
            file.write("|".join([*ids[-1], comment]) + "\n")
    sys.stdout.write(answer)
    sys.stderr.write(errors)
    return done.returncode


def _accepted_unanswered(
    run: Path, name: str, comment: str, cluster: str, silent_since: Path
) -> list[str] | None:
    """Wait for the controller, and list the jobs that it took though sbatch heard nothing.

    None if it stays silent. It may answer a first query before it has got to the submission.
    """
    answers = 0
    while _age_s(silent_since) < _PATIENCE_S:
        time.sleep(_PAUSE_S)
        if (queue := queued_jobs(f"--name={name}", cluster=cluster)) is not None:
            known = {job.number for job in submitted_jobs(run)}
            found = [j.number for j in queue if j.comment == comment and j.number not in known]
            if found or (answers := answers + 1) == 2:
                return found
    return None


def sacct(run: Path, arguments: list[str]) -> int:
    """Answer the plugin's queries. This never fails, or the plugin would forget its jobs."""
    if "--name" in arguments:
        earlier = recorded_states(run)
        for job, state in _job_states(run, _value("--name", arguments)).items():
            # The plugin waits for ever on a preempted job, and with --slurm-requeue on one whose
            # node failed. A job that Slurm will start again is PENDING instead.
            is_stuck = state == "PREEMPTED" or state == earlier.get(job) == "NODE_FAIL"
            print(f"{job}|{'FAILED' if is_stuck else state}")
    elif "-X" in arguments:
        # Which node failed. Its other queries guess an account, or ask each step for a reason.
        sys.stdout.write(output_of("sacct", *arguments) or "")
    return 0


def _job_states(run: Path, name: str) -> dict[str, str]:
    """Ask the queue, and then the accounting about the jobs that the queue has forgotten.

    The accounting lags, and shows a requeued job's earlier end. A job that has left the queue with
    no known end is UNKNOWN, and Snakemake judges it by its output. Given no rows, it asks again.
    """
    # Read first, so that a job submitted in between is not taken for gone.
    submitted, known = submitted_jobs(run), recorded_states(run)
    states: dict[str, str] = {}
    for cluster in {job.cluster for job in submitted} or {""}:
        queue = queued_jobs(f"--name={name}", cluster=cluster)
        if queue is None:
            return {}
        _cancel_duplicates(queue, submitted_jobs(run), cluster)
        states |= {job.id: job.state for job in queue}
    seen = {*(job.number for job in submitted), *(job.partition("_")[0] for job in known)}
    gone = seen - {job.partition("_")[0] for job in states}
    if unseen := {job for job in gone if known.get(job) not in (*_ENDED, "UNKNOWN")}:
        ends = _accounted_states(name, unseen)
        known |= {job: ends[job] if ends.get(job) in _ENDED else "UNKNOWN" for job in unseen}
    states |= {job: known[job] for job in gone}
    (run / "states.new").write_text(json.dumps(states))
    (run / "states.new").replace(run / "states")
    return states


def _accounted_states(name: str, jobs: set[str]) -> dict[str, str]:
    """Ask by number, since sacct otherwise leaves out a job that was held until it ended."""
    flags = ("-X", "--parsable2", "--noheader", "--clusters=all", "--format=JobID,State")
    rows = output_of("sacct", *flags, f"--name={name}", f"--jobs={','.join(jobs)}")
    # Only the first word, since a cancelled job's state reads `CANCELLED by 1000`.
    return dict(re.findall(r"(?m)^(\d+)\|(\w+)", rows or ""))


def _cancel_duplicates(queue: list[QueuedJob], submitted: list[SubmittedJob], cluster: str) -> None:
    """Cancel a job that the controller accepted only after it had been submitted again."""
    known = {job.number for job in submitted}
    live = [job for job in queue if job.state in ("PENDING", "RUNNING")]
    in_hand = {job.comment for job in live if job.number in known}
    if twice := [job.id for job in live if job.number not in known and job.comment in in_hand]:
        output_of("scancel", *cluster_flag(cluster), *twice)


def queued_jobs(selection: str, *, cluster: str = "") -> list[QueuedJob] | None:
    """List the jobs that the controller still knows, ended or not. None if it does not answer."""
    flags = ("--all", "--array", "--states=all", "--noheader", "--format=%i|%T|%k")
    rows = output_of("squeue", *flags, *cluster_flag(cluster), selection)
    if rows is None:
        return None
    return [QueuedJob(*row) for row in re.findall(r"(?m)^([\d_]+)\|(\w+)\|(.*)", rows)]


def submitted_jobs(run: Path) -> list[SubmittedJob]:
    with suppress(FileNotFoundError):
        rows = re.findall(r"(\d+)\|(.*?)\|(.*)\n", (run / "submitted").read_text("utf-8"))
        return [SubmittedJob(*row) for row in rows]
    return []


def recorded_states(run: Path) -> dict[str, str]:
    """Return each job's state at the last query, by the job's id."""
    with suppress(FileNotFoundError):
        return json.loads((run / "states").read_bytes())
    return {}


def output_of(*command: str) -> str | None:
    """Run one of Slurm's real commands. None if it fails or takes too long."""
    try:
        done = subprocess.run(
            command,
            env=_real_environment(),
            capture_output=True,
            errors="replace",
            timeout=_QUERY_S,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return None if done.returncode else done.stdout


def _real_environment() -> dict[str, str]:
    """Leave out the stand-ins, and a user's defaults that would hide jobs from a query."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    folders = (each for each in os.get_exec_path() if Path(each).resolve() != STAND_INS.resolve())
    return kept | {"PATH": os.pathsep.join(folders)}


def cluster_flag(cluster: str) -> list[str]:
    return [f"--clusters={cluster}"] if cluster else []


def _value(flag: str, arguments: list[str]) -> str:
    return arguments[arguments.index(flag) + 1] if flag in arguments else ""


def _age_s(path: Path) -> float:
    with suppress(FileNotFoundError):
        return time.time() - path.stat().st_mtime
    return 0.0


if __name__ == "__main__":
    command, *given = sys.argv[1:]
    sys.exit({"sbatch": sbatch, "sacct": sacct}[command](Path(os.environ["BEADLOSS_RUN"]), given))
