"""The calculator page gives what `beadloss pipeline` gives."""

import shutil
from functools import cache
from pathlib import Path

import pytest
from check_calculator import deviations, page_answers, pipeline_answer, questions, sizes_near

import beadloss
from beadloss.analysis.uncertainty.records import read_welds

# `pipeline` takes most of the time, so one worker asks it once for both browsers.
pytestmark = pytest.mark.xdist_group("calculator-agreement")
STUDY = Path(__file__).parents[2] / "released" / "256e33a" / "results"
# The kind of each note on the page, and words of the same note from `pipeline`.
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


@cache
def answer_once(flags, **model):
    return pipeline_answer(dict(flags), **model)


def compare(page, asked, **model):
    """Assert that every result is within 0.3 %, with the same warnings. Return the kinds seen."""
    seen = set()
    for flags, shown in zip(asked, page_answers(page, asked), strict=True):
        expected = answer_once(tuple(flags.items()), **model)
        assert len(shown) > 35
        assert {key: e for key, e in deviations(shown, expected) if e > 0.003} == {}, flags
        extrapolations = [each for each in expected["assumptions"] if "extrapolated" in each]
        said = " ".join([*expected["warnings"], *extrapolations])
        warned = {kind for kind, words in NOTES.items() if words in said}
        if shown["is_tested"]:
            warned -= {"walls", "measured"}
        assert set(shown["notes"]) - {"made"} == warned, flags
        seen |= warned
    return seen


def test_300_questions_over_all_sizes_agree_with_their_warnings(calculator):
    asked = questions(300, seed=0)
    assert {"od", "ips", "dips", "spacing", "joints"} <= {flag for each in asked for flag in each}
    assert compare(calculator(), asked) == NOTES.keys() - {"untested"}


def test_a_page_with_welds_lines_and_beads_agrees_at_their_sizes_and_beside_them(
    calculator, only_pipes, own_data
):
    welds = read_welds(own_data)
    near = [size.name for size in sizes_near(welds) if size.sdr in (11, 17) and not size.dips]
    sizes = only_pipes(*near, every=100)
    page = calculator(
        page=beadloss.write_calculator(own_data.with_suffix(".html"), measured=own_data).path
    )
    asked = questions(300, seed=1, sizes=sizes)
    assert "untested" in compare(page, asked, measured=welds)
    # Without the welds the comparison fails, so it can tell the two pages apart.
    with pytest.raises(AssertionError):
        compare(page, asked)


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
            {key: expected[key] for key in common}, rel=0.003
        )
