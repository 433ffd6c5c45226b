"""Measured beads and tested lines in the table of welds. All of them are synthetic."""

import math
import shutil
from pathlib import Path

import pytest

from beadloss import InputError, Line, Segment, SizeRequest, pipeline, table
from beadloss.analysis.uncertainty.records import read_welds

LINE_COLUMNS = "od_mm,sdr,zeta,zeta_low,zeta_high,line_joints"
TEST = "pipeline trunk_main.yaml --test commissioning.csv"

pytestmark = pytest.mark.usefixtures("command")


def welds(*lines):
    Path("welds.csv").write_text("\n".join(lines) + "\n")
    return "welds.csv"


def row(measured=None, od_mm=630, sdr=17, **bead):
    return table(SizeRequest(od_mm=od_mm, sdr=sdr, **bead), measured=measured)[0]


def with_beads(*factors, od_mm=630):
    height = row(od_mm=od_mm).height_mm
    lines = [f"{od_mm},17,{factor * height:.2f}" for factor in factors]
    return row(welds("od_mm,sdr,height_mm", *lines), od_mm)


def next_line(measured=None):
    """The mean ζ of 100 joints of OD 630 SDR 17: its lower limit, its value and its upper limit."""
    pipe = Segment(od_mm=630, sdr=17, length_m=1212, joints=100)
    found = pipeline(Line(segments=[pipe]), 480, measured=measured)
    scale = found.segments[0].zeta / found.joints_pa
    return [scale * pa for pa in (found.joints_low_pa, found.joints_pa, found.joints_high_pa)]


def ratio(found):
    return found.high / found.low


def test_three_beads_narrow_a_large_pipes_interval_by_a_fifth():
    before, one, three = row(), with_beads(1), with_beads(0.97, 1, 1.03)
    assert ratio(three) < ratio(one) < ratio(before)
    assert ratio(three) < 0.8 * ratio(before)
    assert three.budget["extrapolated_bead"] < 0.5 * before.budget["extrapolated_bead"]
    assert (three.measured_beads, three.tested_welds) == (3, 0)


@pytest.mark.parametrize("od_mm", [63, 630])
def test_a_measured_bead_is_weighed_with_the_rule_and_several_count_for_more(od_mm):
    before = row(od_mm=od_mm)
    this_very_bead = row(od_mm=od_mm, height_mm=1.3 * before.height_mm)
    one, three = (with_beads(*[1.3] * count, od_mm=od_mm) for count in (1, 3))
    assert 1.1 * before.zeta < one.zeta < three.zeta < 0.9 * this_very_bead.zeta


def test_beads_that_scatter_narrow_less():
    assert ratio(with_beads(0.6, 1, 1.6)) > 1.05 * ratio(with_beads(0.97, 1, 1.03))


def test_beads_say_nothing_of_the_calibration_nor_of_a_given_bead():
    before, after = row(), with_beads(1.3, 1.3, 1.3)
    assert after.budget["extrapolated_turbulence"] == pytest.approx(
        before.budget["extrapolated_turbulence"], rel=0.01
    )
    trimmed, told = (row(measured, height_mm=3) for measured in (None, "welds.csv"))
    assert (told.zeta, told.high) == pytest.approx((trimmed.zeta, trimmed.high))


@pytest.mark.parametrize(
    "lines",
    [
        ("od_mm,sdr,height_mm", "630,SDR 17,14"),
        ("od_mm,wall_mm,h [in]", "630,37.4,0.55118"),
        ("d_mm,d0_mm,zeta", "555.2,527.2,"),
    ],
)
def test_a_bead_may_be_written_in_several_ways(lines):
    plain = row(welds("od_mm,sdr,height_mm", "630,17,14"))
    assert row(welds(*lines)).zeta == pytest.approx(plain.zeta, rel=1e-3)


def test_a_size_and_a_zeta_will_do():
    before = row()
    bead = f"{before.d_mm - 2 * before.height_mm},{before.b_mm}"
    whole = row(welds("d_mm,d0_mm,b_mm,zeta,re", f"555.2,{bead},0.1,{before.re}"))
    short = row(welds("od_mm,sdr,zeta", "630,17,0.1"))
    assert (short.zeta, short.high) == pytest.approx((whole.zeta, whole.high), rel=0.02)
    assert any("no Re" in note for note in short.assumptions)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("od_mm,height_mm", "630,14"), "size is not complete"),
        (("od_mm,sdr,height_mm", "63,17,30"), "Check its unit"),
        (("d_mm,d0_mm,height_mm", "555,540,14"), "Keep the one that was measured"),
        (("d_mm,d0_mm,b_mm,zetta,re", "555,530,20,0.1,1e6"), "no column for zeta"),
        ((LINE_COLUMNS, "630,17,0.1,0.12,0.14,100"), "must lie between"),
        ((LINE_COLUMNS, "630,17,0.1,0.08,0.12,2.5"), "whole number"),
        ((LINE_COLUMNS, "630,17,,,0.12,"), "Give its line_joints"),
    ],
)
def test_a_row_that_could_be_misread_is_refused(lines, message):
    with pytest.raises(InputError, match=message):
        row(welds(*lines))


def test_an_exact_test_of_many_welds_gives_the_mean_of_the_next_line():
    low, _, high = next_line(welds(LINE_COLUMNS, "630,17,0.08,0.0799,0.0801,2000"))
    assert math.sqrt(low * high) == pytest.approx(0.08, rel=0.03)
    assert high / low < 1.4
    # One weld still scatters, and a line test is no test of that scatter.
    assert row("welds.csv").budget["weld_to_weld"] == pytest.approx(
        row().budget["weld_to_weld"], rel=0.1
    )


def test_a_second_test_of_a_size_repeats_most_of_the_firsts_error():
    same = "630,17,0.05,0.03,0.07,100"
    one, two = (next_line(welds(LINE_COLUMNS, *[same] * count)) for count in (1, 2))
    assert 0.85 < math.log(two[2] / two[0]) / math.log(one[2] / one[0]) < 1


def test_an_upper_limit_lowers_the_upper_end_and_never_raises_zeta():
    before = next_line()
    tight, idle = (next_line(welds(LINE_COLUMNS, f"630,17,,,{high},100")) for high in (0.04, 3))
    assert tight[0] < before[0] and tight[2] < 0.05 < before[2]
    assert idle == pytest.approx(before, rel=0.05)


def test_an_upper_limit_allows_for_a_line_that_was_clean_after_all():
    clean, old = (
        next_line(welds(LINE_COLUMNS, f"630,17,0.05,{low},0.06,100")) for low in (0.04, "")
    )
    assert old[2] == pytest.approx(clean[2], rel=0.05)
    assert old[0] < 0.5 * clean[0]


def test_a_test_that_reads_nothing_is_evidence_of_a_small_zeta():
    low, _, high = next_line(welds(LINE_COLUMNS, "630,17,-0.005,-0.025,0.015,100"))
    assert 0 < low < high < 0.03


@pytest.mark.slow
def test_a_saved_test_brings_a_large_main_from_eight_to_under_three(command):
    assert command(f"{TEST} --save mine.csv").code == 0
    before, after = next_line(), next_line("mine.csv")
    assert before[2] / before[0] > 8
    assert after[2] / after[0] < 3
    assert after[0] < 0.09 < after[2]
    assert row("mine.csv").tested_welds == 199
    for question in ("epanet network.inp out.inp --spacing 6", "pipeline gas_main.yaml"):
        assert command(f"{question} --measured mine.csv").code == 0


def test_an_old_lines_test_is_saved_as_an_upper_limit(command):
    assert command(f"{TEST} --upper-limit --save mine.csv").code == 0
    before, after = next_line(), next_line("mine.csv")
    assert after[1] < before[1] and after[2] < before[2]


def test_a_test_joins_a_table_that_an_earlier_release_saved(command):
    old = Path(shutil.copy(Path(__file__).parents[2] / "released/256e33a/welds.csv", "old.csv"))
    lines, own_size = old.read_text().splitlines(), row(old, 90, 11).tested_welds
    assert command(f"{TEST} --save old.csv --name =main").code == 0
    after = old.read_text().splitlines()
    assert len(after) == len(lines) + 1
    assert all(new.startswith(line) for line, new in zip(lines, after, strict=False))
    assert after[-1].startswith("'=main")
    assert (row(old).tested_welds, row(old, 90, 11).tested_welds) == (199, own_size) != (199, 0)
    assert "already has a joint" in command(f"{TEST} --save old.csv --name =main").err


def test_a_rig_test_joins_a_line_tests_table_with_its_uncertainty(command):
    shutil.copy(Path(__file__).parents[3] / "examples/lab/synthetic_readings.csv", "rig.csv")
    assert command(f"{TEST} --save mine.csv").code == 0
    assert command("lab rig.csv --bore 72.5 --d0 63.1 --b 5.8 --save mine.csv --name a").code == 0
    line, weld = read_welds("mine.csv")
    assert (line.tested_welds, weld.uncertainty) == (199, pytest.approx(0.027, abs=0.002))


def test_a_line_of_two_sizes_is_saved_for_the_one_whose_joints_lose_most(command):
    Path("two.yaml").write_text(
        "static_head_m: 14.2\nsegments:\n"
        "- {od_mm: 710, sdr: 17, length_m: 600, spacing_m: 12}\n"
        "- {od_mm: 630, sdr: 17, length_m: 2100, spacing_m: 12}\n"
    )
    done = command("pipeline two.yaml --test commissioning.csv --save mine.csv")
    assert "saved for OD 630 SDR 17" in done.out
    assert (row("mine.csv").tested_welds, row("mine.csv", 710).tested_welds) == (174, 0)
