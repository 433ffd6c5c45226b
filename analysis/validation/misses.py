"""Explain a badly predicted joint: the d0 that would match, and another turbulence model's ζ."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import scipy

from beadloss.analysis.correlation.surface import Surface
from beadloss.analysis.results.case_table import read_case_table
from beadloss.analysis.results.file_names import CASES_NAME
from beadloss.analysis.results.stored import SHIPPED
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.cases.models import ModelName
from beadloss.cases.settings import SETTINGS
from beadloss.readers.measured_joint import Joint

_SHIPPED_STUDY = {"sst": "reference", "k-omega": "k-omega"}
_D0_RATIOS = (0.3, 0.9999)


@dataclass(frozen=True)
class MatchingD0:
    """The d0 at which the correlation gives the measured ζ, with b, Re and the rounding held."""

    d0_mm: float
    shift_mm: float
    extrapolated: bool
    """Whether that bead lies outside the CFD cases that the correlation was fitted to."""


@dataclass(frozen=True)
class OtherClosure:
    """The same joint on the same mesh, as another turbulence model solved it."""

    model: str
    rounding: float
    """The rounding nearest to the effective one, among those that both models solved."""
    zeta: float
    own_zeta: float
    """The ζ that the study's own model gives at that rounding."""
    low: float
    high: float
    """With `low`, the other model's range of ζ over the roundings solved."""
    shipped: bool
    """Whether the cases came with beadloss, and were not solved in this study."""


def matching_d0(joint: Joint, surface: Surface, rounding: float) -> MatchingD0 | None:
    def misfit(d0_ratio: float) -> float:
        return math.log(surface.zeta(d0_ratio, joint.b_ratio, joint.re, rounding) / joint.zeta)

    if misfit(_D0_RATIOS[0]) * misfit(_D0_RATIOS[1]) > 0:
        return None
    ratio = float(scipy.optimize.brentq(misfit, *_D0_RATIOS, xtol=1e-7))
    outside = bool(surface.extent.excludes(ratio, joint.b_ratio, joint.re, rounding))
    return MatchingD0(ratio * joint.bore_mm, (ratio - joint.d0_ratio) * joint.bore_mm, outside)


def other_model(model: ModelName) -> ModelName:
    return "k-omega" if model == "sst" else "sst"


def other_closure(results: Results, ids: list[str], rounding: float) -> OtherClosure | None:
    """Find the same cases as the other model solved them, in this study or a shipped one."""
    first = results.cases[ids[0]].inputs
    model = other_model(first["model"])
    own = zeta_by_rounding([results.cases[i] for i in ids], first)
    solved = zeta_by_rounding(list(results.cases.values()), first | {"model": model})
    other = solved or zeta_by_rounding(shipped_cases(model), first | {"model": model})
    if not (both := own.keys() & other.keys()):
        return None
    at = min(sorted(both), key=lambda each: abs(each - rounding))
    span = min(other.values()), max(other.values())
    return OtherClosure(model, at, other[at], own[at], *span, shipped=not solved)


@cache
def shipped_cases(model: str) -> list[CaseResult]:
    return list(read_case_table(SHIPPED / _SHIPPED_STUDY[model] / CASES_NAME).values())


def zeta_by_rounding(cases: list[CaseResult], inputs: dict[str, Any]) -> dict[float, float]:
    """Map rounding to ζ, for the converged cases that differ from `inputs` only in rounding."""

    def same(one: Any, other: Any) -> bool:
        numbers = isinstance(one, int | float) and isinstance(other, int | float)
        return math.isclose(one, other, rel_tol=1e-8) if numbers else one == other

    names = [name for name, each in SETTINGS.items() if each.help and name != "rounding"]
    return {
        float(case.inputs["rounding"]): case.zeta
        for case in cases
        if case.converged
        and case.zeta is not None
        and all(same(case.inputs[name], inputs[name]) for name in names)
    }
