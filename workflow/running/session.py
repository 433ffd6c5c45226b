"""The Snakefile's view of its run: the folder, the schedule, and what to do at start and end."""

import os
import shlex
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from beadloss.workflow.folder import SCHEDULE_NAME
from beadloss.workflow.jobs.schedule import Schedule, read_schedule


@dataclass(frozen=True)
class Session:
    folder: Path
    schedule: Schedule
    on_start: Callable[[], None] = lambda: None
    on_end: Callable[[Any], None] = lambda _: None


def join_session(config: dict[str, Any], workflow: Any) -> Session | None:
    """Join the run that `beadloss run` or a parent Snakemake started, if there is one."""
    if not workflow.is_main_process:
        # A cluster job. Its results folder is the one that holds .beadloss/runs/<name>.
        run = Path(os.environ["BEADLOSS_RUN"])
        folder = run.parents[2]
    elif "run" in config:
        folder = Path(config["out"]).resolve()
        run = folder / config["run"]
    else:
        return None
    find_python_by_name()
    return Session(folder, read_schedule(run / SCHEDULE_NAME))


def find_python_by_name() -> None:
    """Call this Python by its name if its path needs quotes, which cluster jobs would lack."""
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = os.pathsep.join([str(python.parent), os.environ["PATH"]])
        sys.executable = python.name
