"""How a page made with `--measured` describes and draws each kind of row."""

import json
import math
import re
import shlex
from pathlib import Path

import pytest

# One worker, so that each browser starts once.
pytestmark = pytest.mark.xdist_group("calculator-own-data")
FLOW = "length=800&spacing=12&flow=30"
TWO_LABS = """\
joint,od_mm,sdr,found,re,lab,source
synthetic A,250,11,0.10,200000,Novák's lab,Report 12
synthetic B,250,11,0.11,200000,Novák's lab,Report 12
synthetic C,250,11,0.17,200000,another,
synthetic slip,400,11,4,200000,Novák's lab,
"""


@pytest.fixture
def opened(calculator, only_pipes, own_data, command):
    sizes = (90, 110, 160, 200, 450, 630, 800)
    only_pipes(*(f"OD {od} SDR {sdr}" for od in sizes for sdr in (11, 17)))
    done = command(f"calculator --measured {own_data}")
    assert "294 tested welds, 2 measured beads" in done.out
    return lambda question: calculator(question, page="calculator.html")


def words(page, selector):
    return page.inner_text(selector).replace("\N{NBSP}", " ")


def test_it_opens_on_a_tested_size_and_says_what_each_size_rests_on(opened, command):
    page = opened("")
    assert words(page, "#origin") == (
        "This page includes 3 tested welds, 2 tested lines of 211 joints, "
        "1 upper limit from 80 joints and 2 measured beads (welds.csv)."
    )
    assert words(page, "#own-tests") == "2 tested welds"

    page = opened(f"od=630&sdr=17&{FLOW}")
    assert words(page, "#own-tests") == "1 tested line of 199 joints"
    assert "Dashed" not in words(page, "#answer")
    printed = command(page.text_content("#command").removeprefix("beadloss ") + " --json")
    shown = float(page.get_attribute("#joints_high_pa", "data-value"))
    assert shown == pytest.approx(printed.json["joints_high_pa"], rel=0.003)

    page = opened(f"od=160&sdr=17&{FLOW}")
    assert "like those measured" in words(page, "#assumptions")
    assert words(page, "#own-tests") == "2 measured beads"
    assert "tested" not in words(page, "#assumptions") + words(page, "#warnings")
    assert "with h 3.5 mm and b 12.0 mm" in words(page, "#own-bead")
    wall, bead = (
        page.locator(f"#joint-drawing .{part}").last.evaluate("each => each.getBBox().height")
        for part in ("wall", "measured-bead")
    )
    assert bead / wall == pytest.approx(3.5 / 9.5, rel=0.01)

    page = opened(f"od=200&sdr=17&{FLOW}")
    assert "count little for this size" in words(page, "#warnings")
    assert not page.is_visible("#own-tests")


def test_the_chart_puts_a_line_at_its_mean_and_an_upper_limit_at_that_limit(opened):
    page = opened(f"od=200&sdr=17&{FLOW}")
    tenth, fifth = (
        float(page.get_attribute(f"#size-chart text.end:text-is('{tick}')", "y")) - 4
        for tick in (0.1, 0.2)
    )

    def zetas(selector, attribute, pattern):
        texts = [each.get_attribute(attribute) for each in page.locator(selector).all()]
        heights = map(float, re.findall(pattern, " ".join(texts)))
        return [0.1 * math.pow(2, (y - tenth) / (fifth - tenth)) for y in heights]

    for shape, expected in {
        "weld": [0.42, 0.3, 0.11],
        "line": [0.1],
        "limit": [0.08, 0.03],
    }.items():
        drawn = zetas(f"#size-chart .own-{shape}", "d", r"M[\d.]+ ([\d.]+)")
        assert drawn == pytest.approx(expected, rel=0.01)
        assert page.is_visible(f".key.own-{shape}")
    assert zetas(".error-bar", "points", r",([\d.]+)") == pytest.approx([0.08, 0.12], rel=0.01)
    assert page.locator("#size-chart .own-bead").count() == 2
    apart = page.locator("#size-chart .informed title").all_text_contents()
    assert [title.split()[1] for title in apart] == ["160", "450", "630"]


def test_it_says_whose_tests_narrowed_which_size_and_its_command_reads_the_same_rows(
    calculator, only_pipes, command, in_this_process, sheet
):
    only_pipes(*(f"OD {od} SDR 11" for od in (110, 160, 250, 400)))
    Path("two labs.csv").write_text(TWO_LABS)
    reading = ["--measured", "two labs.csv", "--where", "lab=Novák's lab", "--column", "zeta=found"]
    made = in_this_process("calculator", *reading)
    assert made.stderr.count("row 5: ζ = 4 disagrees") == 1
    page = calculator(f"od=250&sdr=11&{FLOW}", width=320, page="calculator.html")
    shown = float(page.get_attribute("#zeta", "data-value"))
    printed = shlex.split(page.text_content("#command"))[1:]
    (tested,) = json.loads(in_this_process(*printed, "--json").stdout)["segments"]
    assert shown == pytest.approx(tested["zeta"], rel=0.003)

    line = " ".join(printed[: printed.index("--measured")])
    (shipped,) = command(f"{line} --json").json["segments"]
    name, whose, *cells = page.locator("#own-data .total > *").all_text_contents()
    assert name == "OD 250 SDR 11"
    assert whose == "2 tested welds (synthetic A and synthetic B), from Report 12"
    expected = [each[key] for each in (shipped, tested) for key in ("zeta", "low", "high")]
    expected += [each["high"] / each["low"] for each in (shipped, tested)]
    numbers = [float(each) for each in re.findall(r"[\d.]+", " ".join(cells))]
    assert numbers == pytest.approx(expected, rel=0.05)
    assert numbers[-1] < numbers[-2] / 2
    assert "(synthetic slip), from two labs.csv" in words(page, "#own-data")
    assert not page.evaluate("document.documentElement.scrollWidth > innerWidth")
    on_paper = sheet(page)
    assert (on_paper.pages, on_paper.says("from Report 12")) == (1, True)
    assert on_paper.smallest >= 8

    # OD 160 has no test, and OD 400 only one that the check doubts.
    for size, is_extrapolated in {"250": False, "160": True, "400": True}.items():
        page.select_option("#field-size", size)
        assert page.get_by_text("ζ is extrapolated").is_visible() == is_extrapolated, size
