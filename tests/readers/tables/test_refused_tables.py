"""A broken, ambiguous or oversized file gives a message with the place and the cause."""

import pytest

from beadloss.errors import InputError
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.sheet import MAX_ROWS, MAX_TABLE_BYTES
from beadloss.readers.tables.table import read_table

HEADER = "Q [l/s];dp [Pa]\n"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("", "the cell is empty"),
        ("1e999", "'1e999' is not a number"),
        ("#DIV/0!", "'#DIV/0!' is not a number"),
        ("12 l/s", "'12 l/s' is not a number"),
        ("1.2.3", "'1.2.3' is not a number"),
        ("10²", "'10²' is not a number"),
        ("5-", "'5-' is not a number"),
        ("3.Mai", "turn it into a date"),
        ("1,234", "may mean 1.234 or 1234"),
        ("1.234", "may mean 1.234 or 1234"),
    ],
)
def test_a_bad_cell_is_named_by_file_row_and_column(refusal, cell, cause):
    message = refusal(f"{HEADER}3;980\n4;{cell}\n")
    assert "table.csv, row 3, column 'dp [Pa]'" in message
    assert cause in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the file is empty"),
        (HEADER, "no data below the header in row 1"),
        ("3;980\n", "no known column name"),
        ("Q [l/s];p [Pa]\n3;980\n", "row 1: no column for dp. The header has 'Q [l/s]', 'p [Pa]'"),
        ("Q;dp [Pa]\n3;980\n", "column 'Q': no unit is given"),
        ("Q [kg/s];dp [Pa]\n3;980\n", "'kg/s' is a unit of mass flow, not of a flow"),
        ("Q [hl/s];dp [Pa]\n3;980\n", "'hl/s' is not a known unit of a flow"),
        (HEADER + "l/s;kPa\n3;980\n", "given as 'Pa' and as 'kPa'"),
        ("Q [l/s];dp [Pa];dp [kPa]\n3;9;8\n", "(column 2) and 'dp [kPa]' (column 3) could be dp"),
        ("Q [l/s],dp [Pa]\n3,5,980,5\n", "row 2: 4 cells, but the header has 2"),
        ("Q [l/s],dp [Pa],note\n3,980,\n3,5,980,\n", "row 3: 4 cells, but the header has 3"),
        (HEADER + "3;980\n4\n", "row 3, column 'dp [Pa]': the cell is empty"),
        (HEADER + "3;980\n# 4.5;990\n", "row 3: '# 4.5' starts like a comment"),
        (HEADER + "3;980\nQ [l/s];dp [kPa]\n4;1\n", "has 'dp [kPa]' in place of 'dp [Pa]'"),
        (HEADER + "3;980\ndp [Pa];Q [l/s]\n990;4\n", "row 3, column 'Q [l/s]': a new header"),
        ("Q;dp\nl/s;Pa\n3;980\nQ;dp\nl/s;kPa\n4;1\n", "row 5, column 'dp': a new header"),
        (
            "Unit;l/s;Pa\nn;Q;dp\n1;3;980\nUnit;l/s;kPa\nn;Q;dp\n1;4;1\n",
            "row 4, column 'dp': a new",
        ),
        ("Tested at 16 bar\nQ [l/s];dp\n3;980\n", "column 'dp': no unit is given"),
        ("Q (l/s),dp loss (Pa)\n3,980\n", "no column for dp. The header has 'Q (l/s)', 'dp loss"),
        (HEADER + "3;0.980\n4;1,234\n5;1.410\n", "row 3, column 'dp [Pa]': '1,234' may mean"),
        ('Q [l/s];dp [Pa];note\n3;9;"open\n4;9;x\n5;9;y\n', "row 2: a quotation mark"),
        (bytes(range(256)) * 8, "not a text file"),
        ((HEADER + "3;980").encode("utf-16")[:-1], "Is the file cut off?"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_broken_table_is_refused_with_its_cause(refusal, content, cause):
    message = refusal(content)
    assert "table.csv" in message
    assert cause in message


@pytest.mark.parametrize("unit", ["Pa", "Pascal/10", "V", "4-20 mA", "%", "mm"])
def test_a_given_unit_replaces_the_headers_with_a_warning(read, warned, unit):
    given = read(f"Q [l/s];dp [{unit}]\n3;9\n", units={"dp": "kPa"})
    assert f"'{unit}' was replaced by 'kPa'" in warned[0]
    assert given == read("Q [l/s];dp [kPa]\n3;9\n")


@pytest.mark.parametrize(("name", "cause"), [("absent.csv", "no such file"), ("", "is a folder")])
def test_a_path_that_is_no_file(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path / name, [Column("x")])


@pytest.mark.parametrize("rows", [MAX_ROWS + 1, 2 * MAX_ROWS])
def test_too_many_rows_are_refused_before_any_cell_is_read(refusal, rows):
    assert "limit of 1,000,000 rows" in refusal(HEADER + "x;y\n" * rows)


def test_a_table_at_the_row_limit_is_not_refused_for_its_length(refusal):
    assert "row 2, column" in refusal(HEADER + "x;y\n" * MAX_ROWS + "\n\n")


def test_too_many_bytes_are_refused(saved):
    path = saved(HEADER)
    with path.open("ab") as file:
        file.truncate(MAX_TABLE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_table(path, [Column("x")])


def test_an_endless_line_is_refused(refusal):
    assert "row 1: longer than 1,000,000 characters" in refusal("1;" * 600_000)
