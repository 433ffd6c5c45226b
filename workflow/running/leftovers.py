"""Clear away what a run leaves: its folder, its scratch, its half-written files, its Slurm jobs."""

import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from beadloss.analysis.results.file_names import REDUCTIONS_NAME
from beadloss.cases.openfoam.install import scratch_root
from beadloss.output.files import PARTIAL_FILES
from beadloss.workflow.folder import RUNS_NAME, SCHEDULE_NAME, SCRATCH_NAME
from beadloss.workflow.running.slurm import ON_CLUSTER_NAME, cancel_jobs


def make_scratch(run: Path) -> Path:
    """Make a temporary folder, linked with the run both ways so that a later run can remove it."""
    scratch = Path(tempfile.mkdtemp(prefix="beadloss-", dir=scratch_root()))
    with suppress(OSError):
        (scratch / "run").symlink_to(run.resolve())
        (run / SCRATCH_NAME).write_bytes(bytes(scratch))
    return scratch


def clear_earlier_runs(folder: Path, case_ids: list[str]) -> None:
    """Remove what earlier runs left behind. The caller must hold the folder's lock."""
    for run in (folder / RUNS_NAME).glob("*"):
        clear_run(run)
    cases = (f"cases/{each}" for each in case_ids)
    for name in (".", "straight", "logs", "figures", REDUCTIONS_NAME, *cases):
        for partial in (folder / name).glob(PARTIAL_FILES):
            partial.unlink(missing_ok=True)


def clear_snakemake_marks(folder: Path) -> None:
    """Do what `--unlock` and `--rerun-incomplete` would. No run may be alive in the folder."""
    for name in ("locks", "incomplete"):
        for mark in (folder / ".snakemake" / name).glob("*"):
            shutil.rmtree(mark) if mark.is_dir() else mark.unlink()


def clear_run(run: Path) -> None:
    # First, since a job that outlived its run stops when it finds this file gone.
    with suppress(OSError):
        (run / SCHEDULE_NAME).unlink()
    with suppress(OSError):
        # A copy of a live run's folder names the original, whose jobs must go on.
        if (run / ON_CLUSTER_NAME).read_bytes() == bytes(run.resolve()):
            cancel_jobs(run)
    with suppress(OSError):
        scratch = Path(os.fsdecode((run / SCRATCH_NAME).read_bytes()))
        # In such a copy, this link too leads to the original.
        if (scratch / "run").samefile(run):
            shutil.rmtree(scratch, ignore_errors=True)
    shutil.rmtree(run, ignore_errors=True)
