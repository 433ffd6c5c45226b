"""Where a log keeps its series: in one table, in a sheet or a file each, or in rows with a tag."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from statistics import median_low

import numpy as np

from beadloss.errors import InputError
from beadloss.readers.logs.clock import GivenClock, find_clocks
from beadloss.readers.tables.header.columns import Column, Header, cell_at
from beadloss.readers.tables.header.search import find_header
from beadloss.readers.tables.header.titles import Titles, unit_in
from beadloss.readers.tables.numerals import parse_numeral, starts_as_number
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    Cell,
    Sheet,
    SheetRow,
    cell_text,
    is_blank,
    name_key,
    quoted,
)
from beadloss.readers.tables.table_file import example
from beadloss.readers.units import is_unit

_MOST_TAGS = 5000
_SAMPLE = 300
_ANY = Column("value")


@dataclass(frozen=True)
class Source:
    """A table with a clock. Its `sheet` starts with the row of titles."""

    sheet: Sheet
    titles: list[str]
    first: Sequence[Cell]
    """The first row of data."""
    values: list[int]
    """The columns that may hold a series."""

    def named(self, index: int, name: str, unit: str = "") -> "Source":
        """Return the table with `name` as the title of a column, which keeps its unit."""
        unit = unit or unit_in(self.titles[index], _ANY)
        titles = self.titles.copy()
        titles[index] = f"{name} [{unit}]" if unit else name

        def rows() -> Iterator[SheetRow]:
            own = self.sheet.rows()
            yield next(own)[0], titles
            yield from own

        return replace(self, sheet=replace(self.sheet, rows=rows), titles=titles, values=[index])


def timed_source(sheets: Sequence[Sheet], time: GivenClock) -> Source | None:
    """Find the table with a clock in a sheet, or in a text at one of its separators."""
    for sheet in sheets:
        try:
            top = list(islice(_filled_rows(sheet), HEADER_SEARCH_ROWS + _SAMPLE))
        except InputError:
            continue
        width = median_low([len(cells) for _, cells in top] or [0])
        is_words = [
            len(cells) >= width > 1 and not any(map(starts_as_number, cells)) for _, cells in top
        ]
        # Titles, and perhaps units, are the first rows of words that are as wide as the table.
        for start, stop in _runs_of_words(is_words):
            while start < stop - 1 and sum(not is_blank(cell) for cell in top[start][1]) < 2:
                start += 1
            titles, data = [*map(cell_text, top[start][1])], [cells for _, cells in top[stop:]]
            units = top[stop - 1][1] if stop - start > 1 else ()
            if clocks := find_clocks(titles, units, data, range(len(titles)), time):
                values = {*range(len(titles))} - {at for clock in clocks for at in clock.indices}
                rows = partial(_rows_from, sheet, top[start][0])
                return Source(replace(sheet, rows=rows), titles, data[0], sorted(values))
    return None


def _filled_rows(sheet: Sheet) -> Iterator[SheetRow]:
    return (row for row in sheet.rows() if not all(map(is_blank, row[1])))


def _runs_of_words(is_words: list[bool]) -> list[list[int]]:
    """Return the start and stop of each run of rows of words that other rows follow."""
    edges = np.flatnonzero(np.diff([False, *is_words]))
    return edges[: len(edges) // 2 * 2].reshape(-1, 2).tolist()


def _rows_from(sheet: Sheet, first: int) -> Iterator[SheetRow]:
    return (row for row in sheet.rows() if row[0] >= first)


def named_after_sheet(source: Source) -> Source:
    numbers = [index for index in source.values if _ANY.holds_number(cell_at(source.first, index))]
    return source.named(numbers[0], source.sheet.name) if len(numbers) == 1 else source


def by_tag(source: Source, wanted: Titles, value: str | None) -> list[Source]:
    """Split a table of one row for each tag and time into a table for each tag.

    The tags' column is the one whose cells name the most of the `wanted` columns, and at least two.
    """
    firsts = {index: cell_text(cell_at(source.first, index)) for index in source.values}
    given = wanted.names.values()
    texts = [i for i, t in firsts.items() if t in given or (t and not starts_as_number(t))]
    if not texts:
        return []
    titles, *rows = _filled_rows(source.sheet)

    def named_columns(index: int) -> int:
        labels = {cell_at(cells, index) for _, cells in rows}
        spellings = [[cell_text(label)] for label in labels if len(labels) <= _MOST_TAGS]
        return len(wanted.match(spellings, loosely=True)[0])

    if named_columns(tags := max(texts, key=named_columns)) < 2:
        return []
    groups: dict[str, list[SheetRow]] = defaultdict(list)
    for number, cells in rows:
        # The tag becomes the title, and must not be found a second time below it.
        groups[cell_text(cell_at(cells, tags))].append(
            (number, [*cells[:tags], "", *cells[tags + 1 :]])
        )
    others = [index for index in source.values if index != tags]
    if (index := _value_column(source, others, [*groups.values()], value)) is None:
        return []
    tagged = []
    for tag, own in groups.items():
        place = f"{source.sheet.place}, tag {quoted(tag)}"
        sheet = replace(source.sheet, place=place, rows=[titles, *own].__iter__)
        words = (cell_text(cell_at(own[0][1], other)) for other in others if other in texts)
        unit = next(filter(is_unit, words), "")
        tagged.append(replace(source, sheet=sheet, first=own[0][1]).named(index, tag, unit))
    return tagged


def _value_column(
    source: Source, indices: list[int], groups: list[list[SheetRow]], given: str | None
) -> int | None:
    """Find the numbers that change, and differ from tag to tag, as no counter or status does."""
    if given:
        found = [i for i in indices if name_key(given) in (name_key(source.titles[i]), str(i + 1))]
    else:
        found = []
        for index in indices:
            series = [_sample(own, index) for own in groups]
            series = [values for values in series if len(values) > 1]
            is_counter = all((np.diff(v) > 0).all() or (np.diff(v) < 0).all() for v in series)
            differs = len({np.median(values) for values in series}) > 1
            if differs and not is_counter and any(map(np.ptp, series)):
                found.append(index)
    if len(found) > 1 or (given and not found):
        titles = [source.titles[index] for index in found or indices]
        raise InputError(
            f"{source.sheet.place}: each row has a tag, and its value may be in "
            f"{' or '.join(map(quoted, titles))}. Say which, as in "
            f"{example('columns', 'value', titles[0])}."
        )
    return found[0] if found else None


def _sample(rows: list[SheetRow], index: int) -> list[float]:
    cells = (cell_text(cell_at(row[1], index)) for row in rows[:: len(rows) // _SAMPLE + 1])
    return [numeral.value for numeral in map(parse_numeral, cells) if numeral]


def find_headers(
    place: str,
    sources: Sequence[Source],
    columns: Sequence[Column],
    names: Mapping[str, str],
    hints: Mapping[str, str],
) -> list[Header]:
    """Look for the columns as if the sources stood side by side. Return each used one's header."""
    shown = [(source, index) for source in sources for index in source.values]
    titles = [source.titles[index] for source, index in shown]
    rows: list[SheetRow] = [(1, titles), (2, [0.0] * len(titles))]
    side_by_side = Sheet(place, rows.__iter__)
    headings = find_header([side_by_side], columns, names, hints).headings
    headers = []
    for source in sources:
        if own := {name: h for name, h in headings.items() if shown[h.index][0] is source}:
            titled = {name: heading.title for name, heading in own.items()}
            header = find_header([source.sheet], [h.column for h in own.values()], titled, hints)
            found = {n: replace(h, guessed=own[n].guessed) for n, h in header.headings.items()}
            headers.append(replace(header, headings=found))
    return headers
