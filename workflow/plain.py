"""Planning for plain `snakemake`, which has no `beadloss run` in front of it."""

import os
import sys
from pathlib import Path
from typing import IO, Any

from beadloss.errors import InputError, ToolError
from beadloss.workflow.folder import WORK_NAME, check_folder
from beadloss.workflow.lock import lock_folder
from beadloss.workflow.plan import plan_study
from beadloss.workflow.schedule import remaining_work, start_run
from beadloss.workflow.snakemake import ONE_THREAD
from beadloss.workflow.study import read_study

_held: list[IO[str]] = []


def plain_run(config: dict[str, Any], workflow: Any) -> str:
    """The run's folder. `config` may name the `study` and the folder `out`."""
    study = str(config.get("study", "validation"))
    folder = Path(str(config.get("out", Path("results") / Path(study).stem))).resolve()
    if not workflow.is_main_process:
        return str(next((folder / WORK_NAME / "runs").iterdir()))
    os.environ.update(ONE_THREAD)
    try:
        plan = plan_study(read_study(study))
        check_folder(folder)
        _held.append(lock_folder(folder))
        work, cores = remaining_work(plan, folder), workflow.resource_settings.cores or 1
        return str(start_run(plan, work, folder, cores, None))
    except (InputError, ToolError) as error:
        sys.exit(f"Error: {error}")
