"""An ordinary file gives the same values as a clean one."""

import pytest

from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.table import read_table

CLEAN = "Q [l/s],dp [Pa]\n3.5,980.5\n12.25,1234.5\n"
VALUES = {"flow": [3.5, 12.25], "dp": [980.5, 1234.5]}

LAYOUTS = {
    "clean": CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no final newline": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'Q [l/s],dp [Pa]\n"3,5","980,5"\n"12,25","1234,5"\n',
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "thousands points": "Q [l/s];dp [Pa]\n3,5;980,5\n12,25;1.234,5\n",
    "thousands spaces": "Q [l/s];dp [Pa]\n3,5;980,5\n12,25;1\u00a0234,5\n",
    "thousands apostrophes": CLEAN.replace("1234", "1'234"),
    "exponents": CLEAN.replace("1234.5", "1.2345E+03"),
    "upper case": CLEAN.upper(),
    "stray spaces": CLEAN.replace(",", " ,  "),
    "empty rows": CLEAN.replace("\n", "\n\n,\n  \n"),
    "title": "Rig 2, test of 1 May\nOperator:,AB\n\n" + CLEAN,
    "separator line": "sep=,\n" + CLEAN,
    "row of units": CLEAN.replace("Q [l/s],dp [Pa]", "Q,dp\nl/s,[Pa]"),
    "units in names": CLEAN.replace("Q [l/s],dp [Pa]", "flow_l_s,Δp (Pa)"),
    "units in cells": "Q,dp\n3.5 l/s,980.5 Pa\n12.25 l/s,1234.5Pa\n",
    "extra columns": "time,dp [Pa],ok,Q [l/s]\n10:00,980.5,yes,3.5\n10:01,1234.5,,12.25\n",
    "units above": "Unit,l/s,Pa\nGain,1,1\nn,Q,dp\n1,3.5,980.5\n2,12.25,1234.5\n",
    "units two rows below": CLEAN.replace("Q [l/s],dp [Pa]", "Q,dp\nmeter 1,cell 2\nl/s,Pa"),
    "descriptions below": CLEAN.replace("[Pa]", "[Pa]\nSample,Sample\ndt = 1 s,dt = 1 s"),
    "titles in two rows": CLEAN.replace("Q [l/s],dp [Pa]", "Q [l/s],Sensors [Pa]\n,dp"),
    "units with no slash": CLEAN.replace("Q [l/s],dp [Pa]", "flow_ls,dp_pa"),
    "spaced signs": CLEAN.replace("\n3", "\n+ 3").replace(",9", ",+ 9"),
    "spaces in titles": "Date and time  Q (l/s) dp (Pa)\n"
    "2025-03-04 10:00:00 3.5 980.5\n2025-03-04 10:00:01 12.25 1234.5\n",
    "no last comment": CLEAN.replace("[Pa]", "[Pa],Comment"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layout_changes_no_value(read, warned, layout):
    assert read(LAYOUTS[layout]) == VALUES
    assert not warned


@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        *((name, "příliš ζ") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("cp1250", "svařený spoj č. 1"),
        ("cp1250", "złącze zgrzewane"),
        ("cp1252", "Schweißnaht, größer"),
        ("cp1252", "soudure très légère"),
        ("cp1251", "сварной стык трубы"),
    ],
)
def test_text_survives_and_a_guessed_code_page_is_named(read, warned, encoding, note):
    content = f"Q [l/s];dp [Pa];note\n3,5;980,5;{note}\n".encode(encoding)
    assert read(content) == {"flow": [3.5], "dp": [980.5], "note": [note]}
    assert [encoding in message for message in warned] == [True] * encoding.startswith("cp")


@pytest.mark.parametrize(
    ("unit", "base", "one_is"),
    [
        ("m³/h", "l/s", 1 / 3.6),
        ("M3/H", "l/s", 1 / 3.6),
        ("l/min", "l/s", 1 / 60),
        ("gpm", "l/s", 0.0630902),
        ("kPa", "Pa", 1000),
        ("mbar", "Pa", 100),
        ("MPa", "Pa", 1e6),
        ("mPa", "Pa", 1e-3),
        ("mL/s", "l/s", 1e-3),
        ("ML/s", "l/s", 1e6),
        ("Ml/d", "l/s", 1e6 / 86400),
        ("t/h", "kg/s", 1 / 3.6),
        ("bar", "Pa", 1e5),
        ("mmH2O", "Pa", 9.80665),
        ("mm H₂O", "Pa", 9.80665),
        ("psi", "Pa", 6894.757),
        ("°F", "°C", -17.22222),
        ("K", "°C", -272.15),
        ("in", "mm", 25.4),
    ],
)
def test_units_have_their_defined_sizes(saved, unit, base, one_is):
    table = read_table(saved(f"x [{unit}]\n1\n"), [Column("x", unit=base)])
    assert table.numbers["x"][0] == pytest.approx(one_is, rel=1e-6)


@pytest.mark.parametrize(
    ("rows", "options", "dp"),
    [
        ("3,5;1.234", {}, [1234]),
        ("3,5;1,234", {}, [1.234]),
        ("3.5;1,234\n4.5;980.5", {}, [1234, 980.5]),
        ("3;1,234", {"decimal": ","}, [1.234]),
        ("3;1,234", {"decimal": "."}, [1234]),
        ("3;1,234\n3;0.5\n3;0,5", {"decimal": ","}, [1.234, 0.5, 0.5]),
    ],
)
def test_other_numbers_or_the_user_settle_a_doubtful_mark(read, rows, options, dp):
    assert read(f"Q [l/s];dp [Pa]\n{rows}\n", **options)["dp"] == dp


def test_other_titles_and_missing_units_can_be_given(read):
    options = {"columns": {"flow": "FT 1", "dp": "PDT 2"}, "units": {"flow": "l/s"}}
    assert read("PDT 2 [kPa],FT 1\n1.5,3.5\n", **options) == {"flow": [3.5], "dp": [1500]}


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        ("pump restarted", "a remark"),
        ("10:30 pump restarted", "a remark"),
        ("Records so far:,1", "a remark"),
        ("NAN,NAN", "no number in the columns used"),
        ("# valve half open", "a remark"),
        ("-,-", "a remark"),
        ("Q [l/s],dp [Pa]", "the header again"),
    ],
)
def test_a_row_that_is_not_data_is_reported(read, warned, row, kind):
    assert read(CLEAN.replace("12.25", f"{row}\n12.25")) == VALUES
    (message,) = warned
    assert f"row 3: not read as data ({kind})" in message


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        *((row, "a total, a mean") for row in ("Mean,1107.5", "Std. Dev.,179.6", "max,1234.5")),
        ("4.5,NaN", "no reading"),
    ],
)
def test_a_row_that_lacks_a_number_for_a_known_reason_is_left_out(read, warned, row, cause):
    assert read(CLEAN.replace("12.25", f"{row}\n12.25")) == VALUES
    (message,) = warned
    assert "row 3" in message
    assert cause in message


@pytest.mark.parametrize(
    "content",
    [
        "3.5,980.5\n12.25,1234.5\n",
        "3,5; 980,5\n12,25; 1234,5\n",
        "3,5 980,5\n12,25 1234,5\n",
        "Rig 2\nCH1,CH2\nl/s,Pa\n3.5,980.5\n12.25,1234.5\n",
    ],
)
def test_columns_given_by_number_need_no_titles(read, warned, content):
    assert (
        read(content, columns={"flow": "1", "dp": "2"}, units={"flow": "l/s", "dp": "Pa"}) == VALUES
    )
    assert not warned


def test_numbers_above_the_header_are_reported(read, warned):
    assert read("2.5,700.5\n" + CLEAN) == VALUES
    assert "row 1: not read as data (numbers above the header)" in warned[0]


def test_rows_keep_their_numbers_after_a_note_of_two_lines(saved):
    path = saved('title\n\nx,note\n1,"two\nlines"\n\n2,\n')
    assert list(read_table(path, [Column("x")]).rows) == [4, 7]
