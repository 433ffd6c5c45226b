"""Planning for plain `snakemake`, which has no `beadloss run` in front of it."""

import atexit
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from beadloss.errors import InputError, ToolError
from beadloss.workflow.folder import check_folder
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.launch import check_cluster_paths
from beadloss.workflow.running.leftovers import clear_run
from beadloss.workflow.running.lock import lock_folder, require_free
from beadloss.workflow.running.schedule import begin_run, new_run, remaining_work, write_run
from beadloss.workflow.running.snakemake import JOB_ENVIRONMENT


def plain_run(config: dict[str, Any], workflow: Any) -> tuple[str, Callable[[], None]]:
    """The run's folder, and what to call when jobs are about to start.

    `config` may name the `study` and the folder `out`. Until that call no result is touched, since
    Snakemake also reads the workflow for `-n`, `--dag` and `--lint`.
    """
    if not workflow.is_main_process:
        return os.environ["BEADLOSS_RUN"], lambda: None
    at_exit = ExitStack()
    atexit.register(at_exit.close)
    with _plain_errors():
        if unknown := sorted(config.keys() - {"study", "out"}):
            raise InputError(f"--config takes study and out, not {unknown[0]}.")
        if workflow.overwrite_workdir:
            raise InputError("--directory cannot be used. Give the folder as --config out=DIR.")
        source = read_study(str(config.get("study", "validation")))
        folder = Path(str(config.get("out", Path("results") / source.name))).resolve()
        plan = plan_study(source)
        check_folder(folder)
        if not workflow.output_settings.dryrun:
            require_free(folder)
        work, run = remaining_work(plan, folder), new_run(folder)
        at_exit.callback(_remove_if_empty, [path for path in run.parents if not path.exists()])
        at_exit.callback(clear_run, run)
        # Only a remote executor has `nodes`.
        resources = workflow.resource_settings
        cluster = plan.study.cluster if resources.nodes else None
        if cluster:
            check_cluster_paths(folder)
        write_run(plan, work, run, resources.cores or 1, cluster)
    os.environ.update(JOB_ENVIRONMENT, BEADLOSS_RUN=str(run))

    def start() -> None:
        with _plain_errors():
            at_exit.enter_context(lock_folder(folder))
            begin_run(plan, work, folder, run)

    return str(run), start


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, ToolError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _remove_if_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
