"""A run from its beginning to its end, whoever starts its jobs.

While it lasts it has a working folder, `.beadloss/runs/<name>`, which holds nothing that a later
run needs. Its records, logs and benchmarks go to `runs/<name>`, and stay.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from beadloss.analysis.results.file_names import (
    RESULT_NAME,
    STUDY_NAME,
    SUMMARY_NAMES,
    reduction_name,
)
from beadloss.analysis.results.folder import read_results, stored_result
from beadloss.analysis.results.stored import read_if_intact, stored_bytes
from beadloss.analysis.results.study_results import failure_log
from beadloss.cases.openfoam.install import openfoam_variables
from beadloss.errors import ToolError
from beadloss.notes import warn
from beadloss.output.files import write_whole
from beadloss.workflow.folder import (
    OPENFOAM_NAME,
    RUNS_NAME,
    SCHEDULE_NAME,
    WARNINGS_NAME,
    write_outputs,
)
from beadloss.workflow.jobs.schedule import Schedule
from beadloss.workflow.jobs.summaries import write_summaries
from beadloss.workflow.planning.plan import Plan, provenance
from beadloss.workflow.planning.remaining import RemainingWork, remaining_work
from beadloss.workflow.planning.schedule import make_schedule, new_run_name
from beadloss.workflow.planning.study import Cluster
from beadloss.workflow.running import slurm
from beadloss.workflow.running.leftovers import clear_earlier_runs, clear_run, make_scratch


@dataclass(frozen=True)
class StudyRun:
    """One run of a study: its plan, what is left to solve, and the batches that will solve it."""

    plan: Plan
    folder: Path
    work: RemainingWork
    schedule: Schedule

    @property
    def home(self) -> Path:
        return self.folder / RUNS_NAME / self.schedule.run

    def repeat_warnings(self) -> None:
        """Give the user what the jobs have warned of so far."""
        with suppress(FileNotFoundError):
            # What follows the last line's end is still being written.
            *lines, _ = (self.home / WARNINGS_NAME).read_text("utf-8", "replace").split("\n")
            for line in dict.fromkeys(lines):
                warn(line)


def prepare_run(plan: Plan, folder: Path, cores: int, cluster: Cluster | None) -> StudyRun:
    """Work out what a run has to do, without writing anything."""
    work = remaining_work(plan, folder, cores, cluster)
    schedule = make_schedule(plan, work, folder, new_run_name(folder), cores, cluster)
    return StudyRun(plan, folder.resolve(), work, schedule)


@contextmanager
def active_run(run: StudyRun, *, anew: bool = True) -> Iterator[Path]:
    """Lay out the run's files, yield its temporary folder, and clean up afterwards.

    The caller must hold the folder's lock. `anew` records the study, and deletes the summaries of
    earlier runs.
    """
    try:
        clear_earlier_runs(run.folder, list(run.work.cases))
        _write_batches(run)
        if anew:
            _record_study(run)
        yield make_scratch(run.home)
    finally:
        clear_run(run.home)


def summarise_partial_run(run: StudyRun, log_text: str, log_name: str) -> None:
    """Write the summaries of a run whose jobs did not all finish, using Snakemake's log.

    A job that was killed, cancelled or refused could not write its own cases' logs.
    """
    if not (run.home / SCHEDULE_NAME).exists():
        raise ToolError(
            f"Another run has taken over {run.folder}, since this one gave no sign of life."
        )
    endings = slurm.batch_endings(run.home)
    causes: dict[str, str] = {}
    for name, batch in run.schedule.batches.items():
        if ended := [endings[each] for each in (name, *batch.pipes) if each in endings]:
            causes |= dict.fromkeys(batch.ids, f"Its job did not finish: Slurm reports {ended[0]}")
    other_cause = slurm.refusal(log_text) or (
        "Its job did not finish: it was killed or cancelled, or never started"
    )
    log_end = "".join(log_text.splitlines(keepends=True)[-40:])
    for case in read_results(run.folder).cases.values():
        if case.status == "pending":
            text = f"{causes.get(case.id, other_cause)}. See {log_name}.\n\n{log_end}"
            write_whole(failure_log(run.folder, case.id), text.encode(errors="replace"))
    write_summaries(run.folder)


def _record_study(run: StudyRun) -> None:
    files = dict.fromkeys(SUMMARY_NAMES) | {STUDY_NAME: stored_bytes(run.plan.stored())}
    write_outputs(run.folder, files, replacing="figures/")
    for name in (*run.work.cases, *run.work.pipes):
        failure_log(run.folder, name).unlink(missing_ok=True)
    for case_id in run.work.cases:
        if not read_if_intact(
            result := run.folder / "cases" / case_id / RESULT_NAME, stored_result
        ):
            result.unlink(missing_ok=True)
    for reduction_id in run.work.reductions:
        (run.folder / reduction_name(reduction_id)).unlink(missing_ok=True)


def _write_batches(run: StudyRun) -> None:
    (run.home / "progress").mkdir(parents=True)
    plan, work = run.plan, run.work
    (run.home / OPENFOAM_NAME).write_text(json.dumps(openfoam_variables()))
    if run.schedule.cluster is not None:
        (run.home / slurm.ON_CLUSTER_NAME).write_bytes(bytes(run.home.resolve()))
    common = {"solver": vars(plan.solver), "provenance": provenance(plan.solver)}
    inputs = {i: case.inputs() for i, case in work.cases.items()}
    inputs |= {i: vars(pipe) for i, pipe in work.pipes.items()}
    for name, batch in run.schedule.batches.items():
        # Should Snakemake be told to repeat a finished batch, that has nothing left to solve.
        ids = batch.ids if name.startswith(run.schedule.run) else []
        items = {i: inputs[i] for i in ids if i in inputs}
        path = run.home / "batches" / f"{name}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(common | {"keep": plan.study.keep, "items": items}))
    for task in plan.reductions:
        write_whole(run.home / reduction_name(task.id), stored_bytes(asdict(task)))
    (run.home / SCHEDULE_NAME).write_bytes(stored_bytes(run.schedule.stored(), indent=None))
