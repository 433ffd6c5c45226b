"""Start Snakemake, or the direct runner, on a run, and follow it."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from beadloss.workflow.running.launch import SNAKEFILE, Launch
from beadloss.workflow.running.run import Run

_GUARD = Path(__file__).with_name("guard.py")
# Time for Snakemake to cancel its jobs before it is killed.
_LOCAL_GRACE_S, _CLUSTER_GRACE_S = 2, 20


def run_guarded(
    run: Run, launch: Launch, environment: dict[str, str], log: Path, tick: Callable[[], None]
) -> None:
    """However this call ends, it leaves no job running on this machine."""
    grace = _CLUSTER_GRACE_S if launch.cluster else _LOCAL_GRACE_S
    guard = [sys.executable, "-I", "-S", str(_GUARD), environment["BEADLOSS_SCRATCH"], str(grace)]
    log.parent.mkdir(exist_ok=True)
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*guard, sys.executable, "-m", *_command(run, launch)],
            cwd=run.folder,
            env=_environment(run, launch) | environment,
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


def _command(run: Run, launch: Launch) -> list[str]:
    home = str(run.home.relative_to(run.folder))
    if launch.direct:
        where = ("--results", ".", "--run", home, "--cores", str(launch.workers))
        return ["beadloss.workflow.jobs", "everything", *where]
    return [
        *("snakemake", "--snakefile", str(SNAKEFILE), "--nolock", "--keep-going"),
        *("--scheduler", "greedy", *launch.arguments),
        # Last, since a later --config replaces an earlier one.
        *("--config", *launch.config, "out=.", f"run={home}"),
    ]


def _environment(run: Run, launch: Launch) -> dict[str, str]:
    environment = dict(os.environ)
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
