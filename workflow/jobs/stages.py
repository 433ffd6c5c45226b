"""The stages of a case. Each imports only what it needs, since each runs as a job of its own."""

import json
import shutil
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.analysis.results.file_names import HISTORY_NAME, RESULT_NAME, SOLVED_NAME, WALL_NAME
from beadloss.analysis.results.stored import read_stored, stored_bytes
from beadloss.analysis.results.study_results import failure_log
from beadloss.cases.case import Case, StraightPipe
from beadloss.cases.kinds import kind_of
from beadloss.cases.openfoam.changes import FileList
from beadloss.cases.openfoam.install import scratch_folder
from beadloss.cases.openfoam.layout import SOLVER_LOG_NAME
from beadloss.cases.train import train_figures
from beadloss.errors import ToolError
from beadloss.output.files import write_whole
from beadloss.workflow.jobs.arrivals import await_straight_pipe
from beadloss.workflow.jobs.context import Job, stored_flow, stored_solve


def solve_straight(job: Job, pipe_id: str, inputs: dict[str, Any]) -> None:
    from beadloss.cases.straight import solve_straight_pipe

    job.check_solver()
    flow = solve_straight_pipe(StraightPipe(**inputs))
    rows = {name: values.tolist() for name, values in flow.rows.items()}
    content = {"inputs": inputs, "provenance": job.provenance, **vars(flow), "rows": rows}
    write_whole(job.folder / "straight" / f"{pipe_id}.json", stored_bytes(content, indent=None))


def mesh_geometry(job: Job, case_id: str, inputs: dict[str, Any]) -> None:
    if not job.is_solved(case_id):
        kind_of(Case.from_inputs(inputs)).mesh(job.work(case_id))


def write_case(job: Job, case_id: str, inputs: dict[str, Any]) -> None:
    from beadloss.cases.solve import prepare

    if job.is_solved(case_id):
        return
    job.check_solver()
    work = job.work(case_id)
    with scratch_folder() as scratch:
        quality = prepare(Case.from_inputs(inputs), work, scratch)
        shutil.rmtree(work)
        shutil.copytree(scratch, work)
    (work / "quality.json").write_text(json.dumps(vars(quality)))


def solve_case(job: Job, case_id: str, inputs: dict[str, Any]) -> None:
    from beadloss.cases.diagnostics import case_history, solution_figures
    from beadloss.cases.openfoam.folder import finish_case
    from beadloss.cases.solve import Cores, solve

    if job.is_solved(case_id):
        return
    job.check_solver()
    case, work, target = Case.from_inputs(inputs), job.work(case_id), job.case_folder(case_id)
    flows = {level: _developed_flow(job, case.straight_pipe(level)) for level in case.levels}
    quality = json.loads((work / "quality.json").read_text())
    with scratch_folder() as scratch:
        shutil.copytree(work, scratch, dirs_exist_ok=True)
        cores = Cores(job.cores, partial(_report_no_mpi, job))
        attempts = solve(case, flows, scratch, cores=cores)
        job.check_current()
        # First, so that a case that diverged has its history too.
        history = {"runs": [vars(run) for run in case_history(case, attempts)]}
        write_whole(target / HISTORY_NAME, stored_bytes(history, indent=None))
        figures = solution_figures(case, attempts, scratch / case.level)
        finish_case(scratch / case.level)
        shutil.copytree(scratch / case.level, work / "solved")
    figures |= quality | {"friction_factor": flows[case.level].friction_factor}

    listed = FileList.of(work / "solved")
    for name in (RESULT_NAME, SOLVED_NAME):
        (target / name).unlink(missing_ok=True)
    # File by file, so that whatever a user has added to the case stays.
    for name in listed.files:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(work / "solved" / name, target / name)
    write_whole(target / SOLVED_NAME, stored_bytes(vars(listed) | figures))
    shutil.rmtree(work)


def read_taps(job: Job, case_id: str, inputs: dict[str, Any]) -> None:
    from beadloss.cases import taps
    from beadloss.cases.forces import wall_forces, zeta_parts
    from beadloss.cases.solved import read_solved

    case, folder = Case.from_inputs(inputs), job.case_folder(case_id)
    solved = read_stored(folder / SOLVED_NAME, stored_solve)
    written = FileList(solved.pop("files"), solved.pop("digests", {}))
    if written.was_rerun(folder):
        raise ToolError(
            f"{folder} has been run by hand, so its ζ cannot enter the study. Move that folder "
            "away, and the next run solves the case again."
        )
    try:
        reading = taps.read_taps(folder, case, solved["friction_factor"])
        fields = read_solved(folder, case)
    except ToolError:
        # So that the next run solves the case again.
        (folder / SOLVED_NAME).unlink()
        raise
    lines = (f"{x:.7g},{cp:.7g}\n" for x, cp in zip(reading.x, reading.wall_cp, strict=True))
    write_whole(folder / WALL_NAME, f"x,cp\n{''.join(lines)}".encode())
    result: dict[str, Any] = {"id": case_id, "inputs": inputs, "provenance": job.provenance}
    result |= {"zeta": reading.zeta, "lowest_cp": reading.lowest_cp}
    forces = wall_forces(fields)
    result |= zeta_parts(fields, forces, solved["friction_factor"])
    result |= train_figures(case.bead, reading.x, reading.wall_cp, forces.between)
    write_whole(
        folder / RESULT_NAME, stored_bytes(result | solved | {"fields_kept": job.keep == "fields"})
    )
    if job.keep == "results":
        (folder / SOLVED_NAME).unlink()
        names = (n for n in written.files if solved["converged"] or n != SOLVER_LOG_NAME)
        _discard(folder, list(names))


def _report_no_mpi(job: Job, error: ToolError) -> None:
    """Warn with the cause's first line, and put the rest, which is a tool's own, in the log."""
    cause, _, output = str(error).partition("\n")
    print(error, flush=True)
    details = "Its output is in the job's log, and " if output else ""
    job.warn(
        f"A 3-D case is solved on one core, since {cause.rstrip('.')}. "
        f"{details}`beadloss doctor` checks MPI."
    )


def _developed_flow(job: Job, pipe: StraightPipe) -> Any:
    from beadloss.cases.straight import DevelopedFlow

    pipe_id = pipe.id(job.solver)
    await_straight_pipe(job.folder, pipe_id, job.wait_s)
    if (log := failure_log(job.folder, pipe_id)).exists():
        raise ToolError(log.read_text("utf-8", "replace"))
    stored = read_stored(job.folder / "straight" / f"{pipe_id}.json", stored_flow)
    rows = {name: np.array(values) for name, values in stored.rows.items()}
    return DevelopedFlow(stored.friction_factor, rows, stored.iterations, stored.cpu_s)


def _discard(folder: Path, names: list[str]) -> None:
    """Remove these files, and the folders that they leave empty."""
    for name in names:
        (folder / name).unlink(missing_ok=True)
    for parent in sorted({each for name in names for each in Path(name).parents}, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()
