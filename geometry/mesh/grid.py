"""The body-fitted nodes of the half section: columns along the pipe, rows from wall to axis."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from beadloss.arrays import Floats
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.conformal import CORNER_ANGLE, StripMap, fit_map, in_blocks
from beadloss.geometry.mesh.levels import SUBDIVISIONS, Level
from beadloss.geometry.mesh.spacing import axial_sizes, radial_depths
from beadloss.geometry.profile import RADIUS, Points, outline

_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)
_PLAIN_PIPE_COLUMNS = 12


@dataclass(frozen=True)
class Domain:
    """The length of pipe to mesh, and the sizes of its cells, in pipe diameters."""

    upstream: float
    downstream: float
    first_cell: float
    """Height of the wall cell in the plain pipe at the medium level."""
    largest_row: float
    level: Level = "medium"
    wedge_degrees: float = 2.0


def grid_nodes(bead: Bead, domain: Domain) -> Points:
    """Make the nodes x + i·r by [column, row]. Row 0 is the wall, and the last row is the axis."""
    if bead.is_plain:
        return plain_nodes(domain, _PLAIN_PIPE_COLUMNS * SUBDIVISIONS[domain.level])
    depths = radial_depths(domain.first_cell, domain.largest_row, domain.level)
    wall, strip = _mapped(bead)
    start = -domain.upstream - wall[0].real
    end = strip.prevertices[-1] + bead.span + domain.downstream - wall[-1].real
    sizes = axial_sizes(strip, bead.height, start, end)
    xi = sizes.nodes(domain.level)

    samples = RADIUS * np.concatenate(
        [[0], np.geomspace(1e-4 * bead.height, 0.2, 45)[:-1], np.linspace(0.2, 1, 17)]
    )
    lines = _grid_lines(strip, xi, samples)
    lines += wall[0].real - _origin(strip, xi)
    lines += np.outer(_onto_wall(strip, wall, xi, lines[:, 0]) - lines[:, 0], 1 - samples / RADIUS)
    standoffs = np.minimum(np.interp(xi, sizes.xi, sizes.size), bead.height)
    return np.array([_rows(*each, samples, depths) for each in zip(lines, standoffs, strict=True)])


def plain_nodes(domain: Domain, columns: int) -> Points:
    """Make a straight pipe's nodes in equal columns, with the rows of a bead's mesh far from it."""
    x = np.linspace(-domain.upstream, domain.downstream, columns + 1)
    return x[:, None] + 1j * (
        RADIUS - radial_depths(domain.first_cell, domain.largest_row, domain.level)
    )


@lru_cache(maxsize=1)
def _mapped(bead: Bead) -> tuple[Points, StripMap]:
    """Fit the map of a bead. It is cached, because a case meshes one bead at several levels."""
    wall = outline(bead)
    return wall, fit_map(wall)


def _grid_lines(strip: StripMap, xi: Floats, depths: Floats) -> Points:
    """Map the lines of constant ξ, by integrating along the axis and then out to the wall."""
    stations = np.union1d(xi, np.arange(xi[0], xi[-1], 0.15))
    half = np.diff(stations)[:, None] / 2
    slope = strip.derivative(stations[:-1, None] + half * (1 + _GAUSS_POINTS), np.array(RADIUS))
    x = np.concatenate([[0], np.cumsum((slope.real * half) @ _GAUSS_WEIGHTS)])
    axis = x[np.searchsorted(stations, xi)]

    # In √depth a right-angled corner is no singularity, and two Gauss points a step suffice.
    root = np.sqrt(depths)
    half = np.diff(root)[:, None] / 2
    points = root[:-1, None] + half * (1 + np.array([-1, 1]) / np.sqrt(3))
    steps = (strip.derivative(xi[:, None, None], points**2) * 2j * points * half).sum(axis=2)
    outward = np.cumsum(steps[:, ::-1], axis=1)[:, ::-1]
    return axis[:, None] + np.pad(outward, ((0, 0), (0, 1)))


def _origin(strip: StripMap, xi: Floats) -> float:
    """Return the x at which the integration puts the wall's first vertex."""
    first = _grid_lines(strip, np.array([xi[0], 0.0]), RADIUS * np.linspace(0, 1, 60) ** 4)
    return float(first[1, 0].real)


def _onto_wall(strip: StripMap, wall: Points, xi: Floats, ends: Points) -> Points:
    """Project the grid lines' ends, which lie on the wall's polygon, onto the true wall."""
    line = np.concatenate([[ends[0].real - 1 + 0.5j], wall, [ends[-1].real + 1 + 0.5j]])
    start, step = line[:-1], np.diff(line)

    def on_wall(block: slice) -> Points:
        points = ends[block, None]
        nearest = start + np.clip(((points - start) / step).real, 0, 1) * step
        return nearest[np.arange(len(points)), np.abs(nearest - points).argmin(axis=1)]

    feet: Points = in_blocks(on_wall, len(ends), len(step))
    sharp = np.abs(strip.turns) > CORNER_ANGLE
    feet[np.abs(xi[:, None] - strip.prevertices[sharp]).argmin(axis=0)] = strip.vertices[sharp]
    return feet


def _rows(line: Points, standoff: float, samples: Floats, depths: Floats) -> Points:
    """Place nodes along a grid line, spaced as the map spaces them a little way off the wall.

    On the wall itself the map would crush the first cell at a sharp edge and swell it at a foot.
    """
    length = np.concatenate([[0], np.cumsum(np.abs(np.diff(line)))])
    softened = np.hypot(depths, standoff * (1 - depths / RADIUS))
    stretch = np.interp(softened, samples[1:], length[1:] / samples[1:])
    return np.interp(depths * stretch, length, line)
