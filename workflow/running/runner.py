"""Run a study to its end: lock its folder, solve what is left, and sum it up."""

import errno
import re
from collections.abc import Callable
from pathlib import Path

from beadloss.analysis.results.folder import Results, read_results
from beadloss.errors import ToolError
from beadloss.workflow.folder import check_folder
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.running.guarded import run_guarded
from beadloss.workflow.running.launch import Launch, check_launch
from beadloss.workflow.running.leftovers import clear_snakemake_marks
from beadloss.workflow.running.lock import lock_folder
from beadloss.workflow.running.progress import Progress, read_progress
from beadloss.workflow.running.run import Run, begun, prepare_run, sum_up_what_there_is
from beadloss.workflow.running.slurm import ends_of_job_logs

LOG_NAME = "logs/beadloss-snakemake.log"


def run_plan(
    plan: Plan,
    folder: Path,
    launch: Launch,
    on_progress: Callable[[Progress], None] = lambda _: None,
) -> Results:
    check_launch(launch, folder)
    check_folder(folder)
    try:
        with lock_folder(folder):
            clear_snakemake_marks(folder)
            run = prepare_run(plan, folder, launch.workers, launch.cluster)
            with begun(run) as environment:
                _finish(run, launch, environment, on_progress)
            return read_results(folder)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise ToolError(
            f"{error.strerror}, while writing {error.filename or folder}. Free some space. "
            "Finished cases are kept, and the same command resumes."
        ) from error


def _finish(
    run: Run, launch: Launch, environment: dict[str, str], on_progress: Callable[[Progress], None]
) -> None:
    def tick() -> None:
        if run.work.cases:
            on_progress(read_progress(run, launch.workers))

    log = run.folder / LOG_NAME
    start = log.stat().st_size if log.exists() else 0
    run_guarded(run, launch, environment, log, tick)
    if (run.folder / "report.html").exists():
        return
    with log.open("a+b") as file:
        file.write(ends_of_job_logs(run.folder, run.schedule.run))
        file.seek(start)
        said = file.read().decode(errors="replace")
    # Its writes also tell a full disk from Snakemake's other reasons not to start.
    sum_up_what_there_is(run, said, LOG_NAME)
    if run.work.cases and not (launch.direct or (run.folder / "runs" / run.schedule.run).exists()):
        last = " ".join(re.findall(r"(?m)^(?!Traceback)\S.*", said)[-2:])
        raise ToolError(f"Snakemake started no job: {last}\nSee {log}.")
