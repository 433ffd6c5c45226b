"""Which columns a caller wants, and where a sheet has them."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from beadloss.errors import InputError
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    Cell,
    Row,
    Sheet,
    cell_text,
    is_blank,
    name_key,
    quoted,
)
from beadloss.readers.tables.units import find_unit, is_unit, unit_named

_UNIT_IN_BRACKETS = re.compile(r"(.+?)[\[({]([^\[({]*)[\])}]:?")
_BEFORE_UNIT = re.compile(r" in |[\s_,/:-]+|(?=[°%])")
_LONGEST_TITLE = 120


class MissingColumns(InputError):
    """No row of the file names the required columns."""


@dataclass(frozen=True)
class Column:
    """A column to read. Letter case, accents, spaces and punctuation in names do not matter."""

    name: str
    """Its key in the table, and its first name in a file. It carries no unit: `d`, not `d_mm`."""
    aliases: tuple[str, ...] = ()
    unit: str = ""
    """The unit of the values returned, a symbol from `units.py`. "" is a plain number."""
    text: bool = False
    required: bool = True
    """An optional column may be missing or have empty cells, which give NaN or ""."""
    largest: float = math.inf
    """No real value is larger. It serves only to settle that 20.125 is not 20125."""

    @property
    def quantity(self) -> str:
        return unit_named(self.unit)[0]


@dataclass(frozen=True)
class Heading:
    """A column as found: its position, its title, and the units stated in and below the title."""

    index: int
    title: str
    units: tuple[str, ...] = ()


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    rows: tuple[Row, ...]
    """The row of titles and, if there is one, the row of units."""
    headings: Mapping[str, Heading]


def find_header(
    sheets: Sequence[Sheet],
    columns: Sequence[Column],
    names: Mapping[str, str],
    hints: Mapping[str, str],
) -> Header:
    """The first row that names every required column, in the one sheet that has such a row."""
    complete: list[tuple[Sheet, list[Row], dict[str, list[Heading]]]] = []
    nearest: list[tuple[int, Sheet, Row, list[Column]]] = []
    broken: InputError | None = None
    for sheet in sheets:
        top: list[Row] = []
        try:
            filled = (row for row in sheet.rows() if not all(map(is_blank, row[1])))
            for row in islice(filled, HEADER_SEARCH_ROWS):
                top.append(row)
        except InputError as error:
            broken = broken or error
        for position, row in enumerate(top):
            found = _match_row(row[1], columns, names)
            missing = [
                c for c in columns if c.name not in found and (c.required or c.name in names)
            ]
            if found and not missing:
                complete.append((sheet, top[position : position + 2], found))
                break
            nearest.append((len(found), sheet, row, missing))
        if complete and sheet.separator:
            break
    if len(complete) > 1:
        titles = ", ".join(repr(sheet.name) for sheet, _, _ in complete)
        raise InputError(
            f"{complete[0][0].place}: several sheets hold such a table ({titles}). "
            f"Save the one you mean as a file of its own.{hints['sheet']}"
        )
    if complete:
        return _settle(*complete[0], columns, hints["names"])
    if broken:
        raise broken
    if not nearest:
        raise InputError(f"{sheets[0].place}: there is no table in it. Save or export it again.")
    raise _no_header(*max(nearest, key=lambda candidate: candidate[0]), names, hints["names"])


def _match_row(
    cells: Sequence[Cell], columns: Sequence[Column], names: Mapping[str, str]
) -> dict[str, list[Heading]]:
    titles = [
        (index, cell_text(cell))
        for index, cell in enumerate(cells[:16_384])
        if isinstance(cell, str) and 0 < len(cell.strip()) <= _LONGEST_TITLE
    ]
    splits = [(index, title, _splits(title)) for index, title in titles if re.search(r"\D", title)]
    found: dict[str, list[Heading]] = {}
    taken: set[int] = set()
    known = {name_key(name) for column in columns for name in (column.name, *column.aliases)}
    # "Re (min)" is a name in full, not Re in the unit "min".
    splits = [
        (index, title, ways[-1:] if ways[-1][0] in known and not _has_unit(ways) else ways)
        for index, title, ways in splits
    ]
    # A title that the user has assigned to one column is not free for another.
    for column in sorted(columns, key=lambda column: column.name not in names):
        chosen = names.get(column.name)
        keys = set(map(name_key, [chosen] if chosen else [column.name, *column.aliases]))
        matches = []
        for index, title, ways in splits:
            unit = _stated_unit(ways, keys, column, whole=bool(chosen))
            if unit is not None and index not in taken:
                matches.append(Heading(index, title, (unit,) if unit else ()))
        if matches:
            found[column.name] = [m for m in matches if m.title == chosen] or matches
            if chosen:
                taken.update(match.index for match in found[column.name])
    return found


def _splits(title: str) -> list[tuple[str, str, bool]]:
    """Each way to see a title as a name and a unit, and whether brackets mark that unit."""
    bracketed = _UNIT_IN_BRACKETS.fullmatch(title)
    ways = [(name_key(bracketed[1]), bracketed[2].strip(), True)] if bracketed else []
    for gap in _BEFORE_UNIT.finditer(title):
        if is_unit(title[gap.end() :]):
            ways.append((name_key(title[: gap.start()]), title[gap.end() :], False))
    return [*ways, (name_key(title), "", True)]


def _has_unit(ways: list[tuple[str, str, bool]]) -> bool:
    return any(is_unit(unit) or not unit.isalpha() for _, unit, _ in ways[:-1])


def _stated_unit(
    ways: list[tuple[str, str, bool]], keys: set[str], column: Column, *, whole: bool
) -> str | None:
    """The unit in a title that names this column, "" if it has none, None for another title."""
    whole = whole and ways[-1][0] in keys
    for key, unit, marked in ways:
        # In "Q 1" the digit numbers a sensor; it is not the unit of a plain number.
        known = not unit.isdigit() and find_unit(unit, column.quantity) is not None
        if (key in keys and (marked or known)) or (whole and known):
            return unit
    return None


def _settle(
    sheet: Sheet,
    rows: list[Row],
    found: dict[str, list[Heading]],
    columns: Sequence[Column],
    hint: str,
) -> Header:
    wanted = [column for column in columns if column.name in found]
    below = [cell_text(cell) for cell in rows[1][1]] if len(rows) > 1 else []
    below += [""] * len(rows[0][1])
    under_numbers = [below[h.index] for c in wanted if not c.text for h in found[c.name]]
    has_units = _is_units_row(under_numbers)
    headings = {}
    for column in wanted:
        matches = [
            replace(match, units=(*match.units, below[match.index]))
            if has_units and below[match.index].strip("-–—[]() ")
            else match
            for match in found[column.name]
        ]
        # A logger's time "t [s]" gives way to the temperature "T [°C]".
        fitting = [m for m in matches if any(find_unit(u, column.quantity) for u in m.units)]
        matches = fitting or matches
        if len(matches) > 1:
            first, second = (f"{quoted(m.title)} (column {m.index + 1})" for m in matches[:2])
            raise InputError(
                f"{sheet.place}, row {rows[0][0]}: both {first} and {second} could be "
                f"{column.name}. Rename one of them.{hint}"
            )
        headings[column.name] = matches[0]
    return Header(sheet, tuple(rows[: 2 if has_units else 1]), headings)


def _is_units_row(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell != "1"]
    if any(re.match(r"[-+−]?[.,]?\d", cell) for cell in words):
        return False
    return any(is_unit(cell) or cell.startswith(("[", "(")) for cell in words if cell != "-")


def _no_header(
    count: int, sheet: Sheet, row: Row, missing: list[Column], names: Mapping[str, str], hint: str
) -> InputError:
    def expected(column: Column) -> str:
        if column.name in names:
            return quoted(names[column.name])
        others = f" (or {', '.join(column.aliases[:3])})" if column.aliases else ""
        return column.name + others

    wanted = "; ".join(map(expected, missing))
    if not count:
        return MissingColumns(
            f"{sheet.place}: no known column name in the first {HEADER_SEARCH_ROWS} rows. Put a "
            f"header above the numbers, with these names and their units: {wanted}.{hint}"
        )
    titles = ", ".join([quoted(cell) for cell in row[1] if not is_blank(cell)][:20])
    return MissingColumns(
        f"{sheet.place}, row {row[0]}: no column for {wanted}. The header has {titles}. "
        f"Add or rename the column.{hint}"
    )
