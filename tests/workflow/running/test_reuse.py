"""`run --reuse` copies the cases that other results folders hold."""

import json
import shutil

import pytest

import beadloss
from beadloss.workflow.jobs import stages
from beadloss.workflow.jobs.context import Job

pytestmark = pytest.mark.cfd


def test_only_the_case_that_no_folder_has_is_solved(bench, undisturbed, expected_table, snapshot):
    before = snapshot(undisturbed)
    first = shutil.copytree(undisturbed, bench.home / "first")
    shutil.rmtree(next((first / "cases").iterdir()))
    bench.study.write_text(bench.study.read_text().replace("0.92]", "0.92, 0.94]"))
    reuse = ("--reuse", first, "--reuse", undisturbed)
    stdout, _ = bench.start(*reuse, "--dry-run", "--json").communicate()
    assert (json.loads(stdout)["to_solve"], json.loads(stdout)["straight_pipes"]) == (1, 0)
    assert not bench.out.exists()

    said = bench.run(*reuse, "--cores", "1")
    assert bench.solver.calls == 1
    assert f"Reused from {first}: 2 cases." in said
    assert set(expected_table.splitlines()) < set(bench.table().splitlines())
    for case in (undisturbed / "cases").iterdir():
        assert snapshot(bench.out / "cases" / case.name) == snapshot(case)
    assert snapshot(undisturbed) == before


def test_changed_fields_are_not_reused_but_their_stored_zeta_is(finished, expected_table):
    pressure = next(finished.out.glob("cases/*/[1-9]*/p"))
    pressure.write_bytes(pressure.read_bytes().replace(b"pipeWall", b"pipewall"))
    source, finished.out = finished.out, finished.home / "new"
    assert "1 case whose mesh and fields" in finished.run("--reuse", source, "--dry-run")

    study = beadloss.read_results(source).settings | {"keep": "results"}
    results = beadloss.run(study, finished.out, cores=1, reuse=source)
    assert results.assumptions == (f"Reused from {source}: 3 cases.",)
    assert finished.table() == expected_table
    assert not list(finished.out.glob("cases/*/constant"))


def test_a_folder_that_holds_no_results_is_refused(bench):
    assert "not a results folder" in bench.run("--reuse", bench.scratch, code=2)
    assert not bench.out.exists()


def test_a_folder_of_another_build_is_explained(finished):
    source, finished.out = finished.out, finished.home / "new"
    study = json.loads((source / "study.json").read_bytes())
    study["provenance"]["openfoam_build"] = "another build"
    (source / "study.json").write_text(json.dumps(study))
    shutil.rmtree(source / "cases")
    assert "another build" in finished.run("--reuse", source, "--dry-run")


def test_the_taps_of_a_case_that_was_run_by_hand_are_not_read(finished):
    case = next(iter(beadloss.read_results(finished.out).cases.values()))
    job = Job(finished.out, finished.out, None, {}, "fields")
    folder = job.case_folder(case.id)
    shutil.copytree(folder / str(case.iterations), folder / "9000")
    (folder / "result.json").unlink()
    with pytest.raises(beadloss.ToolError, match="has been run by hand"):
        stages.read_taps(job, case.id, case.inputs)
    assert not (folder / "result.json").exists()
