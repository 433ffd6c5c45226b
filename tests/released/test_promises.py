"""Programs written against a release keep working, and its results folders keep opening."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beadloss as api
from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER
from beadloss.cases import ids
from beadloss.cases.case import Case
from beadloss.cases.openfoam.install import Solver
from beadloss.workflow.planning import plan
from beadloss.workflow.planning.study import read_study

HERE = Path(__file__).parent


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def released_solver():
    stored = api.read_results(HERE / "results").provenance
    return Solver(*(stored[f"openfoam_{part}"] for part in ("fork", "version", "build")))


@pytest.mark.cfd
def test_every_flag_key_and_name_is_still_there():
    done = subprocess.run([sys.executable, HERE / "surface.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    released = json.loads((HERE / "surface.json").read_bytes())
    assert len(released) > 500
    assert set(released) - set(json.loads(done.stdout)) == set()


def test_the_released_ids_stand(monkeypatch):
    monkeypatch.setattr(plan, "find_solver", released_solver)
    for study, folder in (("reference", REFERENCE_FOLDER), (HERE / "study.yaml", HERE / "results")):
        planned = plan.plan_study(read_study(study)).cases
        assert list(planned) == [row["id"] for row in rows_of(folder / "cases.csv")]


def test_a_new_setting_changes_an_id_only_when_it_is_set(monkeypatch):
    result = next(iter(api.read_results(HERE / "results").cases.values()))
    inputs, solver = Case.from_inputs(result.inputs).inputs(), released_solver()
    monkeypatch.setitem(ids.DEFAULTS, "waviness", 0.0)
    assert ids.case_id(inputs | {"waviness": 0.0}, solver) == result.id
    assert ids.case_id(inputs | {"waviness": 0.1}, solver) != result.id


@pytest.mark.cfd
def test_its_results_folder_opens_whole_and_has_nothing_to_solve(beadloss, tmp_path):
    if plan.find_solver() != released_solver():
        pytest.skip("The folder was solved with another build of OpenFOAM.")
    home = shutil.copytree(HERE, tmp_path / "old")
    before = rows_of(home / "results" / "cases.csv")
    passed = json.loads((home / "results" / "validation.json").read_bytes())["passed"]
    assert json.loads(beadloss("status", home / "results", "--json").stdout)["passed"] == passed
    done = beadloss("run", "study.yaml", "--out", "results", cwd=home)
    assert done.returncode == (0 if passed else 3), done.stderr
    assert "Nothing to solve" in done.stderr
    after = rows_of(home / "results" / "cases.csv")
    assert [{key: row[key] for key in before[0]} for row in after] == before
    assert (home / "results" / "report.html").exists()
