"""What Snakemake's Slurm plugin leaves undone: clusters with no accounting, and lost jobs."""

import os
import re
import shutil
import subprocess
from pathlib import Path

ON_CLUSTER_NAME = "on-cluster"
"""This file marks the working folder of a run that submits jobs, and holds that folder's path."""

_STAND_INS = Path(__file__).with_name("stand_ins")
# The plugin's own words, which is why pyproject.toml bounds its version.
_REFUSED = re.compile(r"sbatch: error: ([^'\n]*)|Job submission failed with exception: (.*)")
_STATE = re.compile(r"SLURM status is: '(\w+)'")


def job_environment(run: Path) -> dict[str, str]:
    """Put wrappers of some Slurm commands first on the PATH. Each says why it is needed."""
    sbatch, sacct = shutil.which("sbatch"), shutil.which("sacct")
    if not sbatch:
        return {}
    (run / "submitted").touch()
    has_accounting = _command_output("sacct", "-X", "--clusters=all", "--starttime=now") is not None
    stand_ins = _STAND_INS / ("accounting" if has_accounting else "no_accounting")
    path = os.pathsep.join([str(stand_ins), os.environ["PATH"]])
    return {"PATH": path, "BEADLOSS_SBATCH": sbatch, "BEADLOSS_SACCT": sacct or ""}


def failure_cause(log_text: str) -> str | None:
    """Find in Snakemake's log why Slurm did not finish a job, if the log says."""
    if refusal := _REFUSED.search(log_text):
        return f"Slurm refused its job: {(refusal[1] or refusal[2]).rstrip('. ')}"
    states = sorted(set(_STATE.findall(log_text)))
    return f"Its job did not finish: Slurm reports {' and '.join(states)}" if states else None


def ends_of_job_logs(folder: Path, run: str) -> bytes:
    """Return the last lines of each failed job's log. The plugin removes the others' logs."""
    return b"".join(
        f"\nThe end of Slurm job {path.stem}:\n".encode() + path.read_bytes()[-20_000:]
        for path in sorted(folder.glob(f".snakemake/slurm_logs/*/{run}*/*.log"))
    )


def cancel_jobs(run: Path) -> None:
    """Cancel a run's Slurm jobs.

    Snakemake misses those that it was just submitting or polling, and all if it is killed.
    """
    queue = _command_output("squeue", "--noheader", f"--user={os.getuid()}", "--format=%i %k") or ""
    # The plugin names a job's wildcards in its comment, and the run is one of them.
    if own := [line.split()[0] for line in queue.splitlines() if f"_{run.name}_" in line]:
        _command_output("scancel", *own)


def _command_output(*command: str) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, errors="replace", timeout=60)
    except (OSError, subprocess.SubprocessError):
        return None
    return None if done.returncode else done.stdout
