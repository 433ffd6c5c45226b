"""The range of Re over which ζ is constant, and its mean there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from beadloss.analysis.lab.points import Average, expanded
from beadloss.arrays import Floats

WEAK_SIGNAL = 0.2
"""A point is too weak if the pressure sensors alone leave ζ this uncertain (relative, 95 %)."""
_FLATNESS = 0.03
_FEWEST_POINTS = 3
# With fewer points, an offset of the sensors looks like any other slope of ζ.
_FEWEST_FOR_OFFSET = 6
# In standard uncertainties: two sensors at opposite limits are off by √6.
_LARGEST_OFFSET = 2.5


@dataclass(frozen=True)
class Plateau:
    zeta: float
    uncertainty: float
    """Half the 95 % interval."""
    budget: dict[str, float]
    """Each source's part of `uncertainty`; they add as squares."""
    points: list[Average]
    weak: list[Average]
    below: list[Average]
    """Points at the low end that lie off the plateau."""
    above: list[Average]
    flat: bool


def find_plateau(points: Sequence[Average]) -> Plateau:
    """Leave out weak points, then those at either end that are off the rest; average the others."""
    scale = abs(median(point.zeta for point in points[len(points) // 2 :]))
    weak = [point for point in points if 2 * point.shared["sensors"] > WEAK_SIGNAL * scale]
    kept = [point for point in points if point not in weak] or list(points)
    above: list[Average] = []
    below: list[Average] = []
    while len(kept) > _FEWEST_POINTS and _is_off(kept[-1], kept[:-1]):
        above.insert(0, kept.pop())
    while len(kept) > _FEWEST_POINTS and _is_off(kept[0], kept[1:]):
        below.append(kept.pop(0))
    flat = len(kept) < 2 or not any(_is_off(point, kept) for point in kept)
    return Plateau(*_mean(kept, scale), kept, weak, below, above, flat)


def _is_off(point: Average, others: Sequence[Average]) -> bool:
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


def _mean(points: Sequence[Average], scale: float) -> tuple[float, float, dict[str, float]]:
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
    uncertainty = expanded(shared, scatter, freedom)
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
