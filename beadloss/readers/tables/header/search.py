"""The search for the header, through the sheets of a workbook or the separators of a text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, islice, product

from beadloss.errors import InputError
from beadloss.readers.tables.header.block import first_data, resolve_header
from beadloss.readers.tables.header.columns import (
    Candidate,
    Column,
    Header,
    MissingColumns,
    cell_at,
)
from beadloss.readers.tables.header.titles import Titles, numbered, stacked, unit_in
from beadloss.readers.tables.numerals import is_no_reading, starts_as_number
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    Cell,
    Sheet,
    SheetRow,
    cell_text,
    hint_for,
    is_blank,
    quoted,
)
from beadloss.readers.units import is_unit

_ROWS_BELOW_TITLES = 100
_WIDEST = 16_384
_LONGEST_PREAMBLE = 1000
_LENGTH = Column("length", unit="mm")
# A logger's own notes above its data can hold a row or two of numbers.
_RUN_OF_DATA = 3


def find_header(
    sheets: Sequence[Sheet],
    columns: Sequence[Column],
    names: Mapping[str, str],
    hints: Mapping[str, str],
) -> Header:
    """The first row that names every required column, in the one sheet that has such a row.

    Known names come before titles that only resemble one, and one row of titles before two.
    """
    search = _Search(sheets, Titles(columns, names))
    for complete in search.passes():
        if len(complete) > 1:
            raise _several_sheets(complete, hints["sheet"])
        if complete:
            return resolve_header(complete[0], hints)
    if search.misfit and not (search.nearest and _fits(search.nearest)):
        return resolve_header(search.misfit, hints)
    if search.broken:
        raise search.broken
    if not search.nearest:
        raise InputError(f"{sheets[0].place}: there is no table in it. Save or export it again.")
    raise _no_header(search.nearest, names, hints)


def find_numbers(sheets: Sequence[Sheet]) -> tuple[Candidate, list[int]] | None:
    """The longest block of two or more columns of lengths, whatever its titles; and its columns."""
    found = []
    for sheet, top in _Search(sheets, Titles((), {})).each_top(_LONGEST_PREAMBLE):
        numeric = [
            [at for at, c in enumerate(cells[:64]) if _LENGTH.holds_number(c)] for _, cells in top
        ]
        if run := max(_runs([len(each) > 1 for each in numeric]), key=len, default=[]):
            indices, cells = numeric[run[len(run) // 2]], top[run[len(run) // 2]][1]
            candidate = _titles_above(sheet, top, run[0], indices, nearest=True)
            fit = len(run) * len(indices) / sum(not is_blank(cell) for cell in cells)
            titled = any(candidate.titles) and len(candidate.titles) == len(cells)
            found.append(((fit, titled), candidate, indices))
    if len(found) > 1 and not sheets[0].separator:
        raise _several_sheets([candidate for _, candidate, _ in found], "")
    return max(found, key=lambda each: each[0])[1:] if found else None


def _several_sheets(candidates: Sequence[Candidate], hint: str) -> InputError:
    listed = ", ".join(repr(candidate.sheet.name) for candidate in candidates)
    return InputError(
        f"{candidates[0].sheet.place}: several sheets hold such a table ({listed}). "
        f"Save the one you mean as a file of its own.{hint}"
    )


class _Search:
    def __init__(self, sheets: Sequence[Sheet], titles: Titles) -> None:
        self._sheets, self._titles = sheets, titles
        self._tops: dict[int, list[SheetRow]] = {}
        self.broken: InputError | None = None
        self.nearest: Candidate | None = None
        """The best candidate that lacks a column."""
        self.misfit: Candidate | None = None
        """The first candidate that has every column, but not the width of the rows below it."""

    def passes(self) -> Iterator[list[Candidate]]:
        """For each way of looking, the sheets that have a header. A text has only one."""
        chosen, missing = self._titles.choose(set(self._titles.names))
        indices = {c: index for c in chosen if (index := self._titles.position(c)) is not None}
        limit = 1 if self._sheets[0].separator else None
        if not missing and indices and len(indices) == len(chosen):
            found = (_numbered_header(sheet, top, indices) for sheet, top in self.each_top())
            yield list(islice(filter(None, found), limit))
        for loosely, depth in product((False, True), (1, 2)):
            found = (self._first(sheet, top, depth, loosely) for sheet, top in self.each_top())
            yield list(islice(filter(None, found), limit))

    def each_top(
        self, count: int = HEADER_SEARCH_ROWS + _ROWS_BELOW_TITLES
    ) -> Iterator[tuple[Sheet, list[SheetRow]]]:
        for index, sheet in enumerate(self._sheets):
            if index not in self._tops:
                top = self._tops[index] = []
                try:
                    filled = (row for row in sheet.rows() if not all(map(is_blank, row[1])))
                    for row in islice(filled, count):
                        top.append(row)
                except InputError as error:
                    self.broken = self.broken or error
            yield sheet, self._tops[index]

    def _first(
        self, sheet: Sheet, top: list[SheetRow], depth: int, loosely: bool
    ) -> Candidate | None:
        end = len(top)
        if loosely or depth > 1:
            # The slower ways are not spent on prose: a row of numbers must follow.
            end = max((n for n, row in enumerate(top) if _has_numbers(row)), default=0)
        for start in range(min(end + 1 - depth, HEADER_SEARCH_ROWS)):
            if start and all(starts_as_number(c) or is_blank(c) for c in top[start][1]):
                continue
            rows = [list(map(cell_text, row[1][:_WIDEST])) for row in top[start : start + depth]]
            if depth == 2 and any(map(_is_reading, rows[1])):
                continue
            spellings = stacked(*rows) if depth == 2 else [[title] for title in rows[0]]
            found, missing = self._titles.match(spellings, loosely=loosely)
            titles = [texts[0] for texts in spellings]
            candidate = Candidate(sheet, top, start, start + depth, titles, found, missing)
            # One sentence can resemble every column.
            if missing or not found or (loosely and len(candidate.places) < min(len(found), 2)):
                if depth == 1 or len(found) > len(self.nearest.found if self.nearest else ()):
                    self.nearest = max(self.nearest or candidate, candidate, key=_nearness)
            elif sheet.separator != " " or _fits(candidate):
                return candidate
            elif depth == 1 and not loosely:
                self.misfit = self.misfit or candidate
        return None


def _has_numbers(row: SheetRow) -> bool:
    filled = [cell for cell in row[1] if not is_blank(cell)]
    return sum(map(starts_as_number, filled)) >= max(2, len(filled) / 4)


def _is_reading(text: str) -> bool:
    """Whether a cell below a group's title is a reading, and not a label such as 1 or 2-3."""
    return starts_as_number(text) and not re.fullmatch(r"[1-4]([^\d.,]{0,4}[1-4])?", text)


def _fits(candidate: Candidate) -> bool:
    """Spaces also part the words of a title, so the data must confirm the number of columns."""
    data = first_data(candidate)
    return data is not None and len(data[1]) == len(candidate.titles)


def _nearness(candidate: Candidate) -> tuple[bool, int]:
    is_table = candidate.sheet.separator != " " or _fits(candidate)
    return is_table and bool(candidate.found), min(len(candidate.found), len(candidate.places))


def _no_header(
    nearest: Candidate, names: Mapping[str, str], hints: Mapping[str, str]
) -> InputError:
    def expected(column: Column) -> str:
        if column.name in names:
            return quoted(names[column.name])
        others = f" (or {', '.join(column.aliases[:3])})" if column.aliases else ""
        parts = " and ".join(names.get(part.name, part.name) for part in column.parts)
        return ", or ".join(filter(None, (column.name + others, parts, *column.or_else)))

    missing = nearest.missing or [matches[0].column for matches in nearest.found.values()]
    wanted = "; ".join(map(expected, missing))
    hint = hint_for(hints["names"], missing[0].name if missing else "", "TITLE")
    hint += "".join(hints.get(f"missing_{column.name}", "") for column in missing)
    if not nearest.found or not nearest.missing:
        return MissingColumns(
            f"{nearest.sheet.place}: no known column name in the first {HEADER_SEARCH_ROWS} rows. "
            f"Put a header above the numbers, with these names and their units: {wanted}.{hint}"
        )
    titles = ", ".join([quoted(title) for title in nearest.titles if title][:20])
    return MissingColumns(
        f"{nearest.sheet.place}, row {nearest.top[nearest.start][0]}: no column for {wanted}. "
        f"The header has {titles}. Add or rename the column.{hint}"
    )


def _numbered_header(
    sheet: Sheet, top: Sequence[SheetRow], indices: dict[Column, int]
) -> Candidate | None:
    """For columns that are all given by number, the data start with the first run of numbers."""

    def is_data(row: Sequence[Cell]) -> bool:
        cells = {column: cell_at(row, index) for column, index in indices.items()}
        # "3,5 980,5" split at its commas.
        if sheet.separator == "," and re.search(r"\d \d", "|".join(map(cell_text, cells.values()))):
            return False
        return all(column.text or column.holds_number(cell) for column, cell in cells.items())

    if not (runs := _runs([is_data(cells) for _, cells in top])):
        return None
    first = max(runs, key=lambda run: min(len(run), _RUN_OF_DATA))[0]
    header = _titles_above(sheet, top, first, list(indices.values()), nearest=False)
    found = {c.name: [numbered(c, at, header.titles[at])] for c, at in indices.items()}
    return replace(header, found=found)


def _may_be_data(top: Sequence[SheetRow], position: int) -> bool:
    """ "Scan length, 21000" is a setting, unless numbers or titles with a unit precede it."""
    first = cell_text(top[position][1][0]).lstrip("#% ")
    above = cell_text(top[position - 1][1][0]) if position else ""
    is_title = position > 0 and not any(map(starts_as_number, top[position - 1][1]))
    is_inside = starts_as_number(above) or (is_title and bool(unit_in(above, _LENGTH)))
    return not first[:1].isalpha() or is_no_reading(first) or is_inside


def _runs(chosen: list[bool]) -> list[list[int]]:
    return [list(run) for holds, run in groupby(range(len(chosen)), chosen.__getitem__) if holds]


def _titles_above(
    sheet: Sheet, top: Sequence[SheetRow], first: int, indices: list[int], *, nearest: bool
) -> Candidate:
    """The first, or the nearest, row of words above the data that is not all units; if any."""
    texts = [[cell_text(cell_at(cells, index)) for index in indices] for _, cells in top[:first]]
    is_words = [any(row) and not any(map(starts_as_number, row)) for row in texts]
    stop = first
    # An event, or a reading with a gap, may come first.
    while stop and not is_words[stop - 1] and _may_be_data(top, stop - 1):
        stop -= 1
    start = stop
    while start and is_words[start - 1] and len(top[start - 1][1]) == len(top[stop - 1][1]):
        start -= 1
    for position in range(start, stop)[:: -1 if nearest else 1]:
        own = texts[position]
        is_units = all(re.match(r"[\[(]|$", t) or is_unit(t.lstrip("#% ") or t) for t in own)
        if (sum(map(bool, own)) > 1 if nearest else all(own)) and not is_units:
            return Candidate(
                sheet, top, position, position + 1, [*map(cell_text, top[position][1])]
            )
    return Candidate(sheet, top, stop, stop, [""] * len(top[first][1]))
