"""Which cases the report draws, and their pictures."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from beadloss.analysis.results.case_files import fields_changed, read_history
from beadloss.analysis.results.file_names import WALL_NAME
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.solved import SolvedFields, read_solved
from beadloss.errors import ToolError
from beadloss.report.figures.case.bead import bead_figure, wall_figure
from beadloss.report.figures.case.convergence import convergence_picture
from beadloss.report.figures.case.flow import flow_figure, windows
from beadloss.report.figures.case.flow_field import sector_flow
from beadloss.report.figures.case.friction import friction_figure
from beadloss.report.figures.case.half_pipe import plane_figure, wall_map
from beadloss.report.figures.style import Picture

_MOST_DRAWN = 6


@dataclass(frozen=True)
class DrawnCase:
    result: CaseResult
    bead: Picture
    wall: Picture | None
    flows: Sequence[Picture] = ()
    """The pictures of the flow. There are none if the fields were not kept."""
    wall_map: Picture | None = None
    """The pressure on the unrolled wall, for a 3-D case."""
    bubble_length: float | None = None
    """The distance from the last foot to reattachment over d. In 3-D, on the longer side."""
    bubble_heights: float | None = None
    friction: Picture | None = None
    convergence: Picture | None = None
    changed: bool = False
    """Whether the fields were left out because they are no longer those of the result."""

    @property
    def pictures(self) -> list[Picture]:
        found = (self.convergence, *self.flows, self.wall_map, self.bead, self.wall, self.friction)
        return [picture for picture in found if picture]


def choose_cases(results: Results, effective_rounding: float | None) -> list[CaseResult]:
    """Choose a typical case of each kind of bead to draw, or two if there is only one kind."""
    design = results.design
    checks = {*design.straight_check, *design.orifice_check}.union(*design.mesh_check)
    pool = [case for case in results.cases.values() if case.zeta is not None]
    level = next(iter(results.cases.values())).inputs["level"]
    pool = [case for case in pool if case.inputs["level"] == level] or pool
    pool = [case for case in pool if case.id not in checks] or pool
    pool = [case for case in pool if case.converged] or pool
    pool = [case for case in pool if case.inputs["d0_ratio"] < 1] or pool
    pool = [case for case in pool if case.fields_kept] or pool
    kinds = defaultdict(list)
    for case in pool:
        kinds[_kind(case)].append(case)
    ordered = [sorted(cases, key=lambda case: case.zeta or 0) for cases in kinds.values()]
    if len(ordered) != 1:
        return [cases[len(cases) // 2] for cases in ordered[:_MOST_DRAWN]]
    pair = _typical_joint(results, pool, effective_rounding or 0) or [
        ordered[0][(len(pool) - 1) // 2],
        ordered[0][-1],
    ]
    return list({case.id: case for case in pair}.values())


def unsettled_cases(
    results: Results, drawn: Sequence[CaseResult]
) -> list[tuple[CaseResult, Picture | None]]:
    """Draw the history of the first cases that did not converge, and of any such in `drawn`."""
    found = [
        case
        for case in results.cases.values()
        if case.status == "unconverged"
        or (case.status == "failed" and read_history(results.case_folder(case.id)))
    ]
    shown = {case.id: case for case in (*drawn, *found[:_MOST_DRAWN]) if not case.converged}
    return [(case, _convergence(results, case)) for case in shown.values()]


def draw_case(results: Results, result: CaseResult) -> DrawnCase:
    folder, solved, wall = results.case_folder(result.id), None, None
    changed = fields_changed(folder)
    # A user may well have deleted or cut short a case's files, to save space.
    with suppress(ToolError):
        solved = None if changed else read_solved(folder, Case.from_inputs(result.inputs))
    with suppress(OSError, ValueError):
        x, cp = np.loadtxt(folder / WALL_NAME, delimiter=",", skiprows=1, ndmin=2).T
        wall = x, cp
    convergence = _convergence(results, result) if result.converged else None
    return replace(draw_solution(result, solved, wall), convergence=convergence, changed=changed)


def draw_solution(
    result: CaseResult, solved: SolvedFields | None, wall_cp: tuple[Floats, Floats] | None
) -> DrawnCase:
    """Draw a case from its fields, and from x and Cp along its wall. Either may be missing."""
    case, wall = Case.from_inputs(result.inputs), None
    if wall_cp:
        figure = wall_figure(case, *wall_cp, result.friction_factor or 0, result.zeta or 0)
        wall = Picture.of(figure, f"wall-{result.id}.svg", "Wall pressure along the pipe")
    subject = "The bead and its mesh" if solved else "The bead"
    nodes = solved.nodes if solved else None
    bead = Picture.of(bead_figure(case.bead, nodes), f"bead-{result.id}.png", subject)
    if not solved:
        return DrawnCase(result, bead, wall)

    sides = [sector_flow(solved, sector) for sector in sorted({0, solved.grid.shape[1] - 1})]
    longest = max(sides, key=lambda flow: flow.reattachment(case.bead.span) or 0)
    views, flows, unrolled = windows(case.bead, longest), [], None
    draw = partial(flow_figure, sides[0])
    if sides[1:]:
        draw = partial(plane_figure, sides)
        figure = wall_map(solved, views[-1])
        unrolled = Picture.of(figure, f"wall-map-{result.id}.png", "Pressure on the wall")
    subjects = ["The flow at the first joint", "The flow at the last joint"]
    for view, suffix, subject in zip(views, ("", "-second"), subjects, strict=False):
        name = f"flow-{result.id}{suffix}.png"
        figure = draw(view, scaled_to=views[-1].end)
        flows.append(Picture.of(figure, name, subject if views[1:] else "The flow"))
    closed = longest.reattachment(case.bead.span)
    length = closed and closed - case.bead.span
    friction = None
    if not case.bead.is_plain:
        figure = friction_figure(solved, result.friction_factor or 0)
        friction = Picture.of(figure, f"friction-{result.id}.svg", "Wall friction along the pipe")
    heights = length and length / case.bead.height
    return DrawnCase(result, bead, wall, flows, unrolled, length, heights, friction)


def _convergence(results: Results, case: CaseResult) -> Picture | None:
    return convergence_picture(read_history(results.case_folder(case.id)), case.id)


def _kind(case: CaseResult) -> tuple[object, ...]:
    inputs = case.inputs
    extras = inputs["d_star_ratio"] < 1, inputs["residual_height"], inputs["second_joint"]
    return inputs["shape"], *map(bool, (*extras, inputs["offset_ratio"], inputs["unevenness"]))


def _typical_joint(results: Results, pool: list[CaseResult], rounding: float) -> list[CaseResult]:
    """Choose two cases of the median measured joint: near the effective rounding, and at 1."""
    usable = {case.id: case for case in pool}
    joints = [
        cases
        for _, ids in sorted(results.design.joints, key=lambda each: each[0].d0_ratio)
        if (cases := [usable[i] for i in ids if i in usable])
    ]
    if not joints:
        return []
    cases = joints[len(joints) // 2]
    return [min(cases, key=lambda c: abs(c.inputs["rounding"] - r)) for r in (rounding, 1)]
