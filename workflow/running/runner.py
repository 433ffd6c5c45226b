"""Run a study to its end: lock its folder, solve what is left, and sum it up."""

import errno
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from beadloss.analysis.results.file_names import REPORT_NAME
from beadloss.analysis.results.study_results import Results
from beadloss.errors import ToolError
from beadloss.workflow.folder import RUNS_NAME, check_folder
from beadloss.workflow.jobs.summaries import summarised_results
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.planning.reuse import copy_reusable, find_reusable
from beadloss.workflow.planning.schedule import expected_seconds
from beadloss.workflow.running.launch import SNAKEFILE, Launch, check_launch
from beadloss.workflow.running.leftovers import clear_snakemake_marks
from beadloss.workflow.running.lock import lock_folder
from beadloss.workflow.running.progress import Progress, read_progress
from beadloss.workflow.running.run import StudyRun, active_run, prepare_run, summarise_partial_run
from beadloss.workflow.running.session import CLONE
from beadloss.workflow.running.slurm import ends_of_job_logs, stand_in_environment

SNAKEMAKE_LOG_NAME = "logs/beadloss-snakemake.log"
_GUARD = Path(__file__).with_name("guard.py")
# Time for Snakemake to cancel its jobs before it is killed.
_LOCAL_GRACE_S, _CLUSTER_GRACE_S = 2, 20


def run_plan(
    plan: Plan,
    folder: Path,
    launch: Launch,
    on_progress: Callable[[Progress], None] = lambda _: None,
    *,
    reuse: Sequence[Path] = (),
) -> Results:
    check_launch(launch, folder)
    check_folder(folder)
    reusable = find_reusable(plan, folder, reuse)
    try:
        with lock_folder(folder):
            clear_snakemake_marks(folder)
            copy_reusable(reusable, folder)
            run = prepare_run(plan, folder, launch.workers, launch.cluster)
            with active_run(run) as scratch:
                _run_jobs(run, launch, scratch, on_progress)
            return summarised_results(folder)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise ToolError(
            f"{error.strerror}, while writing {error.filename or folder}. Free some space. "
            "Finished cases are kept, and the same command resumes."
        ) from error


def _run_jobs(
    run: StudyRun,
    launch: Launch,
    scratch: Path,
    on_progress: Callable[[Progress], None],
) -> None:
    estimated_s = expected_seconds(run.work, launch.workers, launch.cluster)

    def tick() -> None:
        run.repeat_warnings()
        if run.work.cases:
            on_progress(read_progress(run, estimated_s))

    log = run.folder / SNAKEMAKE_LOG_NAME
    start = log.stat().st_size if log.exists() else 0
    run_guarded(run, launch, scratch, log, tick)
    if (run.folder / REPORT_NAME).exists():
        return
    with log.open("a+b") as file:
        file.write(ends_of_job_logs(run.folder, run.schedule.run))
        file.seek(start)
        log_text = file.read().decode(errors="replace")
    # Its writes also tell a full disk from Snakemake's other reasons not to start.
    summarise_partial_run(run, log_text, SNAKEMAKE_LOG_NAME)
    if run.work.cases and not (launch.direct or (run.folder / "runs" / run.schedule.run).exists()):
        last = " ".join(re.findall(r"(?m)^(?!Traceback)\S.*", log_text)[-2:])
        raise ToolError(f"Snakemake started no job: {last}\nSee {log}.")


def run_guarded(
    run: StudyRun, launch: Launch, scratch: Path, log: Path, tick: Callable[[], None]
) -> None:
    """Start Snakemake or the direct runner, and call `tick` until it ends.

    However this call ends, it leaves no job running on this machine.
    """
    grace = _CLUSTER_GRACE_S if launch.cluster else _LOCAL_GRACE_S
    guard = [sys.executable, "-I", "-S", str(_GUARD), str(scratch), str(grace)]
    log.parent.mkdir(exist_ok=True)
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*guard, sys.executable, "-m", *_command(run, launch)],
            cwd=run.folder,
            env=_environment(run, launch),
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    with process:
        try:
            spent = 0.0
            while process.returncode is None:
                # Counting a huge study's cases must not take a core from the solver.
                with suppress(subprocess.TimeoutExpired):
                    process.wait(max(0.5, 100 * spent))
                before = time.thread_time()
                tick()
                spent = time.thread_time() - before
        except BaseException:
            process.communicate()
            raise


def _command(run: StudyRun, launch: Launch) -> list[str]:
    if launch.direct:
        where = ("--results", ".", "--run", run.schedule.run, "--cores", str(launch.workers))
        return ["beadloss.workflow.jobs", "everything", *where]
    return [
        *("snakemake", "--snakefile", str(SNAKEFILE), "--nolock", "--keep-going"),
        *("--scheduler", "greedy", *launch.arguments),
        # Last, since a later --config replaces an earlier one.
        *("--config", *launch.config, "out=.", f"run={RUNS_NAME}/{run.schedule.run}"),
    ]


def _environment(run: StudyRun, launch: Launch) -> dict[str, str]:
    environment = os.environ | {
        # Only MPI uses more than one core. This also keeps a wedge's result the same on any number.
        **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
        # gmsh and VTK take a path as UTF-8, and a user's own scripts may lie in the results folder.
        **dict.fromkeys(("PYTHONUTF8", "PYTHONSAFEPATH"), "1"),
        **(stand_in_environment(run.home) if launch.cluster else {}),
    }
    if CLONE:
        paths = filter(None, (str(CLONE), os.environ.get("PYTHONPATH")))
        environment["PYTHONPATH"] = os.pathsep.join(paths)
    environment.pop("SNAKEMAKE_PROFILE", None)
    if not launch.cluster:
        # On import the Slurm plugin calls scontrol, which waits for a controller that is down.
        environment["SLURM_CONF"] = os.devnull
    # Snakemake needs a cache, and a cluster's nodes may not write to the user's home. Elsewhere
    # the usual one is kept, or matplotlib would list the fonts again on every run.
    if launch.cluster or not _has_cache():
        environment["XDG_CACHE_HOME"] = str(run.home / "cache")
    return environment


def _has_cache() -> bool:
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakemake"
        cache.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    return os.access(cache, os.W_OK)
