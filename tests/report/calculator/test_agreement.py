"""The calculator page, in Chromium, gives what `beadloss pipeline` gives."""

import shutil
from pathlib import Path

import pytest
from check_calculator import deviations, page_answers, pipeline_answer, questions

import beadloss
from beadloss.analysis.uncertainty.records import read_welds

STUDY = Path(__file__).parents[2] / "released" / "256e33a" / "results"
# Made-up tests of three sizes, with Re inside, below and above the measured range.
WELDS = """\
joint,d_mm,d0_mm,b_mm,zeta,re,od_mm,uncertainty
synthetic A,90,79,9,0.42,200000,110,0.05
synthetic B,90,80,9,0.3,15000,110,0.05
synthetic C,277.6,262,14,0.11,900000,315,0.05
synthetic D,93.5,83,9,0.15,150000,114.3,0.1
"""
TESTED = ("OD 110 SDR 11", "OD 315 SDR 17", "IPS 4 SDR 11")
# The kind of each note on the page, and words of the same warning from `pipeline`.
NOTES = {
    "walls": "a wall outside those measured",
    "measured": "outside the measured joints",
    "cfd": "outside the CFD cases",
    "laminar": "In laminar flow λ",
    "transitional": "is transitional",
    "unsupported": "ζ is unsupported",
    "fast": "The velocity reaches",
    "cavitation": "may cavitate",
    "close": "pipe diameters apart",
    "rating": "is rated for",
    "unusual": "is unusually",
    "untested": "No tested weld is of this size",
}


def compare(page, asked, **model):
    """Assert that every result is within 1 %, with the same warnings. Return the kinds seen."""
    seen = set()
    for flags, shown in zip(asked, page_answers(page, asked), strict=True):
        expected = pipeline_answer(flags, **model)
        assert len(shown) > 35
        assert {key: e for key, e in deviations(shown, expected) if e > 0.01} == {}, flags
        warned = {kind for kind, words in NOTES.items() if words in " ".join(expected["warnings"])}
        # The page rates inch sizes in their usual grade, and `pipeline` in PE 100.
        unlike = {"made"} if "od" in flags else {"made", "rating"}
        assert set(shown["notes"]) - unlike == warned - unlike, flags
        seen |= warned
    return seen


def test_300_questions_over_all_sizes_agree_with_their_warnings(calculator):
    asked = questions(300, seed=0)
    assert {"od", "ips", "dips", "spacing", "joints"} <= {flag for each in asked for flag in each}
    assert compare(calculator(), asked) == NOTES.keys() - {"untested"}


def test_a_page_with_tested_welds_agrees_too(calculator, only_pipes, tmp_path):
    (table := tmp_path / "welds.csv").write_text(WELDS)
    sizes = only_pipes(*TESTED, every=25)
    page = calculator(page=beadloss.write_calculator(tmp_path / "a.html", measured=table).path)
    own = [size for size in sizes if size.name in TESTED]
    asked = questions(210, seed=1, sizes=sizes) + questions(90, seed=2, sizes=own)
    assert "untested" in compare(page, asked, measured=read_welds(table))
    # Without the welds the comparison fails, so it can tell the two pages apart.
    with pytest.raises(AssertionError):
        compare(page, asked[-1:])


def test_a_page_from_a_study_agrees_too(calculator, only_pipes, tmp_path):
    study, sizes = shutil.copytree(STUDY, tmp_path / "study"), only_pipes(every=100)
    page = calculator(page=beadloss.write_calculator(tmp_path / "a.html", source=study).path)
    asked = questions(30, seed=3, sizes=sizes)
    compare(page, asked, source=study)
    with pytest.raises(AssertionError):
        compare(page, asked)


@pytest.mark.parametrize(
    "question",
    [
        "od=110&sdr=11&length=800&spacing=6&flow=12&temperature=10",
        "ips=1-1/4&dr=11&length=3000ft&spacing=40ft&flow=15gpm&temperature=32F&units=us",
        "dips=8&sdr=DR17&length=1,2km&joints=1&flow=180m3/h&static-head=-20&roughness=0"
        "&price=0.1&hours=8h/d&efficiency=65%&discount=0",
        "od=63&sdr=13,6&length=100&spacing=6&flow=0.01",
    ],
)
def test_an_address_and_the_printed_command_mean_what_the_flags_do(calculator, command, question):
    page = calculator(question)
    shown = page.evaluate(
        "Object.fromEntries([...document.querySelectorAll('[id][data-value]')]"
        ".map(each => [each.id, Number(each.dataset.value)]))"
    )
    flags = " ".join(f"--{part.replace('=', ' ')}" for part in question.split("&"))
    for line in (f"pipeline {flags}", page.text_content("#command").removeprefix("beadloss ")):
        printed = command(f"{line} --json").json
        expected = printed["segments"][0] | printed | (printed.get("debeading") or {})
        common = shown.keys() & expected.keys()
        assert common >= {"zeta", "high", "total_m", "joints_m", "joints_high_pa"}
        assert ("break_even_low" in common) == ("price" in question)
        assert {key: shown[key] for key in common} == pytest.approx(
            {key: expected[key] for key in common}, rel=0.01
        )
