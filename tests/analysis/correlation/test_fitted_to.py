"""A correlation knows what it was fitted to, and never passes for another case's."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import beadloss
from beadloss.analysis.correlation.fitted import read_correlation
from beadloss.analysis.correlation.study_fit import fit_study
from beadloss.analysis.results.stored import stored_bytes

FORMAT_1 = Path(__file__).parents[2] / "workflow" / "format_1"
BEAD = "--d0-ratio 0.85 --b-ratio 0.15 --re 1e5"


def refitted(reference, folder, **settings):
    """Thirty of the shipped cases, relabelled as if they had been solved with `settings`."""
    ids = reference.design.fit[54:84]
    cases = {i: replace(c, inputs=c.inputs | settings) for i, c in reference.cases.items()}
    study = replace(reference, cases=cases, design=replace(reference.design, fit=ids, joints=[]))
    (folder / "correlation.json").write_bytes(stored_bytes(fit_study(study).stored()))
    return folder


def first_format(tmp_path, **settings):
    folder = shutil.copytree(FORMAT_1, tmp_path / "old")
    study = json.loads((folder / "study.json").read_bytes())
    study["common_inputs"] |= settings
    (folder / "study.json").write_text(json.dumps(study))
    return folder


@pytest.mark.parametrize(
    "line", [f"zeta {BEAD}", "table --sdr 11 --od 110", "pipeline rising_main.yaml"]
)
def test_a_pairs_correlation_is_refused_for_one_joint(reference, command, tmp_path, line):
    refitted(reference, tmp_path, second_joint=5.0)
    done = command(f"{line} --from .")
    assert done.code == 2
    assert "two joints 5 pipe diameters apart" in done.err


def test_a_pairs_formula_says_whose_it_is(reference, command, tmp_path):
    refitted(reference, tmp_path, second_joint=5.0)
    assert "joints 5 d apart" in command("formula --from .").err
    assert command("formula --from . --json").json["fitted_to"] == {"second_joint": 5}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"downstream_tap": 50.0}, "downstream tap 50 d"),
        ({"residual_height": 0.01}, "trimmed to 0.01 d"),
        ({"model": "k-omega"}, "k-omega"),
        ({"shape": "double-lobe"}, "double-lobe"),
    ],
)
def test_any_other_setting_is_warned_of(reference, command, tmp_path, settings, words):
    refitted(reference, tmp_path, **settings)
    assert read_correlation(tmp_path).fitted_to == settings
    assert words in beadloss.zeta(0.85, 0.15, 1e5, source=tmp_path).warnings[0]
    done = command(f"zeta {BEAD} --from . --json")
    assert done.code == 0
    assert done.err.startswith("Warning: ")
    assert done.err.count(words) == 1


def test_a_correlation_of_format_1_takes_its_settings_from_its_study(tmp_path):
    folder = first_format(tmp_path)
    assert read_correlation(folder).fitted_to == {"level": "coarse"}
    found = beadloss.zeta(0.85, 0.15, 1e5, source=folder)
    assert (found.zeta > 0, found.warnings) == (True, ())


def test_a_pairs_correlation_of_format_1_is_refused(tmp_path):
    with pytest.raises(beadloss.InputError, match="two joints"):
        beadloss.zeta(0.85, 0.15, 1e5, source=first_format(tmp_path, second_joint=5.0))


def test_without_its_study_it_opens_with_a_warning(tmp_path):
    shutil.copy(FORMAT_1 / "correlation.json", tmp_path)
    found = beadloss.zeta(0.85, 0.15, 1e5, source=tmp_path)
    assert found.zeta > 0
    assert "does not record" in found.warnings[0]
