"""What holds for every file."""

import csv
import io
import math
import re

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from beadloss.errors import InputError
from beadloss.readers.formats.yaml_file import read_yaml

# Each example writes the fixtures' one file afresh.
quick = settings(
    max_examples=150,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
hundredths = st.integers(-(10**9), 10**9).map(lambda number: number / 100)


@quick
@given(
    rows=st.lists(st.tuples(hundredths, hundredths), min_size=1, max_size=5),
    separator=st.sampled_from(",;\t"),
    marks=st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (".", "'")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1250"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_numbers_come_back_however_they_were_saved(read, rows, separator, marks, encoding, ending):
    notation = str.maketrans({".": marks[0], ",": marks[1]})
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator=ending)
    writer.writerows([["Měření"], ["Q [l/s]", "dp [Pa]"]])
    writer.writerows([f"{value:,.2f}".translate(notation) for value in row] for row in rows)
    columns = read(file.getvalue().encode(encoding), keep_all=True)
    assert list(zip(columns["flow"], columns["dp"], strict=True)) == rows


@quick
@given(st.lists(st.text("0123456789;;,.-e #x", max_size=8), max_size=4))
def test_every_row_is_read_reported_or_refused(read, warned, lines):
    warned.clear()
    try:
        flows = read("\n".join(["Q [l/s];dp [Pa]", "1.5;2.5", *lines]))["flow"]
    except InputError as error:
        assert "table.csv, row " in str(error)
    else:
        listed = [m.split(", row")[1].split(":")[0] for m in warned if "not read as data" in m]
        spans = re.findall(r"(\d+)(?:-(\d+))?", " ".join(listed))
        reported = sum(int(last or first) - int(first) + 1 for first, last in spans)
        assert len(flows) + reported == 1 + sum(bool(line.strip("; ")) for line in lines)


@quick
@given(st.integers(0, 50), st.binary(max_size=6), st.integers(0, 6))
def test_damaged_bytes_give_finite_numbers_or_a_message(read, start, noise, lost):
    clean = b'Q [l/s],dp [Pa],note\n3.5,980.5,"a"\n12.25,1234.5,b\n'
    try:
        columns = read(clean[:start] + noise + clean[start + lost :])
    except InputError as error:
        assert "table.csv" in str(error)
    else:
        assert all(map(math.isfinite, columns["flow"] + columns["dp"]))


@quick
@given(st.text("ab1e:,-[]{}&*!?<|#'\" \n\t\x07é", max_size=20))
def test_any_yaml_gives_a_value_or_a_message(saved, text):
    try:
        assert isinstance(read_yaml(saved(text, "study.yaml")), dict | list | str | int | float)
    except InputError as error:
        assert "study.yaml" in str(error)
