"""Signs in a rig's points that the result should not be taken at face value."""

from collections.abc import Iterator, Sequence
from statistics import median

from beadloss.analysis.lab.plateau import WEAK_SIGNAL, Plateau
from beadloss.analysis.lab.points import Average
from beadloss.analysis.lab.rig import Rig
from beadloss.hydraulics.friction import friction_factor, range_warning
from beadloss.readers.tables.sheet import listed_rows

_FAR_FROM_SMOOTH = 0.1
_FASTEST_RIG = 15.0  # m/s


def smooth_pipe(re: float, rig: Rig) -> float:
    """λ by Prandtl and Kármán."""
    return friction_factor("prandtl", re, bore=rig.bore)


def lab_warnings(points: Sequence[Average], plateau: Plateau, rig: Rig) -> Iterator[str]:
    yield from _wiring(plateau, rig)
    yield from _friction(plateau, rig)
    if plateau.weak:
        everywhere = len(plateau.weak) == len(points)
        yield (
            f"The signal is too small for the sensors at {_span(plateau.weak)}: "
            f"±{rig.dp_error_pa:g} Pa leaves ζ uncertain by more than {WEAK_SIGNAL:.0%}. "
            + ("Use a higher flow or finer sensors." if everywhere else "Left out of the plateau.")
        )
    if plateau.above and abs(plateau.above[-1].zeta) < abs(plateau.zeta):
        yield (
            f"ζ falls at high Re, to {plateau.above[-1].zeta:.3g}, at {_span(plateau.above)}. "
            f"Suspect cavitation from {plateau.above[0].velocity:.1f} m/s, or a sensor at the end "
            "of its range. Left out of the plateau."
        )
    elif plateau.above:
        yield f"ζ rises at high Re, at {_span(plateau.above)}. Left out of the plateau."
    if plateau.below:
        yield (
            f"ζ is off the plateau at low Re, at {_span(plateau.below)}. Check the sensors' zero. "
            "Left out of the plateau."
        )
    if not plateau.flat:
        zetas = [point.zeta for point in plateau.points]
        yield (
            f"ζ is not constant: it runs from {min(zetas):.3g} to {max(zetas):.3g} over the points "
            "that were averaged. Look at the plot; a fall at high Re suggests cavitation."
        )
    if len(plateau.points) < 3:
        yield f"A plateau of {_span(plateau.points)} is thin evidence. Measure at more flows."
    if spikes := sorted(row for point in points for row in point.spikes):
        yield (
            f"Far from the other readings at the same flow: {listed_rows(spikes)}. "
            "They were kept; correct or delete them if they are faults."
        )


def _wiring(plateau: Plateau, rig: Rig) -> Iterator[str]:
    if median(point.friction_factor for point in plateau.points) < 0:
        yield "Δp12 is negative. Are the taps swapped? Give upstream minus downstream pressure."
    elif plateau.zeta < 0:
        suspect = (
            "Is l23 shorter than given, or is the sign of dp23 reversed?"
            if rig.friction
            else "Are the columns dp12 and dp23 swapped?"
        )
        yield f"ζ is negative: the joint section loses less than straight pipe. {suspect}"
    fastest = max(point.velocity for point in plateau.points)
    if fastest > _FASTEST_RIG:
        yield f"The velocity reaches {fastest:.3g} m/s. Check the bore and the flow's unit."


def _friction(plateau: Plateau, rig: Rig) -> Iterator[str]:
    if rig.friction:
        roughness = rig.roughness_mm / 1000
        for point in (plateau.points[0], plateau.points[-1]):
            if reason := range_warning(rig.friction, point.re, bore=rig.bore, roughness=roughness):
                yield reason
        return
    ratio = median(point.friction_factor / smooth_pipe(point.re, rig) for point in plateau.points)
    if ratio > 0 and abs(ratio - 1) > _FAR_FROM_SMOOTH:
        yield (
            f"λ is {ratio:.3g} times that of smooth pipe. Check the bore, the units, the length "
            f"l12 ({rig.reference_length * 1000:.0f} mm), the taps, and for swapped columns."
        )


def _span(points: Sequence[Average]) -> str:
    if len(points) == 1:
        return f"1 point (Re {points[0].re:,.0f})"
    return f"{len(points)} points (Re {points[0].re:,.0f} to {points[-1].re:,.0f})"
