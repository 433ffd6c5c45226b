"""A table of pipe sizes and the budget of an interval, for the terminal."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from beadloss.analysis.uncertainty.interval import PARTS
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_table
from beadloss.report.unit_system import UnitSystem

if TYPE_CHECKING:
    from beadloss.analysis.sizes.table import SizeRow

_EXTRAPOLATIONS = {
    "walls": ("bead size", "the wall is thicker or thinner than any measured one"),
    "measured": ("flow", "d0/d, b/d or Re is outside the measured range"),
    "cfd": ("CFD fit", "d0/d, b/d or Re is outside the range of the CFD cases"),
}
EXTRAPOLATION_LEGEND = dict(_EXTRAPOLATIONS.values())
"""The entries of a table's column `Extrapolated`, and what each means."""


def print_budget(budget: Mapping[str, float]) -> None:
    """Print each part of an interval as a factor either way, and as its share of the variance."""
    whole = sum(part**2 for part in budget.values())
    rows = [
        [name, _factor(part), percent(part**2 / whole, 0), PARTS[name]]
        for name, part in budget.items()
        if part > 0
    ]
    print()
    print_table(["Part", "90 % factor", "Share", ""], rows, text_columns=(0, 3))
    print()


def print_sizes(
    rows: Sequence[SizeRow], *, units: UnitSystem = UnitSystem.SI, budget: bool = False
) -> None:
    _print_without_empty_columns([_pipe(row, units) | _cells(row, units) for row in rows])
    materials = " and ".join(dict.fromkeys(row.material for row in rows))
    print(
        f"\n{materials}; sizes in {units.symbol('mm')}. DN: the flange size. "
        "h, b: the bead's height and width. le: pipe that loses as much as one joint."
    )
    if any(row.effective_c for row in rows):
        print("C, k: the Hazen-Williams C and the roughness of a plain pipe with the same loss.")
    if any(row.measured_beads for row in rows):
        print("Your beads: the number measured. ζ weighs them with the rule's h and b.")
    for key, (name, reason) in _EXTRAPOLATIONS.items():
        if any(key in row.outside for row in rows):
            print(f"Extrapolated {name}: {reason}.")
    if budget and len(rows) == 1:
        print_budget(rows[0].budget)
    elif budget:
        print("\nThe parts of each interval, as 90 % factors either way:\n")
        parts = [{name: _factor(part) for name, part in row.budget.items()} for row in rows]
        _print_without_empty_columns(
            [_pipe(row, units) | own for row, own in zip(rows, parts, strict=True)]
        )
        print()
    if advised := [row for row in rows if row.advice]:
        widest = max(advised, key=lambda row: row.high / row.low)
        print(f"{'For the widest interval: ' if len(rows) > 1 else ''}{widest.advice}")


def extrapolated_parts(row: SizeRow) -> str:
    """Name what is extrapolated in a row, such as `bead size, flow`."""
    return ", ".join(_EXTRAPOLATIONS[key][0] for key in row.outside)


def _print_without_empty_columns(cells: Sequence[dict[str, str]]) -> None:
    header = [name for name in cells[0] if any(row[name] for row in cells)]
    text = [header.index(name) for name in ("Bead", "Extrapolated") if name in header]
    print_table(header, [[row[name] for name in header] for row in cells], text_columns=text)


def _factor(half_width: float) -> str:
    return f"{math.exp(half_width):.2f}" if half_width else ""


def _pipe(row: SizeRow, units: UnitSystem) -> dict[str, str]:
    return {
        "DN": str(row.dn or ""),
        "IPS": f"{row.ips:g}" if row.ips else "",
        "DIPS": f"{row.dips:g}" if row.dips else "",
        "OD": f"{float(units.size(row.od_mm)):g}",
        "SDR": f"{row.sdr:g}",
    }


def _cells(row: SizeRow, units: UnitSystem) -> dict[str, str]:
    solved, roughness = math.isfinite(row.zeta), row.effective_roughness_mm
    return {
        "Wall": units.size(row.wall_mm),
        "Bore": units.size(row.d_mm),
        "h": units.size(row.height_mm),
        "b": units.size(row.b_mm),
        "Bead": row.bead,
        "Re": f"{row.re:.1e}".replace("e+0", "e"),
        "ζ": figures(row.zeta, 2) if solved else "not solved",
        "90 % interval": f"{figures(row.low, 2)} to {figures(row.high, 2)}" if solved else "",
        units.heading("le", "m"): units.number(row.equivalent_length_m, "m", 2) if solved else "",
        "C": f"{row.effective_c:.0f}" if row.effective_c else "",
        "C interval": f"{row.effective_c_low:.0f} to {row.effective_c_high:.0f}"
        if row.effective_c
        else "",
        units.heading("k", "mm"): units.number(roughness, "mm", 2) if roughness else "",
        "Tested welds": str(row.tested_welds or ""),
        "Your beads": str(row.measured_beads or ""),
        "Measured ζ": "" if row.measured_zeta is None else f"{row.measured_zeta:.2f}",
        "Extrapolated": extrapolated_parts(row),
    }
