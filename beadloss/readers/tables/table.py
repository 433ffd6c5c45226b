"""The one reader for users' tables: named columns from CSV, TSV or XLSX, in the units asked for."""

import re
from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError, named
from beadloss.notes import warn
from beadloss.readers.decoding import decode, read_bytes
from beadloss.readers.tables.body import Body
from beadloss.readers.tables.delimited import text_sheets
from beadloss.readers.tables.header.columns import Column, Header
from beadloss.readers.tables.header.search import find_header
from beadloss.readers.tables.number_column import NumberColumn
from beadloss.readers.tables.sheet import (
    MAX_ROWS,
    MAX_TABLE_BYTES,
    Cell,
    Sheet,
    cell_text,
    hint_for,
    name_key,
    quoted,
)
from beadloss.readers.tables.table_file import TableFile, TableInMemory, TablePath, example
from beadloss.readers.tables.workbook import is_workbook, workbook_sheets
from beadloss.readers.units import Unit

MOST_LABELS = 200
_BATCH = 200
# An apostrophe keeps a text from being taken for a formula or a comment.
_TEXT_GUARD = re.compile(r"^'(?=[=+\-@#])")


@dataclass(frozen=True)
class DataTable:
    """Columns by `Column.name`, all of one length. One that the file lacks has no entry."""

    file: TableFile
    hints: Mapping[str, str]
    header: Header
    rows: NDArray[np.int64]
    """Each entry's row in the file, counted from 1."""
    numbers: Mapping[str, Floats]
    texts: Mapping[str, Sequence[str]]
    units: Mapping[str, tuple[Unit, Unit]]
    """Each column's unit in the file, and here."""
    labels: Sequence[tuple[str, NDArray[np.object_]]]
    """The title and the cells of each other column that has few different values."""
    unreadable: Mapping[tuple[int, str], str]
    """By entry and column, the text of each cell that is no number. Its value is NaN."""
    raw: Mapping[int, Sequence[Cell]]
    """By index, the cells of the columns that the caller asked to have unread."""

    @property
    def symbols(self) -> dict[str, str]:
        """The unit of each column's values: the column's own, or one of its `other_units`."""
        return {name: here.symbol for name, (_, here) in self.units.items()}

    def filled(self, name: str) -> Mask:
        """Which entries have a value in this column. None has, if the file lacks it."""
        if name in self.numbers:
            return ~np.isnan(self.numbers[name])
        return np.array([bool(text) for text in self.texts.get(name, [""] * len(self.rows))], bool)

    def as_written(self, name: str) -> Floats:
        in_file, here = self.units[name]
        return (self.numbers[name] * here.factor + here.offset - in_file.offset) / in_file.factor

    def column(self, name: str, entries: NDArray[np.intp]) -> "DataTable":
        """Some entries of one column of numbers, as a table of its own."""
        renumbered = np.cumsum(np.isin(np.arange(len(self.rows)), entries)) - 1
        return replace(
            self,
            header=replace(self.header, headings={name: self.header.headings[name]}),
            rows=self.rows[entries],
            numbers={name: self.numbers[name][entries]},
            units={name: self.units[name]},
            labels=[(title, texts[entries]) for title, texts in self.labels],
            unreadable={
                (int(renumbered[at]), name): text
                for (at, own), text in self.unreadable.items()
                if own == name
            },
            raw={},
        )

    def place(self, index: int, column: str | None = None) -> str:
        """The start of a message about entry `index`: "file, row 4, column 'Q [l/s]'"."""
        row = f"{self.header.sheet.place}, row {self.rows[index]}"
        return f"{row}, column {quoted(self.header.headings[column].title)}" if column else row


def read_table(
    source: TablePath, columns: Sequence[Column], most_rows: int = MAX_ROWS, **advice: str
) -> DataTable:
    """Read `columns` from a table as people save it. `Screen` then says which rows to use.

    This reads `Q [l/s];Δp (kPa)` as well as `flow_m3_h,dp_bar`. A column with a dimension needs
    its unit in or near the title, beside each number or from the user; none is assumed.

    Refusals of a TableFile advise its options, and `advice` adds to that: under "signal" how to
    scale one, and under "missing_NAME" how to do without a column.
    """
    file = source if isinstance(source, TableFile) else TableFile(source)
    if file.joined_with:
        file.refuse_option("joined_with", "only the log of a test can be in several files.")
    has_options = file is source and not isinstance(file, TableInMemory)
    hints = option_hints(**advice) if has_options else defaultdict(str)
    sheets, guessed_encoding = open_sheets(file)
    header = find_header(sheets, columns, names_by_column(file, "columns", columns), hints)
    warn_of_guesses(header, hints)
    table = read_rows(file, header, names_by_column(file, "units", columns), hints, most_rows)
    accented = next((t for texts in table.texts.values() for t in texts if not t.isascii()), None)
    if guessed_encoding and accented:
        warn(
            f"{header.sheet.place} is not UTF-8 and was read as {guessed_encoding}. "
            f"If {quoted(accented)} looks wrong, save the file as UTF-8."
        )
    return table


def warn_of_guesses(header: Header, hints: Mapping[str, str]) -> None:
    if guesses := {name: h for name, h in header.headings.items() if h.guessed}:
        taken = (f"{quoted(h.title)} (column {h.index + 1}) as {n}" for n, h in guesses.items())
        warn(
            f"{header.sheet.place}: by their titles, took {', '.join(taken)}. If that is wrong, "
            f"rename the right column.{hint_for(hints['names'], next(iter(guesses)), 'TITLE')}"
        )


def option_hints(**others: str) -> Mapping[str, str]:
    """Sentences that advise each option. `{name}` and `{value}` in them become an example."""
    hints = {
        "names": f"Or give its title or number, as in {example('columns', '{name}', '{value}')}.",
        "units": f"Or give it as in {example('units', '{name}', '{value}')}.",
        "decimal": f"Or give the decimal mark, '.' or ',', with {named('decimal')}.",
        "sheet": f"Or name it with {named('sheet')}.",
        "unreadable": f"Or leave out all such rows with {named('skip_unreadable')}.",
        "keep": f"({named('keep_all')} keeps such rows)",
    }
    return defaultdict(str, {key: text and f" {text}" for key, text in (hints | others).items()})


def open_sheets(file: TableFile) -> tuple[list[Sheet], str | None]:
    """The sheets that may hold the table, and the code page if it had to be guessed."""
    if isinstance(file, TableInMemory):
        return [file.as_sheet()], None
    data, name = read_bytes(Path(file), MAX_TABLE_BYTES), file.sheet
    if not is_workbook(data):
        if name is not None:
            file.refuse_option("sheet", "it is a text file and has no sheets.")
        text = decode(data, str(file))
        return text_sheets(text.content, str(file)), text.guessed_encoding
    sheets = workbook_sheets(data, str(file))
    chosen = [s for s in sheets if name is None or s.name.casefold() == name.casefold()]
    if not chosen:
        titles = ", ".join(repr(sheet.name) for sheet in sheets) or "none with cells"
        raise InputError(f"{file}: no sheet {name or 'with cells'!r}. Its sheets: {titles}.")
    return chosen, None


def read_rows(
    file: TableFile,
    header: Header,
    units: Mapping[str, str],
    hints: Mapping[str, str],
    most_rows: int = MAX_ROWS,
    unread: Sequence[int] = (),
) -> DataTable:
    """Read the rows below a header. Every row with content that is not data is warned of."""
    place, body = header.sheet.place, Body(header, file.row_test(), most_rows)
    numbers = [NumberColumn(h, place, units.get(h.column.name), hints) for h in header.numeric]
    worded = {name: h.index for name, h in header.headings.items() if h.column.text}
    texts: dict[str, list[str]] = {name: [] for name in worded}
    others = sorted(set(range(len(header.titles))) - {h.index for h in header.numeric})
    labels: dict[int, tuple[dict[Cell, int], array[int]]] = {at: ({}, array("B")) for at in others}
    rows, raw = array("q"), {index: list[Cell]() for index in unread}
    remaining = iter(body)
    while batch := list(islice(remaining, _BATCH)):
        row_numbers, cells = zip(*batch, strict=True)
        by_index = list(zip(*cells, strict=False))
        rows.extend(row_numbers)
        for number in numbers:
            number.extend(by_index[number.heading.index], row_numbers)
        for name, index in worded.items():
            texts[name] += (_TEXT_GUARD.sub("", cell_text(cell)) for cell in by_index[index])
        for index, own in raw.items():
            own += by_index[index]
        for index, (values, codes) in list(labels.items()):
            found = [values.setdefault(cell, len(values)) for cell in by_index[index]]
            if len(values) > MOST_LABELS:
                # Times and counters are given up early, and so cost nothing.
                del labels[index]
            else:
                codes.extend(found)
    body.report(is_empty=not rows)
    marks: set[str] = set().union(*(number.decimal_marks for number in numbers))
    if not marks and header.sheet.separator == "," and not any(n.has_open(",") for n in numbers):
        # Where commas part the cells, the decimal mark is a point.
        marks = {"."}
    return DataTable(
        file,
        hints,
        header,
        np.asarray(rows),
        {n.column.name: n.finish(marks, file.decimal) for n in numbers},
        texts,
        {n.column.name: n.units for n in numbers},
        [
            (header.titles[at] or str(at + 1), np.array([*map(cell_text, values)], object)[codes])
            for at, (values, codes) in labels.items()
        ],
        {(at, n.column.name): text for n in numbers for at, text in n.unreadable.items()},
        raw,
    )


def names_by_column(file: TableFile, option: str, columns: Sequence[Column]) -> dict[str, str]:
    """An option's values under the columns' own names, for which the user may write an alias."""
    every = {part.name: part for column in columns for part in (column, *column.parts)}
    known = {name_key(alias): c.name for c in every.values() for alias in c.aliases}
    known |= {name_key(name): name for name in every}
    given = getattr(file, option)
    for key in (key for key in given if name_key(key) not in known):
        file.refuse_option(option, f"there is no column {key!r}. Use one of: {', '.join(every)}.")
    return {known[name_key(key)]: str(v) for key, v in given.items() if name_key(key) in known}
