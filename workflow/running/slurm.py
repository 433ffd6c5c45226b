"""What Snakemake's Slurm plugin leaves undone: saying why a job ended, and cancelling lost jobs."""

import os
import re
import shutil
import sys
from pathlib import Path

from beadloss.workflow.running.slurm_commands import (
    STAND_INS,
    cluster_flag,
    output_of,
    queued_jobs,
    recorded_states,
    submitted_jobs,
)

ON_CLUSTER_NAME = "on-cluster"
"""This file marks the working folder of a run that submits jobs, and holds that folder's path."""

# The plugin's own words, which is why pyproject.toml bounds its version.
_REFUSED = re.compile(r"sbatch: error: ([^'\n]*)|Job submission failed with exception: (.*)")


def stand_in_environment(run: Path) -> dict[str, str]:
    """Put the stand-ins for some of Slurm's commands first on the login node's PATH."""
    path = os.pathsep.join([str(STAND_INS), os.environ["PATH"]])
    own = {"PATH": path, "BEADLOSS_PYTHON": sys.executable, "BEADLOSS_RUN": str(run)}
    return own if shutil.which("sbatch") else {}


def batch_endings(run: Path) -> dict[str, str]:
    """Give Slurm's state of each batch whose last job did not complete, by `RUN/NAME`."""
    states = recorded_states(run)
    last = {job.comment.rpartition("_")[2]: states.get(job.number) for job in submitted_jobs(run)}
    return {
        f"{run.name}/{name}": state
        for name, state in last.items()
        if state not in (None, "COMPLETED", "UNKNOWN", "PENDING", "RUNNING", "COMPLETING")
    }


def refusal(log_text: str) -> str | None:
    """Find in Snakemake's log why Slurm did not accept a job, if the log says."""
    found = _REFUSED.search(log_text)
    return f"Slurm refused its job: {(found[1] or found[2]).rstrip('. ')}" if found else None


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
    for cluster in {"", *(job.cluster for job in submitted_jobs(run))}:
        queue = queued_jobs(f"--user={os.getuid()}", cluster=cluster) or []
        if own := [job.id for job in queue if f"_{run.name}_" in job.comment]:
            output_of("scancel", "--quiet", *cluster_flag(cluster), *own)
