"""The report's tables, as text ready to print."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from beadloss.analysis.results.solution import Solution, pressure_needed, trains
from beadloss.analysis.results.study_results import CaseResult, LevelIds, Results
from beadloss.analysis.sizes.table import SizeRow
from beadloss.analysis.validation.joints import JointVerdict
from beadloss.geometry.bead import SINGLE_JOINT
from beadloss.output.numbers import share, short, significant, two_figures, typeset
from beadloss.report.intervals import extrapolated_parts
from beadloss.report.wording import describe_bead, features

MOST_ROWS = 2000
"""The longest table on the page. A browser is slow with more, and `cases.csv` has them all."""
VELOCITIES = (2, 4, 6)

_TEXT_COLUMNS = {
    *("Case", "Joint", "Bead", "Status", "Level", "Settings", "Numerics", "Series"),
    *("Extrapolated", "Convergence", "Result", "Band", "Against", "RMS log error"),
    *("Weld", "Evidence", "Material", "From", "Basis"),
}


@dataclass(frozen=True)
class PageTable:
    """A table of the report. Each row says whether it is marked. Empty columns are left out."""

    columns: list[tuple[str, bool]]
    """Each heading, and whether the column holds numbers."""
    rows: list[tuple[list[str], bool]]

    @classmethod
    def of(cls, rows: Iterable[tuple[dict[str, str], bool]]) -> "PageTable":
        rows = list(rows)
        names = [name for name in (rows[0][0] if rows else ()) if any(r[name] for r, _ in rows)]
        return cls(
            [(name, name not in _TEXT_COLUMNS) for name in names],
            [([row[name] for name in names], marked) for row, marked in rows],
        )


def joint_table(joints: Sequence[JointVerdict]) -> PageTable:
    def row(joint: JointVerdict) -> dict[str, str]:
        return {
            "Joint": joint.joint,
            "Measured": f"{_zeta(joint.measured)} ±{share(joint.uncertainty, 0)}",
            "Predicted": _zeta(joint.predicted),
            "Error": share(joint.error, joint.error_digits, True),
            "Others' 90 % scatter": _between(joint.low, joint.high),
            "CFD range": _between(joint.cfd_low, joint.cfd_high),
            "Band": "inside" if joint.in_band else "outside",
            "d0/d": f"{joint.d0_ratio:.3f}",
            "b/d": f"{joint.b_ratio:.3f}",
            "Error of orifice analogy": _error(joint.orifice_analogy, joint.measured),
            "Error of scaled analogy": _error(joint.scaled_orifice, joint.measured),
            "Error of others' median": _error(joint.median_of_others, joint.measured),
        }

    return PageTable.of((row(j), j.misses) for j in joints)


def miss_table(joints: Sequence[JointVerdict]) -> PageTable:
    """Tabulate what is known of the badly predicted joints. Empty if nothing is."""

    def row(joint: JointVerdict) -> dict[str, str]:
        d0, other = joint.matching_d0, joint.other_closure
        shift = d0 and typeset(f"{d0.shift_mm:+.1f}") + ("*" if d0.extrapolated else "")
        return {
            "Joint": joint.joint,
            "Measured": _zeta(joint.measured),
            "Error": share(joint.error, joint.error_digits, True),
            "Change of d0 to match [mm]": shift or "",
            "At rounding": short(other.rounding) if other else "",
            "ζ, own model": _zeta(other.own_zeta) if other else "",
            f"ζ, {model}": _zeta(other.zeta) if other else "",
            f"Range, {model}": _between(other.low, other.high) if other else "",
        }

    missed = [j for j in joints if j.misses]
    model = next((j.other_closure.model for j in missed if j.other_closure), "")
    known = model or any(j.matching_d0 for j in missed)
    return PageTable.of((row(j), False) for j in missed if known)


def sizes_table(sizes: Sequence[SizeRow], own: Sequence[float | None]) -> PageTable:
    """Tabulate the pipe sizes. `own` is this study's ζ, to show beside the shipped values."""

    def row(size: SizeRow, own: float | None) -> dict[str, str]:
        return {
            "Series": f"{size.material} SDR {size.sdr:g}",
            "DN": str(size.dn or ""),
            "IPS": f"{size.ips:g}" if size.ips else "",
            "DIPS": f"{size.dips:g}" if size.dips else "",
            "OD [mm]": f"{round(size.od_mm, 1):g}",
            "ζ": significant(size.zeta, 2) or "not solved",
            "90 % interval": _between(size.low, size.high),
            "ζ, CFD": significant(size.zeta_cfd, 2) if size.zeta_cfd != size.zeta else "",
            "ζ, this study": significant(own, 2),
            "le [m]": significant(size.equivalent_length_m, 2),
            "Tested welds": str(size.tested_welds or ""),
            "Measured beads": str(size.measured_beads or ""),
            "Measured ζ": _zeta(size.measured_zeta),
            "Bore [mm]": f"{size.d_mm:.1f}",
            "h [mm]": f"{size.height_mm:.1f}",
            "b [mm]": f"{size.b_mm:.1f}",
            "Re": short(two_figures(size.re)),
            "Extrapolated": extrapolated_parts(size),
        }

    pairs = zip_longest(sizes[:MOST_ROWS], own)
    return PageTable.of((row(size, zeta), not significant(size.zeta)) for size, zeta in pairs)


def friction_table(rows: Sequence[dict[str, Any]]) -> PageTable:
    def cells(row: dict[str, Any]) -> dict[str, str]:
        return {
            "Re": short(row["re"]),
            "λ, CFD": significant(row["friction_factor"], 4),
            "λ, law": significant(row["expected"], 4),
            "Error": share(row["error"], 1, True),
            "|ζ|": f"{abs(row['zeta']):.4f}",
        }

    return PageTable.of((cells(row), not row["passed"]) for row in rows)


def orifice_table(rows: Sequence[dict[str, Any]]) -> PageTable:
    def cells(row: dict[str, Any]) -> dict[str, str]:
        values = {"ζ, CFD": significant(row["zeta"]), "ζ, ISO 5167": significant(row["expected"])}
        return {"d0/d": short(row["d0_ratio"]), **values, "Error": share(row["error"], 1, True)}

    return PageTable.of((cells(row), not row["passed"]) for row in rows)


def grid_table(results: Results, triples: Sequence[LevelIds]) -> PageTable:
    rows = []
    for triple in triples[:MOST_ROWS]:
        cases, study = [results.cases[i] for i in triple], results.grid_convergence(triple)
        row = {"Case": triple[1][:8], "Bead": describe_bead(cases[1].inputs)}
        for case in cases:
            row[f"ζ, {case.inputs['level']}"] = (
                significant(case.zeta, 4) if case.converged else case.status
            )
        row |= {
            "ζ, limit": significant(study.extrapolated, 4) if study else "",
            "Order": significant(study.order) if study else "",
            "GCI, coarse": share(study.gci_coarse) if study else "",
            "GCI, medium": share(study.gci_medium) if study else "",
            "GCI, fine": share(study.gci) if study else "",
            "Convergence": study.kind if study else "unknown",
        }
        rows.append((row, not study or study.kind == "diverging"))
    return PageTable.of(rows)


def train_table(results: Results) -> PageTable:
    def row(case: Solution) -> dict[str, str]:
        count = case.inputs["joint_count"] or 2
        return {
            "Case": case.id[:8],
            "Bead": f"{describe_bead(case.inputs | SINGLE_JOINT)}, {case.inputs['level']}",
            "Joints": str(count),
            "Spacing [d]": short(case.inputs["second_joint"]),
            "ζ of all": significant(case.zeta),
            "ζ of as many singles": significant(case.zeta_single and count * case.zeta_single),
            "Ratio": f"{case.against_singles:.3f}" if case.against_singles else "",
            "Developed λ": significant(case.developed_friction_factor),
            "Drift": share(case.friction_drift),
        }

    return PageTable.of(
        (row(case), case.developed is False) for case in trains(results)[:MOST_ROWS]
    )


def case_table(results: Results) -> PageTable:
    """Tabulate the cases in the study's order, or with the problems first if not all fit."""
    cases = list(results.cases.values())
    if len(cases) > MOST_ROWS:
        cases.sort(key=lambda case: (case.converged, case.status == "pending"))
    joints = results.design.joint_names()
    return PageTable.of(
        (_case_row(case, joints.get(case.id, "")), not case.converged) for case in cases[:MOST_ROWS]
    )


def pressures_needed(case: CaseResult) -> dict[int, str]:
    """Return the absolute pressure [kPa] that prevents cavitation at each of `VELOCITIES`."""
    cp = case.lowest_cp if case.inputs["d0_ratio"] < 1 else None
    return {c: "" if cp is None else significant(pressure_needed(cp, c) / 1e3) for c in VELOCITIES}


def _case_row(case: CaseResult, joint: str) -> dict[str, str]:
    inputs = case.inputs
    has_rounding = inputs["shape"] != "trace" and inputs["d0_ratio"] < 1
    three_d = inputs["offset_ratio"] or inputs["unevenness"]
    return {
        "Case": case.id[:8],
        "Status": case.status,
        "ζ": significant(case.zeta) if abs(case.zeta or 1) > 5e-5 else "0.0000",
        "ζ aligned": significant(case.zeta_aligned) if three_d else "",
        "d0/d": f"{inputs['d0_ratio']:.3f}",
        "b/d": f"{inputs['b_ratio']:.3f}",
        "Rounding": f"{inputs['rounding']:.2f}" if has_rounding else "",
        "Re": short(inputs["re"]),
        "Level": inputs["level"],
        "Joint": joint,
        "Settings": ", ".join(features(inputs)),
        "Lowest Cp": significant(case.lowest_cp),
        **{f"kPa at {c} m/s": text for c, text in pressures_needed(case).items()},
        "Swing": share(case.swing, 2),
        "Iterations": str(case.iterations or ""),
        "Numerics": case.numerics or "",
        "Cells": str(case.cells or ""),
        "Max y+": significant(case.y_plus_max, 2),
        "Non-orth. [°]": significant(case.non_orthogonality, 2),
        "Skewness": significant(case.skewness, 2),
    }


def _zeta(value: float | None) -> str:
    return significant(value, 3 if (value or 0) >= 1 else 2)


def _between(low: float | None, high: float | None) -> str:
    return significant(low, 2) and f"{significant(low, 2)} to {significant(high, 2)}"


def _error(predicted: float | None, measured: float) -> str:
    return share(predicted and predicted / measured - 1, 0, True)
