"""Programs written against a release keep working, and its results folders keep opening."""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beadloss as api
from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER
from beadloss.analysis.correlation.wake import wake_factor
from beadloss.cases import ids
from beadloss.cases.case import Case
from beadloss.cases.openfoam.install import Solver
from beadloss.workflow.planning import plan
from beadloss.workflow.planning.study import read_study

HERE = Path(__file__).parent
RELEASES = ("8bbf5a5", "256e33a", "f1fa72e")
COUNTS_NETWORK_JOINTS = re.compile(r"\w+ epanet.*\.(joints|minor_loss\w*|budget\.\w+)")
# Corrected results. A study of a few cases now corrects the shipped fit, and its welds count once.
OF_A_SMALL_STUDY = re.compile(r"json (rounded\..*|correlation\.json\.(formula\..*|.*fit_error))")
# A bore now has its standard pipe's wall, and a line test no longer tells how welds scatter.
SLIGHTLY_CORRECTED = re.compile(r"\w+ (epanet|welds[-\w]*)\..*")
# What is installed, and the solver's rounding noise, are the machine's and not the release's.
OF_THE_MACHINE = re.compile(r"json doctor\..*|.*\.(swing|mass_imbalance|iterations|friction_drift)")
# On another processor the solver may stop a few iterations sooner or later.
SOLVED_ANEW = re.compile(r"\w+ (solve|train|3-d|result|export)\..*")
# These releases did not raise a low bead's ζ, and had one rate for the turbulence part and no rim.
# Nor did they add a line test's one-sided errors up.
# With that put back, every other number can be held to its released value.
WITH_RELEASED_TURBULENCE_PART = """
import runpy, sys
from beadloss.analysis.correlation import fitted, wake
surface = vars(fitted.load_correlation().surface)
surface |= {"extent": surface["core"], "rim": None}
from beadloss import LineTestErrors
LineTestErrors.bore_lean = lambda *_: 0.0
wake.turbulence_error = lambda: wake.TurbulenceError(0.87, 0, 0.1489018455, 0.1489018455)
runpy.run_path(sys.argv.pop(1), run_name="__main__")
"""
REFITTED_FORMULA = re.compile(r"json formula\.\w+_error")
DOCUMENTED_OTHERWISE = re.compile(r"\d+ (formula\.\w+_error|calculator\.size_bytes)")
MOVED_BY_IT = re.compile(r"zeta.*|low|high|equivalent_length_m|effective_.*|budget_.*")
each_release = pytest.mark.parametrize("release", RELEASES)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def tolerance(release, line):
    if SLIGHTLY_CORRECTED.fullmatch(line) and (release == "f1fa72e" or "epanet" in line):
        return 4e-3
    return 3e-3 if SOLVED_ANEW.fullmatch(line) else 1e-4


def documented_tolerance(line):
    """The commands of these lines have a network's bores or a user's evidence, both corrected."""
    if int(line.split()[0]) in (4, 13, 19, 24, 30, 31):
        return {"rel": 5e-3, "abs": 3e-3 if ".budget." in line else 1e-6}
    return {"rel": 1e-4, "abs": 1e-6}


def as_released(*arguments):
    script = [sys.executable, "-c", WITH_RELEASED_TURBULENCE_PART, HERE / "surface.py", *arguments]
    done = subprocess.run(script, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def released_solver():
    stored = api.read_results(HERE / RELEASES[0] / "results").provenance
    return Solver(*(stored[f"openfoam_{part}"] for part in ("fork", "version", "build")))


@pytest.mark.cfd
@each_release
def test_every_flag_key_name_and_number_is_still_there(release):
    today = as_released(release)
    released = json.loads((HERE / release / "surface.json").read_bytes())
    assert len(released) > 500
    assert set(released) - set(today) == set()
    # The first release's list has no numbers, and another OpenFOAM gives slightly different ones.
    if isinstance(released, dict) and plan.find_solver() == released_solver():
        # A list may gain rows at its end, as with a new friction law.
        changed = {
            line: (numbers, today[line])
            for line, numbers in released.items()
            if not any(
                each.fullmatch(line)
                for each in (OF_THE_MACHINE, OF_A_SMALL_STUDY, REFITTED_FORMULA)
            )
            and today[line][: len(numbers)]
            != pytest.approx(numbers, rel=tolerance(release, line), abs=1e-6, nan_ok=True)
        }
        assert [line for line in changed if not COUNTS_NETWORK_JOINTS.fullmatch(line)] == []
        # The network is 1,900 m of 6 m sections. 256e33a lost the two joints at its fork.
        assert today["json epanet.joints"] == [316]


@pytest.mark.slow
def test_the_commands_in_the_manual_of_f1fa72e_give_the_same_numbers():
    today = as_released("f1fa72e", "documented")
    released = json.loads((HERE / "f1fa72e" / "documented.json").read_bytes())
    assert len(released) > 1000
    changed = {
        line: (numbers, today.get(line))
        for line, numbers in released.items()
        if not DOCUMENTED_OTHERWISE.fullmatch(line)
        and today.get(line) != pytest.approx(numbers, nan_ok=True, **documented_tolerance(line))
    }
    assert changed == {}


def test_the_3d_case_the_train_and_the_welds_of_256e33a_open():
    results = api.read_results(HERE / "256e33a" / "results")
    cases = list(results.cases.values())
    assert all(case.converged for case in cases)
    (single,) = (c for c in cases if c.inputs["d0_ratio"] == 0.9 and c.id in results.design.fit)
    (offset,) = (case for case in cases if case.inputs["offset_ratio"])
    (train,) = (case for case in cases if case.inputs["joint_count"])
    assert offset.zeta_aligned == pytest.approx(single.zeta, rel=0.005)
    assert len(train.spacing_friction_factors) == 3
    (row,) = api.table(api.SizeRequest(od_mm=90), measured=HERE / "256e33a" / "welds.csv")
    assert row.tested_welds == 2


def test_the_tested_line_the_weld_and_the_bead_of_f1fa72e_open():
    request = api.SizeRequest(od_mm=[90, 160, 630], sdr=[11, 17])
    rows = api.table(request, measured=HERE / "f1fa72e" / "welds.csv")
    assert [(row.tested_welds, row.measured_beads) for row in rows] == [
        *((1, 0), (0, 0), (0, 0)),
        *((0, 0), (0, 1), (199, 0)),
    ]


def test_the_released_ids_stand(monkeypatch):
    monkeypatch.setattr(plan, "find_solver", released_solver)
    released = [(HERE / each / "study.yaml", HERE / each / "results") for each in RELEASES]
    for study, folder in (("reference", REFERENCE_FOLDER), *released):
        planned = plan.plan_study(read_study(study)).cases
        assert list(planned) == [row["id"] for row in rows_of(folder / "cases.csv")]


def test_a_new_setting_changes_an_id_only_when_it_is_set(monkeypatch):
    result = next(iter(api.read_results(HERE / RELEASES[0] / "results").cases.values()))
    inputs, solver = Case.from_inputs(result.inputs).inputs(), released_solver()
    monkeypatch.setitem(ids.DEFAULTS, "waviness", 0.0)
    assert ids.case_id(inputs | {"waviness": 0.0}, solver) == result.id
    assert ids.case_id(inputs | {"waviness": 0.1}, solver) != result.id


@pytest.mark.cfd
@each_release
def test_its_results_folder_opens_whole_and_has_nothing_to_solve(
    release, in_this_process, tmp_path
):
    if plan.find_solver() != released_solver():
        pytest.skip("The folder was solved with another build of OpenFOAM.")
    home = shutil.copytree(HERE / release, tmp_path / "old")
    before = {path: rows_of(path) for path in (home / "results").glob("*.csv")}
    gate = home / "results" / "validation.json"
    passed = json.loads(gate.read_bytes())["passed"] if gate.exists() else None
    status = in_this_process("status", home / "results", "--json")
    assert json.loads(status.stdout)["passed"] == passed
    done = in_this_process("run", "study.yaml", "--out", "results", cwd=home)
    assert done.returncode == (3 if passed is False else 0), done.stderr
    assert "Nothing to solve" in done.stderr
    for path, rows in before.items():
        for old, new in zip(rows, rows_of(path), strict=True):
            if path.name == "sizes.csv":
                assert float(new["zeta_cfd"]) == pytest.approx(float(old["zeta"]), rel=1e-9)
                # The study of 256e33a has welds of its own, which its table took no notice of.
                if release == "256e33a":
                    assert float(new["zeta"]) > float(old["zeta"])
                    continue
                raised = float(old["zeta"]) * wake_factor(float(old["d0_ratio"]), "sst")
                assert float(new["zeta"]) == pytest.approx(raised, rel=1e-9)
            else:
                assert new["zeta_form"] == new["zeta_friction"] == ""
            # The advice is a sentence, whose wording is not promised.
            for key in old.keys() - {"advice"}:
                # sizes.csv is not rounded, so its last digits depend on the machine.
                if new[key] != old[key]:
                    assert path.name == "sizes.csv", key
                    if MOVED_BY_IT.fullmatch(key):
                        continue
                    assert float(new[key]) == pytest.approx(float(old[key]), rel=1e-9), key
    assert "No history was kept" in (home / "results" / "report.html").read_text("utf-8")
