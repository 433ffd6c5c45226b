"""What is solved again after a change, and what is not."""

import json
import re
import shutil
from dataclasses import replace

import pytest

from beadloss.cases import ids
from beadloss.cases.openfoam.install import find_solver
from beadloss.errors import ToolError
from beadloss.workflow.jobs.batch import run_batch
from beadloss.workflow.jobs.context import Job
from beadloss.workflow.planning.plan import plan_study, provenance
from beadloss.workflow.planning.remaining import remaining_work
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.run import active_run, prepare_run

pytestmark = pytest.mark.cfd


def left_to_solve(bench):
    work = remaining_work(plan_study(read_study(bench.study)), bench.out)
    return len(work.cases), len(work.pipes)


def test_an_edit_in_a_copied_and_moved_folder_solves_only_the_new_case(
    finished, expected_table, snapshot
):
    finished.out = finished.out.rename(finished.home / "déjà vu")
    (finished.out / "notes.txt").write_text("mine")
    before, study = snapshot(finished.out), finished.study.read_text()
    old_cases = set((finished.out / "cases").iterdir())
    finished.study.write_text(study.replace("0.92]", "0.94]") + "keep: results\n")

    forecast = json.loads(finished.run("--dry-run", "--json"))
    assert (forecast["cases"], forecast["to_solve"], forecast["straight_pipes"]) == (3, 1, 0)
    assert forecast["estimated_s"] > 0
    assert snapshot(finished.out) == before

    profile = finished.home / "my profile"
    profile.mkdir()
    (profile / "config.yaml").write_text("cores: 1\nprintshellcmds: true\n")
    finished.run(
        "--profile", "my profile", "--", "--default-resources", "seats=7", "--config", "site=7"
    )
    assert re.search(r"resources: .*seats=7", finished.log())
    assert re.search(r"-m beadloss.workflow.jobs solve 2-\w+/b0", finished.log())
    assert finished.solver.calls == 1
    assert b"\n0.94," in finished.table()
    assert b"\n0.92," not in finished.table()
    (new,) = set((finished.out / "cases").iterdir()) - old_cases
    assert sorted(path.name for path in new.iterdir()) == [
        "history.json",
        "result.json",
        "wall.csv",
    ]
    assert left_to_solve(finished) == (0, 0)

    finished.study.write_text(study.replace("0.92]", "0.94]"))
    assert left_to_solve(finished) == (1, 0)
    finished.study.write_text(study)
    finished.run()
    assert (finished.solver.calls, finished.table()) == (1, expected_table)
    assert (finished.out / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("setting", "left"),
    [("wedge_degrees: 1", (3, 1)), ("outlet_margin: 4", (3, 0)), ("cluster: {jobs: 3}", (0, 0))],
)
def test_a_setting_solves_again_exactly_what_it_changes(finished, setting, left):
    finished.study.write_text(f"{finished.study.read_text()}{setting}\n")
    assert left_to_solve(finished) == left


def test_other_numerics_serve_no_old_result_and_finish_no_old_plan(finished, monkeypatch, request):
    job = Job(finished.out, finished.out, find_solver(), provenance(find_solver()), "fields")
    request.addfinalizer(ids.method_digest.cache_clear)
    monkeypatch.setattr(ids, "ATTEMPTS", [replace(each, tolerance=1e-4) for each in ids.ATTEMPTS])
    ids.method_digest.cache_clear()
    assert left_to_solve(finished) == (3, 1)
    with pytest.raises(ToolError, match="numerical settings changed"):
        job.check_solver()


def test_a_job_that_finds_another_build_of_the_same_version_names_both(tmp_path):
    own = find_solver()
    job = Job(tmp_path, tmp_path, replace(own, build="patched"), provenance(own), "fields")
    with pytest.raises(ToolError) as refusal:
        job.check_solver()
    assert f"(build {own.build}), but the study is for {own} (build patched)" in str(refusal.value)


def test_another_solver_version_serves_no_old_result(finished):
    script = f'#!/bin/sh\n{shutil.which("checkMesh")} "$@" | sed "s/^Build:.*/Build: next/"\n'
    (finished.bin / "checkMesh").write_text(script)
    (finished.bin / "checkMesh").chmod(0o755)
    assert "3 of 3 cases to solve" in finished.run("--dry-run")


def test_a_job_that_outlived_its_run_writes_nothing(bench):
    run = prepare_run(plan_study(read_study(bench.study)), bench.out, 1, None)
    with active_run(run, anew=False):
        (run.home / "schedule.json").unlink()
        assert run_batch("solve", run.schedule.case_batches[0], run.home, bench.out) == 1
        assert [path.name for path in bench.out.iterdir()] == [".beadloss"]
