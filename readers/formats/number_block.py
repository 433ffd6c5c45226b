"""A block of numbers in an instrument's export, whose titles may be unknown or missing."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from beadloss.errors import InputError
from beadloss.readers.tables.numerals import parse_numeral, starts_as_number
from beadloss.readers.tables.sheet import Cell, Sheet, SheetRow, cell_text, is_blank, quoted
from beadloss.readers.units import find_unit

_SEARCH_ROWS = 1000
_PIXELS = {"px", "pixel", "pixels"}
_BRACKETED = re.compile(r"(.*?)[\[(]([^\[(]*)[\])]:?")
_LAST_WORD = re.compile(r"(.*?)(?: in |[\s_/,]+|^)([^\s_/,]+)")


@dataclass(frozen=True)
class BlockColumn:
    index: int
    name: str = ""
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.index + 1} ({quoted(self.name)})" if self.name else str(self.index + 1)


@dataclass(frozen=True)
class Block:
    sheet: Sheet
    first_row: int
    columns: list[BlockColumn]
    """Those that hold numbers."""
    numbers_above: list[int]
    """Rows with numbers that are parted from the block by text."""


def find_block(sheets: Sequence[Sheet]) -> Block | None:
    """The longest run of rows with two or more lengths, in the sheet that has one."""
    found = [block for sheet in sheets if (block := _block_in(sheet))]
    if len(found) > 1 and not sheets[0].separator:
        titles = ", ".join(repr(block.sheet.name) for _, block in found)
        raise InputError(
            f"{found[0][1].sheet.place}: several sheets hold numbers ({titles}). "
            "Save the one you mean as a file of its own."
        )
    return max(found, key=lambda each: each[0])[1] if found else None


def is_length(cell: Cell) -> bool:
    """Whether it is a number, bare or with a unit of length."""
    if not isinstance(cell, str):
        return True
    numeral = parse_numeral(cell_text(cell))
    return numeral is not None and (not numeral.unit or bool(find_unit(numeral.unit, "length")))


def _block_in(sheet: Sheet) -> tuple[float, Block] | None:
    """The block, and how well the sheet's separator suits it."""
    rows: list[SheetRow] = []
    try:
        filled = (row for row in sheet.rows() if not all(map(is_blank, row[1])))
        for row in islice(filled, _SEARCH_ROWS):
            rows.append(row)
    except InputError:
        # With the wrong separator a stray quotation mark may matter. Reading reports a real fault.
        pass
    numeric = [{at for at, cell in enumerate(cells[:64]) if is_length(cell)} for _, cells in rows]
    runs = groupby(range(len(rows)), key=lambda at: len(numeric[at]) >= 2)
    run = max((list(members) for is_data, members in runs if is_data), key=len, default=[])
    if not run:
        return None
    indices = sorted(numeric[run[len(run) // 2]])
    start = run[0]
    # Take in rows with a gap or a slip, so that they are named and not passed over.
    while start and (
        _is_spoilt(rows[start - 1][1], numeric[start - 1])
        or (start > 1 and numeric[start - 1] and numeric[start - 2] >= set(indices))
    ):
        start -= 1
    titles = _title_rows(rows[max(0, start - 2) : start], indices)
    least = len(indices) if titles else 1
    above = [rows[at][0] for at in range(start) if len(numeric[at].intersection(indices)) >= least]
    columns = [_column(index, [each[index] for each in titles]) for index in indices]
    cells = rows[run[len(run) // 2]][1]
    fit = len(run) * len(indices) / sum(not is_blank(cell) for cell in cells)
    return fit, Block(sheet, rows[start][0], columns, above)


def _is_spoilt(cells: Sequence[Cell], numeric: set[int]) -> bool:
    """Whether the row was meant as data. `Scan length, 21000` was not."""
    is_label = cell_text(cells[0]).lstrip("#% ")[:1].isalpha()
    return not is_label and (bool(numeric) or sum(map(starts_as_number, cells[:64])) > 1)


def _title_rows(rows: list[SheetRow], indices: list[int]) -> list[list[str]]:
    """The row of titles, and the row of units below it, as far as there are any."""
    titles: list[list[str]] = []
    for _, cells in reversed(rows):
        texts = [cell_text(cell).lstrip("#% ") for cell in cells]
        if texts and cells[0] in ("#", "%"):
            del texts[0]
        texts += [""] * (indices[-1] + 1 - len(texts))
        own = [texts[index] for index in indices]
        if sum(map(bool, own)) < 2 or any(map(is_length, own)) or any(texts[indices[-1] + 4 :]):
            break
        titles.insert(0, texts)
        if any(_name_and_unit(text)[0] for text in own):
            break
    return titles


def _column(index: int, titles: list[str]) -> BlockColumn:
    parts = [_name_and_unit(title) for title in titles]
    name = next((name for name, _ in parts if name), "")
    return BlockColumn(index, name, next((unit for _, unit in parts if unit), ""))


def _name_and_unit(title: str) -> tuple[str, str]:
    """
    >>> _name_and_unit("Total Profile(µm)"), _name_and_unit("x_px"), _name_and_unit("Y")
    (('Total Profile', 'µm'), ('x', 'px'), ('Y', ''))
    """
    title = unicodedata.normalize("NFKC", title[:120]).strip("-–— ").replace("μ", "µ")
    if match := _BRACKETED.fullmatch(title):
        return match[1].strip(" _"), match[2].strip()
    match = _LAST_WORD.fullmatch(title)
    if match and (find_unit(match[2], "length") or match[2].casefold() in _PIXELS):
        return match[1].strip(), match[2]
    return title, ""
