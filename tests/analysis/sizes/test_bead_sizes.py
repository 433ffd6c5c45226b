"""The bead-size rule, and the table of sizes that follows from it."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

from beadloss import InputError, SizeRequest, table, zeta
from beadloss.analysis.bead_rule import band_middle, bead_rule, bead_size, width_band
from beadloss.analysis.measured import published_joints
from beadloss.analysis.sizes.own_beads import read_beads
from beadloss.hydraulics.sizes import IPS_SDR, SERIES


def rows(**request):
    return table(SizeRequest(**request))


def test_the_rule_is_the_one_that_the_manual_states():
    manual = (Path(__file__).parents[3] / "docs" / "look-up.md").read_text("utf-8")
    stated = re.search(r"ln b = (\S+) \+ (\S+) ln e \+ (\S+) \(ln e\)² +h = (\S+) b", manual)
    constant, linear, square, share = map(float, stated.groups())
    walls = np.geomspace(2, 110, 9)
    x = np.log(walls)
    height, width = bead_rule().sizes_mm(walls)
    assert width == pytest.approx(np.exp(constant + linear * x + square * x**2), rel=0.003)
    assert height == pytest.approx(share * width, rel=0.001)
    assert bead_rule().walls_mm == (2.9, 8.2)


def test_the_smoothed_middle_lies_in_the_band_at_every_wall():
    wall, least, greatest = width_band().T
    assert len(wall) == 27
    assert ((least < band_middle(wall)) & (band_middle(wall) < greatest)).all()


@pytest.mark.parametrize("sdr", [7.4, 11, 17, 26])
def test_zeta_falls_with_size_and_has_no_steps(sdr):
    standard = rows(sdr=sdr)
    assert (np.diff([row.zeta for row in standard]) < 0).all()
    x, y = np.log([(row.od_mm, row.zeta) for row in standard if row.od_mm >= 110]).T
    between = y[:-2] + (y[2:] - y[:-2]) * (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    # What is left is the standard's own rounding of the wall to 0.1 mm.
    assert np.abs(y[1:-1] - between).max() < 0.015


def test_a_row_has_the_zeta_of_its_own_bead():
    (row,) = rows(od_mm=315)
    assert row.zeta == pytest.approx(zeta(row.d0_ratio, row.b_ratio, row.re).zeta)
    (given,) = rows(od_mm=315, height_mm=row.height_mm, b_mm=row.b_mm)
    assert (row.bead, given.bead) == ("rule", "given")
    assert given.high == pytest.approx(zeta(row.d0_ratio, row.b_ratio, row.re).high)


def test_only_an_estimated_bead_outside_the_measured_walls_is_flagged():
    flags = [bead_size(90, wall).outside_walls for wall in (2.8, 2.9, 8.2, 8.3)]
    assert flags == [True, False, False, True]
    assert bead_size(90, 10, height_mm=4).outside_walls
    assert not bead_size(90, 10, height_mm=4, b_mm=9).outside_walls


def test_equivalent_length_is_in_smooth_pipe():
    (row,) = rows(od_mm=110, re=1e5)
    assert row.equivalent_length_m == pytest.approx(row.zeta * 0.09 / 0.0180, rel=1e-3)


@pytest.mark.slow
def test_each_measured_joint_shows_beside_its_own_size_alone():
    everything = [row for m in ("PE", "PP") for row in rows(material=m, sdr=list(SERIES))]
    shown = [(r.measured_joint, r.measured_zeta, r.sdr) for r in everything if r.measured_joint]
    assert sorted(shown) == sorted((joint.name, joint.zeta, 11) for joint in published_joints())


@pytest.mark.slow
def test_the_correlation_gives_every_standard_size_an_interval():
    requests = SizeRequest(sdr=list(SERIES)), SizeRequest(sdr=IPS_SDR, ips="all", dips="all")
    for row in (row for request in requests for row in table(request)):
        assert 0 < row.low < row.zeta < row.high < math.inf
        assert row.extrapolated or 2.9 <= row.wall_mm <= 8.2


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
