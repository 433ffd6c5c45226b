"""The outline of a bead, as a digitiser, an image tool or a profilometer writes it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from beadloss.errors import InputError, named
from beadloss.notes import warn
from beadloss.readers.formats.number_block import Block, BlockColumn, find_block, is_length
from beadloss.readers.formats.ordinate import Ordinate
from beadloss.readers.tables.sheet import SheetRow, is_blank, listed_rows, name_key
from beadloss.readers.tables.table import Column, DataTable, MissingColumns, open_sheets, read_table
from beadloss.readers.units import find_unit

_X = Column("x", ("axial", "axial position"), "mm", largest=1000)
_R = Column("r", ("radius", "radial", "radial position"), "mm", largest=2500)
_X_NAMES = {"x", "lateral", "distance", "position", "length", *map(name_key, _X.aliases)}
_Y_NAMES: dict[str, Ordinate | None] = {
    **dict.fromkeys(("y", "z"), None),
    **dict.fromkeys(("r", *map(name_key, _R.aliases)), "radius"),
    **dict.fromkeys(("diameter", "bore"), "diameter"),
    **dict.fromkeys(("h", "height", "elevation", "profile", "totalprofile"), "height"),
    "depth": "depth",
}
_MOST_PIXELS = 30_000


@dataclass(frozen=True)
class Outline:
    """Points in mm, in the file's order."""

    x: Sequence[float]
    y: Sequence[float]
    rows: Sequence[int]
    y_is: Ordinate | None
    """None if neither the file nor the user says."""
    columns: str = ""
    """Which were read, where that does not go without saying."""


def read_trace(
    path: Path,
    *,
    columns: tuple[str | None, str | None] = (None, None),
    units: tuple[str | None, str | None] = (None, None),
    scale: float | None = None,
    y_is: Ordinate | None = None,
) -> Outline:
    """`columns` are titles or numbers from 1. With `scale`, in pixels per mm, they hold pixels."""
    if scale and any(units):
        raise InputError(f"Give {named('trace_scale')} or a unit for the trace, not both.")
    given = {name: unit for name, unit in zip("xr", units, strict=True) if unit}
    hints = {"units": f"Or give {named('trace_unit')}, or {named('trace_scale')} for pixels."}
    table, which = None, ""
    if not (scale or any(columns)):
        with suppress(MissingColumns):
            table = read_table(path, (_X, _R), units=given, hints=hints)
            y_is = y_is or "radius"
    if table is None:
        block = find_block(open_sheets(path)[0])
        if block is None:
            raise InputError(
                f"{path}: no two columns of numbers were found. An outline has one point in each "
                "row: x along the pipe, and a radius or a height."
            )
        x, y = _chosen(block, columns)
        table = _read_block(block, (x, y), given, bool(scale), hints)
        y_is, which = y_is or _Y_NAMES.get(name_key(y.name)), f"x is column {x} and y column {y}"
    return _outline(table, scale or 1, y_is, which)


def _chosen(block: Block, wanted: tuple[str | None, str | None]) -> tuple[BlockColumn, BlockColumn]:
    """Those that the user names, or else the titles, or else the only two there are."""
    place, listed = block.sheet.place, ", ".join(map(str, block.columns[:12]))
    fields = "trace_x_column", "trace_y_column"
    found: list[BlockColumn | None] = []
    for text, known, field in zip(wanted, (_X_NAMES, _Y_NAMES), fields, strict=True):
        matches = [
            each
            for each in block.columns
            if (_is_called(each, text) if text else name_key(each.name) in known)
        ]
        if text and len(matches) != 1:
            raise InputError(
                f"{place}: {named(field)} is {text!r}, but the columns of numbers are {listed}. "
                "Give one of those numbers.",
                field=field,
            )
        found.append(matches[0] if len(matches) == 1 else None)
    rest = [each for each in block.columns if each not in found]
    if len(rest) == found.count(None):
        found = [each or rest.pop(0) for each in found]
    x, y = found
    if x is None or y is None or x == y:
        raise InputError(
            f"{place}: the columns of numbers are {listed}. Say which two to read, with "
            f"{' and '.join(map(named, fields))}."
        )
    return x, y


def _is_called(column: BlockColumn, text: str) -> bool:
    if text.strip().isdecimal():
        return text.strip() == str(column.index + 1)
    return name_key(text) in {name_key(column.name), name_key(column.name + column.unit)} - {""}


def _read_block(
    block: Block,
    pair: tuple[BlockColumn, BlockColumn],
    units: Mapping[str, str],
    pixels: bool,
    hints: Mapping[str, str],
) -> DataTable:
    """Through the table reader, under a header that names the two columns alone."""
    place, names = block.sheet.place, {}
    for key, column in zip("xr", pair, strict=True):
        if pixels and find_unit(column.unit, "length"):
            raise InputError(
                f"{place}: column {column} is in {column.unit}, not in pixels. "
                f"Remove {named('trace_scale')}."
            )
        distinct = column.name and name_key(pair[0].name) != name_key(pair[1].name)
        title = column.name[:60] if distinct else f"no. {column.index + 1}"
        names[key] = f"{title} [{column.unit[:20]}]" if column.unit and not pixels else title
    footer: list[SheetRow] = []

    def rows() -> Iterator[SheetRow]:
        footer.clear()
        yield block.first_row - 1, list(names.values())
        for number, cells in block.sheet.rows():
            if number >= block.first_row and not all(map(is_blank, cells)):
                own = [cells[each.index] if each.index < len(cells) else "" for each in pair]
                footer.append((number, own))
                if is_length(own[0]):
                    yield from footer
                    footer.clear()

    wanted = [_X, replace(_R, required=False)]
    if pixels:
        wanted = [replace(each, unit="", largest=_MOST_PIXELS) for each in wanted]
    sheet = replace(block.sheet, rows=rows)
    table = read_table(sheet, wanted, names=names, units=units, hints=hints)
    for numbers, where in ((block.numbers_above, "above"), ([row for row, _ in footer], "below")):
        if numbers:
            warn(f"{place}, {listed_rows(numbers)}: not read as data ({where} the outline).")
    return table


def _outline(table: DataTable, scale: float, y_is: Ordinate | None, columns: str) -> Outline:
    place, xs, ys = table.header.sheet.place, table.numbers["x"], table.numbers["r"]
    if gaps := [row for row, y in zip(table.rows, ys, strict=True) if math.isnan(y)]:
        warn(f"{place}, {listed_rows(gaps)}: left out, since there is no reading.")
    read = [index for index, y in enumerate(ys) if not math.isnan(y)]
    if y_is == "radius" and (wrong := [index for index in read if ys[index] <= 0]):
        raise InputError(
            f"{table.place(wrong[0], 'r')}: the radius ({ys[wrong[0]] / scale:g} mm) must be above "
            f"0. Measure it from the pipe's axis, or set {named('trace_y')} to height or depth."
        )
    if len(read) < 3:
        raise InputError(
            f"{place}: an outline needs at least 3 points, not {len(read)}. "
            "Trace the bead from one foot to the other."
        )
    x, y = ([values[index] / scale for index in read] for values in (xs, ys))
    return Outline(x, y, [table.rows[index] for index in read], y_is, columns)
