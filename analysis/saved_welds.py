"""Write a user's table of welds: a whole one, or one more tested weld or tested line."""

import csv
import io
import math
import re
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from beadloss.analysis.uncertainty.records import row_of
from beadloss.analysis.uncertainty.weld_record import LineResult, WeldRecord, Welds
from beadloss.constants import NORMAL_95
from beadloss.errors import InputError, named
from beadloss.notes import collect, warn
from beadloss.output.files import write_whole
from beadloss.output.locking import locked
from beadloss.output.tables import csv_bytes
from beadloss.readers.decoding import decode
from beadloss.readers.formats.welds import WELD_COLUMNS, read_weld_rows
from beadloss.readers.measured_joint import Joint
from beadloss.readers.tables.header.columns import Header
from beadloss.readers.tables.sheet import cell_text, listed_rows, quoted
from beadloss.readers.tables.statistics import names_statistic
from beadloss.readers.units import unit_named
from beadloss.readers.weld_row import WeldRow
from beadloss.version import version_entry

Cells = dict[str, str | float]

_COLUMNS = {column.name: column for column in WELD_COLUMNS}
# Without these, a row would be read as something else. A table that lacks one is given it.
_NEEDED = ("joint", "d", "d0", "b", "zeta", "zeta_low", "zeta_high", "line_joints")
# The columns of a new table. A line's has empty ones, for a rig test that is added later.
_OF_A_WELD = ("joint", "material", "d", "d0", "b", "zeta", "uncertainty", "re_min", "re_max")
_OF_A_LINE = (
    *("joint", "od", "wall", "d", "d0", "b", "zeta", "zeta_low", "zeta_high", "line_joints"),
    *("re_min", "re_max", "uncertainty"),
)
_OF_A_STUDY = (
    *("joint", "material", "od", "wall", "d", "height", "d0", "b", "zeta", "uncertainty"),
    *("zeta_low", "zeta_high", "line_joints", "re_min", "re_max", "source"),
)
# A row that is replaced keeps its other cells, but nothing of its earlier test.
_OF_A_TEST = ("height", "re", *(name for name in _OF_A_LINE if name not in ("od", "wall")))


def welds_table(records: Welds) -> bytes:
    """Write records as a CSV table, which `measured` reads back as the same."""
    rows = [_cells(record) for record in records]
    for row, record in zip(rows, records, strict=True):
        row.setdefault("source", Path(record.origin.table).name)
    return _new_table(_OF_A_STUDY, rows)


def save_joint(path: Path, joint: Joint, *, replacing: bool = False) -> None:
    columns = (*_OF_A_WELD, "source", *(["od"] if joint.od_mm else []))
    _save(path, _cells(WeldRecord.of(joint)), columns, replacing)


def save_line_record(path: Path, record: WeldRecord, *, replacing: bool = False) -> None:
    _save(path, _cells(rounded_line(record)), (*_OF_A_LINE, "source"), replacing)


def rounded_line(record: WeldRecord) -> WeldRecord:
    """Round a tested line as a table holds it, to enough decimals that its limits differ from ζ."""
    assert record.line and record.zeta is not None
    if not cell_text(record.name):
        raise InputError("The test's name is empty. Give it one.")
    width = max(NORMAL_95 * record.line.deviation, 1e-6)
    decimals = max(4, 2 - math.floor(math.log10(width)))
    deviation = round(width, decimals) / NORMAL_95
    return replace(
        record,
        name=cell_text(record.name),
        re=round(record.re),
        zeta=round(record.zeta, decimals),
        line=LineResult(record.line.joints, deviation, record.line.upper_limit_only),
    )


def _cells(record: WeldRecord) -> Cells:
    row = row_of(record)
    return {**row.texts, **row.numbers}


def _new_table(columns: tuple[str, ...], rows: list[Cells]) -> bytes:
    cells = ([row.get(name) for name in columns] for row in rows)
    guarded = ([_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in cells)
    return csv_bytes(list(map(_title, columns)), guarded)


def _title(name: str) -> str:
    return f"{name}_mm" if _COLUMNS[name].unit == "mm" else name


def _as_text(text: str) -> str:
    """Keep a text from being taken for a spreadsheet's formula, or for a comment."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "#")) else text


def _save(path: Path, cells: Cells, columns: tuple[str, ...], replacing: bool) -> None:
    """Start a table, or add a row to one in its own layout. No other row changes."""
    if not path.exists() and path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a new table of joints is a CSV file. End its name in .csv.")
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    with locked(target):
        if target.stat().st_size:
            data = _with_row(path, cells, replacing)
        else:
            data = _new_table(columns, [cells])
            _check_reads_back(path, data, [], cells)
        write_whole(target, data)


def _with_row(path: Path, cells: Cells, replacing: bool) -> bytes:
    """Return a table's bytes with a row added at its end, or in the place of its namesake."""
    try:
        header, before = read_weld_rows(path)
    except InputError as error:
        raise InputError(f"{error}\nThe joint was not added. Or save it to a new file.") from None
    old = _namesake(path, before, str(cells["joint"]), replacing)
    separator = header.sheet.separator
    if separator is None:
        raise InputError(f"{path}: beadloss does not edit workbooks. Save the joint to a CSV file.")
    values = dict(cells)
    if "re" in header.headings:
        values["re"] = math.sqrt(float(cells["re_min"]) * float(cells["re_max"]))
        if not header.headings.keys() >= {"re_min", "re_max"}:
            del values["re_min"], values["re_max"]
    # A table that lacks one of the needed columns is given all that the row has.
    lacking = [key for key in _OF_A_STUDY if key in values and key not in header.headings]
    added = lacking if {*lacking} & {*_NEEDED, "re_min", "re_max"} else []
    data = path.read_bytes()
    text = decode(data, str(path))
    mark = "," if separator != "," and re.search(r"\d,\d", text.content) else "."
    ending = next((end for end in ("\r\n", "\n", "\r") if end in text.content), "\n")
    content = (
        _with_columns(text.content, header, list(map(_title, added))) if added else text.content
    )
    above, row, below = _split_at(content, separator, old.row if old else None, ending)
    row += [""] * (len(header.titles) - len(row))
    row = [version_entry().get(str(t), cell) for t, cell in zip(header.titles, row, strict=False)]
    row[len(header.titles) :] = [_cell(values[key], key, None, mark) for key in added]
    for key, heading in header.headings.items():
        if key in values:
            row[heading.index] = _cell(values[key], key, heading.units, mark)
        elif key in _OF_A_TEST:
            row[heading.index] = ""
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator=ending).writerow(row)
    if content == text.content and not old:
        data += (above + line.getvalue()).removeprefix(content).encode(text.encoding, "replace")
    else:
        start = data.removesuffix(text.content.encode(text.encoding, "replace"))
        data = start + (above + line.getvalue() + below).encode(text.encoding, "replace")
    saved = {key: value for key, value in values.items() if key in added or key not in lacking}
    _check_reads_back(path, data, [each for each in before if each is not old], saved)
    if lacking and not added:
        warn(f"{path} has no column for {', '.join(lacking)}: the row was saved without.")
    return data


def _namesake(path: Path, rows: list[WeldRow], name: str, replacing: bool) -> WeldRow | None:
    """Find the row that a new one of this name would replace, and refuse unless that is asked."""
    same = [row for row in rows if row.name.casefold() == name.casefold()]
    if same[1:]:
        raise InputError(
            f"{path} already has a joint {quoted(name)}, in "
            f"{listed_rows([row.row for row in same])}. Choose another name, or another file."
        )
    if same and not replacing:
        raise InputError(
            f"{path} already has a joint {quoted(name)}. Choose another name, or ask for its row "
            f"to be replaced with {named('replace')}.",
            field="name",
        )
    return same[0] if same else None


def _split_at(
    text: str, separator: str, row: int | None, ending: str
) -> tuple[str, list[str], str]:
    """Return the text above a row, its cells, and the text below. With no row, it is the end."""
    lines = re.findall(r"[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+", text)
    if row is None:
        return text + ("" if text.endswith(("\n", "\r")) else ending), [], ""
    reader = csv.reader(lines[row - 1 :], delimiter=separator)
    cells = next(reader)
    return "".join(lines[: row - 1]), cells, "".join(lines[row - 1 + reader.line_num :])


def _with_columns(text: str, header: Header, titles: list[str]) -> str:
    """Return the table with further columns at its end, which are empty in every row."""
    separator, first = header.sheet.separator or ",", header.rows[0][0]
    lines = re.findall(r"([^\r\n]*)(\r\n|\n|\r|$)", text)
    reader = csv.reader((body + "\n" for body, _ in lines), delimiter=separator)
    for cells in reader:
        number = reader.line_num
        if number >= first and len(cells) > 1:
            more = [""] * (len(header.titles) - len(cells))
            more += titles if number == first else [""] * len(titles)
            body, ending = lines[number - 1]
            lines[number - 1] = separator.join([body, *more]), ending
    return "".join(body + ending for body, ending in lines)


def _cell(value: str | float, name: str, units: tuple[str, ...] | None, mark: str) -> str:
    """`units` are those in the column's title. None stands for a new column, in our own unit."""
    if isinstance(value, str):
        return _as_text(value)
    column = _COLUMNS[name]
    own = unit_named(column.unit)[1]
    found = (own, "") if units is None else column.unit_for(units[0] if units else "-")
    unit = found[0] if found else None
    number = f"{own.convert(value, unit) if unit else value:.8g}"
    # A fourth decimal keeps 1.234 from looking like a thousand.
    number += "0" if re.fullmatch(r"-?[1-9]\d*\.\d{3}", number) else ""
    return number.replace(".", mark) + ("" if unit else f" {column.unit}")


def _check_reads_back(path: Path, data: bytes, before: list[WeldRow], values: Cells) -> None:
    with tempfile.TemporaryDirectory() as folder, collect(pass_on=False), suppress(InputError):
        trial = Path(folder) / "joints.csv"
        trial.write_bytes(data)
        rows = read_weld_rows(trial)[1]
        added = [row for row in rows if row.name == values["joint"]]
        others = [row for row in rows if row.name != values["joint"]]
        numbers = {key: value for key, value in values.items() if isinstance(value, int | float)}
        if (
            [(row.numbers, row.texts) for row in others] == [(r.numbers, r.texts) for r in before]
            and len(added) == 1
            and all(
                math.isclose(added[0].numbers.get(key, math.nan), value, rel_tol=1e-6)
                for key, value in numbers.items()
            )
        ):
            return
    if names_statistic(name := str(values["joint"])):
        raise InputError(
            f"{path}: a row called {quoted(name)} would be passed over as the others' "
            f"mean, so the joint was not added. Give it another {named('name')}.",
            field="name",
        )
    raise InputError(
        f"{path}: the joint cannot be written in this file's encoding or layout, and was not "
        "added. Save the file as CSV in UTF-8, or the joint to a new file."
    )
