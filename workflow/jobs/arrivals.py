"""Wait for files that another machine wrote. Snakemake waits only for a job's own record.

On NFS a machine remembers for up to a minute that a file was not there.
"""

import os
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from beadloss.analysis.results.file_names import WALL_NAME
from beadloss.analysis.results.study_results import failure_log
from beadloss.output.files import write_whole
from beadloss.workflow.folder import SCHEDULE_NAME
from beadloss.workflow.jobs.context import Job, read_batch
from beadloss.workflow.jobs.schedule import read_schedule


def await_results(run: Path, folder: Path, wait_s: float) -> None:
    """Wait for the cases of a cluster's finished batches, and fail those that do not arrive."""
    schedule = read_schedule(run / SCHEDULE_NAME)
    if schedule.cluster is None:
        return
    checks: dict[str, Callable[[], bool]] = {}
    for batch in schedule.case_batches:
        if (folder / "runs" / batch / "taps.json").exists():
            job, items = read_batch(run, batch, folder)
            checks |= {case_id: partial(_has_result, job, case_id) for case_id in items}
    for case_id in _await(folder, checks, wait_s):
        cause = (
            f"Its job finished, but its result had not reached this machine after {wait_s:g} "
            "s. Run again, or raise Snakemake's --latency-wait.\n"
        )
        write_whole(failure_log(folder, case_id), cause.encode())


def await_straight_pipe(folder: Path, pipe_id: str, wait_s: float) -> None:
    _await(folder, {pipe_id: (folder / "straight" / f"{pipe_id}.json").exists}, wait_s)


def _has_result(job: Job, case_id: str) -> bool:
    return (
        job.is_finished(case_id)
        and (job.case_folder(case_id) / WALL_NAME).exists()
        and (job.keep == "results" or job.is_solved(case_id))
    )


def _await(folder: Path, checks: dict[str, Callable[[], bool]], wait_s: float) -> list[str]:
    """Wait until each id has passed its check or has a failure log, and return those still late."""

    def still_late(names: Iterable[str]) -> list[str]:
        return [n for n in names if not (checks[n]() or failure_log(folder, n).exists())]

    deadline, late = time.monotonic() + wait_s, still_late(checks)
    if late and wait_s:
        print(f"Waiting up to {wait_s:g} s for the files of {', '.join(late)}.", flush=True)
    while late and time.monotonic() < deadline:
        time.sleep(0.5)
        # Opening a folder makes an NFS client ask the server again.
        for name in (".", "logs", "straight", "cases", *(f"cases/{each}" for each in late)):
            with suppress(OSError):
                os.scandir(folder / name).close()
        late = still_late(late)
    return late
