"""A study's `literature` cases, each against the reference that covers it."""

from beadloss.analysis.literature.evidence import Comparison, Evidence
from beadloss.analysis.literature.references import reference_for
from beadloss.analysis.results.folder import CaseResult, Results


def compare_study(results: Results) -> Evidence:
    cases = (results.cases[i] for i in results.design.literature)
    return Evidence([_compared(case) for case in cases if case.converged], results.provenance)


def _compared(case: CaseResult) -> Comparison:
    inputs, reference = case.inputs, reference_for(case.inputs)
    smooth = case.friction_factor or 0.0
    by_family = {"smooth pipe": smooth, "ribs": (case.developed_friction_factor or 0.0) - smooth}
    cfd = by_family.get(reference.family, case.zeta or 0.0)
    return Comparison(
        id=case.id,
        family=reference.family,
        **{name: inputs[name] for name in ("model", "level", "d0_ratio", "b_ratio", "re")},
        spacing=inputs["second_joint"],
        joint_count=inputs["joint_count"],
        cfd=cfd,
        reference=reference.value,
        difference=cfd / reference.value - 1,
        friction_drift=case.friction_drift,
        developed=case.developed,
    )
