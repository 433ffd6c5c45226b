"""From a line as it is described to the pipes, in SI units, whose losses are calculated."""

from collections.abc import Callable
from functools import lru_cache

from beadloss.errors import InputError
from beadloss.hydraulics.lines.line import Line, Route, Segment
from beadloss.hydraulics.lines.losses import JointZeta, Pipe, System
from beadloss.hydraulics.lines.plausibility import assumptions

# Takes the segment, its bore [m] inside any deposit, and Re.
BeadZeta = Callable[[Segment, float, float], JointZeta]


def line_system(line: Line, bead_zeta: BeadZeta) -> System:
    """`bead_zeta` serves the segments that give no ζ of their own."""
    return System(line_pipes(line, bead_zeta), line.liquid(), line.friction, line.static_head_m)


def line_pipes(line: Route, bead_zeta: BeadZeta) -> tuple[Pipe, ...]:
    pipes = []
    for number, segment in enumerate(line.segments, start=1):
        name = segment.name or f"segment {number}"
        pipes.append(_pipe(segment, name, name if len(line.segments) > 1 else "", bead_zeta))
    return tuple(pipes)


def _pipe(segment: Segment, name: str, place: str, bead_zeta: BeadZeta) -> Pipe:
    try:
        bore = (segment.size().d_mm - 2 * segment.deposit_mm) / 1e3
    except InputError as error:
        raise error.at(place) from error

    # Comparing laws asks for the same ζ once for each law.
    @lru_cache(maxsize=1024)
    def joint_zeta(re: float) -> JointZeta:
        if segment.zeta is not None:
            return JointZeta(segment.zeta, segment.zeta, segment.zeta)
        try:
            return bead_zeta(segment, bore, re)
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
