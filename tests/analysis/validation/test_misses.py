"""What is said of a joint that misses is what was computed, and nothing else."""

from dataclasses import replace

import pytest

from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.validation.gate import validate_study
from beadloss.analysis.validation.misses import matching_d0, other_closure
from update_shipped import shipped_results


def changed(results, **settings):
    cases = {i: replace(c, inputs=c.inputs | settings) for i, c in results.cases.items()}
    return replace(results, cases=cases)


def test_the_matching_d0_gives_the_measured_zeta(reference):
    surface = load_correlation().surface
    for joint, _ in reference.design.joints:
        found = matching_d0(joint, surface, 0.1)
        zeta = surface.zeta(found.d0_mm / joint.bore_mm, joint.b_ratio, joint.re, 0.1)
        assert zeta == pytest.approx(joint.zeta, rel=1e-4)
        assert found.d0_mm == pytest.approx(joint.d0_mm + found.shift_mm)
        assert not found.extrapolated
    assert matching_d0(replace(joint, zeta=10), surface, 0.1).extrapolated
    assert matching_d0(replace(joint, zeta=1e6), surface, 0.1) is None


def test_a_joint_predicted_too_high_needs_a_wider_throat(reference):
    for joint in validate_study(reference, load_correlation()).joints:
        assert (joint.matching_d0.shift_mm > 0) == (joint.error > 0)


def test_each_closure_quotes_the_others_shipped_cases(reference):
    other = shipped_results("k-omega")
    for (_, ids), (_, others) in zip(reference.design.joints, other.design.joints, strict=True):
        sst, k_omega = reference.cases[ids[1]].zeta, other.cases[others[1]].zeta
        found, back = other_closure(reference, ids, 0.09), other_closure(other, others, 0.09)
        assert (found.model, found.rounding, found.shipped) == ("k-omega", 0.1, True)
        assert (found.zeta, found.own_zeta) == (back.own_zeta, back.zeta) == (k_omega, sst)


@pytest.mark.parametrize(
    "settings", [{"level": "coarse"}, {"downstream_tap": 50.0}, {"b_ratio": 0.19}, {"re": 9e4}]
)
def test_nothing_is_quoted_for_a_case_that_was_not_solved(reference, settings):
    assert other_closure(changed(reference, **settings), reference.design.joints[0][1], 0.1) is None


def test_a_studys_own_converged_cases_come_before_the_shipped_ones(reference):
    ids = reference.design.joints[0][1]
    twins = changed(reference, model="k-omega").cases
    own = {
        "a": replace(twins[ids[0]], zeta=7.0),
        "b": replace(twins[ids[1]], zeta=9.0, status="unconverged"),
    }
    found = other_closure(replace(reference, cases=reference.cases | own), ids, 0.1)
    assert (found.rounding, found.zeta, found.high, found.shipped) == (0, 7, 7, False)
