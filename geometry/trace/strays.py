"""Points that are no part of the outline: a scanner's error code, and spikes."""

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import Indices, scan_pitch
from beadloss.geometry.trace.survey import Survey

_LOWEST_SPIKE = 0.04
"""A spike is at least this share of the bead's height."""
_WIDEST_SPIKE = 0.35
"""A spike is at most this share of the bead's width."""
_MOST_CODES = 3
_FEW_POINTS = 3
_PASSES = 2
_SHARP_TIP = np.radians(50)


def error_codes(line: Points, coded: Mask) -> Mask:
    """The points that hold a scanner's value for no reading. `coded` are those spelt like one.

    Such a value is exactly the same each time and lies apart from the outline. So does the top of
    a cleanly drawn rib, but without that there would be no bead on a wall.
    """
    y = line.imag
    values, inverse, counts = np.unique(y, return_inverse=True, return_counts=True)
    if len(values) < 4:
        return np.zeros(len(line), bool)
    reach = max(np.ptp(line.real), 3 * (values[-2] - values[1]))
    found: Mask = (y < values[1] - reach) | (y > values[-2] + reach)
    if len(values) < 4 * _MOST_CODES or not np.abs(line).max() < 1e100:
        return found
    low, high = values[_MOST_CODES], values[-1 - _MOST_CODES]
    distance = np.maximum(low - y, y - high)
    far = (coded | (counts[inverse] > 2)) & (distance > high - low)
    found |= far & coded & ((y < 0) | (distance > np.ptp(line.real[~far])))
    if far.any() and has_wall_and_bead(line[~far & ~found]):
        found |= far
    rest = np.flatnonzero(~found)
    detached = _detached_runs(line[rest], coded[rest])
    if detached.any() and has_wall_and_bead(line[rest[~detached]]):
        found[rest[detached]] = True
    return found


def has_wall_and_bead(line: Points) -> bool:
    """Whether the points run along one line at both ends, and stand far off it in between."""
    if len(line) < 20 or not np.ptp(line.real):
        return False
    line = np.sort(line)
    ends = [np.median(end.real) + 1j * np.median(end.imag) for end in (line[:3], line[-3:])]
    off = np.abs(line.imag - np.interp(line.real, np.real(ends), np.imag(ends)))
    height = np.sort(off)[-5]
    on_wall = off < 0.2 * height
    is_walled = (
        on_wall.mean() > 0.2 and max(np.median(off[3:8]), np.median(off[-8:-3])) < height / 8
    )
    return bool(is_walled and height > 10 * np.median(np.abs(np.diff(off))))


def _detached_runs(line: Points, coded: Mask) -> Mask:
    """Runs of one exact value that a noisy scan enters and leaves by a jump."""
    y, steps = line.imag, np.abs(np.diff(line.imag))
    if not scan_pitch(line) and not scan_pitch(line[::-1]):
        return np.zeros(len(y), bool)
    starts = np.flatnonzero(np.append(True, steps > 0))
    lengths = np.diff(starts, append=len(y))
    is_inner = (starts > 0) & (starts + lengths < len(y))
    is_candidate = coded[starts] | ((lengths > 2) & is_inner)
    others = ~np.repeat(is_candidate, lengths)
    if others.sum() < max(20, len(y) / 4):
        return np.zeros(len(y), bool)
    least = max(8 * np.median(np.abs(np.diff(y[others]))), _LOWEST_SPIKE * np.ptp(y[others]))
    jumps = np.pad(steps, 2)
    for edge, outwards in ((starts, -1), (starts + lengths, 1)):
        is_jump = jumps[edge + 1] > np.maximum(least, 3 * jumps[edge + 1 + outwards])
        is_candidate &= is_jump | (edge == 0) | (edge == len(y))
    detached = np.repeat(is_candidate, lengths)
    # Outside the range of the readings, a value that is a code once is one everywhere.
    beyond = (y < y[others].min() - least) | (y > y[others].max() + least)
    return detached | (beyond & np.isin(y, y[detached]))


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
