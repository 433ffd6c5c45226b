"""The wall of a joint as a dense line of points x + i·r, with the upstream foot at x = 0."""

import numpy as np
from numpy.typing import NDArray

from beadloss.geometry.bead import Bead

Points = NDArray[np.complex128]

RADIUS = 0.5
_ARC_POINTS = 181
# Flanks steeper than this would hold only dead water, and cells too sheared to solve on.
STEEPEST_GROOVE = 1.4


def outline(bead: Bead) -> Points:
    """The wall from where it leaves the plain pipe to where it joins it again.

    >>> outline(Bead(d0_ratio=0.8, b_ratio=0.2, rounding=0)).round(3).tolist()
    [0.5j, 0.4j, (0.2+0.4j), (0.2+0.5j)]
    """
    if bead.is_plain:
        return np.array([1j * RADIUS])
    base = (1 - bead.d_star_ratio) / 2
    points = _shape(bead, height=(1 - bead.d0_ratio) / 2 - base) + 1j * base
    if bead.residual_height is not None:
        points = _trim(points, bead.residual_height)
    if base > 0:
        reach = bead.narrowing_length
        lead = np.array([-2 * reach, -reach + 1j * base])
        points = np.concatenate([lead, points, bead.b_ratio - lead[::-1].conj()])
    points = np.concatenate([points + foot for foot in bead.feet])
    distinct = np.abs(np.diff(points, prepend=np.inf)) > 1e-10
    return points[distinct].conj() + 1j * RADIUS


def displaced_volume(wall: Points) -> float:
    """Volume between a wall and the plain pipe, exact for straight segments."""
    r0, r1 = wall.imag[:-1], wall.imag[1:]
    mean_square = (r0**2 + r0 * r1 + r1**2) / 3
    return float(np.pi * np.sum((RADIUS**2 - mean_square) * np.diff(wall.real)))


def _shape(bead: Bead, height: float) -> Points:
    """Return the points x + i·height of the bead alone."""
    if bead.shape == "trace":
        x, y = np.array(bead.trace).T
        return x + 1j * y * height / y.max()
    if bead.shape == "double-lobe":
        return _double_lobe(bead, height)
    flank = _flank(bead.b_ratio, height, bead.rounding)
    return np.concatenate([flank, bead.b_ratio - flank[::-1].conj()])


def _flank(width: float, height: float, rounding: float) -> Points:
    """Return the points from the foot, up the bead's face and round its corner."""
    radius = rounding * min(height, width / 2)
    if radius < 1e-4 * height:
        return np.array([0, 1j * height])
    arc = np.exp(1j * np.linspace(np.pi, np.pi / 2, _ARC_POINTS))
    return np.concatenate([[0], radius + 1j * (height - radius) + radius * arc])


def _double_lobe(bead: Bead, height: float) -> Points:
    """Draw two lobes, each with the default flank outside and a parabola into the groove."""
    widths = bead.b_ratio * np.array([1, bead.lobe_width_ratio]) / (1 + bead.lobe_width_ratio)
    heights = height * np.array([1, bead.lobe_height_ratio]) / max(1, bead.lobe_height_ratio)
    depth = min(bead.groove_depth * heights.min(), STEEPEST_GROOVE * widths.min() / 4)
    # The taller lobe falls further, so unequal lobes can still meet at too sharp an angle.
    sharpest = 2 * np.arctan(STEEPEST_GROOVE) + 1e-9
    while np.arctan(4 * (heights - heights.min() + depth) / widths).sum() > sharpest:
        depth *= 0.95
    floor = heights.min() - depth
    along = np.linspace(0, 1, _ARC_POINTS)
    first, second = (
        np.concatenate(
            [_flank(w, h, bead.rounding), w / 2 * (1 + along) + 1j * (h - (h - floor) * along**2)]
        )
        for w, h in zip(widths, heights, strict=True)
    )
    return np.concatenate([first, bead.b_ratio - second[::-1].conj()])


def _trim(points: Points, height: float) -> Points:
    """Cut off what stands above `height`, as a de-beading tool does."""
    above = points.imag > height
    cuts = np.flatnonzero(above[1:] != above[:-1])
    start, step = points[cuts], points[cuts + 1] - points[cuts]
    crossings = start + step * (height - start.imag) / step.imag
    return np.insert(points, cuts + 1, crossings)[~np.insert(above, cuts + 1, False)]
