"""Real OpenFOAM, called in this process. With no solver these fail; they do not skip."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from fluids.friction import Prandtl_von_Karman_Nikuradse

from beadloss.analysis.validation.verification import iso_5167_zeta
from beadloss.cases import solve as solving
from beadloss.cases.case import Case
from beadloss.cases.diagnostics import solution_figures
from beadloss.cases.forces import wall_forces, zeta_parts
from beadloss.cases.kinds import Wedge
from beadloss.cases.numerics import ATTEMPTS
from beadloss.cases.openfoam.install import scratch_folder
from beadloss.cases.openfoam.layout import FOAM_NAME, SOLVER_LOG_NAME
from beadloss.cases.solved import read_solved
from beadloss.cases.straight import solve_straight_pipe
from beadloss.cases.taps import read_taps
from beadloss.errors import ToolError
from beadloss.geometry.bead import PLAIN_PIPE, Bead
from beadloss.geometry.mesh.wedge import write_meshes
from beadloss.geometry.profile import outline
from beadloss.geometry.trace.prepare import prepare_trace

pytestmark = [pytest.mark.cfd, pytest.mark.xdist_group("real solver")]

BEAD = Case(Bead(0.82, 0.15, 0.1), 3e4, "coarse")
straight_pipe = cache(solve_straight_pipe)


def solved(case):
    flows = {level: straight_pipe(case.straight_pipe(level)) for level in case.levels}
    with scratch_folder() as folder:
        write_meshes(case.bead, [case.domain(level) for level in case.levels], folder)
        solving.prepare(case, folder, folder)
        attempts, own = solving.solve(case, flows, folder), folder / case.level
        figures = solution_figures(case, attempts, own)
        (own / FOAM_NAME).touch()
        figures["log"] = (own / SOLVER_LOG_NAME).read_text("utf-8")
        reading = read_taps(own, case, flows[case.level].friction_factor)
        fields = read_solved(own, case)
    figures["parts"] = zeta_parts(fields, wall_forces(fields), flows[case.level].friction_factor)
    figures["fields"] = fields
    return figures | vars(reading) | {"watched": attempts[-1].final.history[-1].value}


@pytest.fixture(scope="module")
def single():
    return solved(BEAD)


def test_laminar_flow_is_poiseuilles():
    pipe = Case(PLAIN_PIPE, 500, model="laminar")
    flow = straight_pipe(pipe.straight_pipe("medium"))
    assert flow.friction_factor == pytest.approx(64 / 500, rel=0.01)
    assert flow.rows["U"][-1, 0] == pytest.approx(2, rel=0.01)
    assert abs(solved(pipe)["zeta"]) < 0.005


def test_turbulent_friction_is_prandtls_and_no_bead_loses_nothing():
    pipe = Case(PLAIN_PIPE, 1e5)
    flow = straight_pipe(pipe.straight_pipe("medium"))
    assert flow.friction_factor == pytest.approx(Prandtl_von_Karman_Nikuradse(1e5), rel=0.05)
    figures = solved(pipe)
    assert abs(figures["zeta"]) < 0.005
    assert figures["y_plus_pipe"] == pytest.approx(0.12, rel=0.15)


def test_an_orifice_loses_what_iso_5167_says():
    zeta = solved(Case(Bead(0.6, 0.02), 1e5))["zeta"]
    assert zeta == pytest.approx(iso_5167_zeta(0.6, 1e5), rel=0.1)


def test_pyvista_reads_the_zeta_that_stopped_the_run(single):
    assert single["zeta"] == pytest.approx(single["watched"], rel=1e-4)
    assert single["converged"]
    assert single["mass_imbalance"] < 1e-4


@pytest.mark.parametrize(
    "case",
    [
        pytest.param(Case(Bead(0.96, 0.02, 0), 1e5, "coarse"), id="low and sharp"),
        pytest.param(Case(Bead(0.82, 0.15, 1), 3e4, "coarse"), id="high and round"),
        pytest.param(
            Case(Bead(0.82, 0.15, 0), 1e5, "coarse", "realizable-ke"), id="wall functions"
        ),
    ],
)
def test_the_parts_add_up_to_zeta_and_the_wake_saves_friction(case):
    figures = solved(case)
    parts = figures["parts"]
    assert sum(parts.values()) == pytest.approx(figures["zeta"], rel=0.02)
    assert parts["zeta_friction"] < -0.02 * parts["zeta_form"] < 0


def test_the_wall_ahead_of_a_bead_has_the_shear_of_developed_flow(single):
    friction_factor = straight_pipe(BEAD.straight_pipe("coarse")).friction_factor
    assert single["fields"].wall_shear[2, 0] == pytest.approx(friction_factor / 8, rel=0.01)


def test_omega_is_still_solved_below_the_usual_tolerance(single):
    solves = re.findall(r"omega, Initial residual = ([^,]+),.*No Iterations (\d+)", single["log"])
    assert float(solves[-1][0]) < 1e-5
    assert all(int(sweeps) for _, sweeps in solves)


def test_the_lowest_pressure_is_below_bernoullis_in_the_throat(single):
    assert -10 < single["lowest_cp"] < 1 - 1 / 0.82**4


def test_a_trace_of_the_default_profile_has_its_zeta(single):
    wall = 40 * outline(BEAD.bead)
    trace = prepare_trace(np.column_stack([wall.real, wall.imag]), 40)
    bead = Bead(trace.d0_ratio, trace.b_ratio, shape="trace", trace=trace.points)
    assert solved(replace(BEAD, bead=bead))["zeta"] == pytest.approx(single["zeta"], rel=0.02)


def test_a_deep_groove_between_unequal_lobes_passes_checkmesh():
    lobes = {"lobe_height_ratio": 1.408, "lobe_width_ratio": 1.123, "groove_depth": 0.538}
    case = Case(Bead(0.777, 0.153, 0.51, "double-lobe", **lobes), 3e4)
    with scratch_folder() as folder:
        write_meshes(case.bead, [case.domain(level) for level in case.levels], folder)
        assert solving.prepare(case, folder, folder).skewness < 4


def test_far_joints_add_up_and_close_ones_shelter_each_other(single):
    far, close = (solved(replace(BEAD, bead=replace(BEAD.bead, second_joint=s))) for s in (50, 1))
    assert far["zeta"] == pytest.approx(2 * single["zeta"], rel=0.03)
    assert single["zeta"] < close["zeta"] < 0.8 * far["zeta"]


def test_k_epsilon_has_its_wall_cell_in_the_log_layer_and_agrees_on_a_sharp_plate():
    figures = solved(Case(Bead(0.6, 0.02), 1e5, model="realizable-ke"))
    assert 25 < figures["y_plus_pipe"] < 45
    assert figures["zeta"] == pytest.approx(iso_5167_zeta(0.6, 1e5), rel=0.2)


def test_a_diverging_run_is_retried_gently_to_the_same_zeta(single, monkeypatch):
    reckless = replace(ATTEMPTS[0], pressure_relaxation=5.0)
    monkeypatch.setattr(Wedge, "attempts", (reckless, ATTEMPTS[1]))
    figures = solved(BEAD)
    assert [attempt["ending"] for attempt in figures["attempts"]] == ["diverged", "settled"]
    assert figures["numerics"] == "gentle"
    assert figures["zeta"] == pytest.approx(single["zeta"], rel=0.005)
    monkeypatch.setattr(Wedge, "attempts", (reckless,))
    with pytest.raises(ToolError, match="diverged"):
        solved(BEAD)


def test_a_run_that_has_not_settled_says_how_far_it_swings(monkeypatch):
    monkeypatch.setattr(Wedge, "attempts", (replace(ATTEMPTS[0], max_iterations=70),))
    figures = solved(BEAD)
    assert not figures["converged"]
    assert figures["swing"] > 0.01
    assert f"swings by {100 * figures['swing']:.2g} %" in figures["cause"]
