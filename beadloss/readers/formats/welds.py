"""A user's table of welds: flow tests of single welds, tests of built lines and measured beads."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from beadloss.errors import InputError
from beadloss.notes import collect, repeat, warn
from beadloss.readers.formats.joints import HEIGHT, JOINT_COLUMNS, SDR
from beadloss.readers.tables.header.columns import Column, Header
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table import DataTable, read_table
from beadloss.readers.tables.table_file import TablePath
from beadloss.readers.weld_row import WeldRow

MOST_ROWS = 100_000

_ALTERNATIVES = {"d": ("od", "ips", "dips"), "zeta": ("d0", "height", "zeta_high")}
WELD_COLUMNS = (
    *(replace(c, required=False, or_else=_ALTERNATIVES.get(c.name, ())) for c in JOINT_COLUMNS),
    HEIGHT,
    Column("zeta_low", required=False, largest=500),
    Column("zeta_high", required=False, largest=500),
    # As text, because catalogues write SDR 11 and 1-1/4.
    replace(SDR, text=True),
    Column("ips", text=True, required=False),
    Column("dips", text=True, required=False),
)
_NUMBERED_WELDS = tuple(
    f"{thing}{label}" for thing in ("weld", "joint") for label in ("", " no", " number", " id")
)
_OF_A_FLOW_TEST = ("uncertainty", "re", "re_min", "re_max", "line_joints")
_OF_THE_PIPE = ("d", "od", "wall", "sdr", "ips", "dips", "material", "joint")


def read_weld_rows(path: TablePath) -> tuple[Header, list[WeldRow]]:
    """Read the rows that give a ζ or a bead's height. Any other is left out with a warning.

    A doubtful title may mean something else, if the table cannot be read with it: `Weld` may be no
    name, and where every row has its d0, `h` may be no height.
    """
    name, *others = WELD_COLUMNS
    readings = (
        [replace(name, aliases=(*name.aliases, *_NUMBERED_WELDS)), *others],
        [name, *others],
        [name, *(column for column in others if column is not HEIGHT)],
    )
    errors = []
    for columns in readings:
        try:
            with collect(pass_on=False) as notes:
                table = read_table(path, columns, MOST_ROWS)
                rows = _rows(table)
        except InputError as error:
            errors.append(error)
            continue
        if HEIGHT in columns or table.filled("d0").all():
            repeat(notes)
            return table.header, rows
    raise errors[0]


def _rows(table: DataTable) -> list[WeldRow]:
    _refuse_tests_without_zeta(table)
    place, rows = table.header.sheet.place, []
    for index in Screen(table).entries:
        numbers = {n: float(v[index]) for n, v in table.numbers.items() if not math.isnan(v[index])}
        texts = {name: values[index] for name, values in table.texts.items() if values[index]}
        row = WeldRow(place, int(table.rows[index]), numbers, texts)
        if numbers.keys() & {"zeta", *_ALTERNATIVES["zeta"]}:
            rows.append(row)
        else:
            warn(f"{row.place}: neither a ζ nor a bead's height. Left out.")
    if not rows:
        raise InputError(f"{place}: no row has a ζ or a bead's height. Give zeta, or height_mm.")
    tests: dict[str, WeldRow] = {}
    for row in rows:
        if row.is_test and (first := tests.setdefault(row.name.casefold(), row)) is not row:
            raise InputError(
                f"{row.place}: the name {quoted(row.name)} is already used in row {first.row}. "
                "Give each specimen its own name."
            )
    return _with_blocks_named(rows)


def _with_blocks_named(rows: Sequence[WeldRow]) -> list[WeldRow]:
    """Fill in the name and pipe of beads in equal blocks, where only each first row has them."""
    starts = [index for index, row in enumerate(rows) if "joint" in row.texts]
    lengths = {stop - start for start, stop in pairwise([*starts, len(rows)])}
    if len(starts) < 2 or starts[0] or len(lengths) > 1 or any(row.is_test for row in rows):
        return list(rows)
    length, filled = lengths.pop(), []
    for index, row in enumerate(rows):
        first = rows[index - index % length]
        numbers = {name: first.numbers[name] for name in _OF_THE_PIPE if name in first.numbers}
        texts = {name: first.texts[name] for name in _OF_THE_PIPE if name in first.texts}
        filled.append(replace(row, numbers=numbers | row.numbers, texts=texts | row.texts))
    return filled


def _refuse_tests_without_zeta(table: DataTable) -> None:
    """A misspelt title would otherwise turn every flow test into a measured bead."""
    headings = table.header.headings
    titles = [headings[name].title for name in _OF_A_FLOW_TEST if name in headings]
    if titles and not headings.keys() & {"zeta", "zeta_high"}:
        raise InputError(
            f"{table.header.sheet.place}: no column for zeta, though {quoted(titles[0])}"
            " belongs to a flow test. Add or rename that column. If the beads were only measured, "
            "add it empty."
        )
