"""The turbulence part: its evidence, its rule, and the answers that it moves."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from beadloss import SizeRequest, table, zeta
from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.correlation.wake import turbulence_error
from beadloss.analysis.literature import turbulence
from beadloss.analysis.literature.evidence import shipped_literature
from beadloss.analysis.results.stored import SHIPPED
from update_shipped import shipped_results


@pytest.fixture(scope="module")
def studies():
    return shipped_results("literature"), shipped_results("drift")


def test_the_shipped_error_follows_from_the_shipped_cases(studies):
    stored = json.loads((SHIPPED / "drift" / "turbulence.json").read_bytes())
    made = turbulence.turbulence_summary(studies[1])
    for key in ("error", "false_share"):
        assert made[key] == pytest.approx(stored[key], rel=1e-4)


def test_the_parts_of_every_shipped_bead_add_up(studies):
    beads = [c for each in studies for c in each.cases.values() if c.inputs["d0_ratio"] < 1]
    assert len(beads) > 50
    for case in beads:
        parts = case.zeta_form + case.zeta_friction + case.zeta_momentum
        assert parts == pytest.approx(case.zeta, rel=0.02)
        if case.developed:
            developed = case.developed_form + case.developed_shear
            assert developed == pytest.approx(case.developed_friction_factor, rel=0.02)


def test_two_thirds_of_a_threefold_saving_are_false(tmp_path, monkeypatch):
    # Undisturbed, the friction behind the step would be (8/9)² of that ahead of it.
    stations = [(-4, 81, 81), (1, 0, 0), (11, 0, 64), (21, 64, 64), (31, 64, 64)]
    rows = [f"sst,medium,{x},{2 * cf},{measured},0,6\n" for x, cf, measured in stations]
    path = tmp_path / "step.csv"
    path.write_text("model,level,x,cf,measured,error,reattachment\n" + "".join(rows))
    monkeypatch.setattr(turbulence, "STEP_TABLE", path)
    found = turbulence.step_saving("sst")
    assert (found.cfd, found.measured) == pytest.approx((15 * 64 / 81, 5 * 64 / 81))
    assert found.false_share == pytest.approx(2 / 3)


def test_the_step_reattaches_where_it_was_measured_and_its_saving_holds_on_a_finer_mesh():
    coarse, medium = (turbulence.step_saving("sst", level) for level in ("coarse", "medium"))
    # The measured friction changes its sign between these two stations.
    assert 5.882 < medium.reattachment < 7.09
    assert coarse.cfd == pytest.approx(medium.cfd, rel=0.03)


def test_beads_whose_parts_do_not_drift_are_not_moved(studies):
    _, drift = studies
    alike = {i: replace(case, zeta_form=1.1 * case.zeta) for i, case in drift.cases.items()}
    error = turbulence.turbulence_summary(replace(drift, cases=alike))["error"]
    assert error["shift"] == pytest.approx(0, abs=1e-12)
    assert error["rate_below"] > 0


def test_only_the_calibrated_sst_zeta_of_a_low_bead_is_moved():
    correlation = load_correlation()
    small, large = table(SizeRequest(od_mm=[63, 630], sdr=11))
    bead = np.array([(row.d0_ratio, row.b_ratio, row.re) for row in (small, large)]).T
    plain = zeta(*bead, correlation.measured.rounding).zeta
    lower_by = (1 - correlation.measured.d0_ratio[1]) / (1 - large.d0_ratio)
    assert [small.zeta, large.zeta] / plain == pytest.approx(
        [1, lower_by ** turbulence_error().shift]
    )
    assert large.zeta > 1.01 * plain[1]
    assert zeta(*bead).zeta == pytest.approx([small.zeta, large.zeta])
    assert replace(correlation, fitted_to={"model": "k-omega"}).zeta(*bead) == pytest.approx(plain)


def test_a_bead_twice_as_high_as_any_measured_has_the_thick_plates_error():
    d0_ratio = 1 - 2 * (1 - load_correlation().measured.d0_ratio[0])
    plates = shipped_literature().rms_log_error("thick plate", "sst")
    part = zeta(d0_ratio, 0.3, 1e5).budget["extrapolated_turbulence"]
    assert math.isclose(part, 1.645 * plates, rel_tol=1e-3)
