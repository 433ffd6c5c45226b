"""Run a study to its end: plan it, lock its folder, solve what is left, and sum it up."""

import errno
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from beadloss.analysis.results.folder import Results, failure_log, read_results
from beadloss.errors import ToolError
from beadloss.output.files import write_whole
from beadloss.workflow.folder import check_folder
from beadloss.workflow.jobs.summaries import SUMMARIES
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.running.launch import Launch, check_launch, choose_launch
from beadloss.workflow.running.leftovers import clear_run, slurm_logs
from beadloss.workflow.running.lock import lock_folder
from beadloss.workflow.running.schedule import (
    Remaining,
    begin_run,
    new_run,
    remaining_work,
    write_run,
)
from beadloss.workflow.running.snakemake import run_snakemake

LOG_NAME = "logs/beadloss-snakemake.log"

_REFUSED = re.compile(r"sbatch: error: ([^'\n]*)|Job submission failed with exception: (.*)")


@dataclass(frozen=True)
class Progress:
    done: int
    total: int
    share: float
    """Of this run's estimated work."""
    estimated_s: float
    """For the whole run, as guessed before it began."""

    def seconds_left(self, elapsed: float) -> float:
        """The guess counts as much as a quarter of the run, and gives way to the pace seen."""
        return (1 - self.share) * (elapsed + self.estimated_s / 4) / (self.share + 1 / 4)


def run_plan(
    plan: Plan,
    folder: Path,
    *,
    cores: int | None = None,
    profile: str | None = None,
    launch: Launch | None = None,
    on_progress: Callable[[Progress], None] = lambda _: None,
) -> Results:
    """A `launch` takes the place of `cores` and `profile`."""
    launch = launch or choose_launch(plan.study.cluster, cores, profile)
    check_launch(launch, folder)
    check_folder(folder)
    try:
        with lock_folder(folder):
            run = new_run(folder)
            try:
                _finish(plan, folder, run, launch, on_progress)
            finally:
                clear_run(run)
            return read_results(folder)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise ToolError(
            f"{error.strerror}, while writing {error.filename or folder}. Free some space. "
            "Finished cases are kept, and the same command resumes."
        ) from error


def _finish(
    plan: Plan, folder: Path, run: Path, launch: Launch, on_progress: Callable[[Progress], None]
) -> None:
    work, log = remaining_work(plan, folder), folder / LOG_NAME
    write_run(plan, work, run, launch.workers, launch.cluster)
    begin_run(plan, work, folder, run)
    start = log.stat().st_size if log.exists() else 0
    if work.cases:
        run_snakemake(run, log, launch, lambda: on_progress(_progress(plan, work, run, launch)))
        if (run / "done" / "report").exists():
            return
        _record_lost_cases(folder, run, _keep_job_logs(run, log, start))
    for summary in SUMMARIES.values():
        summary(folder)


def _progress(plan: Plan, work: Remaining, run: Path, launch: Launch) -> Progress:
    finished = [entry.name for entry in os.scandir(run / "finished")]
    done = len(plan.cases) - len(work.cases) + sum(name in work.cases for name in finished)
    share = sum(work.seconds[name] for name in finished) / work.total_seconds
    workers = min(launch.workers, len(work.cases))
    return Progress(done, len(plan.cases), share, work.total_seconds / workers)


def _keep_job_logs(run: Path, log: Path, start: int) -> str:
    """Add the logs of failed cluster jobs to Snakemake's, and return this run's part of it."""
    with log.open("a+b") as file:
        for path in sorted(slurm_logs(run).rglob("*.log")):
            file.write(f"\nThe end of Slurm job {path.stem}:\n".encode())
            file.write(path.read_bytes()[-20_000:])
        file.seek(start)
        return file.read().decode(errors="replace")


def _record_lost_cases(folder: Path, run: Path, said: str) -> None:
    """A job that was killed, cancelled or refused could not write its own cases' logs."""
    lost = [case.id for case in read_results(folder).cases.values() if case.status == "pending"]
    tail = "".join(said.splitlines(keepends=True)[-40:])
    cause = "Its job did not finish: it was killed or cancelled, or never started"
    if refusal := _REFUSED.search(said):
        cause = f"Slurm refused its job: {(refusal[1] or refusal[2]).rstrip('. ')}"
    elif states := sorted(set(re.findall(r"SLURM status is: '(\w+)'", said))):
        cause = f"Its job did not finish: Slurm reports {' and '.join(states)}"
    # This write also tells a full disk from Snakemake's other reasons not to start.
    for case_id in lost:
        write_whole(failure_log(folder, case_id), f"{cause}. See {LOG_NAME}.\n\n{tail}".encode())
    if lost and not (run / "started").exists():
        last = " ".join(re.findall(r"(?m)^(?!Traceback)\S.*", tail)[-2:])
        raise ToolError(f"Snakemake started no job: {last}\nSee {folder / LOG_NAME}.")
