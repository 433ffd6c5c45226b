"""The header again, as loggers write it at each start, with the lines above and below it."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from beadloss.errors import InputError
from beadloss.readers.tables.header.columns import Header, cell_at
from beadloss.readers.tables.numerals import starts_as_number
from beadloss.readers.tables.sheet import Cell, Row, cell_text, cell_texts, name_key, quoted

HEADER_AGAIN = "the header again"


class Repeats:
    """Dates and counts differ from block to block, so a line is known by its label and width."""

    def __init__(self, header: Header, skip: Callable[[str, int], None]) -> None:
        self._header, self._skip, self._numeric = header, skip, header.numeric
        self._lines = [cell_texts(cells) for _, cells in header.rows]
        self._above = {_shape(cell_texts(cells)) for _, cells in header.above}
        self._titles = set(map(name_key, header.titles)) - {""}

    def without_headers(self, rows: Iterator[Row]) -> Iterator[Row]:
        """The other rows, in order. A block with other titles or units is refused."""
        # Lines like those above the titles are a header only if the titles follow.
        held: deque[Row] = deque()
        lines_to_come = 0
        lead = min((heading.index for heading in self._numeric), default=0)
        for row in rows:
            cells = row[1]
            if starts_as_number(cells[0]) and starts_as_number(cell_at(cells, lead)):
                if held:
                    yield from held
                    held.clear()
                lines_to_come = 0
                yield row
                continue
            has_number = any(h.column.holds_number(cell_at(cells, h.index)) for h in self._numeric)
            texts = cell_texts(cells) if self._above or not has_number else []
            if not has_number:
                self._refuse_change(row)
            if not has_number and (texts in self._lines or lines_to_come):
                lines_to_come = (
                    len(self._lines) - 1 if texts in self._lines[:1] else lines_to_come - 1
                )
                lines_to_come = max(lines_to_come, 0)
                for number, _ in (*held, row):
                    self._skip(HEADER_AGAIN, number)
                held.clear()
                continue
            lines_to_come = 0
            held.append(row)
            is_like_above = _shape(texts) in self._above or (len(held) > 1 and not has_number)
            while len(held) > (2 * len(self._header.above) if is_like_above else 0):
                yield held.popleft()
        yield from held

    def _refuse_change(self, row: Row) -> None:
        header, unit_row = self._header, self._header.unit_row
        texts = [cell_text(cell_at(row[1], heading.index)) for heading in self._numeric]
        if cell_texts(row[1]) in self._lines or not all(texts):
            return
        is_titles = len(texts) > 1 and any(name_key(text) in self._titles for text in texts)
        for heading, text in zip(self._numeric, texts, strict=True):
            column = heading.column
            if is_titles:
                before = header.titles[heading.index]
                changed = name_key(text) != name_key(before)
            else:
                before = cell_text(cell_at(unit_row[1], heading.index)) if unit_row else ""
                unit = column.unit_for(text) if column.unit and before else None
                changed = unit is not None and unit != column.unit_for(before)
            if changed:
                raise InputError(
                    f"{header.sheet.place}, row {row[0]}, column {quoted(heading.title)}: a new "
                    f"header has {quoted(text)} in place of {quoted(before)}. Save each block as "
                    "a file of its own, or give all blocks the same columns and units."
                )


def _shape(texts: Sequence[Cell]) -> tuple[Cell, int]:
    filled = [text for text in texts if text]
    return (filled[0] if filled else ""), len(filled)
