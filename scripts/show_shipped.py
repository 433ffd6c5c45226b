"""The shipped results as text, which is where the docs' figures come from.

python scripts/show_shipped.py gate | rivals | misses | closures | literature | ridge | wake | drift
"""

import math
import sys

from beadloss import zeta
from beadloss.analysis.correlation.wake import wake_factor
from beadloss.analysis.literature.evidence import shipped_literature
from beadloss.analysis.literature.turbulence import bead_drifts, rib_splits, step_saving
from beadloss.analysis.results.case_table import read_case_table
from beadloss.analysis.results.file_names import CASES_NAME, TURBULENCE_NAME
from beadloss.analysis.results.gci import grid_convergence
from beadloss.analysis.results.stored import SHIPPED, read_stored
from beadloss.analysis.validation.gate import Validation, read_validation
from beadloss.analysis.validation.joints import PREDICTORS
from beadloss.analysis.validation.misses import shipped_cases, zeta_by_rounding
from beadloss.geometry.mesh.levels import SUBDIVISIONS
from beadloss.output.numbers import percent, short
from beadloss.report.comparisons import print_literature, print_rows
from beadloss.report.page.tables import miss_table
from beadloss.report.verdict import print_validation


def _validation(study: str = "reference") -> Validation:
    return read_validation(SHIPPED / study) or sys.exit(f"The {study} study is not shipped.")


def gate() -> None:
    print_validation(_validation())


def rivals() -> None:
    found = _validation()
    print_rows(
        [
            {
                "Leave-one-out prediction from": words,
                "Median error": percent(found.median_errors[name], 0),
                "RMS log error": f"{found.rms_log_errors[name]:.2f}",
            }
            for name, words in PREDICTORS.items()
        ]
    )


def misses() -> None:
    table = miss_table(_validation().joints)
    names = [name for name, _ in table.columns]
    print_rows([dict(zip(names, cells, strict=True)) for cells, _ in table.rows])


def closures() -> None:
    """Print k-omega against sst on the published joints."""
    sst, other = shipped_cases("sst"), shipped_cases("k-omega")
    differences: dict[float, list[float]] = {}
    for case in other:
        rounding = case.inputs["rounding"]
        own = zeta_by_rounding(sst, case.inputs | {"model": "sst"})[rounding]
        differences.setdefault(rounding, []).append((case.zeta or 0) / own - 1)
    print_rows(
        [
            {"k-omega against sst": name}
            | {f"Rounding {r:g}": percent(end(v), 0, signed=True) for r, v in differences.items()}
            for name, end in (("Lowest", min), ("Highest", max))
        ]
    )
    found = _validation("k-omega")
    print(f"\nWith k-omega the effective rounding is {found.effective_rounding:g}.")
    for check in found.checks:
        if check.passed is not None:
            print(f"{check.name} ({'pass' if check.passed else 'FAIL'}): {check.value}")


def literature() -> None:
    print_literature(shipped_literature())


def ridge() -> None:
    """Print the grid study of one low ridge."""
    cases = read_case_table(SHIPPED / "literature" / CASES_NAME).values()
    fine = next(case for case in cases if case.inputs["level"] == "fine")
    levels = {c.inputs["level"]: c for c in cases if c.inputs | {"level": "fine"} == fine.inputs}
    rows = []
    for name in ("zeta", "zeta_form", "zeta_friction"):
        values = {level: getattr(levels[level], name) for level in SUBDIVISIONS}
        study = grid_convergence(*reversed(values.values()))
        rows.append(
            {"h/d 0.01, Re 5e5": name}
            | {level: f"{value:.5f}" for level, value in values.items()}
            | {
                "extrapolated": f"{study.extrapolated:.5f}",
                "GCI, medium": percent(study.gci_medium),
            }
        )
    print_rows(rows)


def wake() -> None:
    """Print the friction that a wake saves: behind the step, and in the ribbed tubes."""
    steps = {
        f"{m}, {level}": step_saving(m, level)
        for m in ("sst", "k-omega")
        for level in ("coarse", "medium")
    }
    print_rows(
        [
            {
                "Behind the step": name,
                "Reattachment": f"{each.reattachment:.2f}",
                "Saving": f"{each.cfd:.1f}",
                "Measured": f"{each.measured:.1f} ± {each.error:.1f}",
                "False share": f"{each.false_share:.2f}",
            }
            for name, each in steps.items()
        ]
    )
    print()
    print_rows(
        [
            {
                "Ribs, sst": f"h/d {rib.height:.2f}, p/h {rib.spacing / rib.height:.0f}",
                "Form drag": f"{rib.form:.4f}",
                "Friction": f"{rib.friction:.4f}",
                "Miss": f"{rib.miss:.4f}",
                "As form drag": f"{rib.miss - rib.friction_miss:.4f}",
                "As friction": f"{rib.friction_miss:.4f}",
                "False share": f"{rib.friction_miss / -rib.friction:.2f}",
            }
            for rib in rib_splits()
        ]
    )


def drift() -> None:
    """Print the parts of the rule's beads, and what the turbulence part makes of them."""
    rows = []
    for bead in bead_drifts(read_case_table(SHIPPED / "drift" / CASES_NAME).values()):
        d0_ratio = 1 - 2 * bead.height
        part = zeta(d0_ratio, 0.1, bead.re).budget["extrapolated_turbulence"]
        rows.append(
            {
                "h/d": f"{bead.height:.3f}",
                "Re": short(bead.re),
                "Form drag / ζ": f"{bead.form_over_zeta:.2f}",
                "k-omega's form drag": percent(bead.k_omega_form - 1, 0, signed=True),
                "Its ζ": percent(bead.k_omega_zeta - 1, 0, signed=True),
                "ζ is moved by": percent(wake_factor(d0_ratio, "sst") - 1, signed=True),
                "90 % factor": f"{math.exp(part):.2f}",
            }
        )
    print_rows(rows, labels=0)
    stored = read_stored(SHIPPED / "drift" / TURBULENCE_NAME)
    print(
        "\nFalse share {value:.2f} ± {deviation:.2f}: step {step:.2f}, ribs {ribs:.2f}, "
        "bound {ribs_bound:.2f}.".format(**stored["false_share"]),
        f"Form drag ± {stored['form_deviation']:.2f}.",
    )


if __name__ == "__main__":
    shown = (gate, rivals, misses, closures, literature, ridge, wake, drift)
    topics = {each.__name__: each for each in shown}
    topics.get(" ".join(sys.argv[1:]), lambda: sys.exit(__doc__))()
