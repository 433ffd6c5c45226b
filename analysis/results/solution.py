"""One case's answer: its grid study, its cavitation limit, and a train against one joint."""

import math
from dataclasses import dataclass
from typing import Any

from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.constants import DEFAULT_TEMPERATURE_C
from beadloss.errors import InputError, named
from beadloss.geometry.bead import SINGLE_JOINT
from beadloss.hydraulics.liquids import vapour_pressure, water

CAVITATION_CAVEAT = (
    "This is a single-phase estimate from the mean flow. Eddies and dissolved gas start cavitation "
    "sooner, and at a sharp corner the lowest pressure does not converge with the mesh."
)


@dataclass(frozen=True)
class Solution(CaseResult):
    """The result of `solve`: a `CaseResult`, and what follows from the cases solved with it.

    A figure is None if it does not apply, or if a case that it needs has not converged.

    Attributes
    ----------
    zeta_single : float or None
        For a pair or a train of joints, ζ of one of them alone.
    against_singles : float or None
        ζ of the pair or train over that of as many single joints.
        Below 1, each bead shelters the next.
    against_twice_single : float or None
        The same ratio, for a pair only.
    pressure_needed_pa : float or None
        The absolute pressure [Pa] ahead of the joint at which water at `velocity` just boils.
    grid_study : dict or None
        With `gci`, ζ at the `coarse`, `medium` and `fine` level, the `extrapolated` ζ, the
        observed `order`, and each level's grid convergence index as a share of ζ.

    See Also
    --------
    CaseResult : The other attributes, such as `zeta`, `status` and `warnings`.
    """

    zeta_single: float | None = None
    against_singles: float | None = None
    against_twice_single: float | None = None
    pressure_needed_pa: float | None = None
    grid_study: dict[str, Any] | None = None


def check_flow(velocity: float | None, temperature: float | None) -> None:
    """Refuse a wrong velocity or temperature before anything is solved."""
    if velocity is None:
        if temperature is not None:
            raise InputError(
                f"{named('temperature')} is for the cavitation margin. Add {named('velocity')}."
            )
    elif not 0 < velocity < math.inf:
        raise InputError(f"{named('velocity')} must be a finite number above 0, not {velocity:g}.")
    else:
        pressure_needed(0, velocity, DEFAULT_TEMPERATURE_C if temperature is None else temperature)


def solution(
    results: Results, velocity: float | None = None, temperature: float | None = None
) -> Solution:
    """Sum up the study's first case. `velocity` [m/s] and `temperature` [°C] are for cavitation."""
    case = next(iter(results.cases.values()))
    found: dict[str, Any] = _compare_with_single(case, _single_joint_zetas(results))
    triples = results.design.grid_studies
    if triples and (study := results.grid_convergence(triples[0])):
        levels = {results.cases[i].inputs["level"]: results.cases[i].zeta for i in triples[0]}
        found["grid_study"] = vars(study) | levels
    if velocity and case.lowest_cp is not None:
        celsius = DEFAULT_TEMPERATURE_C if temperature is None else temperature
        found["pressure_needed_pa"] = pressure_needed(case.lowest_cp, velocity, celsius)
    return Solution(**vars(case), **found)


def trains(results: Results) -> list[Solution]:
    """List each converged pair or train that has a single joint beside it, or a developed λ."""
    several = [c for c in results.cases.values() if c.converged and c.inputs["second_joint"]]
    singles = _single_joint_zetas(results) if several else {}
    found = (Solution(**vars(case), **_compare_with_single(case, singles)) for case in several)
    return [each for each in found if each.zeta_single or each.developed_friction_factor]


def _single_joint_zetas(results: Results) -> dict[str, float | None]:
    cases = results.cases.values()
    return {
        _single_joint_key(c): c.zeta for c in cases if c.converged and not c.inputs["second_joint"]
    }


def _single_joint_key(case: CaseResult) -> str:
    return repr(sorted((case.inputs | SINGLE_JOINT).items()))


def _compare_with_single(case: CaseResult, singles: dict[str, float | None]) -> dict[str, Any]:
    if not case.inputs["second_joint"]:
        return {}
    single, count = singles.get(_single_joint_key(case)), case.inputs["joint_count"] or 2
    share = case.zeta / (count * single) if case.zeta is not None and single else None
    pair = share if count == 2 else None
    return {"zeta_single": single, "against_singles": share, "against_twice_single": pair}


def pressure_needed(
    lowest_cp: float, velocity: float, temperature_c: float = DEFAULT_TEMPERATURE_C
) -> float:
    """Absolute pressure [Pa] ahead of the joint at which water just boils: p_v − Cp ρ c² / 2.

    >>> round(pressure_needed(lowest_cp=-4, velocity=5), -2)
    52200.0
    """
    dynamic = water(temperature_c).density * velocity**2 / 2
    return vapour_pressure(temperature_c) - lowest_cp * dynamic
