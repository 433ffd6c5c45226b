"""What a rule runs, in the run's folder: `python -m beadloss.workflow.jobs.job RULE [BATCH]`."""

import json
import mmap
import multiprocessing
import shutil
import signal
import sys
import traceback
from pathlib import Path
from typing import Any

from beadloss.analysis.results.folder import failure_log
from beadloss.cases.openfoam.install import Solver
from beadloss.errors import InputError, ToolError
from beadloss.output.files import write_whole
from beadloss.workflow.jobs import stages
from beadloss.workflow.jobs.context import Job

_STAGES = {
    "straight": stages.solve_straight,
    "geometry": stages.mesh_geometry,
    "case": stages.write_case,
    "solve": stages.solve_case,
    "taps": stages.read_taps,
}


def run_batch(stage: str, batch: str, run: Path, folder: Path) -> int:
    """The exit code. A case that fails leaves its log and drops out, and the others go on.

    The work is done in a child process, so that this holds even if gmsh or VTK crashes on a case.
    """
    content = json.loads((run / "batches" / f"{batch}.json").read_text())
    job = Job(folder, run, Solver(**content["solver"]), content["provenance"], content["keep"])
    items = list(content["items"].items())
    position = memoryview(mmap.mmap(-1, 8)).cast("q")

    def work_through() -> None:
        while position[0] < len(items):
            _run_stage(stage, job, *items[position[0]])
            position[0] += 1

    while position[0] < len(items):
        child = multiprocessing.get_context("fork").Process(target=work_through)
        child.start()
        child.join()
        if (code := child.exitcode or 0) >= 0 or code == -signal.SIGTERM:
            return abs(code)
        if position[0] < len(items):
            job.check_current()
            cause = f"{stage}: the process died ({signal.strsignal(-code)}).\n"
            write_whole(failure_log(folder, items[position[0]][0]), cause.encode())
            (run / "finished" / items[position[0]][0]).touch()
            position[0] += 1
    return 0


def _run_stage(stage: str, job: Job, name: str, inputs: dict[str, Any]) -> None:
    job.check_current()
    log = failure_log(job.folder, name)
    if not log.exists():
        try:
            _STAGES[stage](job, name, inputs)
        except Exception as error:
            job.check_current()
            write_whole(log, _account(stage, error).encode(errors="replace"))
    if stage in ("straight", "solve"):
        (job.run / "finished" / name).touch()


def _account(stage: str, error: Exception) -> str:
    if isinstance(error, shutil.Error) and isinstance(error.args[0], list):
        # copytree lists a (source, target, cause) for each file.
        return f"{stage}: {error.args[0][0][2]}\n"
    if isinstance(error, ToolError | InputError | OSError):
        return f"{stage}: {error}\n"
    return f"{stage}: {type(error).__name__}: {error}\n\n{traceback.format_exc()}"


def main(rule: str, batch: str = "") -> None:
    run = Path.cwd()
    folder = run.parents[2]
    if rule in _STAGES:
        sys.exit(run_batch(rule, batch, run, folder))
    if rule == "verdict":
        from beadloss.analysis.results.folder import read_results
        from beadloss.report.verdict import finish

        sys.exit(finish(read_results(folder)))
    from beadloss.workflow.jobs.summaries import SUMMARIES

    try:
        SUMMARIES[rule](folder)
    except (InputError, ToolError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
