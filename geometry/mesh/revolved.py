"""A grid swept round the pipe: each node of the half section becomes a ring.

Cell values are indexed [column, sector, row, ...]. A wedge has one sector.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats
from beadloss.geometry.profile import Points

Corners = NDArray[np.intp]


@dataclass(frozen=True)
class RevolvedGrid:
    """A 3-D grid made of rings round the pipe's axis."""

    rings: Points
    """Each ring's x + i·radius, indexed [column, row]."""
    centres: Floats
    """The y of each ring's centre."""
    planes: Floats
    """The angles [rad] that bound the sectors, from the y axis towards the z axis."""

    @property
    def shape(self) -> tuple[int, int, int]:
        """How many columns, sectors and rows of cells it has."""
        return len(self.rings) - 1, len(self.planes) - 1, self.rings.shape[1] - 1

    @property
    def angles(self) -> Floats:
        """The angle [rad] of the middle of each sector."""
        return (self.planes[1:] + self.planes[:-1]) / 2

    def points(self) -> Floats:
        """Return the nodes' coordinates, indexed [column, plane, row, xyz]."""
        rings, angle = self.rings[:, None], self.planes[:, None]
        y = self.centres[:, None] + rings.imag * np.cos(angle)
        return np.stack(np.broadcast_arrays(rings.real, y, rings.imag * np.sin(angle)), axis=-1)

    def sections(self) -> Points:
        """Return the nodes of each sector's middle plane, as x + i·distance from the x axis."""
        to_edge = np.cos(self.planes[1] - self.angles[0])
        shift = self.centres[:, None] * np.cos(self.angles)[:, None]
        return self.rings.real[:, None] + 1j * (to_edge * self.rings.imag[:, None] + shift)

    def cells(self) -> tuple[Floats, Corners, Corners]:
        """Return the points, and the corners of the hexahedra and the prisms in gmsh's order."""
        points = self.points()
        index = np.arange(points.size // 3).reshape(points.shape[:3])
        index[:, :, -1] = index[:, :1, -1]
        used, index = np.unique(index, return_inverse=True)

        def corners(steps: str) -> Corners:
            """List the cells' corners. Each three digits step, or not, in column, plane and row."""
            blocks = np.lib.stride_tricks.sliding_window_view(index, (2, 2, 2))
            return blocks.reshape(*self.shape, 8)[..., [int(step, 2) for step in steps.split()]]

        hexahedra = corners("001 101 100 000 011 111 110 010")[:, :, :-1].reshape(-1, 8)
        prisms = corners("001 000 010 101 100 110")[:, :, -1].reshape(-1, 6)
        return points.reshape(-1, 3)[used], hexahedra, prisms


def to_cell_order(values: Floats, sectors: bool = False) -> Floats:
    """Reorder values by [column, row], or by sector too, as in the file: hexahedra, then prisms."""
    lines = values.reshape(-1, *values.shape[2:]) if sectors else values
    return np.concatenate([lines[:, :-1].reshape(-1, *lines.shape[2:]), lines[:, -1]])


def from_cell_order(values: Floats, *counts: int) -> Floats:
    """Undo `to_cell_order`. `counts` is the number of columns, then optionally of sectors."""
    prisms, each = math.prod(counts), values.shape[1:]
    hexahedra = values[:-prisms].reshape(prisms, -1, *each)
    return np.concatenate([hexahedra, values[-prisms:, None]], axis=1).reshape(*counts, -1, *each)
