"""A case keeps the history of its convergence, and the report draws it."""

import math
from dataclasses import replace

import pytest

from beadloss import read_results
from beadloss.analysis.results.case_files import read_history
from beadloss.analysis.results.stored import stored_bytes
from beadloss.cases.history import run_history
from beadloss.cases.settling import Checkpoint
from beadloss.geometry.bead import Bead
from beadloss.report.figures.case.convergence import convergence_figure


def made_up_run(numerics, ending, iterations, runs=1):
    residuals = dict.fromkeys(("Ux", "Uy", "p", "k"), 1.234567e-4)
    checkpoints = [
        Checkpoint(n, -1e-4 * (2 + math.sin(n)), 1.234567e-4, residuals)
        for n in range(10, iterations + 1, 10)
    ]
    return run_history(numerics, "medium", ending, checkpoints, runs)


def history_bytes(runs):
    return stored_bytes({"runs": [vars(run) for run in runs]}, indent=None)


def test_a_solved_cases_history_ends_at_its_result(solved_study):
    results = read_results(solved_study)
    for case in results.cases.values():
        last = read_history(results.case_folder(case.id))[-1]
        assert (last.ending, last.iterations[-1]) == ("settled", case.iterations)
        assert last.zeta[-1] == pytest.approx(case.zeta, rel=1e-4)
        assert last.residuals["p"][-1] < 3e-4 < last.residuals["p"][0]
    page = (solved_study / "report.html").read_text("utf-8")
    assert list(solved_study.glob("figures/convergence-*.svg"))
    assert "No history was kept" not in page


@pytest.mark.parametrize("runs", [1, 9])
def test_the_longest_history_is_under_20_kb_and_keeps_its_end(runs):
    longest = made_up_run("gentlest", "unsettled", 50_000, runs)
    assert longest.iterations[-1] == 50_000
    assert len(history_bytes([longest] * runs)) < 20_000


def test_the_figure_marks_each_retry_and_the_stop():
    runs = [
        made_up_run("standard", "diverged", 0),
        made_up_run("gentle", "unsettled", 300),
        replace(made_up_run("gentlest", "settled", 50), level="coarse"),
        made_up_run("gentlest", "settled", 200),
    ]
    upper = convergence_figure(runs).axes[0]
    marks = [
        (line.get_label(), line.get_xdata()[0]) for line in upper.lines if len(line.get_xdata())
    ]
    named = [mark for mark in marks if not mark[0].startswith("_")]
    assert named == [("retry", 10), ("retry", 310), ("stopped", 560)]
    assert "gentle: not settled after 300" in upper.get_title(loc="left")


@pytest.mark.parametrize("status", ["unconverged", "failed"])
def test_the_history_of_a_case_that_did_not_converge_is_the_first_picture(synthetic, status):
    synthetic.add(Bead(0.8, 0.1))
    bad = synthetic.add(Bead(0.9, 0.1), status=status, cause="It swings.")
    path = synthetic.folder / "cases" / bad / "history.json"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(history_bytes([made_up_run("standard", "unsettled", 300)]))
    page = (synthetic.finish() / "report.html").read_text("utf-8")
    assert 'alt="Convergence"' in page.split("<figure")[1]
