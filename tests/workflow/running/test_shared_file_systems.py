"""Files that arrive late, and locks that each machine keeps to itself."""

import fcntl
import json
import os
import shutil
import socket
from contextlib import ExitStack

import pytest

from beadloss.analysis.results.folder import read_results
from beadloss.errors import InputError, ToolError
from beadloss.workflow.jobs.batch import CASE_STAGES, run_batch
from beadloss.workflow.jobs.summaries import summarised_results, write_summaries
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import Cluster, read_study
from beadloss.workflow.running import lock
from beadloss.workflow.running.lock import live_run, lock_folder, require_free
from beadloss.workflow.running.run import active_run, prepare_run, summarise_partial_run
from beadloss.workflow.running.session import Session


@pytest.fixture
def log_in(monkeypatch):
    """Moves this process to a login node whose locks no other node sees."""
    monkeypatch.setattr(fcntl, "flock", lambda *_: None)
    monkeypatch.setattr(lock, "_TOUCH_EVERY_S", 0.02)
    return lambda host: monkeypatch.setattr(socket, "gethostname", lambda: host)


def test_a_run_on_another_login_node_holds_the_folder(tmp_path, log_in):
    log_in("login1")
    with lock_folder(tmp_path):
        log_in("login2")
        holder = f"process {os.getpid()} on login1"
        assert live_run(tmp_path) == holder
        with pytest.raises(InputError, match=holder):
            require_free(tmp_path)
        with pytest.raises(InputError, match=holder), lock_folder(tmp_path):
            pass
    assert live_run(tmp_path) is None


@pytest.mark.parametrize("long_ago", [False, True])
def test_a_run_that_died_on_another_login_node_does_not(
    tmp_path, log_in, monkeypatch, capsys, long_ago
):
    path = tmp_path / ".beadloss" / "lock"
    log_in("login1")
    with lock_folder(tmp_path):
        left = path.read_bytes()
    path.write_bytes(left)
    if long_ago:
        os.utime(path, (0, 0))
    log_in("login2")
    monkeypatch.setattr(lock, "_SILENT_S", 0.1)
    with lock_folder(tmp_path):
        assert json.loads(path.read_bytes())["host"] == "login2"
    assert ("login1 is still running" in capsys.readouterr().err) != long_ago


@pytest.mark.cfd
def test_a_suspended_run_that_was_taken_over_leaves_the_new_one_alone(
    finished, log_in, monkeypatch
):
    monkeypatch.setattr(lock, "_TOUCH_EVERY_S", 3600)
    plan = plan_study(read_study(finished.study))
    with ExitStack() as second:
        log_in("login1")
        with lock_folder(finished.out), active_run(old := prepare_run(plan, finished.out, 1, None)):
            os.utime(finished.out / ".beadloss" / "lock", (0, 0))
            log_in("login2")
            second.enter_context(lock_folder(finished.out))
            second.enter_context(active_run(prepare_run(plan, finished.out, 1, None)))
            with pytest.raises(ToolError, match="Another run has taken over"):
                summarise_partial_run(old, "", "its log")
        log_in("login3")
        assert live_run(finished.out).endswith("on login2")


@pytest.mark.cfd
def test_a_result_that_comes_too_late_is_named_and_never_missing_from_a_good_runs_table(
    finished, expected_table
):
    shutil.rmtree(case := next((finished.out / "cases").iterdir()))
    run = prepare_run(plan_study(read_study(finished.study)), finished.out, 1, Cluster())
    with active_run(run):
        for stage in CASE_STAGES:
            assert run_batch(stage, f"{run.schedule.run}/c0", run.home, finished.out) == 0
        (case / "result.json").rename(case / "on-its-way")
        Session(finished.out, run.schedule).fail([], 0.1)
        write_summaries(finished.out)
    assert "had not reached this machine" in read_results(finished.out).cases[case.name].cause
    assert b",failed," in finished.table()

    (case / "on-its-way").rename(case / "result.json")
    assert summarised_results(finished.out).cases[case.name].converged
    assert finished.table() == expected_table


@pytest.mark.cfd
def test_a_requeued_job_solves_no_finished_case_again(finished, monkeypatch):
    shutil.rmtree(next((finished.out / "cases").iterdir()))
    finished.study.write_text(finished.study.read_text() + "keep: results\n")
    monkeypatch.setenv("PATH", finished.env["PATH"])
    run = prepare_run(plan_study(read_study(finished.study)), finished.out, 1, Cluster())
    with active_run(run):
        for stage in CASE_STAGES * 2:
            assert run_batch(stage, f"{run.schedule.run}/c0", run.home, finished.out) == 0
    assert all(case.converged for case in read_results(finished.out).cases.values())
    assert finished.solver.calls == 1
