"""What a rule runs: `python -m beadloss.workflow.jobs STEP [BATCH] --results DIR --run NAME`."""

import argparse
import json
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from beadloss.collector import collect_garbage_rarely
from beadloss.errors import InputError, ToolError
from beadloss.workflow.folder import OPENFOAM_NAME, RUNS_NAME, SCRATCH_NAME


def run_step(
    step: str, batch: str | None, run: Path, folder: Path, cores: int, wait_s: float
) -> int:
    """Run one step, and return its exit code. Each step imports only what it needs."""
    if step == "reduce":
        from beadloss.workflow.jobs.reduction import reduce_file

        reduce_file(str(batch), run, folder)
        return 0
    if batch:
        from beadloss.workflow.jobs.batch import CASE_STAGES, run_batch

        stages = CASE_STAGES if step == "cluster_batch" else (step,)
        codes = (run_batch(each, batch, run, folder, cores, wait_s) for each in stages)
        return next(filter(None, codes), 0)
    if step == "everything":
        from beadloss.workflow.jobs.direct import run_directly

        return run_directly(run, folder, cores)
    from beadloss.workflow.jobs.arrivals import await_results
    from beadloss.workflow.jobs.summaries import SUMMARIES

    if step == "table":
        await_results(run, folder, wait_s)
    SUMMARIES[step](folder)
    return 0


def _complete_environment(run: Path) -> None:
    """Take the run's temporary folder, and its OpenFOAM if the scheduler has passed on none."""
    with suppress(FileNotFoundError):
        if not shutil.which("gmshToFoam"):
            os.environ.update(json.loads((run / OPENFOAM_NAME).read_text()))
        os.environ["BEADLOSS_SCRATCH"] = os.fsdecode((run / SCRATCH_NAME).read_bytes())


def main() -> None:
    collect_garbage_rarely()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step")
    parser.add_argument("batch", nargs="?", help="a batch of cases, or the id of a reduction")
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--run", required=True, help="the run's name")
    parser.add_argument("--cores", type=int, default=1)
    parser.add_argument("--latency-wait", type=float, default=0, help="Snakemake's, in seconds")
    given = parser.parse_args()
    folder = given.results.resolve()
    run = (folder / RUNS_NAME / given.run).resolve()
    try:
        _complete_environment(run)
        sys.exit(run_step(given.step, given.batch, run, folder, given.cores, given.latency_wait))
    except (InputError, ToolError, OSError) as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
