"""What a notebook needs: pandas tables, short reprs, and a study as a dict."""

from pathlib import Path

import numpy as np
import pandas
import pytest

import beadloss
from beadloss.workflow.planning.study import read_study


def test_results_become_the_table_of_cases_and_have_a_short_repr(solved_study):
    results = beadloss.read_results(solved_study)
    frame, written = results.to_frame(), pandas.read_csv(solved_study / "cases.csv")
    assert [*frame.columns, "beadloss_version"] == list(written.columns)
    assert list(frame.id) == list(written.id)
    assert list(frame.zeta) == pytest.approx(list(written.zeta), rel=1e-5)
    assert (frame.zeta.dtype, frame.converged.dtype) == (float, bool)
    assert repr(results).endswith("9 cases: 9 converged>")
    assert len(repr(results)) < len(str(solved_study)) + 60


def test_a_table_of_sizes_is_a_list_that_becomes_what_the_command_writes(command):
    rows = beadloss.table(beadloss.SizeRequest(sdr=11, od_mm=[110, 630]))
    assert command("table --sdr 11 --od 110,630 --out sizes.csv").code == 0
    frame, written = rows.to_frame(), pandas.read_csv("sizes.csv").drop(columns="beadloss_version")
    assert rows == list(rows)
    assert list(frame.columns) == list(written.columns)
    assert list(frame.zeta) == [row.zeta for row in rows]


def test_a_dict_is_the_study_that_its_file_is(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text(
        "measured: joints.csv\n"
        "sweep: {d0_ratio: [0.8, 0.9], b_ratio: 0.1, rounding: [0, 1], re: 1e5}\n"
    )
    sweep = {"d0_ratio": np.array([0.8, 0.9]), "b_ratio": 0.1, "rounding": range(2), "re": 1e5}
    keys = {"measured": Path("joints.csv"), "sweep": sweep}
    assert read_study(keys).study == read_study(path).study
    with pytest.raises(beadloss.InputError, match="swep"):
        beadloss.run({"swep": sweep}, tmp_path / "out")
