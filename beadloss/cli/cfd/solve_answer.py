"""What `beadloss solve` says about its case."""

import math
from typing import Any

from beadloss.analysis.results.cavitation import CAVEAT, pressure_needed
from beadloss.analysis.results.folder import Results, describe
from beadloss.errors import InputError
from beadloss.output.numbers import percent
from beadloss.report.verdict import print_state


def check_flow(velocity: float | None, temperature: float | None) -> None:
    if velocity is None:
        if temperature is not None:
            raise InputError("--temperature is for the cavitation margin. Add --velocity.")
    elif not 0 < velocity < math.inf:
        raise InputError(f"--velocity must be a finite number above 0, not {velocity:g}.")
    else:
        pressure_needed(0, velocity, 20 if temperature is None else temperature)


def answer(results: Results, velocity: float | None, temperature: float | None) -> dict[str, Any]:
    case, *others = results.cases.values()
    found = {"zeta": case.zeta, "converged": case.converged} | vars(case)
    found |= {"folder": str(results.case_folder(case.id)), "provenance": results.provenance}
    if results.design.grid_studies:
        triple = results.design.grid_studies[0]
        study = results.grid_convergence(triple)
        levels = {results.cases[i].inputs["level"]: results.cases[i].zeta for i in triple}
        found["grid_study"] = study and vars(study) | levels
    if case.inputs["second_joint"]:
        single = results.converged_zeta(others[0].id)
        found["zeta_single"] = single
        found["against_twice_single"] = case.zeta and single and case.zeta / (2 * single)
    if velocity and case.lowest_cp is not None:
        celsius = 20 if temperature is None else temperature
        found["pressure_needed_pa"] = pressure_needed(case.lowest_cp, velocity, celsius)
    return found


def print_answer(found: dict[str, Any], results: Results) -> None:
    if found["zeta"] is not None:
        print(describe(found["inputs"]))
        print(f"ζ = {found['zeta']:.4g}{'' if found['converged'] else '  (NOT converged)'}")
        print(f"λ = {found['friction_factor']:.4g} in the straight pipe")
        print(
            f"{found['cells']} cells, y+ up to {found['y_plus_max']:.2g}; {found['iterations']} "
            f"iterations ({found['numerics']} settings), {found['solver_cpu_s']:.1f} s of solving"
        )
        if study := found.get("grid_study"):
            order = "" if study["order"] is None else f", order {study['order']:.2f}"
            print(
                f"Grid study: ζ {study['coarse']:.4g}, {study['medium']:.4g}, {study['fine']:.4g} "
                f"({study['kind']}{order}); extrapolated {study['extrapolated']:.4g}; "
                f"GCI {percent(study['gci'])} (fine), {percent(study['gci_medium'])} (medium)"
            )
        if share := found.get("against_twice_single"):
            print(
                f"Both joints lose {share:.3f} of twice one joint's ζ ({found['zeta_single']:.4g})."
            )
        print(f"Lowest pressure coefficient: {found['lowest_cp']:.3g}")
        if needed := found.get("pressure_needed_pa"):
            print(
                f"It cavitates below {needed / 1e3:.1f} kPa, absolute, ahead of the joint. {CAVEAT}"
            )
    if not all(case.converged for case in results.cases.values()):
        print_state(results)
    print(f"Case: {found['folder']}\nReport: {results.folder / 'report.html'}")
