"""A case is exported, changed and run by hand, and read back by `evaluate`."""

import json
import shutil

import numpy as np
import pytest

from beadloss import InputError, evaluate, export, read_results

ANEW = "./Allclean && ./Allrun"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def stop_at(case, iteration):
    # OpenFOAM takes the last of two entries.
    with (case / "system" / "controlDict").open("a") as file:
        file.write(f"endTime {iteration};\n")


@pytest.fixture
def stored(solved_study):
    cases = read_results(solved_study).cases.values()
    return min((c for c in cases if c.inputs["rounding"] == 0.2), key=lambda case: case.cells)


@pytest.fixture
def mine(solved_study, stored, tmp_path):
    export(solved_study, f"{tmp_path}/Zoë's case/", case=stored.id)
    return tmp_path / "Zoë's case"


def test_an_untouched_export_reads_as_the_stored_case(mine, stored):
    found = evaluate(mine, figures=False)
    assert (found.converged, found.changed_files, found.warnings) == (True, [], ())
    assert found.zeta == pytest.approx(stored.zeta, rel=1e-5)
    assert found.y_plus_pipe == pytest.approx(stored.y_plus_pipe, rel=0.02)
    assert found.y_plus_max == pytest.approx(stored.y_plus_max, rel=0.02)
    inlet = np.genfromtxt(mine / "inlet.csv", delimiter=",", names=True)
    r = np.linspace(0, 0.5, 1000)
    mean_velocity = np.trapezoid(8 * r * np.interp(r, inlet["r"], inlet["Ux"]), r)
    assert mean_velocity == pytest.approx(1, rel=0.02)
    assert f"λ = {stored.friction_factor:.6g}" in (mine / "README.md").read_text("utf-8")


def test_a_run_from_the_start_gives_the_stored_zeta(mine, stored, by_hand, in_this_process):
    assert by_hand(mine, "mkdir 2-upwind && ./Allclean").returncode == 0
    assert sorted(path.name for path in mine.glob("[0-9]*")) == ["0", "2-upwind"]
    with pytest.raises(InputError, match="Run it first"):
        evaluate(mine)
    assert by_hand(mine, "./Allrun").returncode == 0
    done = in_this_process("evaluate", mine, "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["converged"]) == (0, True)
    assert found["changed_files"] == found["warnings"] == []
    assert found["zeta"] == pytest.approx(stored.zeta, rel=0.005)
    assert found["mass_imbalance"] < 1e-5
    drawn = {path.name.split("-")[0] for path in mine.glob("postProcessing/beadloss/*")}
    assert drawn == {"convergence", "flow", "bead", "wall", "friction"}
    assert "has reached endTime" in by_hand(mine, "./Allrun").stderr

    # As after purgeWrite, or reconstructPar -latestTime.
    for time in range(10, found["iteration"], 10):
        shutil.rmtree(mine / str(time))
    by_residuals = evaluate(mine, figures=False)
    assert by_residuals.converged
    assert "Too few solutions" in by_residuals.warnings[0]
    (mine / "log.solver").unlink()
    assert not evaluate(mine, figures=False).converged


def test_upwind_changes_zeta_and_its_file_is_named(mine, stored, by_hand):
    edit(mine / "system" / "fvSchemes", "LUST grad(U)", "upwind")
    assert "may not include the changes" in evaluate(mine, figures=False).warnings[0]
    assert by_hand(mine, ANEW).returncode == 0
    found = evaluate(mine, figures=False)
    assert (found.converged, found.warnings) == (True, ())
    assert found.changed_files == ["system/fvSchemes"]
    assert found.difference == pytest.approx(found.zeta - stored.zeta)
    assert abs(found.difference) > 0.02 * stored.zeta


def test_ten_iterations_have_not_converged(mine, by_hand, in_this_process):
    stop_at(mine, 10)
    assert by_hand(mine, ANEW).returncode == 0
    done = in_this_process("evaluate", mine)
    assert done.returncode == 1
    assert "at iteration 10, NOT converged" in done.stdout

    (edited,) = mine.glob("postProcessing/beadloss/wall-*.svg")
    edit(edited, "friction alone", "my label")
    (warning,) = evaluate(mine).warnings
    assert f"{edited} has been edited" in warning
    assert "my label" in edited.read_text("utf-8")


def test_a_run_that_diverges_says_so(mine, by_hand):
    edit(mine / "system" / "fvSolution", "p 1.0;", "p 3;")
    assert by_hand(mine, ANEW).returncode == 1
    found = evaluate(mine)
    assert (found.converged, found.cause) == (False, "The solver diverged.")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("sed -i s/kOmegaSST/kOmega/ constant/turbulence*", "kOmega in place of kOmegaSST"),
        ("echo 'nu [0 2 -1 0 0 0 0] 1e-5;' >>constant/transportProperties", "Re 100000 in place"),
    ],
)
def test_another_flow_has_the_wrong_straight_pipe(mine, by_hand, change, words):
    stop_at(mine, 10)
    assert by_hand(mine, f"{change} && {ANEW}").returncode == 0
    (warning,) = evaluate(mine, figures=False).warnings
    assert words in warning
    assert "the stored straight pipe is the wrong reference" in warning


def test_another_mesh_is_read_by_the_same_taps(solved_study, mine, stored):
    cases = read_results(solved_study).cases.values()
    other = next(c for c in cases if c.inputs == stored.inputs | {"rounding": 1})
    source = solved_study / "cases" / other.id
    shutil.rmtree(mine / str(stored.iterations))
    for name in ("constant/polyMesh", str(other.iterations)):
        shutil.copytree(source / name, mine / name, dirs_exist_ok=True)
    found = evaluate(mine, figures=False)
    assert found.zeta == pytest.approx(other.zeta, rel=1e-5)
    assert any("another mesh" in warning for warning in found.warnings)


def test_what_cannot_be_evaluated_is_refused_in_words(solved_study, mine, stored, in_this_process):
    latest = mine / str(stored.iterations)

    def refusal(folder):
        done = in_this_process("evaluate", folder)
        assert done.returncode == 2
        return done.stderr

    assert "no such folder" in refusal(mine / "typo")
    assert "not a beadloss case" in refusal(mine.parent)
    assert "a whole results folder" in refusal(solved_study)
    (latest / "U").write_bytes((latest / "U").read_bytes()[:2000])
    assert "cut short" in refusal(mine)
    shutil.copytree(latest, mine / "processor0" / "9000")
    assert "reconstructPar" in refusal(mine)


def test_an_export_never_replaces_a_folder(solved_study, mine, stored):
    (mine / "system" / "fvSchemes").write_text("mine")
    with pytest.raises(InputError, match="may hold your own work"):
        export(solved_study, mine, case=stored.id, force=True)
    assert (mine / "system" / "fvSchemes").read_text() == "mine"


def test_a_stored_case_that_was_rerun_is_noticed_and_enters_no_result(
    own_copy, stored, by_hand, mine, in_this_process, tmp_path
):
    case = own_copy / "cases" / stored.id
    summaries = [own_copy / name for name in ("cases.csv", "correlation.json", "validation.json")]
    before = [path.read_bytes() for path in summaries]
    edit(case / "system" / "fvSchemes", "LUST grad(U)", "upwind")
    # The rerun ends where the stored run did, so the fields keep their names and sizes.
    stop_at(case, stored.iterations)
    shutil.copy(mine / "Allrun", case)
    assert by_hand(case, "./Allrun").returncode == 0
    assert abs(evaluate(case, figures=False).difference) > 0.02 * stored.zeta

    for code, arguments in (
        (0, ("report", own_copy)),
        (0, ("export", own_copy, tmp_path / "new.vtu")),
        (2, ("export", own_copy, f"{tmp_path}/new/")),
    ):
        done = in_this_process(*arguments, "--case", stored.id)
        assert done.returncode == code
        assert f"beadloss evaluate cases/{stored.id}" in done.stderr
    assert "have changed since" in (own_copy / "report.html").read_text("utf-8")
    assert not (own_copy / "figures" / f"flow-{stored.id}.png").exists()
    assert [path.read_bytes() for path in summaries] == before
