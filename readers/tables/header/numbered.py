"""A table whose columns are all given by number, so that it needs no titles."""

import re
from collections.abc import Sequence
from itertools import groupby

from beadloss.readers.tables.header.columns import Candidate, Column, cell_at
from beadloss.readers.tables.header.titles import numbered
from beadloss.readers.tables.numerals import starts_as_number
from beadloss.readers.tables.sheet import Row, Sheet, cell_text

# A logger's own notes above its data can hold a row or two of numbers.
_RUN_OF_DATA = 3


def numbered_header(
    sheet: Sheet, top: Sequence[Row], indices: dict[Column, int]
) -> Candidate | None:
    """The data start with the first run of numbers. Titles right above still give their units."""

    def texts(row: Row) -> list[str]:
        return [cell_text(cell_at(row[1], index)) for index in indices.values()]

    def is_data(row: Row) -> bool:
        # "3,5 980,5" split at its commas.
        split_wrongly = sheet.separator == "," and re.search(r"\d \d", "|".join(texts(row)))
        return not split_wrongly and all(
            column.text or column.holds_number(cell_at(row[1], index))
            for column, index in indices.items()
        )

    def is_words(row: Row) -> bool:
        return any(texts(row)) and not any(map(starts_as_number, texts(row)))

    def is_titles(row: Row) -> bool:
        return all(texts(row)) and not all(map(Column.unit_for, indices, texts(row)))

    positions = groupby(range(len(top)), lambda position: is_data(top[position]))
    runs = [list(run) for holds_data, run in positions if holds_data]
    if not runs:
        return None
    first = stop = max(runs, key=lambda run: min(len(run), _RUN_OF_DATA))[0]
    # An event, or a reading with a gap, may come first.
    while stop and not is_words(top[stop - 1]) and starts_as_number(top[stop - 1][1][0]):
        stop -= 1
    start = stop
    while start and is_words(top[start - 1]) and len(top[start - 1][1]) == len(top[stop - 1][1]):
        start -= 1
    start = next((position for position in range(start, stop) if is_titles(top[position])), stop)
    if start < stop:
        titles, stop = [cell_text(cell) for cell in top[start][1]], start + 1
    else:
        titles = [""] * len(top[first][1])
    found = {c.name: [numbered(c, index, titles[index])] for c, index in indices.items()}
    return Candidate(sheet, top, start, stop, titles, found)
