"""Real studies, through the command line, Snakemake, gmsh and OpenFOAM."""

import csv
import json
import os
import shutil
from pathlib import Path

import pytest

import beadloss as api
from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER, load_correlation

pytestmark = pytest.mark.cfd

BEAD = ("--d0-ratio", 0.85, "--b-ratio", 0.1, "--rounding", 0.1, "--re", "3e4")


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_a_study_writes_its_tables_and_prints_its_verdict(solved_study):
    rows = rows_of(solved_study / "cases.csv")
    assert [row["converged"] for row in rows] == ["true"] * 9
    sharp, _, rounded = (float(row["zeta"]) for row in rows[:3])
    assert sharp > 1.5 * rounded > 0
    validation = json.loads((solved_study / "validation.json").read_bytes())
    assert [joint["measured"] for joint in validation["joints"]] == [0.6, 0.9, 0.33]
    assert all(0.5 < joint["predicted"] / joint["measured"] < 2 for joint in validation["joints"])
    printed = (solved_study.parent / "stdout.txt").read_text("utf-8")
    assert "synthetic B" in printed
    assert ("the gate passed" in printed) == validation["passed"]
    result = json.loads((solved_study / "cases" / rows[0]["id"] / "result.json").read_bytes())
    assert (result["format"], result["provenance"]["beadloss"]) == (1, api.__version__)
    assert result["provenance"]["openfoam_fork"] in ("openfoam.com", "openfoam.org")


def test_new_measurements_solve_nothing_and_can_fail_the_gate(
    in_this_process, solved_study, tmp_path
):
    home = shutil.copytree(solved_study.parent, tmp_path / "copy")
    joints = (home / "joints.csv").read_text()
    (home / "joints.csv").write_text(joints.replace(",0.6,", ",6,").replace(",0.9,", ",9,"))
    done = in_this_process("run", "study.yaml", "--out", "results", cwd=home)
    assert done.returncode == 3
    assert "Nothing to solve" in done.stderr
    assert "Outside the CFD band: synthetic A, synthetic B." in done.stdout
    assert json.loads((home / "results" / "validation.json").read_bytes())["passed"] is False
    assert (home / "results" / "report.html").exists()


def test_solve_gives_a_studys_zeta_with_its_cavitation_margin(
    in_this_process, solved_study, tmp_path
):
    sizes = ("--bore", 26.2, "--d0", 21.5, "--b", 3.9, "--rounding", 1, "--re", "3e4")
    done = in_this_process(
        "solve", *sizes, "--level=coarse", "--velocity=5", "--out", tmp_path, "--json"
    )
    found = json.loads(done.stdout)
    assert (done.returncode, found["converged"]) == (0, True)
    assert found["zeta"] == api.read_results(solved_study).cases[found["id"]].zeta
    assert all(found[key] > 0 for key in ("friction_factor", "iterations", "cells", "solver_cpu_s"))
    boiling = 2339 - found["lowest_cp"] * 998.2 * 5**2 / 2
    assert found["pressure_needed_pa"] == pytest.approx(boiling, rel=1e-3)


def test_shipped_rows_and_a_pipe_size_are_solved_again_alike(tmp_path):
    shipped = [row for row in rows_of(REFERENCE_FOLDER / "cases.csv") if row["in_fit"] == "true"]
    rows = [next(row for row in shipped if float(row["re"]) == re) for re in (1e4, 1e5, 4.6e5)]
    keys = ("d0_ratio", "b_ratio", "rounding", "re")
    study = {
        "sweep": [{key: float(row[key]) for key in keys} for row in rows],
        "sizes": {"od_mm": 63, "re": 1e5},
    }
    (tmp_path / "study.yaml").write_text(json.dumps(study))
    results = api.run(tmp_path / "study.yaml", tmp_path / "out", cores=2)
    # Another build of OpenFOAM has the same models, but not the same round-off.
    same_solver = results.provenance["solver"] == load_correlation().provenance["solver"]
    for row, case in zip(rows, results.cases.values(), strict=False):
        assert case.zeta == pytest.approx(float(row["zeta"]), rel=0.002 if same_solver else 0.03)
    (size,) = rows_of(tmp_path / "out" / "sizes.csv")
    (looked_up,) = api.table(api.SizeRequest(od_mm=[63], re=1e5))
    assert float(size["zeta"]) == list(results.cases.values())[-1].zeta
    for key in ("zeta", "low", "high", "equivalent_length_m"):
        assert float(size[key]) == pytest.approx(getattr(looked_up, key), rel=0.06)


def test_a_grid_study_of_laminar_flow(in_this_process, tmp_path):
    bead = ("--d0-ratio=0.8", "--b-ratio=0.2", "--rounding=1", "--re=50", "--model=laminar")
    found = json.loads(in_this_process("solve", *bead, "--gci", "--out", tmp_path, "--json").stdout)
    study = found["grid_study"]
    assert study["medium"] == found["zeta"]
    assert study["medium"] == pytest.approx(study["extrapolated"], rel=0.02)
    rows = {row["level"]: row for row in rows_of(tmp_path / "cases.csv")}
    assert float(rows["fine"]["gci"]) == pytest.approx(study["gci"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--d0-ratio", 1.1), "d0 must be smaller than the bore"),
        (("--b-ratio", "nan"), "--b-ratio"),
        (("--re", 100), "outside what the sst model covers"),
        (("--level", "ultra"), "--level"),
        (("--d0", 40), "--d0"),
        (("--velocity", -1), "--velocity"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(in_this_process, tmp_path, flags, message):
    done = in_this_process("solve", *BEAD, *flags, cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_a_missing_openfoam_names_the_command_that_installs_it(beadloss, tmp_path):
    bare = os.environ | {"PATH": str(tmp_path)}
    done = beadloss("solve", *BEAD, cwd=tmp_path, env=bare)
    assert (done.returncode, "apt-get install openfoam" in done.stderr) == (1, True)
    report = json.loads(beadloss("doctor", "--json", env=bare).stdout)
    (broken,) = [each for each in report["findings"] if each["required"] and not each["ok"]]
    assert (report["ok"], broken["name"]) == (False, "OpenFOAM")
    assert "apt-get install openfoam" in broken["mend"]


def test_a_results_folder_of_format_1_opens_whole(in_this_process, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "old")
    zetas = [float(row["zeta"]) for row in rows_of(folder / "cases.csv")]
    assert [case.zeta for case in api.read_results(folder).cases.values()] == pytest.approx(zetas)
    assert api.zeta(0.85, 0.1, 3e4, 0, source=folder).zeta == pytest.approx(zetas[0], rel=0.1)
    assert in_this_process("report", folder).returncode == 0
    assert [float(row["zeta"]) for row in rows_of(folder / "cases.csv")] == zetas
