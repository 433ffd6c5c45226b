"""Does the 90 % interval hold what it claims, and cover choices that it was not fitted to?"""

import math
from dataclasses import replace
from statistics import geometric_mean

import numpy as np
import pytest

from beadloss import SizeRequest, table, zeta
from beadloss.analysis.bead_rule import measured_beads, width_band
from beadloss.analysis.correlation.surface import orifice_analogy
from beadloss.analysis.measured import published_joints
from beadloss.analysis.uncertainty.extrapolation import calibration_departures, rival_rules
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.points import JointArrays
from check_intervals import POPULATIONS, coverage, leave_sizes_out

JOINTS = published_joints()


def test_left_out_sizes_lie_inside_their_intervals_and_wall_and_bead_together_predict_best():
    checked, squares = leave_sizes_out(JOINTS), {}
    assert len(checked) == 9
    for basis in ("from_wall", "from_bead", "from_both"):
        found = [(getattr(each, basis), each.joint.zeta) for each in checked]
        assert sum(joint.low <= measured <= joint.high for joint, measured in found) >= 8
        squares[basis] = sum(math.log(joint.zeta / measured) ** 2 for joint, measured in found)
    assert min(squares, key=squares.get) == "from_both"


def test_nothing_of_a_left_out_size_reaches_its_own_prediction():
    changed = [replace(j, zeta=3 * j.zeta, d0_mm=j.d0_mm - 2, b_mm=9) for j in JOINTS[:2]]
    before, after = leave_sizes_out(JOINTS), leave_sizes_out(changed + JOINTS[2:])
    assert after[0].from_wall.zeta == before[0].from_wall.zeta
    assert after[0].from_wall.variances == before[0].from_wall.variances
    assert after[2].from_wall.high != pytest.approx(before[2].from_wall.high, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Like the published joints", "Bead given, and misread"])
def test_synthetic_populations_are_covered_as_claimed(name):
    shares = coverage(POPULATIONS[name], trials=30)
    assert len(shares) == 4
    assert all(0.84 <= share <= 0.985 for share in shares.values()), shares


def test_extrapolation_grows_with_size_and_reproduces_the_rivals_that_set_its_rates():
    rows = table(SizeRequest(sdr=[11, 17], od_mm=[160, 315, 630, 900]))
    d0, b, re, bore, wall, ours = np.array(
        [(r.d0_ratio, r.b_ratio, r.re, r.d_mm, r.wall_mm, r.zeta) for r in rows]
    ).T
    by_rule, by_calibration = (
        np.array([row.budget[f"extrapolated_{part}"] for row in rows])
        for part in ("bead", "calibration")
    )
    for part in (by_rule, by_calibration):
        assert (np.diff(part.reshape(2, -1)) > 0).all()
    for rule in rival_rules(JOINTS):
        height, width = rule(wall)
        apart = np.abs(np.log(zeta(1 - 2 * height / bore, width / bore, re).zeta / ours))
        assert (apart < np.hypot(by_rule, by_calibration)).all()
        # Just beyond the measured walls, the rules still differ mainly as they do within them.
        assert (apart < by_rule)[wall > 18].all()
    correlation = error_model().correlation
    rounding = correlation.measured.rounding
    rivals = calibration_departures(
        correlation.surface, rounding, JOINTS, JointArrays.of(d0, b, re)
    )
    assert (np.abs(rivals) < by_calibration).all()


def large_pipes():
    """Eight sizes beyond the measured walls, and the 90 % half-width that extrapolation adds."""
    rows = table(SizeRequest(sdr=[11, 17], od_mm=[160, 315, 630, 900]))
    parts = [[v for k, v in row.budget.items() if k.startswith("extrapolated")] for row in rows]
    columns = np.array([(r.d0_ratio, r.b_ratio, r.re, r.d_mm, r.wall_mm, r.zeta) for r in rows]).T
    return *columns, np.linalg.norm(parts, axis=1)


@pytest.mark.parametrize(
    ("growth", "covered"),
    [
        pytest.param(lambda wall: np.interp(wall, *width_band().T[[0, 1]]), 8, id="least width"),
        pytest.param(lambda wall: np.interp(wall, *width_band().T[[0, 2]]), 8, id="greatest width"),
        pytest.param(np.sqrt, 8, id="square root of the wall"),
        # docs/interval-checks.md states this limit.
        pytest.param(lambda wall: wall, 0, id="proportional to the wall"),
    ],
)
def test_extrapolation_against_bead_rules_that_it_was_not_fitted_to(growth, covered):
    _, _, re, bore, wall, ours, half_width = large_pipes()
    walls, *sizes = measured_beads(JOINTS)
    height, width = (geometric_mean(each / growth(walls)) * growth(wall) for each in sizes)
    rival = zeta(1 - 2 * height / bore, width / bore, re).zeta
    assert (np.abs(np.log(rival / ours)) < half_width).sum() == covered


@pytest.mark.parametrize(
    ("law", "covered"),
    [
        pytest.param(orifice_analogy, 8, id="thin orifice"),
        # docs/interval-checks.md states this miss.
        pytest.param(lambda d0_ratio: (d0_ratio**-2 - 1) ** 2, 2, id="Borda-Carnot"),
    ],
)
def test_extrapolation_against_loss_laws_that_it_was_not_fitted_to(law, covered):
    d0, *_, ours, half_width = large_pipes()
    scale = np.median([joint.zeta / law(joint.d0_ratio) for joint in JOINTS])
    assert (np.abs(np.log(scale * law(d0) / ours)) < half_width).sum() == covered


def test_a_measured_size_has_no_extrapolation_and_its_parts_add_in_quadrature():
    (row,) = table(SizeRequest(od_mm=63))
    assert not any(part for name, part in row.budget.items() if name.startswith("extrapolated"))
    assert math.hypot(*row.budget.values()) == pytest.approx(math.log(row.high / row.zeta))


@pytest.mark.parametrize("rounding", [0, 0.5, 1])
def test_plain_cfd_states_its_own_errors(rounding):
    found = [zeta(j.d0_ratio, j.b_ratio, j.re, rounding) for j in JOINTS]
    pairs = list(zip(found, (joint.zeta for joint in JOINTS), strict=True))
    assert found[0].typical_error == pytest.approx(
        np.median([abs(f.zeta / z - 1) for f, z in pairs])
    )
    assert found[0].typical_error > 0.3 > zeta(0.85, 0.15, 1e5).typical_error
    assert sum(f.low <= z <= f.high for f, z in pairs) >= 8
