"""XLSX workbooks."""

import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.sheet import MAX_TABLE_BYTES
from beadloss.readers.tables.table import read_table

HEADER = ["Q [l/s]", "dp [Pa]"]


def workbook(number_format="General", **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet["A2"].number_format = number_format
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_the_table_is_found_on_any_sheet_under_a_title_and_with_numbers_as_text(read):
    rows = [["Rig 2"], [], [None, "Q", "dp"], [None, "l/s", "kPa"], [None, 3.178, "1,5"]]
    assert read(workbook(notes=[["see next sheet"]], data=rows)) == {"flow": [3.178], "dp": [1500]}


def test_two_sheets_with_a_table_need_a_choice(read, refusal):
    book = workbook(first=[HEADER, [1, 2]], second=[HEADER, [3, 4]])
    assert "several sheets hold such a table ('first', 'second')" in refusal(book)
    assert "Its sheets: 'first', 'second'" in refusal(book, sheet="third")
    assert read(book, sheet="Second") == {"flow": [3], "dp": [4]}


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=A2*2", "has no saved value"),
        (datetime.date(2024, 5, 3), "turn it into a date"),
        (True, "is not a number"),
        (None, "the cell is empty"),
    ],
)
def test_a_bad_cell_is_named_with_its_sheet(refusal, cell, cause):
    message = refusal(workbook(data=[HEADER, [3, cell]]))
    assert "sheet 'data', row 2, column 'dp [Pa]'" in message
    assert cause in message


def test_a_cell_shown_in_per_cent_is_not_divided_twice(saved):
    path = saved(workbook("0%", data=[["share [%]"], [0.2], [15]]))
    shares = read_table(path, [Column("share", unit="fraction")]).numbers["share"]
    assert list(shares) == pytest.approx([0.2, 0.15])


def test_damaged_and_old_workbooks_are_refused(refusal):
    assert "not a readable .xlsx" in refusal(workbook(data=[HEADER, [1, 2]])[:900])
    assert "an old .xls workbook" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))


def test_the_size_limit_is_on_the_unpacked_workbook(refusal):
    buffer = io.BytesIO(workbook(data=[HEADER, [1, 2]]))
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(MAX_TABLE_BYTES))
    assert "100 MB when unpacked" in refusal(buffer.getvalue())
