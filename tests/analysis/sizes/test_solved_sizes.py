"""A `sizes:` study's table follows the study's own settings."""

import csv

import pytest

import beadloss

pytestmark = pytest.mark.cfd

SIZES = {"sdr": 11, "od_mm": [63], "re": 3e4}
BORE_MM = 51.4


def solve_size(folder, setting):
    (folder / "study.yaml").write_text(f"{setting}\nlevel: coarse\nkeep: results\nsizes: {SIZES}")
    results = beadloss.run(folder / "study.yaml", folder / "results", cores=1)
    (row,) = csv.DictReader((results.folder / "sizes.csv").read_text("utf-8-sig").splitlines())
    return results, row


def test_a_loss_read_at_a_far_tap_is_not_corrected_again(tmp_path):
    results, row = solve_size(tmp_path, "downstream_tap: 50")
    (case,) = results.cases.values()
    assert float(row["zeta_whole"]) == float(row["zeta"]) == pytest.approx(case.zeta)
    assert "than the default: downstream tap 50 d" in results.warnings[0]


def test_a_trimmed_bead_has_the_sizes_and_the_interval_of_what_is_left(tmp_path):
    _, row = solve_size(tmp_path, "residual_height: 0.02")
    assert float(row["height_mm"]) == pytest.approx(0.02 * BORE_MM)
    assert float(row["d0_ratio"]) == pytest.approx(0.96)
    assert (row["bead"], row["outside_measured"], row["measured_zeta"]) == ("mixed", "true", "")
    (alike,) = beadloss.table(beadloss.SizeRequest(**SIZES, height_mm=0.02 * BORE_MM))
    assert float(row["high"]) / float(row["low"]) == pytest.approx(alike.high / alike.low)
    assert float(row["zeta_whole"]) / float(row["zeta"]) == pytest.approx(
        alike.zeta_whole / alike.zeta
    )
