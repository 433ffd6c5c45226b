"""The gate's checks that need no measurement: Straight pipe, Orifice and Mesh."""

import math
from dataclasses import dataclass, field
from typing import Any

from fluids.flow_meter import C_Reader_Harris_Gallagher, discharge_coefficient_to_K
from fluids.friction import Prandtl_von_Karman_Nikuradse

from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.cases.settings import DEFAULTS
from beadloss.geometry.mesh.levels import SUBDIVISIONS
from beadloss.output.numbers import percent

LAMINAR_LIMIT = 0.01
TURBULENT_LIMIT = 0.05
NO_BEAD_LIMIT = 0.005
ORIFICE_LIMIT = 0.10
GCI_LIMIT = 0.03

_MISSING = "a case has not converged"


@dataclass(frozen=True)
class Check:
    """One check of the gate. `passed` is None if it was skipped. `rows` has its figures."""

    name: str
    passed: bool | None
    value: str
    limit: str
    rows: list[dict[str, Any]] = field(default_factory=list)


def verification_checks(results: Results) -> list[Check]:
    return [straight_pipe_check(results), orifice_check(results), mesh_check(results)]


def straight_pipe_check(results: Results) -> Check:
    limit = "λ within 1 % (laminar) and 5 % (turbulent); |ζ| below 0.005"
    cases = [results.cases[i] for i in results.design.straight_check]
    if absent := _skipped_or_unconverged("Straight pipe", cases, limit):
        return absent
    rows = []
    for case in cases:
        re, laminar = case.inputs["re"], case.inputs["model"] == "laminar"
        expected = 64 / re if laminar else Prandtl_von_Karman_Nikuradse(re)
        error = (case.friction_factor or 0) / expected - 1
        allowed = LAMINAR_LIMIT if laminar else TURBULENT_LIMIT
        rows.append(
            {
                "id": case.id,
                "re": re,
                "laminar": laminar,
                "friction_factor": case.friction_factor,
                "expected": expected,
                "error": error,
                "zeta": case.zeta,
                "passed": abs(error) <= allowed and abs(case.zeta or 0) < NO_BEAD_LIMIT,
            }
        )
    errors = ", ".join(percent(row["error"], signed=True) for row in rows)
    value = f"λ {errors}; |ζ| up to {max(abs(row['zeta']) for row in rows):.4f}"
    return Check("Straight pipe", all(row["passed"] for row in rows), value, limit, rows)


def orifice_check(results: Results) -> Check:
    limit = "within 10 % of ISO 5167"
    cases = [results.cases[i] for i in results.design.orifice_check]
    if absent := _skipped_or_unconverged("Orifice", cases, limit):
        return absent
    rows = []
    for case in cases:
        ratio = case.inputs["d0_ratio"]
        expected = iso_5167_zeta(ratio, case.inputs["re"])
        error = (case.zeta or 0) / expected - 1
        row = {"id": case.id, "d0_ratio": ratio, "zeta": case.zeta, "expected": expected}
        rows.append(row | {"error": error, "passed": abs(error) <= ORIFICE_LIMIT})
    value = ", ".join(percent(row["error"], signed=True) for row in rows)
    return Check("Orifice", all(row["passed"] for row in rows), value, limit, rows)


def mesh_check(results: Results) -> Check:
    level = _coarsest_level(results.settings)
    limit = f"GCI at most 3 % on the {level} mesh"
    triples = results.design.mesh_check
    if absent := _skipped_or_unconverged(
        "Mesh", [results.cases[i] for triple in triples for i in triple], limit
    ):
        return absent
    rows: list[dict[str, Any]] = []
    for triple in triples:
        if study := results.grid_convergence(triple):
            levels = {results.cases[i].inputs["level"]: results.cases[i].zeta for i in triple}
            row = {"ids": list(triple), "rounding": results.cases[triple[0]].inputs["rounding"]}
            gci = study.gci_at(level)
            judged = {"level": level, "gci_at_level": gci, "passed": gci <= GCI_LIMIT}
            rows.append(row | levels | vars(study) | judged)
    value = f"GCI {', '.join(percent(row['gci_at_level']) for row in rows)} ({level} mesh)"
    return Check("Mesh", all(row["passed"] for row in rows), value, limit, rows)


def _coarsest_level(settings: dict[str, Any]) -> str:
    """Return the coarsest mesh level at which the study asks for results."""
    usual = settings.get("level") or DEFAULTS["level"]
    used = {each for sweep in settings.get("sweep") or () for each in sweep.get("level") or [usual]}
    if not used or any(settings.get(key) for key in ("measured", "sample", "sizes")):
        used.add(usual)
    return min(used, key=list(SUBDIVISIONS).index)


def iso_5167_zeta(d0_ratio: float, re: float) -> float:
    """The permanent loss of a standard orifice plate with corner taps, in a pipe of 100 mm.

    References: ISO 5167-2, with the Reader-Harris/Gallagher equation, through `fluids`.

    >>> round(iso_5167_zeta(0.6, 1e5), 1), round(iso_5167_zeta(0.7, 1e5), 2)
    (11.3, 4.34)
    """
    bore, density, viscosity = 0.1, 1000.0, 1e-3
    mass_flow = re * viscosity * bore * math.pi / 4
    discharge = C_Reader_Harris_Gallagher(bore, d0_ratio * bore, density, viscosity, mass_flow)
    return float(discharge_coefficient_to_K(bore, d0_ratio * bore, discharge))


def _skipped_or_unconverged(name: str, cases: list[CaseResult], limit: str) -> Check | None:
    """Return the check as skipped or failed if its cases are missing or unconverged, else None."""
    if not cases:
        return Check(name, None, "not run; `verification: true` adds it", limit)
    return None if all(case.converged for case in cases) else Check(name, False, _MISSING, limit)
