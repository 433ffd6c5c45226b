"""What a rule runs, in the run's folder: `python -m beadloss.workflow.job RULE [BATCH]`."""

import json
import sys
import traceback
from pathlib import Path

from beadloss.analysis.results import failure_log
from beadloss.cases.openfoam import Solver
from beadloss.errors import InputError, ToolError
from beadloss.workflow import stages
from beadloss.workflow.folder import write_whole

_STAGES = {
    "straight": stages.solve_straight,
    "geometry": stages.mesh_geometry,
    "case": stages.write_case,
    "solve": stages.solve_case,
    "taps": stages.read_taps,
}


def run_batch(stage: str, batch: str, run: Path, folder: Path) -> None:
    """A case that fails leaves its log and drops out. The others go on."""
    content = json.loads((run / "batches" / f"{batch}.json").read_text())
    job = stages.Job(
        folder, run, Solver(**content["solver"]), content["provenance"], content["keep"]
    )
    for name, inputs in content["items"].items():
        log = failure_log(folder, name)
        if not log.exists():
            try:
                _STAGES[stage](job, name, inputs)
            except Exception as error:
                write_whole(log, _account(stage, error).encode(errors="replace"))
        if stage in ("straight", "solve"):
            (run / "finished" / name).touch()


def _account(stage: str, error: Exception) -> str:
    if isinstance(error, ToolError | InputError | OSError):
        return f"{stage}: {error}\n"
    return f"{stage}: {type(error).__name__}: {error}\n\n{traceback.format_exc()}"


def main(rule: str, batch: str = "") -> None:
    run = Path.cwd()
    folder = run.parents[2]
    if rule in _STAGES:
        run_batch(rule, batch, run, folder)
    else:
        from beadloss.workflow.summaries import SUMMARIES

        SUMMARIES[rule](folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
