"""Developed flow in a straight pipe: the inlet of a case, its first guess, and its Δp12."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.case import StraightPipe
from beadloss.cases.first_guess import jet_guess, textbook_profile, unit_flow
from beadloss.cases.models import MODELS, friction_velocity
from beadloss.cases.numerics import STRAIGHT_PIPE_ATTEMPTS, Numerics, for_fork
from beadloss.cases.openfoam.fields import Fields, field_names, read_fields, write_fields
from beadloss.cases.openfoam.folder import convert_mesh, write_dictionaries
from beadloss.cases.openfoam.install import find_solver, scratch_folder
from beadloss.cases.openfoam.layout import SOLVER_LOG_NAME
from beadloss.cases.openfoam.run import run_solver
from beadloss.cases.settling import run_ending
from beadloss.errors import ToolError
from beadloss.geometry.mesh.grid import plain_nodes
from beadloss.geometry.mesh.revolved import from_cell_order
from beadloss.geometry.mesh.wedge import write_wedge

_COLUMNS = 12
# Far from the inlet, and clear of the outlet's fixed pressure.
_SAMPLED = _COLUMNS - 3


@dataclass(frozen=True)
class DevelopedFlow:
    friction_factor: float
    rows: Fields
    """Every field but the pressure, from the wall to the axis."""
    iterations: int
    cpu_s: float


class _UnsettledError(ToolError):
    pass


def solve_straight_pipe(pipe: StraightPipe) -> DevelopedFlow:
    """Solve developed pipe flow, and retry with more under-relaxation if it does not settle."""
    *first, last = for_fork(STRAIGHT_PIPE_ATTEMPTS, find_solver().fork)
    for numerics in first:
        with suppress(_UnsettledError):
            return _attempt(pipe, numerics)
    return _attempt(pipe, last)


def _attempt(pipe: StraightPipe, numerics: Numerics) -> DevelopedFlow:
    nodes = plain_nodes(pipe.domain, _COLUMNS)
    radii, step = nodes[0].imag, (nodes[1, 0] - nodes[0, 0]).real
    model, laminar = MODELS[pipe.model], pipe.model == "laminar"
    inlet = textbook_profile(radii, pipe.re, laminar=laminar)
    guess = 64 / pipe.re if laminar else 8 * friction_velocity(pipe.re) ** 2

    def friction_factor(pressure: Floats) -> float:
        wall = from_cell_order(pressure, _COLUMNS)[:, 0]
        return float(wall[_SAMPLED - 1] - wall[_SAMPLED + 1]) / step

    with scratch_folder() as folder:
        write_dictionaries(folder, pipe.re, pipe.model, numerics)
        write_wedge(nodes, pipe.wedge_degrees, folder / "pipe.msh")
        convert_mesh(folder, folder / "pipe.msh")
        write_fields(folder / "0", jet_guess(nodes, inlet, guess), inlet, model)
        settled = partial(run_ending, numerics=numerics, floor=0)
        run = run_solver(folder, numerics.check_every, friction_factor, settled, watched=("Ux",))
        if run.ending != "settled":
            log = (folder / SOLVER_LOG_NAME).read_text("utf-8")
            raise _UnsettledError(
                f"The straight pipe at Re {pipe.re:g} did not settle.\n{log[-2000:]}"
            )
        fields = read_fields(folder / str(run.iterations), field_names(model), _COLUMNS)

    # These weights cancel the slight odd-even ripple that very long cells leave.
    rows = {
        name: np.average(values[_SAMPLED - 1 : _SAMPLED + 2], axis=0, weights=[1, 2, 1])
        for name, values in fields.items()
        if name != "p"
    }
    rows["U"] = unit_flow(rows["U"][:, 0], radii)
    return DevelopedFlow(run.history[-1].value, rows, run.iterations, run.cpu_s)
