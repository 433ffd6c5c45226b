"""Solve a case from coarse to fine, and retry with more under-relaxation if it does not settle."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.first_guess import cell_centres, jet_guess, revolve_fields, to_finer_level
from beadloss.cases.kinds import ALIGNED_NAME, CaseKind, kind_of
from beadloss.cases.models import MODELS
from beadloss.cases.numerics import Numerics, for_fork
from beadloss.cases.openfoam.division import divided
from beadloss.cases.openfoam.fields import Fields, field_names, read_fields, write_fields
from beadloss.cases.openfoam.folder import MeshQuality, check_mesh, convert_mesh, write_dictionaries
from beadloss.cases.openfoam.install import find_solver
from beadloss.cases.openfoam.layout import NODES_NAME
from beadloss.cases.openfoam.mpi import NoMpiError
from beadloss.cases.openfoam.run import SolverRun, run_solver
from beadloss.cases.settling import CREEP_ALLOWANCE, Ending, run_ending, swing, swing_floor
from beadloss.cases.solved import ring_pressure
from beadloss.cases.straight import DevelopedFlow
from beadloss.geometry.mesh.levels import SUBDIVISIONS, Level
from beadloss.geometry.mesh.revolved import from_cell_order
from beadloss.geometry.profile import Points

Flows = Mapping[Level, DevelopedFlow]
StopRule = Callable[..., Ending | None]


@dataclass(frozen=True)
class Cores:
    """The cores that a 3-D case may be divided among."""

    count: int = 1
    on_no_mpi: Callable[[NoMpiError], None] = lambda _: None
    """Called before one core solves the case instead."""


ONE_CORE = Cores()


@dataclass(frozen=True)
class Attempt:
    """One try at a case, with one set of relaxation factors."""

    numerics: Numerics
    runs: list[SolverRun]
    """One run for each level, ending with the case's own."""
    swing: float
    aligned: Sequence["Attempt"] = ()
    """The attempts at the aligned joint, from whose solution a 3-D case starts."""

    @property
    def final(self) -> SolverRun:
        return self.runs[-1]

    @property
    def settled_value(self) -> float | None:
        return self.final.history[-1].value if self.final.ending == "settled" else None


def prepare(case: Case, meshes: Path, scratch: Path) -> MeshQuality:
    """Make `scratch/<level>` for each level from `meshes/<level>.msh`, and check the last."""
    kind = kind_of(case)
    if kind.start:
        prepare(kind.start.case, meshes / ALIGNED_NAME, scratch / ALIGNED_NAME)
    for level in kind.levels:
        write_dictionaries(scratch / level, case.re, case.model, kind.attempts[0])
        convert_mesh(scratch / level, meshes / f"{level}.msh", kind.sides)
        shutil.copyfile(meshes / f"{level}.npy", scratch / level / NODES_NAME)
    return check_mesh(scratch / case.level)


def solve(
    case: Case, flows: Flows, scratch: Path, *, stop: StopRule = run_ending, cores: Cores = ONE_CORE
) -> list[Attempt]:
    """Solve what `prepare` made. The solution is left in `scratch/<the case's level>`."""
    kind, aligned, start = kind_of(case), [], None
    if kind.start:
        aligned = solve(kind.start.case, flows, scratch / ALIGNED_NAME)
        start = _solution(case, scratch / ALIGNED_NAME / case.level, aligned[-1].final)
    cores = replace(cores, count=min(cores.count, kind.most_cores()))
    attempts: list[Attempt] = []
    for numerics in for_fork(kind.attempts, find_solver().fork):
        attempt = _attempt(kind, flows, scratch, numerics, stop, start, cores)
        attempts.append(replace(attempt, aligned=aligned))
        crept_to_the_end = attempt.final.iterations >= _iteration_limit(
            numerics, case.level, last=True
        )
        if attempt.final.ending == "settled" or crept_to_the_end:
            break
    return attempts


def final_numerics(case: Case, name: str, fork: str) -> Numerics:
    """Return the settings and the stopping rule of the attempt `name`, at the case's own level."""
    attempts = {each.name: each for each in for_fork(kind_of(case).attempts, fork)}
    return _at_level(attempts[name], case.level, last=True)


def _checkpoint_zeta(case: Case, nodes: Points, friction_factor: float, pressure: Floats) -> float:
    by_ring = from_cell_order(pressure, len(nodes) - 1, kind_of(case).sectors)
    return case.zeta(*ring_pressure(nodes, by_ring), friction_factor)


def _attempt(
    kind: CaseKind,
    flows: Flows,
    scratch: Path,
    numerics: Numerics,
    stop: StopRule,
    start: Fields | None,
    cores: Cores,
) -> Attempt:
    """Solve each level in turn. `start` is an axisymmetric solution on the first level, if any."""
    case = kind.case
    floor = swing_floor(has_bead=not case.bead.is_plain)
    runs: list[SolverRun] = []
    for coarser, level in zip([None, *kind.levels], kind.levels, strict=False):
        folder, flow, last = scratch / level, flows[level], level == case.level
        own = _at_level(numerics, level, last=last)
        nodes = np.load(folder / NODES_NAME)
        if coarser and (start := _solution(case, scratch / coarser, runs[-1])):
            start = to_finer_level(start, flows[coarser].rows, flow.rows)
            to_outlet = nodes[-1, 0].real - cell_centres(nodes).real
            start["p"] += (flow.friction_factor - flows[coarser].friction_factor) / 2 * to_outlet
        start = start or jet_guess(nodes, flow.rows, flow.friction_factor)
        for earlier in folder.glob("[0-9]*"):
            shutil.rmtree(earlier)
        longest = _iteration_limit(numerics, level, last=last)
        write_dictionaries(folder, case.re, case.model, replace(own, max_iterations=longest))
        grid = kind.grid(nodes)
        fields = revolve_fields(start, grid.angles)
        write_fields(folder / "0", fields, flow.rows, MODELS[case.model], kind.sides)
        run = partial(
            run_solver,
            folder,
            own.check_every,
            partial(_checkpoint_zeta, case, nodes, flow.friction_factor),
            partial(stop if last else run_ending, numerics=own, floor=floor),
        )
        runs.append(_run_on(cores, run, folder, grid.shape))
    return Attempt(numerics, runs, swing(runs[-1].history, numerics, floor))


def _run_on(
    cores: Cores, run: Callable[..., SolverRun], folder: Path, shape: tuple[int, int, int]
) -> SolverRun:
    if cores.count > 1:
        try:
            with divided(folder, shape, cores.count) as division:
                return run(division=division)
        except NoMpiError as error:
            cores.on_no_mpi(error)
    return run()


def _solution(case: Case, folder: Path, run: SolverRun) -> Fields | None:
    """Read the last fields of a run on a wedge. None if it diverged."""
    if run.ending == "diverged":
        return None
    columns = len(np.load(folder / NODES_NAME)) - 1
    return read_fields(folder / str(run.iterations), field_names(MODELS[case.model]), columns)


def _iteration_limit(numerics: Numerics, level: Level, *, last: bool) -> int:
    return _at_level(numerics, level, last=last).max_iterations * (CREEP_ALLOWANCE if last else 1)


def _at_level(numerics: Numerics, level: Level, *, last: bool) -> Numerics:
    """Scale the stopping rule to a level. One that only gives a first guess may stop sooner."""
    if not last:
        return replace(
            numerics,
            window=numerics.window // 2,
            tolerance=10 * numerics.tolerance,
            late_tolerance=1.0,
            residual_limit=1.0,
            max_iterations=numerics.max_iterations // 5,
        )
    scale = max(1, SUBDIVISIONS[level] // SUBDIVISIONS["medium"])
    return replace(
        numerics, max_iterations=scale * numerics.max_iterations, window=scale * numerics.window
    )
