"""An XLSX workbook as rows of cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from typing import Any

from beadloss.errors import InputError
from beadloss.readers.decoding import MEGABYTE
from beadloss.readers.tables.sheet import (
    HEADER_SEARCH_ROWS,
    MAX_ROWS,
    MAX_TABLE_BYTES,
    Cell,
    Sheet,
    SheetRow,
    is_blank,
    too_many_rows,
)
from beadloss.readers.units import is_unit

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_LAST_ROW_OF_A_SHEET = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')
_ROW_TAG = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_ROW_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_HIDDEN = re.compile(rb"""\bhidden=["'](?:1|true)""")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


@dataclass(frozen=True)
class _Layout:
    """What openpyxl leaves out when it streams a sheet."""

    hidden: frozenset[int]
    merged: dict[int, list[tuple[int, int, int]]]
    """By its first row, a merged range's first and last column (from 0) and its last row."""


def is_workbook(data: bytes) -> bool:
    """Tell a workbook by its content, because exports often carry the wrong extension."""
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
        formulas = _load(data, data_only=False).wb if unsaved_formulas else None
        parts = {sheet.name: link.target for sheet, link in values.parser.find_sheets()}
        layouts = [_layout(values.archive.read(parts[s.title])) for s in values.wb.worksheets]
    sheets = []
    for sheet, layout in zip(values.wb.worksheets, layouts, strict=True):
        where = f"{place}, sheet {sheet.title!r}"
        twin = formulas[sheet.title] if formulas else None
        rows = partial(_rows, sheet, twin, layout, where)
        sheets.append(Sheet(where, rows, name=sheet.title, hidden=layout.hidden))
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
        if sum(part.file_size for part in archive.infolist()) > MAX_TABLE_BYTES:
            raise InputError(
                f"{place}: larger than the limit of {MAX_TABLE_BYTES / MEGABYTE:g} MB when "
                "unpacked. Save the sheet as CSV, which is far smaller, or split it."
            )
        unsaved_formulas = False
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                xml = archive.read(name)
                if xml.count(b"</row>") > MAX_ROWS + HEADER_SEARCH_ROWS:
                    raise too_many_rows(place)
                unsaved_formulas |= _FORMULA_WITHOUT_VALUE.search(xml) is not None
    return unsaved_formulas


def _layout(xml: bytes) -> _Layout:
    from openpyxl.utils import range_boundaries

    hidden = set()
    number = 0
    for tag in _ROW_TAG.finditer(xml if _HIDDEN.search(xml) else b""):
        stated = _ROW_NUMBER.search(tag[1])
        number = int(stated[1]) if stated else number + 1
        if _HIDDEN.search(tag[1]):
            hidden.add(number)
    merged: dict[int, list[tuple[int, int, int]]] = {}
    for cells in _MERGED.findall(xml):
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(cells.decode()))
        merged.setdefault(top, []).append((left - 1, right - 1, bottom))
    return _Layout(frozenset(hidden), merged)


def _load(data: bytes, *, data_only: bool) -> Any:
    """Return openpyxl's reader, which has the workbook and knows the part that holds each sheet."""
    from openpyxl.reader.excel import ExcelReader

    reader: Any = ExcelReader(
        io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False
    )
    with warnings.catch_warnings():
        # They concern styles and extensions that would be lost on saving; nothing is saved.
        warnings.simplefilter("ignore")
        reader.read()
    for sheet in reader.wb.worksheets:
        # Some writers state a wrong size, and openpyxl would stop reading there.
        sheet.reset_dimensions()
    return reader


def _rows(sheet: Any, formulas: Any, layout: _Layout, place: str) -> Iterator[SheetRow]:
    merged: dict[int, tuple[Cell, int]] = {}
    with _refusing_damage(place):
        twins = repeat(()) if formulas is None else formulas.iter_rows(values_only=True)
        for number, (row, twin) in enumerate(zip(sheet.iter_rows(), twins, strict=False), start=1):
            if number > _LAST_ROW_OF_A_SHEET:
                raise too_many_rows(place)
            cells = [_cell(cell) for cell in row]
            for index, formula in enumerate(twin):
                if formula is not None and row[index].value is None and row[index].data_type == "n":
                    cells[index] = formula if isinstance(formula, str) else "=…"
            for left, right, bottom in layout.merged.get(number, ()):
                value = cells[left] if left < len(cells) else ""
                # Sideways only a unit is shared: a title or a number would seem to be two.
                last = right if isinstance(value, str) and is_unit(value) else left
                merged |= dict.fromkeys(range(left, last + 1), (value, bottom))
            if merged and not all(map(is_blank, cells)):
                merged = {index: shared for index, shared in merged.items() if shared[1] >= number}
                for index, (value, _) in merged.items():
                    cells += [""] * (index + 1 - len(cells))
                    cells[index] = value
            yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() != datetime.time():
        return value.isoformat(" ")
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if "%" in cell.number_format and "%" in _LITERAL_IN_FORMAT.sub("", cell.number_format):
        # Stored as 0.2 and shown as 20 %: under a header in per cent it must not become 0.2 %.
        return f"{value * 100:.12f} %"
    return float(value)
