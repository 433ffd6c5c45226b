"""Start Snakemake on a run's folder, and follow it."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from beadloss.cases.openfoam import scratch_root
from beadloss.errors import InputError

# Every job has one core. This also keeps the results the same on any number of them.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_HERE = Path(__file__).parent


def executor_arguments(
    profile: str | None, executor: str | None, jobs: int, extra: Sequence[str]
) -> list[str]:
    """Snakemake's own flags. `slurm` is the built-in profile; any other passes through."""
    arguments = []
    if profile:
        path = _HERE / "profiles" / profile if profile == "slurm" else Path(profile)
        if not path.exists() and os.sep in profile:
            raise InputError(f"--profile: there is no folder {profile}.")
        arguments += ["--profile", str(path.resolve()) if path.exists() else profile]
    if executor:
        arguments += ["--executor", executor]
    return [*arguments, *(["--jobs", str(jobs)] if arguments else []), *extra]


def run_snakemake(
    run: Path, log: Path, cores: int, arguments: Sequence[str], tick: Callable[[], None]
) -> int:
    """Its exit code. However this call ends, it leaves no job running."""
    command = [
        *(sys.executable, "-m", "snakemake", "--snakefile", str(_HERE / "Snakefile")),
        *("--config", "planned=1", "--nolock", "--keep-going", "--scheduler", "greedy"),
        *("--drop-metadata", "--local-cores" if "--jobs" in arguments else "--cores", str(cores)),
        *arguments,
    ]
    scratch = tempfile.mkdtemp(prefix="beadloss-", dir=scratch_root())
    # Snakemake keeps a cache in the user's home, which on a cluster may be read-only.
    environment = os.environ | ONE_THREAD | {"BEADLOSS_SCRATCH": scratch}
    environment["XDG_CACHE_HOME"] = str(run.resolve() / "cache")
    log.parent.mkdir(exist_ok=True)
    with log.open("ab") as output:
        guard = subprocess.Popen(
            [sys.executable, "-I", str(_HERE / "guard.py"), scratch, *command],
            cwd=run,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    with guard:
        try:
            while guard.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    guard.wait(0.5)
                tick()
        except BaseException:
            guard.communicate()
            raise
    return guard.returncode
