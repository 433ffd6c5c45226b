"""How large the cells are, across the pipe and along it.

Sizes are stated for the medium level. Every level samples the same two distributions, with half
or twice the cells, so the levels are refinements of one mesh by one ratio.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from beadloss.arrays import Floats
from beadloss.geometry.mesh.conformal import CORNER_ANGLE, StripMap, in_blocks
from beadloss.geometry.mesh.levels import SUBDIVISIONS, Level
from beadloss.geometry.profile import RADIUS


@dataclass(frozen=True)
class Spacing:
    """The mesh's cell sizes and their growth per cell.

    Sizes along the pipe are in bead heights, or in pipe diameters where the name says `bores`.
    """

    wall_growth: float = 0.15
    knee: float = 10
    """Beyond about this many heights of the wall cell, the rows grow only by `layer_growth`."""
    layer_growth: float = 0.1
    layer_bores: float = 0.1
    """The depth that the bead's shear layer can reach. ζ is most sensitive to these rows."""
    core_growth: float = 0.2
    corner: float = 0.025
    foot: float = 0.06
    turn_degrees: float = 5
    """The most that a curved wall turns from one cell to the next."""
    crest: float = 0.2
    near_growth: float = 0.15
    upstream_growth: float = 0.3
    wake: float = 0.3
    wake_length: float = 6
    wake_growth: float = 0.1
    far_bores: float = 1.0


CELL_SIZES = Spacing()


@dataclass(frozen=True)
class AxialSizes:
    """Cell length against ξ, and the corners that must fall on nodes."""

    xi: Floats
    size: Floats
    fixed: Floats

    def nodes(self, level: Level) -> Floats:
        count = _cumulative_cells(self.xi, self.size)
        marks = np.interp(self.fixed, self.xi, count)
        runs = [_share(start, end, level)[:-1] for start, end in pairwise(marks)]
        return np.interp(np.concatenate([*runs, marks[-1:]]), count, self.xi)


def radial_depths(first_cell: float, largest: float, level: Level) -> Floats:
    """Distances of the node rows from the wall of the plain pipe, from 0 to the axis."""
    depth = np.concatenate([[0], np.geomspace(first_cell / 100, RADIUS, 2000)])
    layer = first_cell * CELL_SIZES.knee + CELL_SIZES.layer_growth * depth
    size = np.minimum(first_cell + CELL_SIZES.wall_growth * depth, layer)
    size += (CELL_SIZES.core_growth - CELL_SIZES.layer_growth) * np.maximum(
        depth - CELL_SIZES.layer_bores, 0
    )
    size = np.minimum(size, largest)
    count = _cumulative_cells(depth, size)
    return np.interp(_share(0, count[-1], level), count, depth)


def axial_sizes(strip: StripMap, height: float, start: float, end: float) -> AxialSizes:
    """Size the cells along the pipe: small where the wall turns and in the wake, larger away."""
    at, turns = strip.prevertices, strip.turns
    offsets = np.geomspace(1e-4 * height, end - start, 150)
    sharp = np.abs(turns) > CORNER_ANGLE
    anchors = np.concatenate([at[[0, -1]], at[sharp]])
    around = anchors[:, None] + np.concatenate([-offsets, offsets])
    xi = np.unique(np.concatenate([at, around.ravel(), np.linspace(start, end, 400)]))
    xi = xi[(xi >= start) & (xi <= end)]

    smallest = CELL_SIZES.corner * height
    reach = np.minimum(np.diff(at, prepend=-np.inf), np.diff(at, append=np.inf))
    by_turning = np.radians(CELL_SIZES.turn_degrees) * reach / np.maximum(np.abs(turns), 1e-9)
    wanted = np.clip(np.where(sharp, 0, by_turning), smallest, None)
    raised = RADIUS - strip.vertices.imag > 0.3 * height
    # The feet stand in dead water, where the map makes cells large and that does no harm.
    wanted = np.where(turns < 0, np.maximum(wanted, CELL_SIZES.foot * height), wanted)
    wanted = np.where(raised, np.minimum(wanted, CELL_SIZES.crest * height), wanted)
    wanted = np.where(
        ~raised & (np.abs(turns) < CORNER_ANGLE), np.maximum(wanted, 0.3 * height), wanted
    )

    def sizes(block: slice) -> Floats:
        behind = xi[block, None] - at
        size = (wanted + CELL_SIZES.near_growth * np.abs(behind)).min(axis=1)
        ahead = (wanted + CELL_SIZES.upstream_growth * np.abs(behind)).min(axis=1)
        size = np.where(
            xi[block] < at[0],
            np.maximum(
                size, ahead - (CELL_SIZES.upstream_growth - CELL_SIZES.near_growth) * 2 * height
            ),
            size,
        )
        past = behind[:, raised]
        wake = CELL_SIZES.wake * height + np.where(
            past > 0,
            CELL_SIZES.wake_growth * np.maximum(past - CELL_SIZES.wake_length * height, 0),
            np.inf,
        )
        return np.minimum(size, wake.min(axis=1))

    size = in_blocks(sizes, len(xi), len(at))
    fixed = np.concatenate([[start], at[sharp], [end]])
    return AxialSizes(xi, np.minimum(size, CELL_SIZES.far_bores), fixed)


def _cumulative_cells(position: Floats, size: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(2 * np.diff(position) / (size[1:] + size[:-1]))])


def _share(start: float, end: float, level: Level) -> Floats:
    """Split a count of medium cells evenly, into a number that every level can have."""
    coarse_cells = max(1, round((end - start) / SUBDIVISIONS["medium"]))
    return np.linspace(start, end, coarse_cells * SUBDIVISIONS[level] + 1)
