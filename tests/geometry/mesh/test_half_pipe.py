"""The half pipe's mesh against the definitions of offset and unevenness."""

from dataclasses import replace

import numpy as np
import pytest

from beadloss.cases.case import Case
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import grid_nodes
from beadloss.geometry.mesh.half_pipe import half_pipe
from beadloss.geometry.mesh.revolved import from_cell_order, to_cell_order
from beadloss.geometry.mesh.wedge import wedge

BEAD = Bead(0.86, 0.19, 0.1)
SHAPES = [
    BEAD,
    Bead(0.98, 0.06, 1),
    Bead(0.7, 0.1, 0),
    Bead(0.8, 0.2, 0.5, "double-lobe", lobe_height_ratio=1.4),
    Bead(0.8, 0.2, shape="trace", trace=((0, 0), (0.02, 0.08), (0.12, 0.1), (0.2, 0))),
    replace(BEAD, d_star_ratio=0.97),
    replace(BEAD, residual_height=0.01),
    replace(BEAD, second_joint=0.6, joint_count=3),
]


def meshed(bead, sectors=12, **changes):
    nodes = grid_nodes(bead, Case(bead, 1e6).domain("coarse"))
    return nodes, half_pipe(nodes, replace(bead, **changes), sectors, 2.0)


@pytest.mark.parametrize("sectors", [4, 12])
def test_an_aligned_sector_has_the_section_and_so_the_friction_of_the_wedge(sectors):
    nodes, grid = meshed(BEAD, sectors)
    assert np.abs(grid.sections() - wedge(nodes, 2.0).sections()).max() < 1e-14


def test_the_downstream_pipe_is_moved_and_the_bead_keeps_its_height():
    nodes, grid = meshed(BEAD, offset_ratio=0.03)
    x, across = nodes[:, 0].real, grid.points()[:, [0, -1], 0, 1]
    middle = across.mean(axis=1)
    assert middle[x <= 0] == pytest.approx(0, abs=1e-12)
    assert middle[x >= BEAD.b_ratio] == pytest.approx(0.03)
    assert np.interp(BEAD.b_ratio / 4, x, middle) == pytest.approx(0.03 * 5 / 32, rel=0.02)
    assert np.ptp(across, axis=1) == pytest.approx(2 * nodes[:, 0].imag, rel=0.01)


@pytest.mark.parametrize("unevenness", [0.44, -0.2])
def test_an_uneven_bead_is_as_high_as_its_definition_says(unevenness):
    nodes, grid = meshed(BEAD, 96, unevenness=unevenness)
    _, y, z = grid.points()[:, :, 0].T
    radius, crest = np.hypot(y, z), nodes[:, 0].imag.argmin()
    height = BEAD.height * (1 + unevenness * np.cos(np.arctan2(z, y)[:, crest]))
    assert radius[:, 0] - radius[:, crest] == pytest.approx(height, abs=0.01 * BEAD.height)
    plain = nodes[:, 0].imag > 0.5 - 1e-12
    assert np.ptp(radius[:, plain]) < 1e-10


@pytest.mark.parametrize("bead", SHAPES)
@pytest.mark.parametrize("unevenness", [-0.5, 0.5])
def test_no_cell_is_folded_and_no_wall_face_is_warped(bead, unevenness):
    _, grid = meshed(bead, offset_ratio=0.03, unevenness=unevenness)
    at = grid.sections()
    rising, falling = at[1:, :, 1:] - at[:-1, :, :-1], at[1:, :, :-1] - at[:-1, :, 1:]
    assert ((rising.conj() * falling).imag > 0).all()
    wall = grid.points()[:, :, 0]
    edges = np.diff(wall, axis=1)
    assert np.abs(np.cross(edges[1:], edges[:-1])).max() < 1e-14


def test_cells_and_values_are_in_one_order():
    _, grid = meshed(BEAD, 4, offset_ratio=0.03)
    points, hexahedra, prisms = grid.cells()
    at = grid.sections()
    x = (at[1:, :, 1:] + at[1:, :, :-1] + at[:-1, :, 1:] + at[:-1, :, :-1]).real / 4
    listed = to_cell_order(x, sectors=True)
    assert listed[: len(hexahedra)] == pytest.approx(points[hexahedra, 0].mean(axis=1))
    assert listed[len(hexahedra) :] == pytest.approx(points[prisms, 0].mean(axis=1), abs=0.01)
    assert (from_cell_order(listed, *grid.shape[:2]) == x).all()
