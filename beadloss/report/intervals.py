"""A table of pipe sizes and the budget of an interval, for the terminal."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from beadloss.analysis.uncertainty.interval import PARTS
from beadloss.notes import KINDS, PREFIXES
from beadloss.output.numbers import figures, percent
from beadloss.output.tables import markdown_bytes
from beadloss.output.terminal import print_table
from beadloss.readers.unit_system import UnitSystem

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


def sizes_markdown(rows: Sequence[SizeRow], units: UnitSystem) -> bytes:
    """Write the table as it is printed, with its legend and its notes, as a Markdown file."""
    header, cells, text = _filled_columns(
        [{"Material": row.material} | _pipe(row, units) | _cells(row, units) for row in rows]
    )
    notes = [
        f"{PREFIXES[kind]}: {message}"
        for kind in KINDS
        for message in dict.fromkeys(each for row in rows for each in getattr(row, kind))
    ]
    right = [index for index in range(len(header)) if index not in text]
    return markdown_bytes(header, cells, right, [*_legend(rows, units), *notes])


def _legend(rows: Sequence[SizeRow], units: UnitSystem) -> list[str]:
    materials = " and ".join(dict.fromkeys(row.material for row in rows))
    lines = [
        f"{materials}; sizes in {units.symbol('mm')}. DN: the flange size. "
        "h, b: the bead's height and width. le: pipe that loses as much as one joint."
    ]
    if any(row.effective_c for row in rows):
        lines.append(
            "C, k: the Hazen-Williams C and the roughness of a plain pipe with the same loss."
        )
    if any(row.zeta_cfd not in (None, row.zeta) for row in rows):
        lines.append("ζ, CFD: the solver's value for h and b, before any correction or evidence.")
    if any(row.measured_beads for row in rows):
        lines.append("Your beads: the number measured. ζ weighs them with the rule's h and b.")
    return lines + [
        f"Extrapolated {name}: {reason}."
        for key, (name, reason) in _EXTRAPOLATIONS.items()
        if any(key in row.outside for row in rows)
    ]


def print_sizes(
    rows: Sequence[SizeRow], *, units: UnitSystem = UnitSystem.SI, budget: bool = False
) -> None:
    several = len({row.material for row in rows}) > 1
    pipes = [{"Material": row.material if several else ""} | _pipe(row, units) for row in rows]
    _print_without_empty_columns(
        [pipe | _cells(row, units) for pipe, row in zip(pipes, rows, strict=True)]
    )
    print("", *_legend(rows, units), sep="\n")
    if budget and len(rows) == 1:
        print_budget(rows[0].budget)
    elif budget:
        print("\nThe parts of each interval, as 90 % factors either way:\n")
        parts = [{name: _factor(part) for name, part in row.budget.items()} for row in rows]
        _print_without_empty_columns([pipe | own for pipe, own in zip(pipes, parts, strict=True)])
        print()
    if advised := [row for row in rows if row.advice]:
        widest = max(advised, key=lambda row: row.high / row.low)
        print(f"{'For the widest interval: ' if len(rows) > 1 else ''}{widest.advice}")


def extrapolated_parts(row: SizeRow) -> str:
    """Name what is extrapolated in a row, such as `bead size, flow`."""
    return ", ".join(_EXTRAPOLATIONS[key][0] for key in row.outside)


def _filled_columns(
    cells: Sequence[dict[str, str]],
) -> tuple[list[str], list[list[str]], list[int]]:
    """Return the header and rows without their empty columns, and which columns hold words."""
    header = [name for name in cells[0] if any(row[name] for row in cells)]
    text = [header.index(name) for name in ("Material", "Bead", "Extrapolated") if name in header]
    return header, [[row[name] for name in header] for row in cells], text


def _print_without_empty_columns(cells: Sequence[dict[str, str]]) -> None:
    header, rows, text = _filled_columns(cells)
    print_table(header, rows, text_columns=text)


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
        "ζ, CFD": figures(row.zeta_cfd, 2) if row.zeta_cfd and row.zeta_cfd != row.zeta else "",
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
