"""The synthetic logs in awkward/, and a week of a pumping station."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

from check_logs import STATIONS, coverage

LOGS = Path(__file__).with_name("awkward")
EXPECTED = list(csv.DictReader((LOGS / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_log_gives_what_it_was_made_with(in_this_process, row):
    done = in_this_process(*shlex.split(row["command"])[1:], "--json", cwd=LOGS)
    found = json.loads(done.stdout)
    if row["key"] == "warning":
        assert re.search(row["value"], " ".join(found["warnings"]))
        return
    for key in row["key"].split("."):
        found = found[int(key) if key.isdigit() else key]
    found = len(found) if isinstance(found, list) else found
    assert found == pytest.approx(float(row["value"]), abs=float(row["tolerance"] or 0))


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, each in STATIONS.items() if each.interval_s >= 60])
def test_a_weeks_log_of_an_exactly_known_line_is_covered(name):
    """So few trials catch only a gross miss. docs/logs.md has those of many."""
    assert coverage(STATIONS[name], 8, exact=True)[0] >= 0.75


@pytest.mark.slow
def test_without_the_steady_step_it_is_not(monkeypatch):
    monkeypatch.setattr("beadloss.readers.logs.series.Log.leave_out_suspect", lambda *_: None)
    covered, width = coverage(STATIONS["Gauges that read to 0.001 bar"], 8, exact=True)
    assert covered < 0.75 or width > 0.2
