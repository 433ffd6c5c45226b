import hashlib
from pathlib import Path

import numpy as np
import pytest
import shapely

from beadloss.cases.case import Case
from beadloss.errors import InputError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import grid_nodes
from beadloss.geometry.mesh.wedge import check_grid
from beadloss.geometry.profile import outline
from beadloss.geometry.trace.prepare import prepare_trace

BORE = 40.0
RAMP = [(0, 20), (6, 17), (8, 17), (8, 20)]


def traced(bead):
    wall = outline(bead) * BORE
    return np.column_stack([wall.real, wall.imag])


def meshes(trace):
    bead = Bead(trace.d0_ratio, trace.b_ratio, shape="trace", trace=trace.points)
    nodes = grid_nodes(bead, Case(bead, 1e5).domain("medium"))
    check_grid(nodes, bead)
    return nodes


@pytest.mark.parametrize("rounding", [0, 0.1, 1])
def test_a_clean_trace_of_the_default_profile_is_that_profile(rounding):
    points = traced(Bead(0.82, 0.15, rounding))
    trace = prepare_trace(points, BORE)
    ours = shapely.LineString([(BORE * x, BORE * (0.5 - y)) for x, y in trace.points])
    assert shapely.hausdorff_distance(ours, shapely.LineString(points), 0.1) < 0.002
    assert (trace.d0_ratio, trace.b_ratio) == pytest.approx((0.82, 0.15), abs=1e-4)


def test_order_offset_and_lead_in_do_not_matter_but_flow_direction_does():
    trace = prepare_trace(RAMP, BORE)
    assert prepare_trace(RAMP[::-1], BORE) == trace
    assert prepare_trace([(x + 50, r) for x, r in [(-9, 20), *RAMP, (30, 20)]], BORE) == trace
    mirrored = prepare_trace([(-x, r) for x, r in RAMP], BORE)
    assert prepare_trace(RAMP, BORE, reverse_flow=True) == mirrored != trace


@pytest.mark.parametrize("seed", range(4))
def test_scatter_is_smoothed_within_the_tolerance(seed):
    angle = np.linspace(np.pi, 0, 150)
    points = np.column_stack([4 * np.cos(angle), 20 - 4 * np.sin(angle)])
    points[1:-1] += np.random.RandomState(seed).normal(0, 0.012, (148, 2))
    trace = prepare_trace(points, BORE, tolerance_mm=0.06)
    assert 0 < trace.moved_mm <= 0.06
    x, y = BORE * np.array(trace.points).T
    assert np.abs(np.hypot(x - x[-1] / 2, y) - 4).max() < 0.06
    assert len(meshes(trace)) < 200


def test_the_pocket_under_an_overhang_is_filled_and_reported():
    # A circle of radius 2 whose centre stands 1 above the wall.
    angle = np.radians(np.linspace(210, -30, 200))
    trace = prepare_trace(np.column_stack([2 * np.cos(angle), 19 - 2 * np.sin(angle)]), BORE)
    section = 4 * (2 * np.pi / 3 + np.sqrt(3) / 4)
    assert trace.filled_share == pytest.approx((2 * np.pi + 4) / section - 1, abs=0.002)
    assert trace.b_ratio == pytest.approx(4 / BORE, rel=1e-3)
    meshes(trace)


def test_a_deep_slot_is_filled_enough_to_mesh():
    slot = [(0, 20), (0, 16), (3, 16), (3.1, 19.5), (3.2, 16), (6, 16), (6, 20)]
    trace = prepare_trace(slot, BORE)
    assert trace.filled_share > 0.01
    meshes(trace)


def test_corners_that_all_but_coincide_leave_no_sliver():
    nodes = meshes(prepare_trace([(0, 20), (0.01, 19.99), (0.01, 16), (6, 16), (6, 20)], BORE))
    steps = np.diff(nodes[:, -1].real)
    assert np.abs(np.log(steps[1:] / steps[:-1])).max() < 1


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(0, 20), (5, 16), (1, 16), (6, 20)], "crosses itself"),
        ([(0, 20), (0, 16), (5, 16), (5, 18)], "is open"),
        ([(0, 40), (0, 32), (5, 32), (5, 40)], "not a diameter"),
    ],
)
def test_broken_outlines_are_refused(points, message):
    with pytest.raises(InputError, match=message):
        prepare_trace(points, BORE)


def test_scatter_above_a_given_tolerance_is_refused():
    x = np.linspace(0, 8, 120)
    r = 20 - 3 * np.sin(np.pi * x / 8) + 0.15 * (-1) ** np.arange(120) * (x % 8 > 0)
    with pytest.raises(InputError, match="too rough"):
        prepare_trace(np.column_stack([x, r]), BORE, tolerance_mm=0.06)


@pytest.mark.parametrize(("reverse", "digest"), [(False, "9930e1cdaea0"), (True, "4d01496751f0")])
def test_the_example_keeps_the_points_that_its_stored_case_ids_rest_on(reverse, digest):
    path = Path(__file__).parents[3] / "examples/studies/synthetic_trace.csv"
    trace = prepare_trace(np.loadtxt(path, delimiter=",", skiprows=2), 50, reverse_flow=reverse)
    assert hashlib.sha256(repr(trace.points).encode()).hexdigest()[:12] == digest
    assert not trace.cleaned.warnings
