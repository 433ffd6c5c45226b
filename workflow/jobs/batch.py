"""One stage of a batch. A case that fails leaves its log and drops out, and the others go on."""

import mmap
import multiprocessing
import shutil
import signal
import time
import traceback
from pathlib import Path
from typing import Any

from beadloss.analysis.results.stored import stored_bytes
from beadloss.analysis.results.study_results import failure_log
from beadloss.errors import InputError, ToolError
from beadloss.output.files import write_whole
from beadloss.workflow.jobs import stages
from beadloss.workflow.jobs.context import Job, read_batch

STAGES = {
    "straight": stages.solve_straight,
    "geometry": stages.mesh_geometry,
    "case": stages.write_case,
    "solve": stages.solve_case,
    "taps": stages.read_taps,
}
CASE_STAGES = ("geometry", "case", "solve", "taps")


def run_batch(
    stage: str, batch: str, run: Path, folder: Path, cores: int = 1, wait_s: float = 0
) -> int:
    """Take the batch `RUN/NAME` through a stage, write its record, and return the exit code.

    The work is done in a child process, so that a crash of gmsh or VTK costs only one case.
    Each 3-D case is divided among `cores`.
    """
    job, inputs = read_batch(run, batch, folder, cores, wait_s)
    items = list(inputs.items())
    if stage in ("straight", CASE_STAGES[0]):
        _forget_earlier_attempt(job, list(inputs))
    position = memoryview(mmap.mmap(-1, 8)).cast("q")

    def mark_item_done() -> None:
        with (run / "progress" / f"{Path(batch).name}.{stage}").open("a") as progress:
            progress.write(f"{items[position[0]][0]}\n")
        position[0] += 1

    def run_remaining_items() -> None:
        while position[0] < len(items):
            _run_stage(stage, job, *items[position[0]])
            mark_item_done()

    while position[0] < len(items):
        child = multiprocessing.get_context("fork").Process(target=run_remaining_items)
        child.start()
        child.join()
        if (code := child.exitcode or 0) > 0 or code == -signal.SIGTERM:
            return abs(code)
        if position[0] < len(items):
            cause = f"{stage}: the process died ({signal.strsignal(-code)}).\n"
            _fail(job, items[position[0]][0], cause)
            mark_item_done()
    job.check_current()
    outcomes = {
        name: "failed" if failure_log(folder, name).exists() else "done" for name, _ in items
    }
    write_whole(folder / "runs" / batch / f"{stage}.json", stored_bytes({"cases": outcomes}))
    return 0


def _forget_earlier_attempt(job: Job, names: list[str]) -> None:
    """Start afresh in a requeued job. The signal that ended it may have failed a case first."""
    job.check_current()
    for name in names:
        failure_log(job.folder, name).unlink(missing_ok=True)
        shutil.rmtree(job.work(name), ignore_errors=True)


def _run_stage(stage: str, job: Job, name: str, inputs: dict[str, Any]) -> None:
    job.check_current()
    if not (failure_log(job.folder, name).exists() or job.is_finished(name)):
        started = time.monotonic()
        try:
            STAGES[stage](job, name, inputs)
        except Exception as error:
            _fail(job, name, _failure_text(stage, error))
        else:
            print(f"{name}: {stage} took {time.monotonic() - started:.2f} s", flush=True)


def _fail(job: Job, name: str, text: str) -> None:
    job.check_current()
    write_whole(failure_log(job.folder, name), text.encode(errors="replace"))
    print(f"{name}: failed. See logs/{name}.log", flush=True)


def _failure_text(stage: str, error: Exception) -> str:
    if isinstance(error, shutil.Error) and isinstance(error.args[0], list):
        # copytree lists a (source, target, cause) for each file.
        return f"{stage}: {error.args[0][0][2]}\n"
    if isinstance(error, ToolError | InputError | OSError):
        return f"{stage}: {error}\n"
    return f"{stage}: {type(error).__name__}: {error}\n\n{traceback.format_exc()}"
