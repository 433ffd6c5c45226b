"""The lines around the titles: units below or above them, and descriptions of the channels."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from beadloss.errors import InputError
from beadloss.readers.tables.header.columns import Candidate, Header, Heading, cell_at
from beadloss.readers.tables.header.titles import LAST_NUMBER, unit_in
from beadloss.readers.tables.numerals import is_no_value, starts_as_number
from beadloss.readers.tables.sheet import SheetRow, cell_text, hint_for, quoted
from beadloss.readers.units import is_unit

_SETTING = re.compile(
    r"\b(channel|range|span|scal(e|ing)|gain|slope|offset|factor|serial|rate|interval|filter"
    r"|resolution|decimals|accuracy)\b",
    re.IGNORECASE,
)


def resolve_header(candidate: Candidate, hints: Mapping[str, str]) -> Header:
    """The header with one heading for each column, and each heading with its units."""
    top, found = candidate.top, candidate.found
    numeric = [match for matches in found.values() for match in matches if not match.column.text]
    above, below = top[: candidate.start], top[candidate.stop :]
    data = first_data(candidate)
    between = below[: below.index(data)] if data else below[:1]
    unit_row = next((row for row in between if _gives_units(row, numeric, row is below[0])), None)
    upper_row = next((row for row in reversed(above) if _is_all_units(row, numeric)), None)
    groups = top[: max(candidate.stop - 1, candidate.start)][-1:]
    headings: dict[str, Heading] = {}
    for name, matches in found.items():
        matches = [_with_units(match, unit_row, upper_row, groups) for match in matches]
        best = max(map(_fit, matches))
        first, *others = (match for match in matches if _fit(match) == best)
        if others:
            number = str(first.index + 1) if first.index < LAST_NUMBER else "TITLE"
            both = " and ".join(
                f"{quoted(m.title)} (column {m.index + 1})" for m in (first, others[0])
            )
            raise InputError(
                f"{candidate.sheet.place}, row {top[candidate.start][0]}: both {both} could be "
                f"{name}. Rename one of them.{hint_for(hints['names'], name, number)}"
            )
        headings[name] = first
    _refuse_shared(candidate, headings, hints)
    described = [row for row in between if row is unit_row or (data and _describes(row, numeric))]
    rows = [*top[candidate.start : candidate.stop], *described]
    units = unit_row or upper_row
    return Header(candidate.sheet, candidate.titles, headings, above, rows, units, data)


def first_data(candidate: Candidate) -> SheetRow | None:
    """The first row below the titles with a number in one of the columns."""
    numeric = [m for matches in candidate.found.values() for m in matches if not m.column.text]
    below = candidate.top[candidate.stop :]
    # Where the rows are numbered or timed, one such as "Range, 10, 16" is no reading.
    labels = Counter(cells[0] for _, cells in below if not starts_as_number(cells[0]))
    is_named = any(m.column.text and not m.index for ms in candidate.found.values() for m in ms)
    is_numbered = 2 * labels.total() < len(below) and not is_named
    for position, row in enumerate(below):
        if is_numbered and labels[row[1][0]] == 1 and _is_setting(row):
            continue
        has_number = any(m.column.holds_number(cell_at(row[1], m.index)) for m in numeric)
        if has_number and not _gives_units(row, numeric, position == 0):
            return row
    return None


def _is_setting(row: SheetRow) -> bool:
    return _SETTING.search(cell_text(row[1][0])) is not None


def _text(row: SheetRow, heading: Heading) -> str:
    """The row's text under a heading, without a label or comment sign at the row's start."""
    text = cell_text(cell_at(row[1], heading.index))
    return text if heading.index else re.sub(r"^(# ?)?([^\W\d]+: )?(?=.)", "", text)


def _gives_units(row: SheetRow, numeric: Sequence[Heading], is_next: bool) -> bool:
    """Right below the titles any unit counts, so that a wrong one is refused, not passed over."""
    words = [(h, text) for h in numeric if (text := _text(row, h)) not in ("1", "-", h.title)]
    if any(starts_as_number(text) and not is_unit(text) for _, text in words):
        return False
    return any(
        heading.column.unit_for(text)
        or (is_next and (is_unit(text) or text.startswith(("[", "("))))
        for heading, text in words
    )


def _is_all_units(row: SheetRow, numeric: Sequence[Heading]) -> bool:
    """Whether the row holds two units or more. One may be a line such as "Bore, 51.4, mm"."""
    units = {h.index for h in numeric if h.column.unit and h.column.unit_for(_text(row, h))}
    enough = min(2, len({heading.index for heading in numeric}))
    return len(units) >= enough and _gives_units(row, numeric, False)


def _describes(row: SheetRow, numeric: Sequence[Heading]) -> bool:
    """A line of words about the channels, such as their sampling. It holds no reading."""
    texts = [_text(row, heading) for heading in numeric]
    filled = list(filter(None, map(cell_text, row[1])))
    has_number = any(map(starts_as_number, filled)) and not _is_setting(row)
    is_gap = all(map(is_no_value, texts)) and set(texts) != {"-"}
    return len(filled) > 1 and not has_number and not is_gap


def _with_units(
    heading: Heading,
    unit_row: SheetRow | None,
    upper_row: SheetRow | None,
    groups: Sequence[SheetRow],
) -> Heading:
    below = _text(unit_row, heading) if unit_row else ""
    if below.strip("-–—[]() ") and below != heading.title:
        # In "Flow (FT 100)" above "l/s", the brackets hold no unit.
        own = [unit for unit in heading.units if is_unit(unit) or not is_unit(below)]
        return replace(heading, units=(*own, below))
    if heading.units or heading.column.text or not heading.column.unit:
        return heading
    upper = _text(upper_row, heading) if upper_row else ""
    if unit := upper or (_group_unit(groups[0], heading) if groups else ""):
        return replace(heading, units=(unit,), unit_is_above=True)
    return heading


def _group_unit(row: SheetRow, heading: Heading) -> str:
    """The unit in a title such as "Pressure drop [kPa]", above the column or to its left."""
    texts = [cell_text(cell) for cell in row[1]]
    group = next(filter(None, reversed(texts[: heading.index + 1])), "")
    unit = unit_in(group, heading.column)
    marked = re.search(rf"(?:[\[(]|, | in ){re.escape(unit)}[\])]?$", group)
    has_values = any(map(starts_as_number, texts))
    return unit if heading.column.unit_for(unit) and marked and not has_values else ""


def _fit(heading: Heading) -> int:
    """Rank a heading by its unit: "T [°C]" beats "t [s]", and a value beats a raw signal."""
    symbols = [unit[1] for text in heading.units if (unit := heading.column.unit_for(text))]
    return 2 if heading.column.unit in symbols else len(symbols[:1])


def _refuse_shared(
    candidate: Candidate, headings: dict[str, Heading], hints: Mapping[str, str]
) -> None:
    owners: dict[int, str] = {}
    for name, heading in headings.items():
        if (owner := owners.setdefault(heading.index, name)) != name:
            lacking = name if _fit(heading) <= _fit(headings[owner]) else owner
            raise InputError(
                f"{candidate.sheet.place}: the column {quoted(heading.title)} cannot be both "
                f"{owner} and {name}. Add a column for {lacking}."
                + hints.get(f"missing_{lacking}", "")
            )
