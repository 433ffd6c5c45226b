"""Evidence that is wrong, repeated or at odds is noticed. All of it is synthetic."""

import csv
import math
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import beadloss as bl
from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.records import read_welds
from beadloss.hydraulics.sizes import metric_size, metric_sizes
from check_evidence import POPULATIONS, campaigns, line_cells, sound_tables, wild_tables

TABLES = Path(__file__).with_name("odd_evidence")
EXPECTED = list(csv.DictReader((TABLES / "expected.csv").read_text("utf-8").splitlines()))
SIZES = [(63, 11), (160, 17), (315, 11), (900, 26)]
each_size = pytest.mark.parametrize(("od", "sdr"), SIZES)


def row(od, sdr, measured=None):
    return bl.table(bl.SizeRequest(od_mm=od, sdr=sdr), measured=measured)[0]


def line(od, sdr, measured=None, joints=400):
    pipe = bl.Segment(od_mm=od, sdr=sdr, length_m=20 * joints, joints=joints)
    flow = 2 * math.pi / 4 * pipe.size().d_mm ** 2 / 1e3
    return bl.pipeline(bl.Line(segments=[pipe]), flow, measured=measured)


def mean_zeta(found):
    """The lower limit, the value and the upper limit of the mean ζ of a line's joints."""
    scale = found.segments[0].zeta / found.joints_pa
    return [scale * pa for pa in (found.joints_low_pa, found.joints_pa, found.joints_high_pa)]


def ratio(found):
    return found.high / found.low


def beads(od, sdr, factors=(0.93, 1, 1.06), slip=lambda height, width: (height, width)):
    usual = row(od, sdr)
    sizes = (slip(each * usual.height_mm, usual.b_mm) for each in factors)
    return [{"od_mm": od, "sdr": sdr, "height_mm": h, "b_mm": b} for h, b in sizes]


def rig_tests(od, sdr, factors):
    usual = row(od, sdr)
    cells = {"od_mm": od, "sdr": sdr, "re": usual.re, "uncertainty": 0.05}
    return [cells | {"zeta": each * usual.zeta} for each in factors]


def line_tests(od, sdr, factors):
    usual = row(od, sdr)
    cells = {"od_mm": od, "sdr": sdr, "re": usual.re}
    return [cells | line_cells(each * usual.zeta_whole) for each in factors]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_each_table_gives_what_is_expected_of_it(command, case):
    shutil.copy(TABLES / case["file"], ".")
    done = command(f"{case['command'].removeprefix('beadloss ')} --json")
    if case["key"] == "refusal":
        assert (done.code, case["value"] in done.err) == (2, True)
        return
    answer = done.json[0] if isinstance(done.json, list) else done.json
    if case["key"] == "warning":
        (warning,) = answer["warnings"]
        assert re.search(case["value"], warning)
    else:
        assert (answer["measured_beads"], answer["warnings"]) == (int(case["value"]), [])


@each_size
@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda h, b: (h / 25.4, b / 25.4), "inches"),
        (lambda h, b: (h / 10, b / 10), "centimetres"),
        (lambda h, b: (h / 10, b), "decimal point"),
        (lambda h, b: (h, 10 * b), "decimal point"),
        (lambda h, b: (b, h), "swapped"),
        (lambda h, b: (0.27 * h, None), "bead-up"),
        (lambda h, b: (3 * h, 3 * b), "outer bead"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_slip_in_every_bead_is_named_and_moves_no_size(od, sdr, slip, cause):
    odd = beads(od, sdr, slip=slip)
    (warning,) = row(od, sdr, odd).warnings
    assert cause in warning
    assert "rows 1-3" in warning
    for size in ((od, sdr), (110, 11)):
        before, after = row(*size), row(*size, odd)
        assert (after.zeta, ratio(after)) == pytest.approx((before.zeta, ratio(before)), rel=0.15)


@pytest.mark.parametrize("sdr", [7.4, 11, 17, 26])
def test_a_bead_up_is_noticed_at_every_size(sdr):
    for size in metric_sizes(sdr)[3::2]:
        # The most that usual tables of fusion parameters ask for.
        bead_up = {"od_mm": size.od_mm, "sdr": sdr, "height_mm": min(0.5 + 0.1 * size.wall_mm, 6)}
        assert "bead-up" in row(size.od_mm, sdr, [bead_up]).warnings[0], size


def test_a_slip_in_most_of_a_long_log_leaves_the_sound_beads_their_weight():
    sound = beads(315, 11, [0.75, 0.8, 0.85] * 20)
    in_inches = beads(315, 11, [0.75, 0.8, 0.85] * 30, lambda h, b: (h / 25.4, b / 25.4))
    found = row(315, 11, sound + in_inches)
    assert "rows 61-150" in found.warnings[0]
    assert found.zeta == pytest.approx(row(315, 11, sound).zeta, rel=0.01)


def test_a_d0_that_was_read_over_the_outer_bead_is_refused_as_that():
    with pytest.raises(bl.InputError, match="outer bead"):
        row(110, 11, [{"od_mm": 110, "sdr": 11, "d0_mm": 119}])


@each_size
def test_unusual_beads_whose_tests_bear_them_out_count_in_full(od, sdr):
    usual, low = row(od, sdr), beads(od, sdr, [0.36, 0.4, 0.44])
    for each in low:
        bead = 1 - 2 * each["height_mm"] / usual.d_mm, usual.b_ratio, usual.re
        each |= {"zeta": bl.zeta(*bead).zeta, "re": usual.re}
    found = row(od, sdr, low)
    assert found.warnings == ()
    assert found.zeta == pytest.approx(low[1]["zeta"], rel=0.25)
    assert found.zeta < 0.3 * usual.zeta


def test_keep_all_counts_an_odd_row_in_full_and_still_names_it(tmp_path):
    path = tmp_path / "low.csv"
    pd.DataFrame(beads(315, 11, slip=lambda h, b: (0.27 * h, None))).to_csv(path, index=False)
    doubted, kept = (row(315, 11, bl.TableFile(path, keep_all=each)) for each in (False, True))
    assert "keep_all" in doubted.warnings[0]
    assert "counts in full" in kept.warnings[0]
    assert kept.zeta < 0.3 * doubted.zeta


@each_size
@pytest.mark.parametrize("tests", [rig_tests, line_tests])
def test_one_wild_test_in_five_is_named_and_changes_nothing(od, sdr, tests):
    *sound, wild = tests(od, sdr, [1.2, 1.25, 1.3, 1.35, 13])
    (warning,) = row(od, sdr, [*sound, wild]).warnings
    assert re.search(r"row 5: .* other tests .* decimal point", warning)
    for size in ((od, sdr), (110, 11)):
        without, found = row(*size, sound), row(*size, [*sound, wild])
        assert (found.zeta, found.high) == pytest.approx((without.zeta, without.high), rel=0.02)


@each_size
@pytest.mark.parametrize("factors", [(0.8, 1.5), (0.33, 3.3)])
def test_the_interval_spans_two_lines_that_disagree(od, sdr, factors):
    tested = line_tests(od, sdr, factors)
    found = line(od, sdr, tested)
    assert any("disagree" in warning for warning in found.warnings)
    low, value, high = mean_zeta(found)
    assert low < tested[0]["zeta"] < value < tested[1]["zeta"] < high
    assert ratio(row(110, 11, tested)) < 1.15 * ratio(row(110, 11))


def test_a_line_that_disagrees_with_rig_tests_or_with_an_upper_limit_is_named():
    (tested,) = line_tests(160, 17, [2.2])
    limit = line_tests(160, 17, [0.8])[0] | {"zeta_low": None}
    for other in (rig_tests(160, 17, [0.8, 0.9, 1]), [limit]):
        assert "disagree by more than their limits" in row(160, 17, [tested, *other]).warnings[0]
    assert row(160, 17, [*line_tests(160, 17, [0.6]), limit]).warnings == ()


def test_a_line_of_widely_scattered_welds_loses_their_mean_and_not_their_median():
    factors = [math.exp(0.12 * step) for step in range(-12, 13)]
    tested = rig_tests(160, 17, factors)
    weld, (low, value, high) = row(160, 17, tested), mean_zeta(line(160, 17, tested))
    assert "scatter" in weld.warnings[0]
    assert value == pytest.approx(weld.zeta_whole, rel=0.01)
    assert value > 1.2 * weld.zeta
    assert low < 0.95 * row(160, 17).zeta_whole * sum(factors) / len(factors) < high


FACTORS = st.one_of(st.floats(0.6, 1.6), st.floats(-4, 4).map(math.exp))
ROWS = st.tuples(st.sampled_from(["bead", "rig", "line", "limit"]), st.sampled_from(SIZES), FACTORS)


def drawn_row(kind, size, factor):
    if kind == "bead":
        return beads(*size, [min(factor, 3)])[0]
    (cells,) = (rig_tests if kind == "rig" else line_tests)(*size, [factor])
    return cells | ({"zeta_low": None} if kind == "limit" else {})


@pytest.mark.slow
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.lists(ROWS, min_size=1, max_size=9), st.randoms(use_true_random=False))
def test_zeta_is_inside_its_interval_whatever_the_evidence_and_its_order(drawn, random):
    rows = [drawn_row(*each) for each in drawn]
    size, usual = drawn[0][1], row(*drawn[0][1])

    def answers(measured):
        bead = bl.zeta(usual.d0_ratio, usual.b_ratio, usual.re, measured=measured)
        found = [(each.low, each.zeta, each.high) for each in (bead, row(*size, measured))]
        return found + [mean_zeta(line(*size, measured, joints)) for joints in (1, 5000)]

    found = answers(rows)
    assert all(0 < low < value < high < math.inf for low, value, high in found)
    for one, other in zip(found, answers(random.sample(rows, len(rows))), strict=True):
        assert one == pytest.approx(other, rel=1e-6)


@pytest.mark.slow
def test_sound_tables_are_seldom_warned_of_and_are_covered():
    shares = sound_tables(POPULATIONS["Like the published joints"], trials=60)
    assert shares["warned"] < 0.05
    assert 0.85 < shares["weld"] < 0.96
    assert shares["line"] > 0.82


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["beads", "rig", "lines"])
def test_with_one_wild_row_in_five_the_interval_still_covers(kind):
    # Beads cover only 85 %, too near the limit for a small sample to tell.
    shares = wild_tables(kind, trials=400 if kind == "beads" else 30)
    assert shares["named"] > 0.9
    assert min(shares["weld"], shares["line"]) >= 0.8
    assert shares["moved"] < 0.01


@pytest.mark.slow
def test_the_design_interval_covers_over_synthetic_campaigns():
    shares = campaigns(POPULATIONS["Like the published joints"], trials=40)
    assert all(0.84 < share < 0.97 for share in shares.values()), shares


def test_pooled_beads_tell_as_much_as_the_beads_one_by_one():
    rows, size = beads(630, 17, [0.7, 0.8, 1, 1.1, 1.35]), metric_size(630, 17)
    pooled, bead = row(630, 17, rows), bead_size(size.d_mm, size.wall_mm)
    apart = joint_loss(error_model(), size, bead, pooled.re, read_welds(rows))
    assert pooled.measured_beads == apart.measured_beads == 5
    assert (pooled.zeta, pooled.high) == pytest.approx((apart.zeta, apart.high), rel=0.005)


def test_too_many_tests_or_rows_are_refused(tmp_path):
    with pytest.raises(bl.InputError, match="the limit is 1,000"):
        row(160, 17, rig_tests(160, 17, [1 + step / 1e4 for step in range(1001)]))
    (path := tmp_path / "log.csv").write_text("od_mm,sdr,height_mm\n" + "160,17,5\n" * 100_001)
    with pytest.raises(bl.InputError, match="limit of 100,000 rows"):
        row(160, 17, path)
