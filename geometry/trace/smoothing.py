"""An outline smoothed just enough to remove noise, with its corners kept sharp."""

from itertools import pairwise

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter1d

from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import bends, from_shape, to_shape, turning

_CORNER = np.radians(55)
_SAMPLES_PER_HEIGHT = 250


def smoothed(line: Points, tolerance: float) -> tuple[Points, float]:
    """The smooth line, and the farthest that it lies from `line`: at most `tolerance`."""
    height = line.imag.max()
    pieces = [_smoothed(piece, tolerance, height) for piece in _between_corners(line, tolerance)]
    smooth = np.concatenate([pieces[0][0], *(piece[1:] for piece, _ in pieces[1:])])
    return smooth, max(moved for _, moved in pieces)


def averaged(line: Points, group: int) -> Points:
    """The mean of each `group` of successive points, between the same two ends."""
    starts = np.arange(0, len(line) - 2, group)
    means = np.add.reduceat(line[1:-1], starts) / np.diff(starts, append=len(line) - 2)
    return np.concatenate([line[:1], means, line[-1:]])


def _between_corners(line: Points, tolerance: float) -> list[Points]:
    """Cut the outline at the corners that are still sharp when seen from `tolerance` away."""
    plain = from_shape(to_shape(line).simplify(tolerance))
    sharp = np.isin(line[1:-1], plain[1:-1][bends(plain) > _CORNER]) & (bends(line) > _CORNER)
    cuts = [0, *(np.flatnonzero(sharp) + 1), len(line) - 1]
    return [line[start : end + 1] for start, end in pairwise(cuts)]


def _smoothed(piece: Points, tolerance: float, height: float) -> tuple[Points, float]:
    """The least smoothing that removes the noise, and how far it moves it: at most `tolerance`."""
    if len(piece) == 2:
        return piece, 0.0
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(piece)))])
    count = int(np.clip(_SAMPLES_PER_HEIGHT * along[-1] / height, 8, 4000))
    even = np.interp(np.linspace(0, along[-1], count), along, piece)
    # Mirrored through its ends, the piece keeps those ends.
    padded = np.concatenate([2 * even[0] - even[:0:-1], even, 2 * even[-1] - even[-2::-1]])
    corners = np.column_stack([piece.real, piece.imag])
    original = shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
    tried = [(piece, 0.0)]
    width = max(1.0, np.median(np.diff(along)) / along[-1] * count / 4)
    while width < count / 5:
        result = gaussian_filter1d(padded, width)[count - 1 : 2 * count - 1]
        result[[0, -1]] = piece[[0, -1]]
        samples = shapely.points(result.real, result.imag)
        moved = original.query_nearest(samples, return_distance=True, all_matches=False)[1].max()
        if moved > tolerance:
            break
        tried.append((result, float(moved)))
        width *= 1.4
    calm = turning(tried[-1][0]) + np.radians(20)
    return next(each for each in tried[1:] or tried if turning(each[0]) <= calm)
