"""The one reader for users' tables: named columns from CSV, TSV or XLSX, in the units asked for."""

import re
from array import array
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from beadloss.errors import InputError
from beadloss.readers.decoding import decode, read_bytes
from beadloss.readers.tables.body import data_rows
from beadloss.readers.tables.delimited import text_sheets
from beadloss.readers.tables.header import Column, Header, MissingColumns, find_header
from beadloss.readers.tables.number_column import NumberColumn
from beadloss.readers.tables.sheet import MAX_BYTES, Sheet, cell_text, log_warning, quoted
from beadloss.readers.tables.workbook import is_workbook, workbook_sheets

__all__ = ["Column", "MissingColumns", "Table", "open_sheets", "read_table"]

_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")


@dataclass(frozen=True)
class Table:
    """Columns by `Column.name`, all of one length. One that the file lacks has no entry."""

    numbers: Mapping[str, Sequence[float]]
    texts: Mapping[str, Sequence[str]]
    rows: Sequence[int]
    """Each entry's row in the file, counted from 1."""
    header: Header

    def __len__(self) -> int:
        return len(self.rows)

    def place(self, index: int, column: str | None = None) -> str:
        """The start of a message about entry `index`: "file, row 4, column 'Q [l/s]'"."""
        row = f"{self.header.sheet.place}, row {self.rows[index]}"
        return f"{row}, column {quoted(self.header.headings[column].title)}" if column else row


def read_table(
    source: Path | Sheet,
    columns: Sequence[Column],
    *,
    names: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    hints: Mapping[str, str] | None = None,
    warn: Callable[[str], None] = log_warning,
) -> Table:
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
    its unit in the title, in a row below it, beside each number or in `units`; none is assumed.
    Numbers are finite, except that an empty cell of an optional column is NaN.

    `names` and `units` give, by column name, the file's own title and unit. `decimal` ("." or
    ","), `sheet` and `encoding` settle what a file leaves open. `hints` holds, under "names",
    "units", "decimal", "sheet" and "encoding", a sentence that tells the user how to set that
    argument. `warn` hears of every row with content that is not data; by default it logs to stderr.
    """
    units = units or {}
    hint = dict.fromkeys(("names", "units", "decimal", "sheet", "encoding"), "")
    hint |= {key: f" {sentence}" for key, sentence in (hints or {}).items()}
    if decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    sheets, guessed_encoding = (
        ([source], None)
        if isinstance(source, Sheet)
        else open_sheets(Path(source), sheet, encoding)
    )
    header = find_header(sheets, columns, names or {}, hint)
    place = header.sheet.place

    found = [(c, header.headings[c.name]) for c in columns if c.name in header.headings]
    numbers = [
        NumberColumn(column, heading, place, units.get(column.name), hint["units"])
        for column, heading in found
        if not column.text
    ]
    worded = [(column, heading) for column, heading in found if column.text]
    texts: dict[str, list[str]] = {column.name: [] for column, _ in worded}
    rows = array("L")
    for row, cells in data_rows(header, [number.heading.index for number in numbers], warn):
        rows.append(row)
        for number in numbers:
            number.add(cells[number.heading.index], row)
        for column, heading in worded:
            text = _FORMULA_GUARD.sub("", cell_text(cells[heading.index]))
            if column.required and not text:
                raise InputError(
                    f"{place}, row {row}, column {quoted(heading.title)}: the cell is empty. "
                    "Fill it in, or delete the row."
                )
            texts[column.name].append(text)

    accented = next((t for column in texts.values() for t in column if not t.isascii()), None)
    if guessed_encoding and accented:
        warn(
            f"{place} is not UTF-8 and was read as {guessed_encoding}. If {quoted(accented)} "
            f"looks wrong, save the file as UTF-8.{hint['encoding']}"
        )
    marks: set[str] = set().union(*(number.decimal_marks for number in numbers))
    if not marks and header.sheet.separator == "," and not any(n.has_open(",") for n in numbers):
        # Where commas part the cells, the decimal mark is a point.
        marks = {"."}
    values = {n.column.name: n.finish(marks, decimal, hint["decimal"]) for n in numbers}
    return Table(values, texts, rows, header)


def open_sheets(
    path: Path, name: str | None = None, encoding: str | None = None
) -> tuple[list[Sheet], str | None]:
    """The sheets that may hold the table, and the code page if it had to be guessed."""
    data = read_bytes(path, MAX_BYTES)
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
