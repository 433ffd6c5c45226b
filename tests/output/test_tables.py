"""Tables and figures on disk: text stays text, and nobody's file is lost."""

import csv
import json

import numpy as np
import openpyxl
import pytest

from beadloss.errors import InputError
from beadloss.output.tables import csv_text, markdown_text, write_table
from beadloss.report.figures.style import new_figure, plain_text, save_figure
from beadloss.version import version

HEADER = ["joint", "zeta", "extrapolated"]
ROWS = [["=1+1", np.float64(-0.25), np.True_], ["Ø 63 | *a*\r<b>", float("nan"), False]]


def figure(label="a"):
    drawn = new_figure(2, 2)
    axes = drawn.subplots()
    axes.plot([0, 1], label=plain_text(label))
    axes.legend()
    return drawn


def test_csv_disarms_formulas_and_keeps_negative_numbers(tmp_path):
    write_table(tmp_path / "t.csv", HEADER, ROWS)
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            [*HEADER, "beadloss_version"],
            ["'=1+1", "-0.25", "true", version()],
            [ROWS[1][0], "", "false", version()],
        ]
    assert csv_text(["@a"], [[" +b"]]) == "'@a\n' +b\n"


def test_xlsx_holds_text_as_text_and_numbers_as_numbers(tmp_path):
    write_table(tmp_path / "t.xlsx", HEADER, [*ROWS, ["bell\a", 1, None]])
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert [(c.value, c.data_type) for c in sheet[2]] == [("=1+1", "s"), (-0.25, "n"), (True, "b")]


def test_markdown_escapes_markup():
    assert markdown_text(HEADER, ROWS).splitlines()[3] == r"| Ø 63 \| \*a\* \<b\> |  | no |"
    assert markdown_text(["od_mm", "_a_"], []).startswith(r"| od_mm | \_a\_ |")


def test_json_is_strict(tmp_path):
    write_table(tmp_path / "t.json", HEADER, ROWS)
    assert [row["zeta"] for row in json.loads((tmp_path / "t.json").read_text())] == [-0.25, None]


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx", "t.md", "t.json"])
def test_only_force_replaces_a_strangers_table(tmp_path, name):
    path = tmp_path / name
    path.write_text("mine")
    with pytest.raises(InputError, match="--force"):
        write_table(path, HEADER, ROWS)
    assert path.read_text() == "mine"
    write_table(path, HEADER, ROWS, force=True)
    write_table(path, HEADER, ROWS)
    assert list(tmp_path.iterdir()) == [path]


def test_our_own_table_is_replaced_until_someone_edits_it(tmp_path):
    note, book = tmp_path / "t.md", tmp_path / "t.xlsx"
    for path in (note, book):
        write_table(path, HEADER, ROWS)
        write_table(path, HEADER, ROWS[:1])
    note.write_text("My notes\n" + note.read_text())
    openpyxl.load_workbook(book).save(book)
    for path in (note, book):
        with pytest.raises(InputError, match="--force"):
            write_table(path, HEADER, ROWS)


@pytest.mark.parametrize("name", ["f.svg", "f.png"])
def test_figures_repeat_exactly_and_spare_strangers(tmp_path, name):
    path = tmp_path / name
    save_figure(figure(), path)
    first = path.read_bytes()
    save_figure(figure(r"_$\not{maths$"), path)
    save_figure(figure(), path)
    assert path.read_bytes() == first
    path.write_text("mine")
    with pytest.raises(InputError, match="--force"):
        save_figure(figure(), path)


def test_unknown_suffixes_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.xlsx"):
        write_table(tmp_path / "t.txt", HEADER, ROWS)
    with pytest.raises(InputError, match=r"\.svg"):
        save_figure(figure(), tmp_path / "f.gif")
