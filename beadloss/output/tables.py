"""A table as CSV, XLSX, Markdown or JSON. Text stays text in all four."""

import csv
import io
import json
import math
import re
import zipfile
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path

from beadloss.errors import InputError
from beadloss.output.files import blank_mark, sealed, write_output
from beadloss.version import version, version_entry

Rows = Iterable[Sequence[object]]
_Cell = str | float | int | bool | None

_FORMULA_START = re.compile(r"[\t\r]|\s*[=+\-@]")
# An underscore inside a word is not markup, so column names such as od_mm stay readable.
_MARKUP = re.compile(r"[\\`*\[\]<>|~&$]|(?<![^\W_])_|_(?![^\W_])")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_table(
    path: str | Path, header: Sequence[str], rows: Rows, *, force: bool = False
) -> None:
    """Write a .csv, .xlsx, .md or .json file. None and NaN become empty cells.

    A tuple of sentences is one cell, or a list in JSON.

    An existing file is replaced only with `force`, or if beadloss can tell that it is its own
    and unedited. CSV and JSON have no room for such a mark.
    """
    write_output(path, _WRITERS[table_kind(path)](header, rows), force=force)


def table_kind(path: str | Path) -> str:
    """The suffix, if it is one that `write_table` knows."""
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(
            f"{path}: cannot tell the table's format. End the name in {', '.join(_WRITERS)}."
        )
    return suffix


def csv_text(header: Sequence[str], rows: Rows) -> str:
    """CSV at full precision. Text that a spreadsheet would run gets a leading apostrophe."""
    lines = []
    for row in (header, *rows):
        line = io.StringIO()
        # With this terminator the writer quotes a lone carriage return as well as a line feed.
        csv.writer(line, lineterminator="\r\n").writerow(_csv_cell(_cell(v)) for v in row)
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def markdown_text(header: Sequence[str], rows: Rows, right: Collection[int] = ()) -> str:
    """A Markdown table, with numbers to four significant digits and aligned right.

    `right` are further columns to align right, whose numbers are text already.
    """
    cells = [[_cell(value) for value in row] for row in rows]
    rule = [
        "---"
        if column not in right and any(isinstance(row[column], str | bool) for row in cells)
        else "---:"
        for column in range(len(header))
    ]
    lines = [[_markdown_cell(value) for value in row] for row in (header, *cells)]
    return "".join(f"| {' | '.join(line)} |\n" for line in (lines[0], rule, *lines[1:]))


def _cell(value: object) -> _Cell:
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    if isinstance(value, tuple):
        return " ".join(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def _csv_cell(cell: _Cell) -> _Cell:
    if isinstance(cell, bool):
        return str(cell).lower()
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell


def _markdown_cell(cell: _Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e3 <= abs(cell) < 1e15 else f"{cell:.4g}"
    return _MARKUP.sub(r"\\\g<0>", " ".join(str(cell).split()))


def csv_bytes(header: Sequence[str], rows: Rows) -> bytes:
    """A CSV file of the table, with the version of beadloss as its last column."""
    mark = version_entry()
    text = csv_text([*header, *mark], ([*row, *mark.values()] for row in rows))
    # Excel takes a CSV for UTF-8 only if it has a byte-order mark.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def markdown_bytes(
    header: Sequence[str], rows: Rows, right: Collection[int] = (), notes: Sequence[str] = ()
) -> bytes:
    """A Markdown file of the table, with a paragraph below it for each of `notes`."""
    below = "".join(f"{_markdown_cell(note)}\n\n" for note in notes)
    text = f"{markdown_text(header, rows, right)}\n{below}<!-- {blank_mark()} -->\n"
    return sealed(text.encode(errors="replace"))


def _json(header: Sequence[str], rows: Rows) -> bytes:
    cells = ([each if isinstance(each, tuple) else _cell(each) for each in row] for row in rows)
    records = [dict(zip(header, row, strict=True)) | version_entry() for row in cells]
    return f"{json.dumps(records, indent=2)}\n".encode()


def _xlsx(header: Sequence[str], rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.properties.creator = f"beadloss {version()}"
    sheet = book.worksheets[0]
    sheet.title = "beadloss"
    sheet.freeze_panes = "A2"
    for line, row in enumerate((header, *rows), start=1):
        for column, value in enumerate(map(_cell, row), start=1):
            if isinstance(value, str):
                # openpyxl takes text that starts with = for a formula unless told otherwise.
                sheet.cell(line, column, _NOT_XML.sub(" ", value)).data_type = "s"
            else:
                sheet.cell(line, column, value)
    for column, name in enumerate(header, start=1):
        sheet.cell(1, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = max(10, len(name) + 3)
    buffer = io.BytesIO()
    book.save(buffer)
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = blank_mark().encode()
    return sealed(buffer.getvalue())


_WRITERS: dict[str, Callable[[Sequence[str], Rows], bytes]] = {
    ".csv": csv_bytes,
    ".xlsx": _xlsx,
    ".md": markdown_bytes,
    ".json": _json,
}
