"""The pipe's wall on either side of the bead, found among the traced points."""

from dataclasses import dataclass, replace

import numpy as np

from beadloss.arrays import Floats
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import Indices, run_areas, runs
from beadloss.geometry.trace.survey import MAD_TO_SIGMA, Survey

SAME_LEVEL = 0.02
"""Levels that differ by less than this share of the bead's height count as one."""
PART_OF_BEAD = 0.15
"""A bump with less than this share of the largest one's section is a speck."""

_SAMPLES = 48
_STRETCHES = 5
_STEEPEST_WALL = np.tan(np.radians(10))
_PARALLEL = np.radians(1), np.radians(6)
_STEEPEST_CHORD = np.radians(3)
_SIGNIFICANT = 4


@dataclass(frozen=True)
class Side:
    points: Indices
    """The points on the wall, from the trace's end inwards; the end alone if there is no wall."""
    foot: int
    """The point next to the bead that lies on the wall."""
    through: complex
    angle: float

    @property
    def is_traced(self) -> bool:
        return len(self.points) > 1

    def level(self, x: Floats | float) -> Floats:
        return self.through.imag + np.tan(self.angle) * (x - self.through.real)


@dataclass(frozen=True)
class Walls:
    """Two straight lines. They are one line, or parallel, unless the points show otherwise."""

    upstream: Side
    downstream: Side
    scatter: float
    """The standard deviation of the points about them, or 0 if they are too few to tell."""

    @property
    def tilt(self) -> float:
        return (self.upstream.angle + self.downstream.angle) / 2

    @property
    def kink(self) -> float:
        return self.upstream.angle - self.downstream.angle


def find_walls(line: Points, sizes: Survey) -> Walls:
    """Find both walls among points that run with the flow, with the bead upwards."""
    rough = sizes.on_chord(line)
    spans = runs(rough.imag >= min(sizes.height / 2, rough.imag.max()))
    sections = np.abs(run_areas(rough, spans))
    crest = spans[sections >= PART_OF_BEAD * sections.max()]
    sides = [np.arange(max(crest[0, 0], 1)), np.arange(min(crest[-1, 1], len(line) - 1), len(line))]
    sides[1] = sides[1][::-1]
    found = [side[_on_wall(rough[side], sizes)] for side in sides]
    found = [each if np.ptp(line.real[each]) else each[:1] for each in found]
    if min(map(len, found)) > 1:
        own = [_fit([line[each]]) for each in found]
        kink = np.arctan(own[0].slope) - np.arctan(own[1].slope)
        variance = sum(1 / each.spread for each in own)
        error = _effective_noise([line[each] for each in found], sizes) * np.sqrt(variance)
        bent = abs(kink) > max(_PARALLEL[0], _SIGNIFICANT * error)
        short = min(np.ptp(line.real[each]) for each in found) < sizes.width / 2
        if bent and kink > (0 if short else _PARALLEL[1]):
            # These are the bead's own gentle flanks.
            found = [side[:1] for side in sides]
        elif bent:
            return _walls(line, sides, found, own, sizes)
    elif max(map(len, found)) > 1:
        wall, end = sorted((line[each] for each in found), key=len, reverse=True)
        miss = _fit([wall]).above(end)[0] / sizes.height
        if miss < -0.25 or (abs(miss) > SAME_LEVEL and np.ptp(wall.real) < sizes.width / 2):
            # A flank, or too short a stretch to be trusted against the other foot.
            found = [side[:1] for side in sides]
    return _walls(line, sides, found, _parallel([line[each] for each in found], sizes), sizes)


@dataclass(frozen=True)
class _Line:
    through: complex
    slope: float
    spread: float
    """Σ (x − mean)² of the points that set the slope."""

    def above(self, points: Points) -> Floats:
        offset = points - self.through
        return offset.imag - self.slope * offset.real


def _fit(groups: list[Points]) -> _Line:
    """Fit the slope that the groups share by least squares, through the first group's centre."""
    centred = np.concatenate([each - each.mean() for each in groups])
    spread = float(centred.real @ centred.real)
    slope = float(centred.real @ centred.imag) / spread if spread else 0.0
    return _Line(complex(groups[0].mean()), slope, spread)


def _effective_noise(groups: list[Points], sizes: Survey) -> float:
    """The scatter to reckon with in a fit, which more points do not always average out.

    Neighbours share a wave or a row of pixels. A few clicks show no scatter, yet have some.
    """
    count = sum(map(len, groups))
    # The method of batch means: waviness shows in the means of a few stretches of each wall.
    waviness = [
        np.sum([len(part) * part.mean() ** 2 for part in parts]) / (_STRETCHES - 2)
        for each in groups
        if len(each) >= 2 * _STRETCHES
        for parts in [np.array_split(_fit([each]).above(each), _STRETCHES)]
    ]
    shared = np.sqrt(max(waviness, default=0)), sizes.pixel * np.sqrt(count / 150)
    return float(max(*shared, sizes.scatter, sizes.height / 150))


def _parallel(groups: list[Points], sizes: Survey) -> list[_Line]:
    """One line through both walls, unless there is a step between them."""
    one, shared = _fit([np.concatenate(groups)]), _fit(groups)
    two = [shared, replace(shared, through=complex(groups[1].mean()))]
    apart = two[1].through - two[0].through
    if shared.spread:
        variance = sum(1 / len(each) for each in groups) + apart.real**2 / shared.spread
        error = _effective_noise(groups, sizes) * np.sqrt(variance)
        least = max(SAME_LEVEL * sizes.height, _SIGNIFICANT * error)
        is_step = abs(apart.imag - shared.slope * apart.real) > least
    else:
        is_step = abs(np.angle(apart)) > _STEEPEST_CHORD
    return two if is_step else [one, one]


def _walls(
    line: Points, sides: list[Indices], found: list[Indices], lines: list[_Line], sizes: Survey
) -> Walls:
    made, residuals = [], []
    for side, points, fit in zip(sides, found, lines, strict=True):
        above = fit.above(line)
        foot = side[
            np.flatnonzero(above[side] <= max(_band(sizes), 2 * above[points].std())).max(initial=0)
        ]
        made.append(Side(points, int(foot), fit.through, float(np.arctan(fit.slope))))
        residuals.append(above[points])
    every = np.concatenate(residuals)
    return Walls(made[0], made[1], float(every.std()) if len(every) >= 20 else 0.0)


def _band(sizes: Survey) -> float:
    return max(SAME_LEVEL * sizes.height, 3 * sizes.scatter)


def _on_wall(side: Points, sizes: Survey) -> Indices:
    """The points of the longest nearly level line that starts at the trace's end."""
    x, y = np.abs(side.real - side[0].real), side.imag
    bare = np.zeros(1, np.intp)
    if x.max() < sizes.height / 4:
        return bare
    # Even samples, so that a wall of two clicks counts for as much as a densely traced flank.
    along = np.linspace(0, x.max(), _SAMPLES)
    samples = np.interp(along, np.maximum.accumulate(x), y)
    first, second = np.triu_indices(_SAMPLES, 2)
    slopes = (samples[second] - samples[first]) / (along[second] - along[first])
    lines = samples[first, None] + slopes[:, None] * (along - along[first, None])
    misses = np.abs(samples - lines) / _band(sizes)
    allowed = (np.abs(slopes) < _STEEPEST_WALL) & ((misses[:, : _SAMPLES // 6] < 2).sum(1) > 3)
    if not allowed.any():
        return bare
    best = np.where(allowed, np.minimum(misses**2, 1).sum(1), np.inf).argmin()
    even = (along + 1j * samples)[: np.flatnonzero(misses[best] < 1)[-1] + 1]
    waviness = min(_spread(_fit([even]).above(even)), 2 * SAME_LEVEL * sizes.height)
    residual = y - samples[first[best]] - slopes[best] * (x - along[first[best]])
    on = np.abs(residual) < max(_band(sizes), 4 * waviness)
    # Refit within the wall's own scatter, which sheds the foot of a gentle flank.
    for _ in range(3):
        if on.sum() < 2:
            return bare
        residual = np.abs(_fit([side[on]]).above(side))
        on &= residual < 3 * max(_spread(residual[on]), sizes.scatter, sizes.height / 400)
    return np.flatnonzero(on) if on.any() and np.ptp(x[on]) >= sizes.height / 4 else bare


def _spread(residuals: Floats) -> float:
    return MAD_TO_SIGMA * float(np.median(np.abs(residuals)))
