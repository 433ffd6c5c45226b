"""The Schwarz-Christoffel map from a plain pipe's half section onto that of a pipe with a bead.

The plain section is the strip w = ξ + i·η, from the axis (η = 0) to the wall (η = 1/2). A wall
polygon that turns by π·β at the image of each ξ = a has

    dz/dw = C · Π sinh(π (w − a − i/2)) ^ β

The lines of constant ξ then meet the wall and the axis at right angles and never cross, whatever
the bead's shape, which is what a mesh needs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from beadloss.arrays import Floats
from beadloss.errors import ToolError
from beadloss.geometry.profile import Points

CORNER_ANGLE = np.radians(12)
_POLYGON_ANGLE = np.radians(6)
_BLOCK = 2**20


@dataclass(frozen=True)
class StripMap:
    """The fitted map: the wall polygon's vertices, and the ξ that map onto them."""

    vertices: Points
    turns: Floats
    """Angle [rad] by which the wall turns at each vertex, positive where it juts into the flow."""
    prevertices: Floats

    def derivative(self, xi: Floats, depth: Floats) -> Points:
        """Evaluate dz/dw at ξ and at `depth` = 1/2 − η below the wall. The two broadcast."""
        log_size = np.zeros(np.broadcast_shapes(xi.shape, depth.shape))
        angle = log_size.copy()
        sine, cosine = np.sin(np.pi * depth), np.cos(np.pi * depth)
        for position, power in zip(self.prevertices, self.turns / np.pi, strict=True):
            u = np.pi * (xi - position)
            slope = np.tanh(u)
            real, imaginary = slope * cosine, -sine
            log_cosh = np.logaddexp(u, -u) + u
            log_size += power * (0.5 * np.log(real**2 + imaginary**2) + log_cosh)
            angle -= power * (np.arctan2(imaginary, real) + np.pi)
        return np.exp(log_size - 1j * angle)


def fit_map(wall: Points) -> StripMap:
    """Find the prevertices by Davis's iteration: scale each gap by its side's error in length."""
    vertices = _polygon(wall)
    sides = np.diff(vertices)
    turns = wall_turns(vertices)
    lengths = np.abs(sides)
    gaps = lengths.copy()
    for _ in range(400):
        error = np.log(lengths / _side_lengths(gaps, turns / np.pi))
        if np.abs(error).max() < 1e-6:
            return StripMap(vertices, turns, np.concatenate([[0], np.cumsum(gaps)]))
        gaps *= np.exp(np.clip(error, -1, 1))
    raise ToolError("The wall has a slot too deep and narrow to mesh. Smooth it, or fill it.")


def in_blocks(compute: Callable[[slice], Any], rows: int, width: int) -> Any:
    """Compute a result a few rows at a time, where each row needs `width` numbers in memory.

    Both counts grow with the joints of a train, so all at once would take gigabytes.
    """
    step = max(1, _BLOCK // width)
    return np.concatenate([compute(slice(at, at + step)) for at in range(0, rows, step)])


def wall_turns(wall: Points) -> Floats:
    directions = np.concatenate([[1], np.diff(wall), [1]])
    return np.angle(directions[1:] / directions[:-1])


def _polygon(wall: Points) -> Points:
    """Thin the wall out to its corners and a point every few degrees, so that it maps quickly."""
    bend = np.abs(wall_turns(wall))
    length = np.abs(np.diff(wall))
    steps = np.floor(np.cumsum(bend) / _POLYGON_ANGLE + 0.5)
    ends_straight = np.abs(np.log(length[1:] / length[:-1])) > 2
    keep = (bend > CORNER_ANGLE) | (np.diff(steps, prepend=0) > 0)
    keep[1:-1] |= ends_straight
    keep[[0, -1]] = True
    return wall[keep]


def _side_lengths(gaps: Floats, powers: Floats) -> Floats:
    """Integrate |dz/dw| over each gap by the tanh-sinh rule, which copes with the singular ends."""
    t = np.linspace(-3.6, 3.6, 37)
    from_start = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
    to_end = from_start[::-1]
    weights = np.pi * np.cosh(t) * from_start * to_end * (t[1] - t[0])
    positions = np.concatenate([[0], np.cumsum(gaps)])

    def speeds(sides: slice) -> Floats:
        # Offsets are taken from the nearer end of the side, so that none is lost to rounding.
        starts, ends = (each[sides, None, None] for each in (positions[:-1], positions[1:]))
        behind = starts - positions + np.outer(gaps[sides], from_start)[..., None]
        ahead = ends - positions - np.outer(gaps[sides], to_end)[..., None]
        passed = np.arange(len(positions)) <= np.arange(len(gaps))[sides, None, None]
        u = np.pi * np.where(passed, behind, ahead)
        return np.exp((np.log(-np.expm1(-2 * np.abs(u))) + np.abs(u) + u) @ powers)

    return gaps * (in_blocks(speeds, len(gaps), len(t) * len(positions)) @ weights)
