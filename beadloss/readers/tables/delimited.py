"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Iterator
from functools import partial

from beadloss.errors import InputError
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    MAX_ROWS,
    Sheet,
    SheetRow,
    too_many_rows,
)

_SEPARATORS = ("\t", ";", ",", "|")

_LONGEST_LINE = 1_000_000
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_LINE_IN_CR_FILE = re.compile(r"[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+")
# Between spaces, a unit in brackets stays with the name before it.
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [\[(][^\])]{0,20}[\])])?)')
# Or the same with a comment sign ahead of the titles, which is then no column.
_COMMENTED = re.compile(r'"([^"]*)"|((?:^[#%] +)?\S+(?: [\[(][^\])]{0,20}[\])])?)')
# Or else a title of several words ends at its unit or at a wider gap, and a date keeps its time.
_PHRASE = re.compile(
    r'"([^"]*)"|(\d+[-./]\d+[-./]\d+ \d+:\S+(?: [AP]M)?|\S+(?:(?<![\])]) (?![-+]?[.,]?\d)\S+)*)'
)
# Or only wider gaps part the columns.
_FIELD = re.compile(r'"([^"]*)"|(\S+(?: \S+)*)')
# A serial terminal puts the time ahead of each line that it receives.
_TIME = r"(?:\d[\d./-]{5,9}[ T])?+\d\d?:\d\d:\d\d(?:[.:,]\d+(?=[] >-]))?+(?:Z| ?[AP]M)?+"
_MARKED_TIME = re.compile(rf"(?m)^(?:\[(?:{_TIME}| *\d+\.\d+)\](?! *[,;|\t])|{_TIME} ?(?:-?>|→)) *")
_BARE_TIME = re.compile(rf"(?m)^{_TIME}:? +(?![\s,;|→]|-?>)")
# R writes a name ahead of each row, and no title above it.
_ROW_NAMES = re.compile(r'("[^"\n]*"(?:([ \t;,])"[^"\n]*")+)\r?\n("\w+"\2[-\d].*)')


def text_sheets(text: str, place: str) -> list[Sheet]:
    """The text split at each possible separator. The header decides which one is right."""
    if not text or text.isspace():
        raise InputError(f"{place}: the file is empty. Save or export it again.")
    text = text.rstrip("\r\n")
    bare_returns = text.count("\r") - text.count("\r\n") - text.count("\r\r\n")
    last_row = text.count("\n") + bare_returns + 1
    if last_row > MAX_ROWS + HEADER_SEARCH_ROWS:
        raise too_many_rows(place)
    line = _LINE_IN_CR_FILE if bare_returns else _LINE
    top = [each for each in text[:20_000].splitlines() if each.strip()][:100]
    stamp = _BARE_TIME if all(map(_BARE_TIME.match, top)) else _MARKED_TIME
    texts = [stamp.sub("", text), text] if any(map(stamp.match, top)) else [text]
    if (r := _ROW_NAMES.match(text)) and r[3].count(r[2]) == r[1].count(f'"{r[2]}"') + 1:
        texts = [f'""{r[2]}{text}']
    ways = [(mark, partial(_rows, texts[0], line, mark, place)) for mark in _SEPARATORS]
    ways += [
        (" ", partial(_spaced_rows, each, line, cell, place))
        for each in texts
        for cell in (_WORD, _PHRASE, _FIELD, _COMMENTED)
    ]
    return [Sheet(place, rows, mark, last_row=last_row) for mark, rows in ways]


def _lines(text: str, line: re.Pattern[str], place: str) -> Iterator[str]:
    for number, match in enumerate(line.finditer(text), start=1):
        if len(content := match[0]) > _LONGEST_LINE:
            raise InputError(
                f"{place}, row {number}: longer than {_LONGEST_LINE:,} characters. "
                "Is it the right file? A table has one line for each row."
            )
        yield content


def _spaced_rows(
    text: str, line: re.Pattern[str], cell: re.Pattern[str], place: str
) -> Iterator[SheetRow]:
    for number, content in enumerate(_lines(text, line, place), start=1):
        yield number, [inside or bare for inside, bare in cell.findall(content)]


def _rows(text: str, line: re.Pattern[str], separator: str, place: str) -> Iterator[SheetRow]:
    reader = csv.reader(_lines(text, line, place), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallows_rows(cells, separator):
                raise InputError(
                    f'{place}, row {number}: a quotation mark (") opens here and takes in the '
                    "rows below. Close it or remove it."
                )
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{place}, row {number}: a cell is longer than {csv.field_size_limit():,} characters. "
            'Is a quotation mark (") left open?'
        ) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Tell a note that runs over several lines from rows caught by a stray quotation mark."""
    between_numbers = re.compile(rf"\d *{re.escape(separator)} *[-+]?\d")
    return any(
        ("\n" in cell or "\r" in cell)
        and cell.count(separator) >= len(cells) - 1
        and between_numbers.search(cell)
        for cell in cells
    )
