"""Measures of a line of points x + i·height."""

import numpy as np
import shapely
from numpy.typing import NDArray

from beadloss.arrays import Floats
from beadloss.geometry.profile import Points

Indices = NDArray[np.intp]


def bends(line: Points) -> Floats:
    steps = np.diff(line)
    return np.abs(np.angle(steps[1:] / steps[:-1]))


def turning(line: Points) -> float:
    return float(bends(line).sum())


def area(line: Points) -> float:
    return float(np.trapezoid(line.imag, line.real))


def runs(chosen: NDArray[np.bool_]) -> Indices:
    """The start and the stop of each unbroken run of chosen points.

    >>> runs(np.array([True, False, True, True])).tolist()
    [[0, 1], [2, 4]]
    """
    return np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)


def run_areas(line: Points, spans: Indices) -> Floats:
    """The section under each run of points."""
    total = np.cumsum(np.concatenate([[0], line.imag * np.abs(np.gradient(line.real))]))
    return total[spans[:, 1]] - total[spans[:, 0]]


def to_shape(line: Points) -> shapely.LineString:
    return shapely.LineString(np.column_stack([line.real, line.imag]))


def from_shape(shape: shapely.LineString) -> Points:
    return np.array(shape.coords) @ np.array([1, 1j])


def scan_pitch(line: Points) -> float:
    """The even step in x of a scan that may have gaps; 0 for an outline that was traced freely."""
    steps = np.diff(line.real)
    pitch = float(np.median(steps)) if len(line) >= 30 else 0.0
    return pitch if np.mean(np.abs(steps - pitch) < 0.3 * pitch) > 0.75 else 0.0
