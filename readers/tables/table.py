"""The one reader for users' tables: named columns from CSV, TSV or XLSX, in the units asked for."""

import math
import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path

from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.decoding import decode, read_bytes
from beadloss.readers.tables.body import Body
from beadloss.readers.tables.delimited import text_sheets
from beadloss.readers.tables.header.columns import Column, Header, MissingColumns
from beadloss.readers.tables.header.search import find_header
from beadloss.readers.tables.labels import LabelCollector, Labels
from beadloss.readers.tables.number_column import NumberColumn
from beadloss.readers.tables.sheet import (
    MAX_TABLE_BYTES,
    Sheet,
    cell_text,
    hint_for,
    listed_rows,
    quoted,
)
from beadloss.readers.tables.summaries import SUMMARY, summary_entries
from beadloss.readers.tables.workbook import is_workbook, workbook_sheets
from beadloss.readers.units import Unit

__all__ = ["Column", "DataTable", "MissingColumns", "open_sheets", "read_table"]

_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")
_HINTED = ("names", "units", "decimal", "sheet", "encoding", "is_gap", "signal")


@dataclass(frozen=True)
class DataTable:
    """Columns by `Column.name`, all of one length. One that the file lacks has no entry."""

    numbers: Mapping[str, Sequence[float]]
    texts: Mapping[str, Sequence[str]]
    rows: Sequence[int]
    """Each entry's row in the file, counted from 1."""
    header: Header
    units: Mapping[str, tuple[Unit, Unit]]
    """Each column's unit in the file, and here."""
    labels: Sequence[Labels] = ()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def symbols(self) -> dict[str, str]:
        """The unit of each column's values: the column's own, or one of its `other_units`."""
        return {name: here.symbol for name, (_, here) in self.units.items()}

    def place(self, index: int, column: str | None = None) -> str:
        """The start of a message about entry `index`: "file, row 4, column 'Q [l/s]'"."""
        row = f"{self.header.sheet.place}, row {self.rows[index]}"
        return f"{row}, column {quoted(self.header.headings[column].title)}" if column else row

    def only(self, kept: Sequence[bool]) -> "DataTable":
        return replace(
            self,
            numbers={name: array("d", compress(v, kept)) for name, v in self.numbers.items()},
            texts={name: list(compress(texts, kept)) for name, texts in self.texts.items()},
            rows=array("L", compress(self.rows, kept)),
            labels=[replace(c, codes=array("B", compress(c.codes, kept))) for c in self.labels],
        )


def read_table(
    source: Path | Sheet,
    columns: Sequence[Column],
    *,
    names: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    rows: Container[int] | None = None,
    is_gap: Callable[[str], bool] | None = None,
    labels: bool = False,
    hints: Mapping[str, str] | None = None,
) -> DataTable:
    """Read `columns` from a table as people save it, or raise InputError with place and cause.

        table = read_table(path, [
            Column("flow", aliases=("Q",), unit="m3/s"),
            Column("dp", aliases=("pressure loss",), unit="Pa"),
            Column("note", text=True, required=False),
        ])
        for index, flow in enumerate(table.numbers["flow"]):
            if flow <= 0:
                raise InputError(f"{table.place(index, 'flow')}: must be above 0. ...")

    This reads `Q [l/s];Δp (kPa)` as well as `flow_m3_h,dp_bar`. A column with a dimension needs
    its unit in or near the title, beside each number or in `units`; none is assumed. Numbers are
    finite, except that an empty cell of an optional column is NaN, and so is a cell that is no
    number if `is_gap` accepts its text.

    `names` and `units` give, by column name, the file's own title (or the column's number) and
    unit. `decimal` ("." or ","), `sheet` and `encoding` settle what a file leaves open. `rows`
    limits the data to those row numbers, and `labels` asks for the labels. `hints` holds, under
    the name of an argument, a sentence that tells the user how to set it; `{name}` and `{value}` in
    it become an example. Under "signal" it says how to scale one, and under "missing NAME" how to
    do without a column. Every row with content that is not data is warned of.
    """
    hint = dict.fromkeys(_HINTED, "") | {key: f" {text}" for key, text in (hints or {}).items()}
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    sheets, guessed_encoding = (
        ([source], None)
        if isinstance(source, Sheet)
        else open_sheets(Path(source), sheet, encoding)
    )
    header = find_header(sheets, columns, names or {}, hint)
    place = header.sheet.place
    if guesses := {name: h for name, h in header.headings.items() if h.guessed}:
        taken = (
            f"{quoted(h.title)} (column {h.index + 1}) as {name}" for name, h in guesses.items()
        )
        warn(
            f"{place}: by their titles, took {', '.join(taken)}. If that is wrong, rename the "
            f"right column.{hint_for(hint['names'], next(iter(guesses)), 'TITLE')}"
        )
    numbers = [
        NumberColumn(heading, place, (units or {}).get(heading.column.name), is_gap, hint)
        for heading in header.numeric
    ]
    body = Body(header, rows)
    table = _read_body(header, body, numbers, LabelCollector(header) if labels else None)
    marks: set[str] = set().union(*(number.decimal_marks for number in numbers))
    if not marks and header.sheet.separator == "," and not any(n.has_open(",") for n in numbers):
        # Where commas part the cells, the decimal mark is a point.
        marks = {"."}
    table = replace(table, numbers={n.column.name: n.finish(marks, decimal) for n in numbers})
    table = _without_summaries(table, body)
    if not table.rows:
        raise _no_data(header, body, chosen=rows is not None)
    body.report()
    accented = next((t for texts in table.texts.values() for t in texts if not t.isascii()), None)
    if guessed_encoding and accented:
        warn(
            f"{place} is not UTF-8 and was read as {guessed_encoding}. If {quoted(accented)} "
            f"looks wrong, save the file as UTF-8.{hint['encoding']}"
        )
    return table


def _read_body(
    header: Header, body: Body, numbers: Sequence[NumberColumn], labels: LabelCollector | None
) -> DataTable:
    worded = [heading for heading in header.headings.values() if heading.column.text]
    texts: dict[str, list[str]] = {heading.column.name: [] for heading in worded}
    rows = array("L")
    for row, cells in body:
        rows.append(row)
        for number in numbers:
            number.add(cells[number.heading.index], row)
        for heading in worded:
            text = _FORMULA_GUARD.sub("", cell_text(cells[heading.index]))
            if heading.column.required and not text:
                raise InputError(
                    f"{header.sheet.place}, row {row}, column {quoted(heading.title)}: the cell "
                    "is empty. Fill it in, or delete the row."
                )
            texts[heading.column.name].append(text)
        if labels:
            labels.add(cells)
    units = {number.column.name: number.units for number in numbers}
    return DataTable({}, texts, rows, header, units, list(labels.columns()) if labels else ())


def _without_summaries(table: DataTable, body: Body) -> DataTable:
    entries = {row: bisect_left(table.rows, row) for row in body.labelled}
    labelled = {
        index: body.labelled[row]
        for row, index in entries.items()
        if index < len(table) and table.rows[index] == row
    }
    sources = [v for name, v in table.texts.items() if table.header.headings[name].column.vouches]
    vouched = {index for index in labelled if any(texts[index] for texts in sources)}
    columns = [v for v in table.numbers.values() if not all(map(math.isnan, v))]
    summaries = summary_entries(columns, labelled, vouched)
    if not summaries:
        return table
    kept = [True] * len(table)
    for index in summaries:
        kept[index] = False
        body.skipped.setdefault(SUMMARY, []).append(table.rows[index])
    return table.only(kept)


def _no_data(header: Header, body: Body, *, chosen: bool) -> InputError:
    below = f" below the header in row {header.rows[0][0]}" if header.rows else ""
    others = "".join(f" In {listed_rows(rows)}: {kind}." for kind, rows in body.skipped.items())
    way_out = "Choose other rows." if chosen else "Add rows, or export the file again."
    where = " in the chosen rows" if chosen else below
    return InputError(f"{header.sheet.place}: no data{where}.{others} {way_out}")


def open_sheets(
    path: Path, name: str | None = None, encoding: str | None = None
) -> tuple[list[Sheet], str | None]:
    """The sheets that may hold the table, and the code page if it had to be guessed."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if not is_workbook(data):
        if name is not None:
            raise InputError(f"{path} is a text file and has no sheets. Do not name one.")
        text = decode(data, str(path), encoding)
        return text_sheets(text.content, str(path)), text.guessed_encoding
    sheets = workbook_sheets(data, str(path))
    chosen = [s for s in sheets if name is None or s.name.casefold() == name.casefold()]
    if not chosen:
        titles = ", ".join(repr(sheet.name) for sheet in sheets) or "none with cells"
        raise InputError(f"{path}: no sheet {name or 'with cells'!r}. Its sheets: {titles}.")
    return chosen, None
