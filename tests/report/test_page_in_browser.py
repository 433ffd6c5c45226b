"""The report as a reader meets it, in headless Chromium and Firefox."""

import pytest

from beadloss.analysis.results.folder import read_results
from beadloss.analysis.validation.gate import read_validation
from beadloss.output.numbers import typeset

COLUMN = """([id, heading]) => {
    const [head, ...rows] = document.getElementById(id).rows;
    const index = [...head.cells].findIndex(cell => cell.textContent === heading);
    return rows.map(row => row.cells[index].textContent);
}"""
WIDER_THAN_SCREEN = "document.documentElement.scrollWidth > innerWidth"


def column(page, table, heading):
    return page.evaluate(COLUMN, [table, heading])


def numbers(texts):
    return [float(text.replace("−", "-")) for text in texts if text]


@pytest.mark.cfd
def test_a_real_report_shows_its_verdict_and_figures_and_fits_a_phone(open_report, solved_study):
    page, validation = open_report(solved_study, width=360), read_validation(solved_study)
    verdict = page.inner_text("#verdict h2")
    assert verdict.startswith("The gate passed" if validation.passed else "The gate failed")
    rows = page.locator("#gate tbody tr").all_text_contents()
    for check, row in zip(validation.checks, rows, strict=True):
        assert typeset(check.value) in row
        assert typeset(check.limit) in row

    images = page.evaluate("[...document.images].map(i => [i.dataset.file, i.naturalWidth])")
    assert all(width > 0 and (solved_study / name).is_file() for name, width in images)
    kinds = {name.removeprefix("figures/").split("-")[0] for name, _ in images}
    assert kinds >= {"measured.svg", "joints.svg", "flow", "bead", "wall"}
    assert not page.evaluate(WIDER_THAN_SCREEN)

    page.locator("#case-table thead").get_by_text("ζ").click()
    zetas = sorted(case.zeta for case in read_results(solved_study).cases.values())
    assert numbers(column(page, "case-table", "ζ")) == pytest.approx(zetas, rel=5e-3)


def test_numbers_sort_by_value_both_ways_with_blanks_last(open_report, large_study):
    page = open_report(large_study)
    for descending in (False, True):
        page.locator("#case-table thead").get_by_text("ζ").click()
        shown = column(page, "case-table", "ζ")
        assert numbers(shown) == sorted(numbers(shown), reverse=descending)
        assert (len(shown), shown[-1]) == (1000, "")
    page.locator("#case-table thead").get_by_text("Re", exact=True).press("Enter")
    reynolds = numbers(column(page, "case-table", "Re"))
    assert reynolds == sorted(reynolds)
    marked = page.locator("#case-table tr.marked td:nth-child(2)").all_text_contents()
    assert sorted(marked) == ["failed", "unconverged"]


def test_sections_keep_their_order_and_names_stay_text(open_report, large_study, hostile_names):
    page = open_report(large_study, width=360)
    assert page.evaluate("[...document.querySelectorAll('section')].map(s => s.id)") == [
        *("verdict", "convergence", "measured", "own", "design", "pairs", "flow", "verification"),
        *("cases", "provenance"),
    ]
    assert column(page, "joint-table", "Joint") == hostile_names
    assert f"Outside the CFD band: {hostile_names[-1]}." in page.inner_text("#verdict")
    assert "<b>odd</b>" in page.inner_text("#verdict")
    assert page.locator("script").count() == 1
    assert page.evaluate("[...document.images].every(i => i.naturalWidth > 0)")
    assert not page.evaluate(WIDER_THAN_SCREEN)
