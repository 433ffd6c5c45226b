import math
from dataclasses import replace

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beadloss.cases.case import Case
from beadloss.errors import InputError, ToolError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import grid_nodes
from beadloss.geometry.mesh.revolved import from_cell_order, to_cell_order
from beadloss.geometry.mesh.wedge import check_grid, write_meshes
from beadloss.geometry.profile import displaced_volume, outline

seeded = settings(max_examples=25, derandomize=True, database=None, deadline=None)


@st.composite
def envelope_cases(draw):
    height = draw(st.floats(0.0075, 0.22))
    width = min(max(height / draw(st.floats(0.15, 1.5)), 0.015), 0.4)
    bead = Bead(1 - 2 * height, width, draw(st.floats(0, 1)))
    return Case(bead, 10 ** draw(st.floats(3.78, 6.7)))


def bead_volume(bead):
    """A ring less its two rounded corners, by Pappus's theorem."""
    h, b = bead.height, bead.b_ratio
    radius = bead.rounding * min(h, b / 2)
    spandrel = (1 - math.pi / 4) * radius**2
    centroid = 0.5 - h + radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    return 2 * math.pi * (b * h * (0.5 - h / 2) - 2 * spandrel * centroid)


def nodes_of(case, level="medium"):
    return grid_nodes(case.bead, case.domain(level))


@pytest.mark.slow
@seeded
@given(envelope_cases())
def test_gmsh_file_has_the_throat_width_and_volume_of_the_profile(tmp_path_factory, case):
    folder = tmp_path_factory.mktemp("mesh")
    write_meshes(case.bead, [case.domain("medium")], folder)
    mesh = meshio.read(folder / "medium.msh", "gmsh")
    tags = mesh.cell_data_dict["gmsh:physical"]["quad"]
    faces = mesh.cells_dict["quad"][tags == mesh.field_data["pipeWall"][0]]
    wall = mesh.points[np.unique(faces)]
    x, r = wall[:, 0], np.hypot(wall[:, 1], wall[:, 2])
    assert 0.5 - r.min() == pytest.approx(case.bead.height, rel=2e-3)
    assert np.ptp(x[r < 0.5 - 1e-9]) == pytest.approx(case.bead.b_ratio, rel=0.03)

    corners = mesh.points[mesh.cells_dict["quad"][tags == mesh.field_data["front"][0]]]
    cx, cr = corners[..., 0], np.hypot(corners[..., 1], corners[..., 2])
    nx, nr = np.roll(cx, -1, axis=1), np.roll(cr, -1, axis=1)
    fluid = np.abs((np.pi * (cr**2 + cr * nr + nr**2) / 3 * (nx - cx)).sum(axis=1)).sum()
    assert np.pi / 4 * np.ptp(x) - fluid == pytest.approx(bead_volume(case.bead), rel=0.02)


@pytest.mark.slow
@seeded
@given(envelope_cases())
def test_levels_halve_the_cells_of_one_mesh(case):
    coarse, medium, fine = (nodes_of(case, level) for level in ("coarse", "medium", "fine"))
    assert np.allclose(medium[::2, ::2], coarse, atol=1e-5)
    assert np.allclose(fine[::2, ::2], medium, atol=1e-5)


@pytest.mark.slow
@seeded
@given(
    envelope_cases(),
    st.sampled_from(["double-lobe", "default"]),
    st.floats(0.5, 2),
    st.floats(0.5, 2),
    st.floats(0, 0.6),
    st.sampled_from([{}, {"d_star_ratio": 0.99}, {"residual_height": 0.008}, {"second_joint": 1}]),
)
def test_real_shapes_mesh(case, shape, taller, wider, groove, option):
    lobes = {"lobe_height_ratio": taller, "lobe_width_ratio": wider, "groove_depth": groove}
    bead = replace(case.bead, shape=shape, **lobes, **option)
    nodes = nodes_of(replace(case, bead=bead))
    check_grid(nodes, bead)
    assert 0.5 - nodes[:, 0].imag.min() == pytest.approx(bead.height, rel=0.01)


def test_a_bead_has_the_rows_of_its_straight_pipe_at_the_inlet():
    case = Case(Bead(0.8, 0.2, 0.3), 1e5)
    plain = grid_nodes(Bead(1, 0), case.straight_pipe("medium").domain)
    assert np.allclose(nodes_of(case)[0].imag, plain[0].imag, rtol=0, atol=1e-7)


def test_two_joints_displace_twice_as_much_and_a_trim_less():
    bead = Bead(0.8, 0.2, 0.5)
    assert displaced_volume(outline(bead)) == pytest.approx(bead_volume(bead), rel=1e-4)
    double = outline(replace(bead, second_joint=3))
    assert displaced_volume(double) == pytest.approx(2 * bead_volume(bead), rel=1e-4)
    trimmed = outline(replace(bead, residual_height=0.02))
    assert displaced_volume(trimmed) == pytest.approx(bead_volume(Bead(0.96, 0.2)))


def test_the_check_notices_a_folded_cell_and_a_wrong_bead():
    case = Case(Bead(0.8, 0.2, 0.3), 1e5)
    nodes = nodes_of(case)
    with pytest.raises(ToolError, match="height is off"):
        check_grid(nodes, Bead(0.78, 0.2, 0.3))
    with pytest.raises(ToolError, match="volume is off"):
        check_grid(nodes, Bead(0.8, 0.22, 0.3))
    nodes[[40, 41]] = nodes[[41, 40]]
    with pytest.raises(ToolError, match="folded"):
        check_grid(nodes, case.bead)


def test_cell_order_goes_there_and_back():
    values = np.arange(60.0).reshape(5, 4, 3)
    assert np.array_equal(from_cell_order(to_cell_order(values), 5), values)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"d0_ratio": 1.1}, "smaller than the bore"),
        ({"d0_ratio": math.nan}, "d0/d must be"),
        ({"b_ratio": -0.1}, "b/d must be"),
        ({"rounding": 1.5}, "rounding must be"),
        ({"d_star_ratio": 0.7}, r"d\*/d must be"),
        ({"second_joint": 0.2}, "second_joint"),
    ],
)
def test_impossible_beads_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        Bead(**{"d0_ratio": 0.8, "b_ratio": 0.2} | values)
