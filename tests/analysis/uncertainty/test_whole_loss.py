"""The correction from the laboratory's tap to the whole loss."""

import csv

import pytest

from beadloss import SizeRequest, table
from beadloss.analysis.uncertainty.whole_loss import TABLE, whole_loss
from beadloss.cases.ids import method_digest

ROWS = list(csv.DictReader(TABLE.read_text("utf-8").splitlines()))


def excess(row, tap="zeta_10d", whole="zeta_50d"):
    return float(row[tap]) / float(row[whole]) - 1


def test_the_shipped_cases_come_from_todays_method():
    assert {row["method"] for row in ROWS} == {method_digest()}


def test_the_figures_are_those_that_the_manual_states():
    fitted = [excess(row) for row in ROWS if float(row["zeta_50d"]) > 0.003]
    assert (len(ROWS), len(fitted)) == (47, 44)
    assert (min(fitted), max(fitted)) == pytest.approx((-0.02, 0.12), abs=0.005)
    assert whole_loss().error == pytest.approx(0.028, abs=0.0005)
    (longest,) = (row for row in ROWS if row["zeta_100d"])
    assert excess(longest, "zeta_50d", "zeta_100d") == pytest.approx(-0.004, abs=0.0005)
    rows = table(SizeRequest(od_mm=[63, 315, 900]))
    assert [r.zeta / r.zeta_whole - 1 for r in rows] == pytest.approx([0.04, 0.08, 0.10], abs=0.005)


def test_the_fit_follows_the_cases_and_holds_still_beyond_them():
    for row in ROWS:
        if float(row["zeta_50d"]) > 0.01:
            share = whole_loss().share(float(row["d0_ratio"]), float(row["re"]))
            assert 1 / share - 1 == pytest.approx(excess(row), abs=0.045)
    assert whole_loss().share(0.999, 1e8) == whole_loss().share(0.98, 2e6)
