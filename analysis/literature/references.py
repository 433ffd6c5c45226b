"""The published references, and the comparison of a study's cases with them."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from fluids.friction import Prandtl_von_Karman_Nikuradse, oregon_smooth_data

from beadloss.analysis.literature.evidence import LiteratureComparison, LiteratureResults
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.analysis.validation.verification import iso_5167_zeta
from beadloss.cases.settings import non_default_settings
from beadloss.cases.train import AVERAGED_SPACINGS
from beadloss.errors import InputError

Family = Literal["ribs", "Arie ridge", "RAE ridge", "thick plate", "thin plate", "smooth pipe"]

FULLY_ROUGH = 35
"""The rib height in wall units above which Webb's law holds."""
RIDGE_LAWS: dict[Family, tuple[float, float]] = {
    "Arie ridge": (139, -154),
    "RAE ridge": (150, -190),
}
"""A and B of each law in `ridge_form_drag`."""

_ALLOWED = {"model", "second_joint", "joint_count"}
_SLACK = 1e-9


@dataclass(frozen=True)
class Reference:
    family: Family
    value: float
    """ζ of a plate, form drag of a ridge, λ of smooth pipe, or what ribs add to that λ."""


def webb_friction_factor(height: float, spacing: float) -> float:
    """λ of a fully rough tube with sharp ribs: √(8/λ) = 0.95 (p/h)^0.53 − 2.5 ln(2h/d) − 3.75.

    Lengths are in pipe diameters. For h/d 0.01 to 0.04 and p/h 10 to 40. Webb, Eckert and
    Goldstein, Int. J. Heat Mass Transfer 14 (1971) 601-617: see docs/sources.md.

    >>> round(webb_friction_factor(height=0.04, spacing=1.6), 4)
    0.093
    """
    return 8 / (0.95 * (spacing / height) ** 0.53 - 2.5 * math.log(2 * height) - 3.75) ** 2


def wall_units(height: float, re: float) -> float:
    """Return h⁺, a height in pipe diameters as a multiple of smooth pipe's viscous length."""
    return height * re * math.sqrt(Prandtl_von_Karman_Nikuradse(re) / 8)


def ridge_form_drag(law: Family, height: float, re: float) -> float:
    """The pressure force on a sharp square ridge, as a part of ζ: λ h (A log h⁺ + B) / (1 − 2h)⁴.

    The bracket is the drag over τ h per unit span, as measured on a flat wall. The divisor is our
    own rough allowance for the blockage of a pipe. Arie et al., Bull. JSME 18 (1975), and Young and
    Paterson, AGARD-AG-264 (1981), equation 4(37): see docs/sources.md.

    >>> round(ridge_form_drag("RAE ridge", height=0.01, re=5e5), 4)
    0.0223
    """
    slope, constant = RIDGE_LAWS[law]
    drag = slope * math.log10(wall_units(height, re)) + constant
    return Prandtl_von_Karman_Nikuradse(re) * height * drag / (1 - 2 * height) ** 4


def idelchik_zeta(d0_ratio: float, b_ratio: float) -> float:
    """ζ of a thick, sharp-edged plate, for b/d0 0.015 to 2.4 and Re 1e5 or more.

    Idelchik, Handbook of Hydraulic Resistance, diagram 4-15: see docs/sources.md.

    >>> round(idelchik_zeta(0.75, 0.15), 1)
    2.7
    """
    f, length = d0_ratio**2, b_ratio / d0_ratio
    tau = (2.4 - length) * 10 ** -(0.25 + 0.535 * length**8 / (0.05 + length**8))
    entry, jet = 0.5 * (1 - f) ** 0.75, tau * (1 - f) ** 1.375 + (1 - f) ** 2
    return (entry + jet + 0.02 * length) / f**2


def references_for(inputs: dict[str, Any]) -> list[Reference]:
    """Find the references that cover a case. A case outside every measured range is refused."""
    d0, b, re = inputs["d0_ratio"], inputs["b_ratio"], inputs["re"]
    height = (1 - d0) / 2
    if d0 == 1:
        return [_smooth_pipe(re)]
    if inputs["rounding"] or non_default_settings(inputs).keys() - _ALLOWED:
        raise InputError("The references are for sharp rectangles, with the default taps.")
    if inputs["second_joint"]:
        return [_ribs(height, inputs["second_joint"], inputs["joint_count"] or 2, re)]
    if ridges := _ridges(height, b, re):
        return ridges
    if b <= 0.02 and d0 <= 0.75 and re >= 1e4:
        return [Reference("thin plate", iso_5167_zeta(d0, re))]
    if 0.02 < b <= 2.4 * d0 and d0 <= 0.8 and re >= 1e5:
        return [Reference("thick plate", idelchik_zeta(d0, b))]
    raise InputError(
        f"No reference covers d0/d {d0:g}, b/d {b:g} at Re {re:g}. A thin plate has b/d up to "
        "0.02, d0/d up to 0.75 and Re from 1e4; a thick one, d0/d up to 0.8 and Re from 1e5. "
        "A ridge is as wide as it is high, with h/d up to 0.03 and h+ from 25."
    )


def _ridges(height: float, width: float, re: float) -> list[Reference]:
    plus = wall_units(height, re)
    if not (math.isclose(width, height, rel_tol=0.01) and height <= 0.03 + _SLACK and plus >= 25):
        return []
    # The RAE's ridges were under 0.03 of the boundary layer, which in a pipe is the radius.
    covers = {"Arie ridge": True, "RAE ridge": height <= 0.015 + _SLACK and plus <= 2000}
    return [Reference(law, ridge_form_drag(law, height, re)) for law in RIDGE_LAWS if covers[law]]


def _smooth_pipe(re: float) -> Reference:
    nearest, measured = min(zip(*oregon_smooth_data, strict=True), key=lambda p: abs(p[0] - re))
    if nearest != re:
        raise InputError(f"McKeon et al. have no point at Re {re:g}. The nearest is {nearest:g}.")
    return Reference("smooth pipe", measured)


def _ribs(height: float, spacing: float, count: int, re: float) -> Reference:
    total = webb_friction_factor(height, spacing)
    if not (
        0.01 - _SLACK <= height <= 0.04 + _SLACK
        and 10 - _SLACK <= spacing / height <= 40 + _SLACK
        and count > AVERAGED_SPACINGS
        and height * re * math.sqrt(total / 8) > FULLY_ROUGH
    ):
        raise InputError(
            f"Webb's law does not cover {count} ribs of h/d {height:.3g}, {spacing / height:.3g} "
            f"heights apart, at Re {re:g}. It takes h/d 0.01 to 0.04, a spacing of 10 to 40 "
            f"heights, more than {AVERAGED_SPACINGS} ribs, and h+ above {FULLY_ROUGH}."
        )
    return Reference("ribs", total - Prandtl_von_Karman_Nikuradse(re))


def compare_study(results: Results) -> LiteratureResults:
    """Compare each converged `literature` case with its references."""
    cases = (results.cases[i] for i in results.design.literature)
    found = [
        _compared(case, reference)
        for case in cases
        if case.converged
        for reference in references_for(case.inputs)
    ]
    return LiteratureResults([each for each in found if each], results.provenance)


def _compared(case: CaseResult, reference: Reference) -> LiteratureComparison | None:
    """Compare like with like. None for a ridge of an earlier release, which has no form drag."""
    inputs, smooth = case.inputs, case.friction_factor or 0.0
    by_family = {
        "smooth pipe": smooth,
        "ribs": (case.developed_friction_factor or 0.0) - smooth,
        **dict.fromkeys(RIDGE_LAWS, case.zeta_form),
    }
    if (cfd := by_family.get(reference.family, case.zeta)) is None:
        return None
    return LiteratureComparison(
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
