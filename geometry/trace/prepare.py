"""A traced outline made fit to mesh: checked, smoothed, and with its pockets filled."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter1d

from beadloss.errors import InputError
from beadloss.geometry.mesh.conformal import CORNER_ANGLE, wall_turns
from beadloss.geometry.profile import STEEPEST_GROOVE, Points

DEFAULT_TOLERANCE = 0.02
"""How far smoothing may move the outline, as a share of the bead's height."""

_ON_WALL = 0.05
_CORNER = np.radians(55)
_NOOK = 0.15
_SAMPLES_PER_HEIGHT = 250
# Two lobes with a groove turn through about 600° in all; more than this is noise.
_MOST_TURNING = np.radians(1500)


@dataclass(frozen=True)
class Trace:
    """Lengths in bores. `points` are (x, height above the wall), from the upstream foot."""

    points: tuple[tuple[float, float], ...]
    d0_ratio: float
    b_ratio: float
    moved_mm: float
    """The farthest that smoothing moved the outline."""
    filled_share: float
    """The pockets that were filled, as a share of the bead's section."""


def prepare_trace(
    points_mm: Sequence[tuple[float, float]],
    bore_mm: float,
    *,
    tolerance_mm: float | None = None,
    reverse_flow: bool = False,
) -> Trace:
    """From points (x, r) in either order. The flow goes towards larger x unless reversed."""
    x, r = np.array(points_mm, dtype=float).T
    line = _foot_to_foot((-x if reverse_flow else x) + 1j * (bore_mm / 2 - r), bore_mm)
    height = line.imag.max()
    tolerance = DEFAULT_TOLERANCE * height if tolerance_mm is None else tolerance_mm
    if not 0 < tolerance <= height / 4:
        raise InputError(
            f"the tolerance ({tolerance:g} mm) must be above 0 and at most a quarter of the bead's "
            f"height ({height:.3g} mm)."
        )
    pieces = [_smoothed(piece, tolerance, height) for piece in _between_corners(line, tolerance)]
    smooth = np.concatenate([pieces[0][0], *(piece[1:] for piece, _ in pieces[1:])])
    wall = _fill_grooves(_fill_overhangs(smooth))
    wall = _from_shape(_to_line(wall).simplify(5e-5 * height))
    if _turning(wall) > _MOST_TURNING:
        raise InputError(
            f"the outline is too rough to smooth within {tolerance:.3g} mm. "
            "Give a larger tolerance, above the scatter of its points."
        )
    wall = _without_nooks(wall, _NOOK * height)
    filled = max(0.0, _area(wall) / _area(smooth) - 1)
    wall = (wall - wall[0]) / bore_mm
    points = tuple((round(float(p.real), 9), round(float(p.imag), 9)) for p in wall)
    tallest = max(y for _, y in points)
    return Trace(points, 1 - 2 * tallest, points[-1][0], max(m for _, m in pieces), filled)


def _foot_to_foot(line: Points, bore_mm: float) -> Points:
    """The part of the outline that stands off the wall, running with the flow."""
    line = line[np.abs(np.diff(line, prepend=np.inf)) > 0]
    height = line.imag.max()
    if height <= 0 or line.imag.min() < -0.25 * height:
        raise InputError(
            f"the outline reaches r = {bore_mm / 2 - line.imag.min():g} mm, outside a bore of "
            f"{bore_mm:g} mm. Check the bore, and that r is a radius and not a diameter."
        )
    for end in line[[0, -1]]:
        if end.imag > _ON_WALL * height:
            raise InputError(
                f"the outline is open: it ends at r = {bore_mm / 2 - end.imag:g} mm, not on the "
                f"wall at r = {bore_mm / 2:g} mm. Trace it from foot to foot, and check the bore."
            )
    raised = np.flatnonzero(line.imag > _ON_WALL * height)
    first, last = raised[0] - 1, raised[-1] + 1
    # Follow each flank on down, but not along the wall.
    while first > 0 and _falls_steeply(line[first], line[first - 1]):
        first -= 1
    while last < len(line) - 1 and _falls_steeply(line[last], line[last + 1]):
        last += 1
    line = line[first : last + 1].real + 1j * np.maximum(line[first : last + 1].imag, 0)
    line[[0, -1]] = line[[0, -1]].real
    if line[0] == line[-1] or not _to_line(line).is_simple:
        raise InputError(
            "the outline crosses itself. List its points in order, from one foot to the other."
        )
    return line if line[0].real < line[-1].real else line[::-1]


def _falls_steeply(start: complex, end: complex) -> bool:
    return start.imag > 0 and start.imag - end.imag > 0.5 * abs(start.real - end.real)


def _between_corners(line: Points, tolerance: float) -> list[Points]:
    """Cut the outline at the corners that are still sharp when seen from `tolerance` away."""
    plain = _from_shape(_to_line(line).simplify(tolerance))
    sharp = np.isin(line[1:-1], plain[1:-1][_bends(plain) > _CORNER]) & (_bends(line) > _CORNER)
    cuts = [0, *(np.flatnonzero(sharp) + 1), len(line) - 1]
    return [line[start : end + 1] for start, end in pairwise(cuts)]


def _smoothed(piece: Points, tolerance: float, height: float) -> tuple[Points, float]:
    """The least smoothing that calms the piece, and how far it moves it: at most `tolerance`."""
    if len(piece) == 2:
        return piece, 0.0
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(piece)))])
    count = int(np.clip(_SAMPLES_PER_HEIGHT * along[-1] / height, 8, 4000))
    even = np.interp(np.linspace(0, along[-1], count), along, piece)
    # Mirrored through its ends, the piece keeps those ends.
    padded = np.concatenate([2 * even[0] - even[:0:-1], even, 2 * even[-1] - even[-2::-1]])
    original = _to_line(piece)
    tried = [(piece, 0.0)]
    width = max(1.0, np.median(np.diff(along)) / along[-1] * count / 4)
    while width < count / 5:
        result = gaussian_filter1d(padded, width)[count - 1 : 2 * count - 1]
        result[[0, -1]] = piece[[0, -1]]
        moved = shapely.distance(shapely.points(result.real, result.imag), original).max()
        if moved > tolerance:
            break
        tried.append((result, float(moved)))
        width *= 1.4
    calm = _turning(tried[-1][0]) + np.radians(20)
    return next(each for each in tried[1:] or tried if _turning(each[0]) <= calm)


def _fill_overhangs(line: Points) -> Points:
    """The top of everything that lies between the outline and the wall."""
    x = np.round(line.real, 9)
    strips = [
        shapely.Polygon(
            [(x[i], -1), (x[i], line[i].imag), (x[i + 1], line[i + 1].imag), (x[i + 1], -1)]
        )
        for i in np.flatnonzero(np.diff(x) > 0)
    ]
    ring = _from_shape(
        shapely.orient_polygons(shapely.union_all(strips), exterior_cw=True).exterior
    )[:-1]
    ring = np.roll(ring, -int(np.flatnonzero(ring == x.min() - 1j)[0]))
    top = ring[ring.imag > -1]
    wall = np.concatenate([[x.min()], top, [x.max()]])
    return wall[np.abs(np.diff(wall, prepend=np.inf)) > 1e-9]


def _fill_grooves(wall: Points) -> Points:
    """Raise the floor of each groove until its flanks are no steeper than a mesh can follow."""
    x, y = wall.real, wall.imag
    brim = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1])
    slope = STEEPEST_GROOVE * x
    from_upstream = np.maximum.accumulate(y + slope) - slope
    from_downstream = np.maximum.accumulate((y - slope)[::-1])[::-1] + slope
    filled = x + 1j * np.maximum(y, np.minimum(brim, np.maximum(from_upstream, from_downstream)))
    return filled[np.abs(np.diff(filled, prepend=np.inf)) > 1e-9]


def _without_nooks(wall: Points, reach: float) -> Points:
    """Fill in between corners that huddle at a foot or in a groove.

    They stand in dead water, where the cells are too large to give each a node.
    """
    while True:
        turns = wall_turns(wall.conj())
        corners = np.flatnonzero(np.abs(turns) > CORNER_ANGLE / 3)
        pairs = [
            (a, b)
            for a, b in pairwise(corners)
            if abs(wall[a] - wall[b]) < reach and min(turns[a], turns[b]) < -CORNER_ANGLE
        ]
        if not pairs:
            return wall
        a, b = pairs[0]
        if a == 0:
            wall = np.concatenate([[wall[b].real], wall[b + 1 :]])
        elif b == len(wall) - 1:
            wall = np.concatenate([wall[:a], [wall[a].real]])
        else:
            wall = np.delete(wall, np.arange(a + (turns[a] > 0), b + (turns[b] < 0)))


def _bends(line: Points) -> np.ndarray:
    steps = np.diff(line)
    return np.abs(np.angle(steps[1:] / steps[:-1]))


def _turning(line: Points) -> float:
    return float(_bends(line).sum())


def _area(line: Points) -> float:
    return float(np.trapezoid(line.imag, line.real))


def _to_line(line: Points) -> shapely.LineString:
    return shapely.LineString(np.column_stack([line.real, line.imag]))


def _from_shape(shape: shapely.LineString) -> Points:
    return np.array(shape.coords) @ np.array([1, 1j])
