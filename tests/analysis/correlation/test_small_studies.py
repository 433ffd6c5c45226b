"""A study of a few cases corrects the shipped correlation, and claims no more than it can."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import beadloss
from beadloss.analysis.correlation.correction import CorrectedSurface, is_small
from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER, load_correlation
from beadloss.analysis.correlation.surface_fit import fit_surface
from beadloss.analysis.correlation.wake import wake_factor
from beadloss.analysis.uncertainty.fitting import error_model

ROOT = Path(__file__).parents[3]
FOUR_SIZES = ROOT / "tests" / "released" / "f1fa72e" / "results"
INPUTS = ("d0_ratio", "b_ratio", "re", "rounding")


def fresh_cases(name):
    """Real CFD cases that the shipped fit has not seen, as rows of its inputs and ζ."""
    rows = csv.DictReader((ROOT / "benchmarks" / name).read_text().splitlines())
    rows = [row for row in rows if row["kind"] == "random" and row["converged"] == "true"]
    return np.array([[float(row[key]) for key in (*INPUTS, "zeta")] for row in rows])


def rms_error(surface, cases):
    return np.sqrt(np.mean(np.log(surface.zeta(*cases.T[:4]) / cases.T[4]) ** 2))


@pytest.mark.parametrize("table", ["envelope.csv", "envelope-k-omega.csv"])
def test_four_cases_predict_others_as_well_as_is_claimed(table):
    cases, random, found = fresh_cases(table), np.random.default_rng(0), []
    for _ in range(30):
        own, others = np.split(random.permutation(cases), [4])
        alone = fit_surface(*own.T)
        corrected = CorrectedSurface.of(alone, load_correlation().surface, same_physics=True)
        assert rms_error(corrected, own) < 1e-3
        found.append([corrected.fit_error, rms_error(corrected, others), rms_error(alone, others)])
    claimed, real, real_alone = np.median(found, axis=0)
    assert real < 1.2 * claimed
    assert real < 0.5 * real_alone


def test_a_fit_that_claimed_under_one_per_cent_now_follows_the_shipped_one_between_its_cases():
    stored = json.loads((FOUR_SIZES / "correlation.json").read_bytes())
    assert stored["surface"]["fit_error"] < 0.01
    request = beadloss.SizeRequest(sdr=[11, 17], od_mm=[125, 225, 450], velocity=1)
    own, shipped = beadloss.table(request, source=FOUR_SIZES), beadloss.table(request)
    # The study's coarse mesh gives 2 to 5 % more than the shipped one's.
    assert all(1.01 < a.zeta / b.zeta < 1.06 for a, b in zip(own, shipped, strict=True))
    assert "The shipped correlation is used, corrected" in own[0].assumptions[0]
    assert "cross-validated error against CFD is 5 %" in own[0].assumptions[0]


def test_a_study_with_no_evidence_gives_its_own_cases_by_either_door():
    rows = list(csv.DictReader((FOUR_SIZES / "sizes.csv").read_text("utf-8-sig").splitlines()))
    request = beadloss.SizeRequest(sdr=17, od_mm=[float(row["od_mm"]) for row in rows])
    for row, found in zip(rows, beadloss.table(request, source=FOUR_SIZES), strict=True):
        # That release's table has the solver's own ζ.
        raised = float(row["zeta"]) * wake_factor(found.d0_ratio, "sst")
        assert found.zeta == pytest.approx(raised, rel=0.01)


def test_a_large_study_keeps_its_own_fit_and_a_grid_of_two_values_does_not():
    assert error_model(REFERENCE_FOLDER).correlation == load_correlation()
    axes = [np.linspace(0.75, 0.9, 4), np.geomspace(0.08, 0.2, 3), np.geomspace(3e4, 3e5, 3)]
    for roundings, small in (([0, 1], True), ([0, 0.3, 1], False)):
        inputs = [each.ravel() for each in np.meshgrid(*axes, roundings)]
        assert is_small(fit_surface(*inputs, load_correlation().surface.zeta(*inputs))) == small


def test_a_failed_gate_is_warned_of_and_its_welds_move_no_calibration(command):
    folder = shutil.copytree(ROOT / "tests" / "released" / "256e33a" / "results", "old")
    gate = json.loads(Path(folder, "validation.json").read_bytes())
    gate["passed"] = gate["checks"][1]["passed"] = False
    Path(folder, "validation.json").write_text(json.dumps(gate))
    for question in (
        "zeta --bore 72.5 --d0 63 --b 6 --re 1e5",
        "table --od 90",
        "pipeline gas_main.yaml",
    ):
        assert "failed its gate, on Band" in command(f"{question} --from old").err
    found = beadloss.zeta(0.87, 0.08, 1e5, source=folder, bore_mm=72.5)
    assert (found.tested_welds, found.typical_error) == (2, load_correlation().typical_error)
    assert error_model(folder).correlation.measured == load_correlation().measured
