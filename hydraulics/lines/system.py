"""From a line as it is described to the pipes, in SI units, whose losses are calculated."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from beadloss.errors import InputError
from beadloss.hydraulics.lines.joints import GivenZeta, JointZeta, Total
from beadloss.hydraulics.lines.line import Line, Route
from beadloss.hydraulics.lines.pipes import Pipe, System
from beadloss.hydraulics.lines.plausibility import assumptions
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.water import Liquid


@dataclass(frozen=True)
class BeadModel:
    """The correlation and its errors, for the segments that give no ζ of their own.

    `joint` takes the segment, its bore [m] inside any deposit, and Re.
    """

    joint: Callable[[Segment, float, float], JointZeta]
    total: Total
    tested_welds: int


def line_system(line: Line, beads: BeadModel) -> System:
    Line.expect(line)
    return replace(route_system(line, line.liquid(), beads), static_head=line.static_head_m)


def route_system(line: Route, liquid: Liquid, beads: BeadModel) -> System:
    pipes = []
    for number, segment in enumerate(line.segments, start=1):
        name = segment.name or f"segment {number}"
        pipes.append(_pipe(segment, name, name if len(line.segments) > 1 else "", beads))
    return System(tuple(pipes), liquid, beads.total, line.friction, tested_welds=beads.tested_welds)


def _pipe(segment: Segment, name: str, place: str, beads: BeadModel) -> Pipe:
    try:
        bore = (segment.size().d_mm - 2 * segment.deposit_mm) / 1e3
    except InputError as error:
        raise error.at(place) from error

    # Comparing laws asks for the same ζ once for each law.
    @lru_cache(maxsize=1024)
    def joint_zeta(re: float) -> JointZeta:
        if segment.zeta is not None:
            return GivenZeta(segment.zeta)
        try:
            return beads.joint(segment, bore, re)
        except InputError as error:
            raise error.at(place) from error

    return Pipe(
        name,
        bore,
        segment.length_m,
        segment.roughness_mm / 1e3,
        segment.joint_count(),
        joint_zeta,
        tuple(fitting.resistance() for fitting in segment.fittings),
        tuple(assumptions(segment)),
    )
