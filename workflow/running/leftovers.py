"""Clear away what a run leaves: its folder, its scratch, its half-written files, its Slurm jobs."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from beadloss.cases.openfoam.install import scratch_root
from beadloss.output.files import PARTIAL_FILES
from beadloss.workflow.folder import RUNS_NAME, SCHEDULE_NAME


def make_scratch(run: Path) -> Path:
    """A temporary folder. It and the run link to each other, so a later run can remove it."""
    scratch = Path(tempfile.mkdtemp(prefix="beadloss-", dir=scratch_root()))
    with suppress(OSError):
        (scratch / "run").symlink_to(run.resolve())
        (run / "scratch").write_bytes(bytes(scratch))
    return scratch


def clear_earlier_runs(folder: Path, current: Path, case_ids: list[str]) -> None:
    """Only while the folder is locked."""
    for run in (folder / RUNS_NAME).iterdir():
        if run.name != current.name:
            clear_run(run)
    for name in (".", "straight", "logs", "figures", *(f"cases/{each}" for each in case_ids)):
        for partial in (folder / name).glob(PARTIAL_FILES):
            partial.unlink(missing_ok=True)


def clear_run(run: Path) -> None:
    # First, since a job that outlived its run stops when it finds this file gone.
    with suppress(OSError):
        (run / SCHEDULE_NAME).unlink()
    if slurm_logs(run).is_dir():
        _cancel_slurm_jobs(run)
    with suppress(OSError):
        scratch = Path(os.fsdecode((run / "scratch").read_bytes()))
        # In a copy of a live run's folder the link leads to the original.
        if (scratch / "run").samefile(run):
            shutil.rmtree(scratch, ignore_errors=True)
    shutil.rmtree(run, ignore_errors=True)


def slurm_logs(run: Path) -> Path:
    return run / ".snakemake" / "slurm_logs"


def _cancel_slurm_jobs(run: Path) -> None:
    """Snakemake misses jobs that it was just submitting or polling, and all if it is killed."""
    with suppress(OSError, subprocess.SubprocessError):
        queue = subprocess.run(
            ["squeue", "--noheader", f"--user={os.getuid()}", "--format=%i %Z"],
            capture_output=True,
            timeout=60,
        )
        jobs = (line.partition(b" ") for line in queue.stdout.splitlines())
        if own := [job for job, _, workdir in jobs if workdir == bytes(run.resolve())]:
            subprocess.run([b"scancel", *own], capture_output=True, timeout=60)
