"""The rows below a header: which are data, which are remarks, and which are broken."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from beadloss.errors import InputError
from beadloss.readers.tables.header import Header
from beadloss.readers.tables.sheet import (
    MAX_ROWS,
    Cell,
    Row,
    cell_text,
    is_blank,
    listed_rows,
    name_key,
    quoted,
    too_many_rows,
)

_SUMMARY = re.compile(
    r"(grand|sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|median|stdev|stddev"
    r"|celkem|soucet|prumer|suma"
)
_NUMBERED = re.compile(r"# ?\d+\w?|#[A-Z/0]+[!?]|#N/A")
_RULE = re.compile(r"[-–—=:`~_ ]+")
_STARTS_AS_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")


def data_rows(header: Header, numeric: Sequence[int], warn: Callable[[str], None]) -> Iterator[Row]:
    """Rows of data, at least as wide as the header. Every other row with content is reported."""
    sheet, titles = header.sheet, header.rows[0][1]
    if sheet.last_row - header.rows[-1][0] > MAX_ROWS:
        raise too_many_rows(sheet.place)
    header_rows = [_texts(cells) for _, cells in header.rows]
    skipped: dict[str, list[int]] = {}
    short: list[int] = []
    count = usual_width = 0
    for number, cells in sheet.rows():
        first = next((cell for cell in cells if not is_blank(cell)), None)
        if first is None:
            continue
        if number <= header.rows[-1][0]:
            if number < header.rows[0][0] and _count_numbers(cells, numeric) > len(numeric) / 2:
                skipped.setdefault("numbers above the header", []).append(number)
            continue
        if isinstance(first, str) and not _STARTS_AS_NUMBER.match(first):
            kind = _other_kind(cells, first, numeric, header_rows, f"{sheet.place}, row {number}")
            if kind:
                skipped.setdefault(kind, []).append(number)
                continue
        usual_width = usual_width or len(cells)
        if sheet.separator and not len(cells) == usual_width == len(titles):
            _refuse_shifted(header, (number, cells), usual_width)
            if len(cells) < len(header_rows[0]):
                short.append(number)
        count += 1
        if count > MAX_ROWS:
            raise too_many_rows(sheet.place)
        yield number, [*cells, *[""] * (len(titles) - len(cells))]
    for kind, numbers in skipped.items():
        warn(f"{sheet.place}, {listed_rows(numbers)}: not read as data ({kind}).")
    if short:
        warn(
            f"{sheet.place}, {listed_rows(short)}: fewer cells than the header. "
            "The last ones were taken as empty; check that none is missing in between."
        )
    if not count:
        raise InputError(
            f"{sheet.place}: no data below the header in row {header.rows[0][0]}. "
            "Add rows, or export the file again."
        )


def _texts(cells: Sequence[Cell]) -> list[str]:
    texts = [cell_text(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _count_numbers(cells: Sequence[Cell], numeric: Sequence[int]) -> int:
    return sum(
        not isinstance(cell, str) or _STARTS_AS_NUMBER.match(cell) is not None
        for cell in (cells[index] for index in numeric if index < len(cells))
    )


def _other_kind(
    cells: Sequence[Cell], first: str, numeric: Sequence[int], header: list[list[str]], place: str
) -> str | None:
    """What the row is, if it is not data."""
    label = first.strip()
    if _SUMMARY.fullmatch(name_key(label)):
        return "a total or a mean"
    numbers = _count_numbers(cells, numeric)
    commented = label.startswith("#") and not _NUMBERED.fullmatch(label)
    if commented and numbers:
        raise InputError(
            f"{place}: {quoted(label)} starts like a comment, but the row holds numbers. "
            "Delete the row to leave it out, or the # to use it."
        )
    if numbers:
        return None
    texts = _texts(cells)
    filled = [text for text in texts if text]
    if texts in header:
        return "the header again"
    if commented or len(filled) == 1 or all(map(_RULE.fullmatch, filled)):
        return "a remark"
    return None


def _refuse_shifted(header: Header, row: Row, usual_width: int) -> None:
    """A surplus separator moves every later value into the wrong column."""
    number, cells = row
    separator, width = header.sheet.separator, len(header.rows[0][1])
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
