"""The quantities behind the pictures of a case."""

import numpy as np
import pytest

from beadloss.analysis.results.folder import read_results
from beadloss.cases.case import Case
from beadloss.cases.solved import read_solved
from beadloss.geometry.bead import Bead
from beadloss.report.figures.case.bead import friction_line
from beadloss.report.figures.case.flow import windows
from beadloss.report.figures.case.flow_field import flow_field, sector_flow

NODES = np.linspace(-1, 9, 101)[:, None] + 1j * np.linspace(0.5, 0, 201)
CENTRES = (NODES[1:, 1:] + NODES[:-1, :-1]) / 2


def flow_of(velocity):
    return flow_field(NODES, velocity + 0j, np.zeros(CENTRES.shape))


def test_the_stream_function_of_poiseuille_flow():
    flow = flow_of(2 * (1 - 4 * CENTRES.imag**2))
    assert flow.stream == pytest.approx((1 - 4 * flow.points.imag**2) ** 2, abs=1e-4)
    assert flow.reattachment(0) is None


def test_two_joints_far_apart_each_get_a_view_of_their_own_bubble():
    x = CENTRES.real
    flow = flow_of(np.where(CENTRES.imag > 0.49, np.abs(x % 5 - 0.5) - 0.4, 1))
    assert (flow.reattachment(0.1, 5), flow.reattachment(5.1)) == pytest.approx((0.9, 5.9))
    first, second = windows(Bead(0.85, 0.1, second_joint=5), flow)
    assert first.start < 0 < 0.9 < first.end < second.start < 5 < 5.9 < second.end


@pytest.mark.parametrize("second_joint", [None, 3])
def test_friction_alone_gives_no_zeta(second_joint):
    case = Case(Bead(0.85, 0.1, second_joint=second_joint), 1e5)
    x, cp = friction_line(case, 0.02)
    assert case.zeta(x, cp / 2, 0.02) == pytest.approx(0, abs=1e-12)


@pytest.mark.cfd
def test_the_pictures_agree_with_the_results_of_a_real_case(solved_study):
    results = read_results(solved_study)
    result = next(iter(results.cases.values()))
    case, folder = Case.from_inputs(result.inputs), results.case_folder(result.id)
    flow = sector_flow(read_solved(folder, case))
    at_tap = np.interp(case.taps[1], flow.points[:, 0].real, flow.cp[:, 0])
    step = friction_line(case, result.friction_factor)[1][-1] - at_tap
    assert step == pytest.approx(result.zeta, rel=1e-3)
    assert flow.stream.min() < 0
    assert 3 < (flow.reattachment(case.bead.span) - case.bead.span) / case.bead.height < 20
