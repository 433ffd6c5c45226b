"""The range of Re over which ζ is constant, its mean there, and warnings about the points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from beadloss.analysis.lab.points import FlowPoint, expanded_uncertainty
from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Floats
from beadloss.hydraulics.friction import friction_factor, range_warning

WEAK_SIGNAL = 0.2
"""A point is too weak if the pressure sensors alone leave ζ this uncertain (relative, 95 %)."""
_FLATNESS = 0.03
_FEWEST_POINTS = 3
# With fewer points, an offset of the sensors looks like any other slope of ζ.
_FEWEST_FOR_OFFSET = 6
# In standard uncertainties: two sensors at opposite limits are off by √6.
_LARGEST_OFFSET = 2.5
_FAR_FROM_SMOOTH = 0.1
_FASTEST_RIG = 15.0  # m/s


@dataclass(frozen=True)
class Plateau:
    zeta: float
    uncertainty: float
    """Half the 95 % interval."""
    budget: dict[str, float]
    """Each source's part of `uncertainty`; they add as squares."""
    points: list[FlowPoint]
    weak: list[FlowPoint]
    below: list[FlowPoint]
    """Points at the low end that lie off the plateau."""
    above: list[FlowPoint]
    flat: bool


def find_plateau(points: Sequence[FlowPoint]) -> Plateau:
    """Leave out weak points, then those at either end that are off the rest; average the others."""
    scale = abs(median(point.zeta for point in points[len(points) // 2 :]))
    weak = [point for point in points if 2 * point.shared["sensors"] > WEAK_SIGNAL * scale]
    kept = [point for point in points if point not in weak] or list(points)
    above: list[FlowPoint] = []
    below: list[FlowPoint] = []
    while len(kept) > _FEWEST_POINTS and _is_off(kept[-1], kept[:-1]):
        above.insert(0, kept.pop())
    while len(kept) > _FEWEST_POINTS and _is_off(kept[0], kept[1:]):
        below.append(kept.pop(0))
    flat = len(kept) < 2 or not any(_is_off(point, kept) for point in kept)
    return Plateau(*_mean(kept, scale), kept, weak, below, above, flat)


def _is_off(point: FlowPoint, others: Sequence[FlowPoint]) -> bool:
    """Further from the others than 3 %, the scatter and an offset of the sensors explain."""
    level = median(other.zeta for other in others)
    offset = point.shared["sensors"] - median(other.shared["sensors"] for other in others)
    scatter = math.hypot(point.scatter, median(other.scatter for other in others))
    # A single reading shows no scatter of its own, so the steps between points stand in for it.
    if point.readings < 3 and len(others) > 2:
        scatter = max(scatter, float(np.median(np.abs(np.diff([o.zeta for o in others])))))
    return abs(point.zeta - level) > math.hypot(
        _FLATNESS * level, _LARGEST_OFFSET * offset, 3 * scatter
    )


def _mean(points: Sequence[FlowPoint], scale: float) -> tuple[float, float, dict[str, float]]:
    zetas = np.array([point.zeta for point in points])
    counts = np.array([point.readings for point in points])
    sensors = np.array([point.shared["sensors"] for point in points])
    # Weights come from the signal's strength, never from the observed scatter: a point whose
    # readings agree by luck would otherwise take over, and the interval would be too narrow.
    weights = counts / (sensors**2 + (0.01 * scale) ** 2 + 1e-12)
    weights /= weights.sum()
    zeta = float(weights @ zetas)
    parts = {
        source: float(weights @ [point.shared[source] for point in points])
        for source in points[0].shared
    }
    scatter = float(np.linalg.norm(weights * [point.scatter for point in points]))
    freedom = float((counts - 1).sum())
    if len(points) > 1:
        # Points that differ by more than their readings do reveal a drift, or a slope of ζ.
        rest = _without_offset(zetas - zeta, sensors - parts["sensors"], weights)
        between = math.sqrt((weights**2 * rest**2 / (1 - weights + 1e-12)).sum())
        if between > scatter:
            scatter, freedom = between, 1 / float(weights @ weights) - 1
    shared = math.hypot(*parts.values())
    uncertainty = expanded_uncertainty(shared, scatter, freedom)
    coverage = uncertainty / (math.hypot(shared, scatter) or 1)
    budget = {source: coverage * part for source, part in (parts | {"scatter": scatter}).items()}
    return zeta, uncertainty, budget


def _without_offset(deviations: Floats, tilt: Floats, weights: Floats) -> Floats:
    """An offset of the sensors tilts the points. It is a shared error, not to be counted twice."""
    leverage = float(weights @ tilt**2)
    if deviations.size < _FEWEST_FOR_OFFSET or not leverage:
        return deviations
    offset = float(weights @ (tilt * deviations)) / leverage
    return deviations - min(max(offset, -_LARGEST_OFFSET), _LARGEST_OFFSET) * tilt


def smooth_pipe(re: float, rig: Rig) -> float:
    """λ by Prandtl and Kármán."""
    return friction_factor("prandtl", re, bore=rig.bore)


def lab_warnings(points: Sequence[FlowPoint], plateau: Plateau, rig: Rig) -> Iterator[str]:
    yield from _connection_warnings(plateau, rig)
    yield from _friction_warnings(plateau, rig)
    if plateau.weak:
        everywhere = len(plateau.weak) == len(points)
        yield (
            f"The signal is too small for the sensors at {_re_span(plateau.weak)}: "
            f"±{rig.dp_error_pa:g} Pa leaves ζ uncertain by more than {WEAK_SIGNAL:.0%}. "
            + ("Use a higher flow or finer sensors." if everywhere else "Left out of the plateau.")
        )
    if plateau.above and abs(plateau.above[-1].zeta) < abs(plateau.zeta):
        yield (
            f"ζ falls at high Re, to {plateau.above[-1].zeta:.3g}, at "
            f"{_re_span(plateau.above)}. Suspect cavitation from {plateau.above[0].velocity:.1f} "
            "m/s, or a sensor at the end of its range. Left out of the plateau."
        )
    elif plateau.above:
        yield f"ζ rises at high Re, at {_re_span(plateau.above)}. Left out of the plateau."
    if plateau.below:
        yield (
            f"ζ is off the plateau at low Re, at {_re_span(plateau.below)}. Check the sensors' "
            "zero. Left out of the plateau."
        )
    if not plateau.flat:
        zetas = [point.zeta for point in plateau.points]
        yield (
            f"ζ is not constant: it runs from {min(zetas):.3g} to {max(zetas):.3g} over the points "
            "that were averaged. Look at the plot; a fall at high Re suggests cavitation."
        )
    if len(plateau.points) < 3:
        yield f"A plateau of {_re_span(plateau.points)} is thin evidence. Measure at more flows."


def _connection_warnings(plateau: Plateau, rig: Rig) -> Iterator[str]:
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


def _friction_warnings(plateau: Plateau, rig: Rig) -> Iterator[str]:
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


def _re_span(points: Sequence[FlowPoint]) -> str:
    if len(points) == 1:
        return f"1 point (Re {points[0].re:,.0f})"
    return f"{len(points)} points (Re {points[0].re:,.0f} to {points[-1].re:,.0f})"
