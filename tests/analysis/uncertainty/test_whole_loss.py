"""The correction from the laboratory's tap to the whole loss."""

import csv
from pathlib import Path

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
    fitted = [100 * excess(row) for row in ROWS if float(row["zeta_50d"]) > 0.003]
    (longest,) = (row for row in ROWS if row["zeta_100d"])
    rows = table(SizeRequest(od_mm=[63, 315, 900]))
    small, middle, large = (100 * (row.zeta / row.zeta_whole - 1) for row in rows)
    assert len(ROWS) - len(fitted) == 3
    claims = [
        f"[{len(ROWS)} CFD cases]",
        "Three cases with ζ below 0.003 are left out",
        f"from {-min(fitted):.0f} % below the whole loss on high beads to "
        f"{max(fitted):.0f} % above",
        f"{small:.0f} % too much at OD 63, {middle:.0f} % at OD 315 and {large:.0f} % at OD 900",
        f"Its error, {100 * whole_loss().error:.1f} % in the budget",
        f"That added {100 * excess(longest, 'zeta_100d', 'zeta_50d'):.1f} %",
    ]
    manual = (Path(__file__).parents[3] / "docs" / "uncertainty.md").read_text("utf-8")
    assert [claim for claim in claims if claim not in " ".join(manual.split())] == []


def test_the_fit_follows_the_cases_and_holds_still_beyond_them():
    for row in ROWS:
        if float(row["zeta_50d"]) > 0.01:
            share = whole_loss().share(float(row["d0_ratio"]), float(row["re"]))
            assert 1 / share - 1 == pytest.approx(excess(row), abs=0.045)
    assert whole_loss().share(0.999, 1e8) == whole_loss().share(0.98, 2e6)
