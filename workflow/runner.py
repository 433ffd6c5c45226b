"""Run a study to its end: plan it, lock its folder, solve what is left, and sum it up."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from beadloss.analysis.results import Results, failure_log, read_results
from beadloss.errors import InputError, ToolError
from beadloss.workflow.folder import check_folder, write_whole
from beadloss.workflow.lock import lock_folder
from beadloss.workflow.plan import Plan
from beadloss.workflow.schedule import Remaining, remaining_work, start_run
from beadloss.workflow.snakemake import executor_arguments, run_snakemake
from beadloss.workflow.summaries import SUMMARIES

LOG_NAME = "logs/beadloss-snakemake.log"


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


def usable_cores(cores: int | None) -> int:
    if cores is None:
        own = getattr(os, "sched_getaffinity", None)
        return len(own(0)) if own else os.cpu_count() or 1
    if cores < 1:
        raise InputError(f"--cores must be 1 or more, not {cores}.")
    return cores


def run_plan(
    plan: Plan,
    folder: Path,
    *,
    cores: int | None = None,
    profile: str | None = None,
    executor: str | None = None,
    snakemake_arguments: Sequence[str] = (),
    on_progress: Callable[[Progress], None] = lambda _: None,
) -> Results:
    cores = usable_cores(cores)
    cluster = plan.study.cluster if profile or executor not in (None, "local") else None
    arguments = executor_arguments(
        profile, executor if cluster else None, plan.study.cluster.jobs, snakemake_arguments
    )
    check_folder(folder)
    with lock_folder(folder):
        work = remaining_work(plan, folder)
        run = start_run(plan, work, folder, cores, cluster)

        def tick() -> None:
            on_progress(_progress(plan, work, run, cluster.jobs if cluster else cores))

        code = run_snakemake(run, folder / LOG_NAME, cores, arguments, tick) if work.cases else 0
        if not (run / "done" / "report").exists():
            _record_lost_cases(folder, code)
            for summary in SUMMARIES.values():
                summary(folder)
        shutil.rmtree(run, ignore_errors=True)
        return read_results(folder)


def _progress(plan: Plan, work: Remaining, run: Path, workers: int) -> Progress:
    finished = [entry.name for entry in os.scandir(run / "finished")]
    done = len(plan.cases) - len(work.cases) + sum(name in work.cases for name in finished)
    share = sum(work.seconds[name] for name in finished) / work.total_seconds
    return Progress(
        done, len(plan.cases), share, work.total_seconds / min(workers, len(work.cases))
    )


def _record_lost_cases(folder: Path, code: int) -> None:
    """A job that was killed or cancelled could not write its own cases' logs."""
    lost = [case.id for case in read_results(folder).cases.values() if case.status == "pending"]
    if not lost:
        return
    log = folder / LOG_NAME
    tail = "".join(log.read_text("utf-8", "replace").splitlines(keepends=True)[-40:])
    if code == 2:
        raise ToolError(f"Snakemake refused its arguments: {tail.strip().splitlines()[-1]}")
    cause = f"Its job did not finish: it was killed or cancelled, or never started. See {LOG_NAME}."
    for case_id in lost:
        write_whole(failure_log(folder, case_id), f"{cause}\n\n{tail}".encode())
