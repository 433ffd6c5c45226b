"""Start Snakemake on a run's folder, and follow it."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from beadloss.workflow.running.launch import SNAKEFILE, Launch
from beadloss.workflow.running.leftovers import make_scratch

JOB_ENVIRONMENT = {
    # Every job has one core. This also keeps the results the same on any number of them.
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # gmsh and VTK take a path as UTF-8, whatever the locale.
    "PYTHONUTF8": "1",
}

_GUARD = Path(__file__).with_name("guard.py")
# Time for Snakemake to cancel its jobs before it is killed.
_LOCAL_GRACE_S, _CLUSTER_GRACE_S = 2, 20


def run_snakemake(run: Path, log: Path, launch: Launch, tick: Callable[[], None]) -> int:
    """Its exit code. However this call ends, it leaves no job running on this machine."""
    command = [
        *(sys.executable, "-m", "snakemake", "--snakefile", str(SNAKEFILE), "--nolock"),
        *("--keep-going", "--scheduler", "greedy", "--drop-metadata", *launch.arguments),
    ]
    scratch, grace = make_scratch(run), _CLUSTER_GRACE_S if launch.cluster else _LOCAL_GRACE_S
    log.parent.mkdir(exist_ok=True)
    with log.open("ab") as output:
        guard = subprocess.Popen(
            [sys.executable, "-I", _GUARD, scratch, str(grace), *command],
            cwd=run,
            env=_environment(run, launch) | {"BEADLOSS_SCRATCH": str(scratch)},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    with guard:
        try:
            spent = 0.0
            while guard.returncode is None:
                # Counting a huge study's cases must not take a core from the solver.
                with suppress(subprocess.TimeoutExpired):
                    guard.wait(max(0.5, 100 * spent))
                before = time.thread_time()
                tick()
                spent = time.thread_time() - before
        except BaseException:
            guard.communicate()
            raise
    return guard.returncode


def _environment(run: Path, launch: Launch) -> dict[str, str]:
    environment = os.environ | JOB_ENVIRONMENT
    environment.pop("SNAKEMAKE_PROFILE", None)
    if not launch.cluster:
        # On import the Slurm plugin calls scontrol, which waits for a controller that is down.
        environment["SLURM_CONF"] = os.devnull
    # Snakemake needs a cache, and a cluster's nodes may not write to the user's home. Elsewhere
    # the usual one is kept, or matplotlib would list the fonts again on every run.
    if launch.cluster or not _has_cache():
        environment["XDG_CACHE_HOME"] = str(run.resolve() / "cache")
    return environment


def _has_cache() -> bool:
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakemake"
        cache.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    return os.access(cache, os.W_OK)
