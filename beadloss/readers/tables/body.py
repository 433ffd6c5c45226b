"""The rows below a header: which are data, which are remarks or headers, and which are broken."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.tables.header.columns import Header, cell_at
from beadloss.readers.tables.numerals import starts_as_number
from beadloss.readers.tables.sheet import (
    MAX_ROWS,
    Cell,
    SheetRow,
    cell_text,
    cell_texts,
    is_blank,
    listed_rows,
    name_key,
    quoted,
    too_many_rows,
)

_NO_NUMBER = "no number in the columns used"
_NUMBERED = re.compile(r"# ?\d+\w?|#[A-Z/0]+[!?]|#N/A")
_SENTENCE = re.compile(r"[^\W\d]{3} [^\W\d]")
_RULE = re.compile(r"[-–—=:`~_ ]+")
_COMMENT_TITLE = re.compile(r"comments?|notes?|remarks?|", re.IGNORECASE)
HEADER_AGAIN = "the header again"


class Body:
    """Iterates over the rows of data, padded to the header's width, and keeps track of the rest."""

    def __init__(
        self, header: Header, chosen: Callable[[int], bool] | None, most_rows: int = MAX_ROWS
    ) -> None:
        self._most_rows = most_rows
        self._header, self._chosen, self._place = header, chosen, header.sheet.place
        self._numeric = [heading.index for heading in header.numeric]
        self._lead = min(self._numeric, default=0)
        self._last = max((h.index for h in header.numeric if h.column.required), default=self._lead)
        self._short: list[int] = []
        self.skipped: dict[str, list[int]] = {}

    def __iter__(self) -> Iterator[SheetRow]:
        header, width = self._header, len(self._header.titles)
        below = header.sheet.last_row - max((row[0] for row in header.rows), default=0)
        if below > self._most_rows:
            raise too_many_rows(self._place, self._most_rows)
        count = usual_width = 0
        for number, cells in _RepeatedHeaders(header, self._skip).without_headers(self._rows()):
            if self._chosen and not self._chosen(number):
                continue
            if not self._is_plain(cells) and (kind := self._other_kind(number, cells)):
                self._skip(kind, number)
                continue
            if number in header.sheet.hidden:
                self._skip("hidden in the workbook; unhide them to use them", number)
                continue
            usual_width = usual_width or len(cells)
            if header.sheet.separator and not len(cells) == usual_width == width:
                _refuse_shifted(header, (number, cells), usual_width)
                # Loggers leave off a last, empty comment in every row.
                lacking = header.titles[len(cells) :]
                if any(lacking) and not (
                    len(cells) == usual_width and all(map(_COMMENT_TITLE.fullmatch, lacking))
                ):
                    self._short.append(number)
            count += 1
            if count > self._most_rows:
                raise too_many_rows(self._place, self._most_rows)
            yield number, cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]

    def report(self, *, is_empty: bool) -> None:
        """Warn of the rows that were not data, or refuse a table that has no others."""
        if is_empty:
            below = (
                f" below the header in row {self._header.rows[0][0]}" if self._header.rows else ""
            )
            where = " in the chosen rows" if self._chosen else below
            others = "".join(f" In {listed_rows(n)}: {kind}." for kind, n in self.skipped.items())
            way_out = (
                "Choose other rows." if self._chosen else "Add rows, or export the file again."
            )
            raise InputError(f"{self._place}: no data{where}.{others} {way_out}")
        for kind, numbers in self.skipped.items():
            warn(f"{self._place}, {listed_rows(sorted(numbers))}: not read as data ({kind}).")
        if self._short:
            warn(
                f"{self._place}, {listed_rows(self._short)}: fewer cells than the header. "
                "The last ones were taken as empty; check that none is missing in between."
            )

    def _skip(self, kind: str, number: int) -> None:
        if self._chosen is None or (self._chosen(number) and kind != HEADER_AGAIN):
            self.skipped.setdefault(kind, []).append(number)

    def _rows(self) -> Iterator[SheetRow]:
        """The rows with content that are neither in the header nor above it."""
        header = self._header
        for number, cells in header.above:
            if self._looks_like_data(cells):
                self._skip("numbers above the header", number)
        known = {number for number, _ in (*header.above, *header.rows)}
        for row in header.sheet.rows():
            if row[0] not in known and not all(map(is_blank, row[1])):
                yield row

    def _looks_like_data(self, cells: Sequence[Cell]) -> bool:
        """A logger's settings hold numbers too, but start with a word where the data do not."""
        data = self._header.first_data
        is_setting = data and _starts_with_word(cells) and not _starts_with_word(data[1])
        least = len(self._numeric) / 2 if self._header.rows else 0
        return self._count_numbers(cells) > least and not is_setting

    def _count_numbers(self, cells: Sequence[Cell]) -> int:
        return sum(starts_as_number(cell_at(cells, index)) for index in self._numeric)

    def _is_plain(self, cells: Sequence[Cell]) -> bool:
        """The quick test that most rows pass."""
        if len(cells) <= self._last:
            return False
        for label in cells[: self._lead]:
            if isinstance(label, str) and ((text := label.strip())[:1] == "#" or text[-1:] == ":"):
                return False
        return starts_as_number(cells[self._lead]) and starts_as_number(cells[self._last])

    def _other_kind(self, number: int, cells: Sequence[Cell]) -> str | None:
        """What the row is, if it is not data."""
        filled = [text for text in cell_texts(cells) if text] or [""]
        numbers = self._count_numbers(cells)
        commented = filled[0].startswith("#") and not _NUMBERED.fullmatch(filled[0])
        if commented and numbers:
            raise InputError(
                f"{self._place}, row {number}: {quoted(filled[0])} starts like a comment, but the "
                "row holds numbers. Delete the row to leave it out, or the # to use it."
            )
        several = len(self._numeric) > 1
        data = self._header.first_data
        if several and data and number < data[0] and len(filled) > 1 and not commented:
            return _NO_NUMBER
        words = [cell_text(cell_at(cells, index)) for index in self._numeric]
        if numbers:
            is_sentence = sum(map(bool, words)) == 1 and _SENTENCE.search("".join(words))
            is_setting = filled[0].endswith(":") and not self._is_complete(cells)
            return "a remark" if several and (is_sentence or is_setting) else None
        if commented or len(filled) == 1 or all(map(_RULE.fullmatch, filled)):
            return "a remark"
        # A different word in every column may be the header of another table.
        return _NO_NUMBER if several and (not all(words) or len(set(words)) == 1) else None

    def _is_complete(self, cells: Sequence[Cell]) -> bool:
        return all(
            heading.column.holds_number(cell := cell_at(cells, heading.index))
            or (is_blank(cell) and not heading.column.required)
            for heading in self._header.numeric
        )


def _starts_with_word(cells: Sequence[Cell]) -> bool:
    return not starts_as_number(next((cell for cell in cells if not is_blank(cell)), ""))


def _refuse_shifted(header: Header, row: SheetRow, usual_width: int) -> None:
    """A surplus separator moves every later value into the wrong column."""
    number, cells = row
    separator, width = header.sheet.separator, len(header.titles)
    split_number = separator == "," and any(
        str(left).strip().lstrip("-").isdigit() and str(right)[:1].isdigit()
        for left, right in pairwise(cells)
    )
    if (
        not all(map(is_blank, cells[width:]))
        or (split_number and len(cells) > max(width, min(usual_width, width + 1)))
        or (separator == " " and len(cells) != width)
    ):
        way_out = (
            "If commas are also its decimal or thousands marks, save it with semicolons or tabs."
            if split_number
            else "Give every column a title, and put text that holds the separator in quotes."
        )
        raise InputError(
            f"{header.sheet.place}, row {number}: {len(cells)} cells, but the header has "
            f"{width}. {way_out}"
        )


class _RepeatedHeaders:
    """Dates and counts differ from block to block, so a line is known by its label and width."""

    def __init__(self, header: Header, skip: Callable[[str, int], None]) -> None:
        self._header, self._skip, self._numeric = header, skip, header.numeric
        self._lines = [cell_texts(cells) for _, cells in header.rows]
        self._above = {_shape(cell_texts(cells)) for _, cells in header.above}
        self._titles = set(map(name_key, header.titles)) - {""}

    def without_headers(self, rows: Iterator[SheetRow]) -> Iterator[SheetRow]:
        """The other rows, in order. A block with other titles or units is refused."""
        # Lines like those above the titles are a header only if the titles follow.
        held: deque[SheetRow] = deque()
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

    def _refuse_change(self, row: SheetRow) -> None:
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
