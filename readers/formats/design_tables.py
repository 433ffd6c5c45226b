"""Tables that designers bring: a maker's pipe losses, points of a system curve, bead sizes."""

import math
from itertools import pairwise
from pathlib import Path

from beadloss.constants import WATER_COLUMN
from beadloss.errors import InputError
from beadloss.readers.tables.table import Column, DataTable, read_table

_FLOW = Column(
    "flow", ("Q", "flow rate", "discharge"), "l/s", largest=1e5, pattern=r"\b(q|flow\w*|capacity)\b"
)
_LOSS = r"\b(d ?[ph]|h ?[fl]|pres\w*|head\w*|loss\w*|drop|gradient)\b"
_LOSS_TABLE = (
    _FLOW,
    Column(
        "loss",
        ("gradient", "pressure loss", "head loss", "R", "J", "dp", "pressure drop"),
        "kPa/m",
        largest=500,
        pattern=_LOSS,
    ),
    Column("bore", ("d", "inner diameter", "inside diameter"), "mm", required=False, largest=5000),
)
_CURVE = (
    _FLOW,
    Column(
        "dp",
        ("pressure", "pressure loss", "loss", "head", "H", "head loss", "pressure drop", "dh"),
        "Pa",
        other_units=("m",),
        pattern=_LOSS,
    ),
)
_BEADS = (
    Column("od", ("outer diameter", "outside diameter"), "mm", required=False, largest=5000),
    Column("ips", required=False, largest=100),
    Column("dips", required=False, largest=100),
    Column("sdr", ("DR",), required=False, largest=100),
    Column("wall", ("wall thickness",), "mm", required=False, largest=500),
    Column("material", text=True, required=False),
    Column("d0", ("bead bore", "throat"), "mm", required=False, largest=5000),
    Column("height", ("h", "bead height"), "mm", required=False, largest=500),
    Column("b", ("bead width", "width"), "mm", largest=500),
)
# Makers round the bore, or allow for the wall's tolerance. Neighbouring SDRs differ by more.
_SAME_BORE = 0.01
# In one pipe the loss rises with the flow. This leaves room for the scatter of readings.
_SAME_PIPE = 0.85


def read_loss_table(path: str | Path, bore_mm: float) -> tuple[list[float], list[float]]:
    """Flows [L/s] and gradients [kPa/m]. With a bore column, only the rows of `bore_mm`."""
    table = read_table(Path(path), _LOSS_TABLE)
    flows, losses = table.numbers["flow"], table.numbers["loss"]
    rows = [index for index in _rows_of_bore(table, bore_mm, path) if flows[index] or losses[index]]
    for index in rows:
        for name in ("flow", "loss"):
            if table.numbers[name][index] <= 0:
                raise InputError(
                    f"{table.place(index, name)}: must be above 0. Correct or delete the row."
                )
    if not rows:
        raise InputError(f"{path}: no row has a flow above 0. Add some.")
    # A catalogue that tells its pipes apart by some other column would be mixed without a word.
    for slower, faster in pairwise(sorted(rows, key=lambda index: (flows[index], -losses[index]))):
        if losses[faster] < _SAME_PIPE * losses[slower]:
            raise InputError(
                f"{table.place(faster, 'loss')}: far less than in row {table.rows[slower]}, though "
                "the flow is not. If the table holds several pipes, give it a bore_mm column."
            )
    return [flows[index] for index in rows], [losses[index] for index in rows]


def read_curve_points(path: str | Path) -> tuple[list[float], list[float]]:
    """Flows [L/s] and pressure differences [Pa]. A head is one of water."""
    table = read_table(Path(path), _CURVE)
    for index, flow in enumerate(table.numbers["flow"]):
        if flow < 0:
            raise InputError(f"{table.place(index, 'flow')}: must not be negative. Correct it.")
    pascals = WATER_COLUMN if table.symbols["dp"] == "m" else 1.0
    return list(table.numbers["flow"]), [value * pascals for value in table.numbers["dp"]]


def read_bead_rows(path: str | Path) -> list[tuple[str, dict[str, float | str]]]:
    """Each row's place, and its filled cells under keys such as `od_mm`."""
    table = read_table(Path(path), _BEADS)
    keys = {column.name: f"{column.name}_mm" if column.unit else column.name for column in _BEADS}
    rows = []
    for index in range(len(table)):
        cells: dict[str, float | str] = {
            keys[name]: values[index]
            for name, values in table.numbers.items()
            if not math.isnan(values[index])
        }
        cells |= {name: values[index] for name, values in table.texts.items() if values[index]}
        # A misspelt title would otherwise hand the height to the rule without a word.
        if not cells.keys() & {"d0_mm", "height_mm"}:
            raise InputError(f"{table.place(index)}: no bead height. Give d0_mm or height_mm.")
        rows.append((table.place(index), cells))
    return rows


def _rows_of_bore(table: DataTable, bore_mm: float, path: str | Path) -> list[int]:
    bores = table.numbers.get("bore")
    if bores is None:
        return list(range(len(table)))
    for index, bore in enumerate(bores):
        if math.isnan(bore):
            raise InputError(f"{table.place(index, 'bore')}: the cell is empty. Fill it in.")
    nearest = min(bores, key=lambda bore: abs(bore - bore_mm))
    if abs(nearest / bore_mm - 1) > _SAME_BORE:
        listed = ", ".join(f"{bore:g}" for bore in sorted(set(bores))[:20])
        raise InputError(
            f"{path} has no rows for a bore of {bore_mm:g} mm. Compare one of its own: {listed}."
        )
    return [index for index, bore in enumerate(bores) if bore == nearest]
