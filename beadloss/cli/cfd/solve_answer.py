"""The output of `beadloss solve`."""

from typing import Any

from beadloss.analysis.results.file_names import REPORT_NAME
from beadloss.analysis.results.solution import CAVITATION_CAVEAT, solution
from beadloss.analysis.results.study_results import Results
from beadloss.cases.case import Case
from beadloss.cases.settings import describe
from beadloss.cases.train import AVERAGED_SPACINGS
from beadloss.output.numbers import percent
from beadloss.report.verdict import print_state


def answer(results: Results, velocity: float | None, temperature: float | None) -> dict[str, Any]:
    """Return the solution as JSON content, without the keys that do not apply to this case."""
    case = solution(results, velocity, temperature)
    several = case.inputs["second_joint"]
    asked = {
        "grid_study": results.design.grid_studies,
        "zeta_single": several,
        "against_singles": several,
        "against_twice_single": several and not case.inputs["joint_count"],
        "pressure_needed_pa": case.pressure_needed_pa is not None,
    }
    found = {"zeta": case.zeta, "converged": case.converged}
    found |= {key: value for key, value in vars(case).items() if asked.get(key, True)}
    return found | {"folder": str(results.case_folder(case.id)), "provenance": results.provenance}


def print_answer(found: dict[str, Any], results: Results) -> None:
    if found["zeta"] is not None:
        print(describe(found["inputs"]))
        print(f"ζ = {found['zeta']:.4g}{'' if found['converged'] else '  (NOT converged)'}")
        if found["zeta_form"] is not None:
            print(
                f"Its parts: form drag {found['zeta_form']:.4g}, wall friction "
                f"{found['zeta_friction']:+.3g}, momentum {found['zeta_momentum']:+.3g}"
            )
        if not Case.from_inputs(found["inputs"]).bead.is_axisymmetric:
            _print_aligned(found["zeta"], found["zeta_aligned"])
        print(f"λ = {found['friction_factor']:.4g} in the straight pipe")
        print(
            f"{found['cells']} cells, y+ up to {found['y_plus_max']:.2g}; {found['iterations']} "
            f"iterations ({found['numerics']} settings), {found['solver_cpu_s']:.1f} s of solving"
            + (f", shared among {found['cores']} cores" if found["cores"] > 1 else "")
        )
        if study := found.get("grid_study"):
            order = "" if study["order"] is None else f", order {study['order']:.2f}"
            print(
                f"Grid study: ζ {study['coarse']:.4g}, {study['medium']:.4g}, {study['fine']:.4g} "
                f"({study['kind']}{order}); extrapolated {study['extrapolated']:.4g}; "
                f"GCI {percent(study['gci'])} (fine), {percent(study['gci_medium'])} (medium)"
            )
        if found["inputs"]["second_joint"]:
            _print_train(found)
        print(f"Lowest pressure coefficient: {found['lowest_cp']:.3g}")
        if needed := found.get("pressure_needed_pa"):
            print(
                f"It cavitates below {needed / 1e3:.1f} kPa, absolute, ahead of the joint. "
                + CAVITATION_CAVEAT
            )
    if not all(case.converged for case in results.cases.values()):
        print_state(results)
    print(f"Case: {found['folder']}\nReport: {results.folder / REPORT_NAME}")


def _print_aligned(zeta: float, aligned: float | None) -> None:
    if aligned:
        print(f"ζ = {aligned:.4g} if aligned and even (ratio {zeta / aligned:.3f})")
    else:
        print("The aligned, even joint did not converge, so there is no ζ to compare with.")


def _print_train(found: dict[str, Any]) -> None:
    count, single = found["inputs"]["joint_count"], found["zeta_single"]
    if share := found["against_singles"]:
        joints, times = (f"The {count}", f"{count} times") if count else ("Both", "twice")
        print(f"{joints} joints lose {share:.3f} of {times} one joint's ζ ({single:.4g}).")
    if friction := found["developed_friction_factor"]:
        state = "developed" if found["developed"] else "NOT developed: add joints"
        print(
            f"λ = {friction:.4g} over the last three spacings, joints included; it drifts by "
            f"{percent(found['friction_drift'])} ({state})."
        )
    elif count:
        print(f"A developed friction factor takes {AVERAGED_SPACINGS + 1} joints or more.")
