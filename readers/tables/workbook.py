"""An XLSX workbook as rows of cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any

from beadloss.errors import InputError
from beadloss.readers.decoding import MEGABYTE
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    MAX_BYTES,
    MAX_ROWS,
    Cell,
    Row,
    Sheet,
    too_many_rows,
)

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_LAST_ROW_OF_A_SHEET = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')


def is_workbook(data: bytes) -> bool:
    """Judged by content, because exports often carry the wrong extension."""
    return data.startswith((_ZIP, _OLD_OFFICE))


def workbook_sheets(data: bytes, place: str) -> list[Sheet]:
    """The sheets, each read only when its rows are asked for. Formulas give their saved values."""
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            f"{place}: an old .xls workbook, or one with a password. "
            "Save it as .xlsx with no password, or as CSV."
        )
    with _refusing_damage(place):
        unsaved_formulas = _inspect(data, place)
        values = _load(data, data_only=True)
        formulas = _load(data, data_only=False) if unsaved_formulas else None
    sheets = []
    for sheet in values.worksheets:
        where = f"{place}, sheet {sheet.title!r}"
        twin = formulas[sheet.title] if formulas else None
        sheets.append(Sheet(where, partial(_rows, sheet, twin, where), name=sheet.title))
    return sheets


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    # openpyxl passes on whatever the zip, XML and style layers raise.
    except Exception as error:
        raise InputError(
            f"{place}: not a readable .xlsx workbook ({type(error).__name__}). "
            "Open it in a spreadsheet and save it again as .xlsx or CSV."
        ) from error


def _inspect(data: bytes, place: str) -> bool:
    """Hold the limits before any XML is parsed. True if a formula may lack its value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise InputError(
                f"{place}: larger than the limit of {MAX_BYTES / MEGABYTE:g} MB when unpacked. "
                "Save the sheet as CSV, which is far smaller, or split it."
            )
        unsaved_formulas = False
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                xml = archive.read(name)
                if xml.count(b"</row>") > MAX_ROWS + HEADER_SEARCH_ROWS:
                    raise too_many_rows(place)
                unsaved_formulas |= _FORMULA_WITHOUT_VALUE.search(xml) is not None
    return unsaved_formulas


def _load(data: bytes, *, data_only: bool) -> Any:
    import openpyxl

    with warnings.catch_warnings():
        # They concern styles and extensions that would be lost on saving; nothing is saved.
        warnings.simplefilter("ignore")
        book: Any = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False
        )
    for sheet in book.worksheets:
        # Some writers state a wrong size, and openpyxl would stop reading there.
        sheet.reset_dimensions()
    return book


def _rows(sheet: Any, formulas: Any, place: str) -> Iterator[Row]:
    with _refusing_damage(place):
        twins = repeat(()) if formulas is None else formulas.iter_rows(values_only=True)
        for number, (row, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), start=1):
            if number > _LAST_ROW_OF_A_SHEET:
                raise too_many_rows(place)
            cells = [_cell(cell) for cell in row]
            for index, formula in enumerate(twin):
                if formula is not None and row[index].value is None and row[index].data_type == "n":
                    cells[index] = formula if isinstance(formula, str) else "=…"
            yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if "%" in cell.number_format and "%" in _LITERAL_IN_FORMAT.sub("", cell.number_format):
        # Stored as 0.2 and shown as 20 %: under a header in per cent it must not become 0.2 %.
        return f"{value * 100:.12f} %"
    return float(value)
