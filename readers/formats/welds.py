"""A user's table of welds: flow tests of single welds, tests of built lines and measured beads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from beadloss.errors import InputError
from beadloss.notes import collect, repeat, warn
from beadloss.readers.formats.joints import JOINT_COLUMNS
from beadloss.readers.tables.header.columns import Column, Header
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table import DataTable, read_table
from beadloss.readers.tables.table_file import TablePath

_ALTERNATIVES = {"d": ("od", "ips", "dips"), "zeta": ("d0", "height", "zeta_high")}
_HEIGHT = Column("height", ("h", "bead height"), "mm", required=False, largest=500)
WELD_COLUMNS = (
    *(replace(c, required=False, or_else=_ALTERNATIVES.get(c.name, ())) for c in JOINT_COLUMNS),
    _HEIGHT,
    Column("zeta_low", required=False, largest=500),
    Column("zeta_high", required=False, largest=500),
    # As text, because catalogues write SDR 11 and 1-1/4.
    Column("sdr", ("DR",), text=True, required=False),
    Column("ips", text=True, required=False),
    Column("dips", text=True, required=False),
)
_OF_A_FLOW_TEST = ("uncertainty", "re", "re_min", "re_max", "line_joints")


@dataclass(frozen=True)
class WeldRow:
    """The filled cells of one row, by the names of `WELD_COLUMNS`. Lengths are in millimetres."""

    place: str
    row: int
    numbers: Mapping[str, float]
    texts: Mapping[str, str]

    @property
    def name(self) -> str:
        return self.texts.get("joint", f"row {self.row}")


def read_weld_rows(path: TablePath) -> tuple[Header, list[WeldRow]]:
    """Read the rows that give a ζ or a bead's height. Any other is left out with a warning."""
    table = _table(path)
    _refuse_tests_without_zeta(table)
    rows: dict[str, WeldRow] = {}
    for index in Screen(table).entries:
        numbers = {n: float(v[index]) for n, v in table.numbers.items() if not math.isnan(v[index])}
        texts = {name: values[index] for name, values in table.texts.items() if values[index]}
        row = WeldRow(table.place(index), int(table.rows[index]), numbers, texts)
        if not numbers.keys() & {"zeta", *_ALTERNATIVES["zeta"]}:
            warn(f"{row.place}: neither a ζ nor a bead's height. Left out.")
        elif (first := rows.setdefault(row.name.casefold(), row)) is not row:
            raise InputError(
                f"{row.place}: the name {quoted(row.name)} is already used in row {first.row}. "
                "Give each specimen its own name."
            )
    if not rows:
        raise InputError(f"{path}: no row has a ζ or a bead's height. Give zeta, or height_mm.")
    return table.header, list(rows.values())


def _table(path: TablePath) -> DataTable:
    """Where every row has its d0, a column titled `h` that cannot be read is something else."""

    def read(columns: Sequence[Column]) -> DataTable:
        with collect(pass_on=False) as notes:
            table = read_table(path, columns)
        repeat(notes)
        return table

    try:
        return read(WELD_COLUMNS)
    except InputError as error:
        try:
            table = read([column for column in WELD_COLUMNS if column is not _HEIGHT])
        except InputError:
            raise error from None
        if any(map(math.isnan, table.numbers.get("d0", [math.nan]))):
            raise
        return table


def _refuse_tests_without_zeta(table: DataTable) -> None:
    """A misspelt title would otherwise turn every flow test into a measured bead."""
    headings = table.header.headings
    if headings.keys() & {"zeta", "zeta_high"}:
        return
    for name in filter(headings.__contains__, _OF_A_FLOW_TEST):
        raise InputError(
            f"{table.header.sheet.place}: no column for zeta, though {quoted(headings[name].title)}"
            " belongs to a flow test. Add or rename that column. If the beads were only measured, "
            "add it empty."
        )
