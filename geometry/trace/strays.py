"""Points that are no part of the outline: a scanner's error code, and spikes."""

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import Indices
from beadloss.geometry.trace.survey import Survey

_LOWEST_SPIKE = 0.04
"""A spike is at least this share of the bead's height."""
_WIDEST_SPIKE = 0.35
"""A spike is at most this share of the bead's width."""
_FEW_POINTS = 3
_PASSES = 2
_SHARP_TIP = np.radians(50)


def error_codes(line: Points) -> NDArray[np.bool_]:
    """The points at a lowest or highest value that is farther off than the trace is long."""
    values = np.unique(line.imag)
    if len(values) < 4:
        return np.zeros(len(line), bool)
    reach = max(np.ptp(line.real), 3 * (values[-2] - values[1]))
    return (line.imag < values[1] - reach) | (line.imag > values[-2] + reach)


def spikes(line: Points, sizes: Survey) -> Indices:
    """The indices of points that jump off a line which then carries on undisturbed."""
    kept = np.arange(len(line))
    # One spike can hide its neighbour until it is gone.
    for _ in range(_PASSES):
        count = 1
        while count <= (len(kept) + 10) // 20:
            kept = np.delete(kept, _spikes_of(line[kept], count, sizes))
            count = max(count + 1, count * 3 // 2)
    return np.setdiff1d(np.arange(len(line)), kept)


def lone_peak(bead: Points, scatter: float) -> complex | None:
    """The highest point, if it juts out of a crest with too few points to call it a spike."""
    top = int(bead.imag.argmax())
    if not 2 <= top < len(bead) - 2:
        return None
    steps = np.diff(bead[top - 2 : top + 3])
    before, tip, after = np.angle(steps[1:] / steps[:-1])
    rise = bead[top].imag - max(bead[top - 1].imag, bead[top + 1].imag)
    juts = rise > max(1.5 * _LOWEST_SPIKE * bead[top].imag, 6 * scatter)
    hollow = tip < -_SHARP_TIP and max(before, after) > _SHARP_TIP / 8
    return complex(bead[top]) if juts and hollow else None


def _spikes_of(line: Points, count: int, sizes: Survey) -> Indices:
    """Find spikes about `count` points long, by bridging each with the points on either side."""
    reach = count + 1
    starts = np.arange(1, len(line) - reach - 1, max(1, count // 4))
    left, right, middle = line[starts], line[starts + reach], line[starts + reach // 2]
    gap, depth = np.abs(right - left), _distance(middle, left, right)
    lowest = max(_LOWEST_SPIKE * sizes.height, 9 * sizes.scatter)
    likely = (depth > lowest) & (gap > 0) & (gap < _WIDEST_SPIKE * sizes.width)
    starts, left, right = starts[likely], left[likely], right[likely]
    gap, depth = gap[likely], depth[likely]

    def beside(steps: int) -> tuple[Points, Points]:
        return (
            line[np.maximum(starts - steps, 0)],
            line[np.minimum(starts + reach + steps, len(line) - 1)],
        )

    # How far each side, carried on across the gap, would miss the other.
    miss = np.minimum(*(_miss(left, right, *beside(steps)) for steps in (reach // 2, reach)))
    before, after = beside(1)
    sampled = np.minimum(np.abs(left - before), np.abs(after - right)) < 1.5 * gap
    found = [np.empty(0, np.intp)]
    for at in np.flatnonzero(sampled & (miss < depth / 3 + sizes.scatter)):
        inside = np.arange(starts[at] + 1, starts[at] + reach)
        away = _distance(line[inside], left[at], right[at])
        off = away > max(depth[at] / 8, 3 * sizes.scatter)
        abrupt = away[off].min() > 0.7 * depth[at]
        if line[inside[away.argmax()]].imag > (left[at].imag + right[at].imag) / 2:
            is_spike = (abrupt and count <= _FEW_POINTS) or depth[at] > 0.4 * gap[at]
        else:
            # A real groove has points on its flanks, or shoulders that curve down into it.
            level = miss[at] < 0.5 * gap[at] + 3 * sizes.scatter or depth[at] > sizes.height
            is_spike = abrupt and level and depth[at] > gap[at]
        if is_spike:
            found.append(inside[off])
    return np.unique(np.concatenate(found))


def _miss(left: Points, right: Points, before: Points, after: Points) -> Floats:
    bridge = right - left
    angles = np.abs(np.angle([(left - before) / bridge, (after - right) / bridge]))
    return np.abs(bridge) * 2 * np.sin(angles.max(axis=0) / 2)


def _distance(points: Points, start: Points, end: Points) -> Floats:
    """The distance of `points` from the straight segment between `start` and `end`."""
    step = np.where(end == start, 1e-12, end - start)
    return np.abs(points - start - step * np.clip(((points - start) / step).real, 0, 1))
