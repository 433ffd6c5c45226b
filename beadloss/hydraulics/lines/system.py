"""A line in SI units, ready to calculate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NoReturn

from beadloss.constants import GRAVITY
from beadloss.errors import errors_at
from beadloss.hydraulics.friction import HAZEN_WILLIAMS, PLASTIC_C, Law, hazen_williams
from beadloss.hydraulics.lines.fittings import Resistance
from beadloss.hydraulics.lines.joints import GivenZeta, JointGroup, JointZeta, SumEstimated
from beadloss.hydraulics.lines.line import Line, Route
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.liquids import Liquid, state_liquid


@dataclass(frozen=True)
class BeadModel:
    """The correlation and its errors, for the segments that give no ζ of their own.

    `joint` takes the segment, its bore [m] inside any deposit, and Re. `tested_welds` counts the
    rows of the user's table of welds, and `measured_beads` those with no ζ.
    `advise` says what would narrow the interval of a sum.
    """

    joint: Callable[[Segment, float, float], JointZeta]
    sum_estimated: SumEstimated
    tested_welds: int
    measured_beads: int
    advise: Callable[[Sequence[JointGroup]], str]


def _unavailable(*_: object) -> NoReturn:
    raise ValueError("Every joint of this line must give its own ζ.")


ONLY_GIVEN = BeadModel(_unavailable, _unavailable, 0, 0, _unavailable)
"""Serves a line whose joints all give their ζ."""


@dataclass(frozen=True)
class Pipe:
    """One segment, with its sizes in metres. `joint_zeta` takes Re.

    `place` stands before a message about the pipe. It is empty in a line of one segment.
    """

    segment: Segment
    name: str
    place: str
    bore: float
    length: float
    roughness: float
    joints: int
    joint_zeta: Callable[[float], JointZeta]
    fittings: tuple[Resistance, ...]

    @property
    def area(self) -> float:
        return math.pi / 4 * self.bore**2


@dataclass(frozen=True)
class System:
    """Pipes in series, the liquid in them, the friction law and the lift [m]."""

    pipes: tuple[Pipe, ...]
    liquid: Liquid
    beads: BeadModel
    law: str
    static_head: float

    @property
    def pa_per_m(self) -> float:
        """The pressure of one metre of head."""
        return self.liquid.density * GRAVITY

    def law_of(self, pipe: Pipe) -> str | Law:
        if self.law != HAZEN_WILLIAMS:
            return self.law
        return hazen_williams(pipe.segment.c_factor or PLASTIC_C, self.liquid.kinematic_viscosity)


@dataclass(frozen=True)
class BuiltLine:
    """A liquid's line that could be tested, and its largest flow [m³/s]."""

    line: Line
    system: System
    flow: float


def line_system(line: Line, beads: BeadModel) -> System:
    Line.expect(line)
    state_liquid(line.liquid_name, line.temperature_c)
    return route_system(line, line.liquid(), beads, line.static_head_m)


def route_system(line: Route, liquid: Liquid, beads: BeadModel, static_head: float = 0) -> System:
    pipes = []
    for number, segment in enumerate(line.segments, start=1):
        name = segment.name or f"segment {number}"
        pipes.append(_pipe(segment, name, name if len(line.segments) > 1 else "", beads))
    return System(tuple(pipes), liquid, beads, line.friction, static_head)


def _pipe(segment: Segment, name: str, place: str, beads: BeadModel) -> Pipe:
    with errors_at(place):
        bore = (segment.size().d_mm - 2 * segment.deposit_mm) / 1e3

    # Comparing laws asks for the same ζ once for each law.
    @lru_cache(maxsize=1024)
    def joint_zeta(re: float) -> JointZeta:
        if segment.zeta is not None:
            return GivenZeta(segment.zeta)
        with errors_at(place):
            return beads.joint(segment, bore, re)

    return Pipe(
        segment=segment,
        name=name,
        place=place,
        bore=bore,
        length=segment.length_m,
        roughness=segment.roughness_mm / 1e3,
        joints=segment.joint_count(),
        joint_zeta=joint_zeta,
        fittings=tuple(fitting.resistance() for fitting in segment.fittings),
    )
