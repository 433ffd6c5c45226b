"""The bead-size rule, and how its uncertainty reaches a table's interval."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from beadloss.analysis.measured import published_joints
from beadloss.analysis.sizes.beads import bead_rule, bead_size, fit_bead_rule
from beadloss.analysis.sizes.request import SizeRequest, read_beads, sized_beads
from beadloss.analysis.sizes.table import size_table
from beadloss.errors import InputError
from beadloss.hydraulics.sizes import IPS_SDR, SERIES
from beadloss.tables import table

SIZES = {"height": lambda j: (j.bore_mm - j.d0_mm) / 2, "width": lambda j: j.b_mm}


def synthetic(d0_ratio, b_ratio, re):
    """ζ = 10 (1 − d0/d)² / √(b/d), within a factor of 2."""
    zeta = 10 * (1 - d0_ratio) ** 2 / np.sqrt(b_ratio)
    return SimpleNamespace(
        zeta=zeta, low=zeta / 2, high=zeta * 2, outside_measured=False, outside_cfd=False
    )


def rows(**request):
    return size_table(sized_beads(SizeRequest(**request)), synthetic)


def test_the_rule_is_the_one_that_the_manual_states():
    rule = bead_rule()
    stated = [round(v, 2) for law in (rule.height, rule.width) for v in (law.factor, law.exponent)]
    assert stated == [1.24, 0.65, 2.99, 0.47]
    assert (rule.wall_min_mm, rule.wall_max_mm) == (2.9, 8.2)


@pytest.mark.parametrize("name", SIZES)
@pytest.mark.parametrize("wall", [2, 5, 50])
def test_the_spread_is_the_prediction_interval_of_the_regression(name, wall):
    joints = published_joints()
    design = np.array([[1, math.log(joint.wall_mm)] for joint in joints])
    beta, (squares,), *_ = np.linalg.lstsq(design, np.log([SIZES[name](j) for j in joints]))
    at = np.array([1, math.log(wall)])
    variance = squares / 7 * (1 + at @ np.linalg.inv(design.T @ design) @ at)
    law = getattr(bead_rule(), name)
    assert law.size_mm(wall) == pytest.approx(math.exp(at @ beta))
    assert math.log(law.spread(wall)) == pytest.approx(stats.t.ppf(0.95, 7) * math.sqrt(variance))


@pytest.mark.parametrize(
    ("name", "missed"), [("height", ["PP-DN25", "PE-DN32"]), ("width", ["PP-DN80"])]
)
def test_which_left_out_beads_fall_outside_the_spread(name, missed):
    joints, outside = published_joints(), []
    for joint in joints:
        law = getattr(fit_bead_rule([other for other in joints if other != joint]), name)
        error = math.log(SIZES[name](joint) / law.size_mm(joint.wall_mm))
        if abs(error) > math.log(law.spread(joint.wall_mm)):
            outside.append(joint.name)
    assert outside == missed


def test_only_an_estimated_bead_outside_the_measured_walls_is_flagged():
    flags = [bead_size(90, wall).outside_walls for wall in (2.8, 2.9, 8.2, 8.3)]
    assert flags == [True, False, False, True]
    assert bead_size(90, 10, height_mm=4).outside_walls
    assert not bead_size(90, 10, height_mm=4, b_mm=9).outside_walls


def test_the_spreads_widen_the_interval_in_quadrature():
    (ruled,) = rows(od_mm=63)
    (mixed,) = rows(od_mm=63, height_mm=ruled.height_mm)
    (known,) = rows(od_mm=63, height_mm=ruled.height_mm, b_mm=ruled.b_mm)
    height, width = (math.log(law.spread(5.8)) for law in (bead_rule().height, bead_rule().width))
    for row, origin, errors in (
        (known, "given", ()),
        (mixed, "mixed", (width / 2,)),
        (ruled, "rule", (width / 2, 2 * height)),
    ):
        factor = math.exp(math.hypot(math.log(2), *errors))
        assert (row.bead, row.zeta) == (origin, pytest.approx(known.zeta))
        assert (row.low, row.high) == pytest.approx((row.zeta / factor, row.zeta * factor))


def test_solved_cases_are_asked_only_about_their_own_beads():
    asked = []

    def solved(d0_ratio, b_ratio, re):
        asked.append(len(d0_ratio))
        return synthetic(d0_ratio, b_ratio, re)

    beads = sized_beads(SizeRequest(od_mm=[63, 110]))
    assert size_table(beads, solved, sensitivity=synthetic) == rows(od_mm=[63, 110])
    assert asked == [2]


def test_equivalent_length_is_in_smooth_pipe():
    (row,) = rows(od_mm=110, re=1e5)
    assert row.equivalent_length_m == pytest.approx(row.zeta * 0.09 / 0.0180, rel=1e-3)


def test_each_measured_joint_shows_beside_its_own_size_alone():
    everything = [row for m in ("PE", "PP") for row in rows(material=m, sdr=list(SERIES))]
    shown = [(r.measured_joint, r.measured_zeta, r.sdr) for r in everything if r.measured_joint]
    assert sorted(shown) == sorted((joint.name, joint.zeta, 11) for joint in published_joints())


def test_the_correlation_gives_every_standard_size_an_interval():
    requests = SizeRequest(sdr=list(SERIES)), SizeRequest(sdr=IPS_SDR, ips="all")
    for row in (row for request in requests for row in table(request)):
        assert 0 < row.low < row.zeta < row.high < math.inf
        assert row.extrapolated or 2.9 <= row.wall_mm <= 8.2


@settings(max_examples=40, derandomize=True, database=None, deadline=None)
@given(od=st.floats(20, 1200), sdr=st.sampled_from(list(SERIES)))
def test_not_knowing_the_bead_never_narrows_the_interval(od, sdr):
    (row,) = rows(od_mm=od, sdr=sdr)
    assert 0 < row.d0_ratio < 1
    assert row.low < row.zeta / 2 < 2 * row.zeta < row.high


@pytest.mark.parametrize(
    ("grade", "polymer"),
    [("pe", "PE"), ("HDPE", "PE"), ("PE 100-RC", "PE"), ("PE-HD", "PE"), ("PP-R", "PP")],
)
def test_a_grade_stands_for_its_polymer(grade, polymer):
    assert SizeRequest(material=grade).material == polymer


def test_beads_are_read_in_the_files_units(tmp_path):
    (tmp_path / "b.csv").write_text("IPS;Bead height [in];Bead width [in]\n4;0,2;0,5\n")
    (row,) = rows(ips=4, beads=read_beads(tmp_path / "b.csv"))
    assert (row.height_mm, row.b_mm) == pytest.approx((5.08, 12.7))


@pytest.mark.parametrize(
    ("beads", "words"),
    [
        ([{"od_mm": 110, "d0_mm": 80}], "cannot hold for both"),
        ([{"od_mm": 110, "height_mm": 3}, {"od_mm": 110, "height_mm": 4}], "2 of your beads"),
        ([{"od_mm": 110, "height_mm": 50}], "close a bore"),
    ],
)
def test_ambiguous_or_impossible_beads_are_refused(beads, words):
    with pytest.raises(InputError, match=words):
        rows(od_mm=110, sdr=[11, 17], beads=beads)
