"""Tables that designers bring: a maker's pipe losses, points of a system curve, bead sizes."""

import math
import re
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.formats import joints
from beadloss.readers.tables.header.columns import Column, cell_at
from beadloss.readers.tables.header.titles import unit_in
from beadloss.readers.tables.screening import ERROR_CODE, Screen
from beadloss.readers.tables.sheet import cell_text, hint_for, quoted
from beadloss.readers.tables.table import DataTable, read_table
from beadloss.readers.tables.table_file import TablePath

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
    joints.OD,
    Column("ips", required=False, largest=100),
    Column("dips", required=False, largest=100),
    joints.SDR,
    joints.WALL,
    Column("material", text=True, required=False),
    replace(joints.D0, required=False),
    joints.HEIGHT,
    joints.WIDTH,
)
_DIFFERENCE = re.compile(
    r"dif|drop|loss|[δΔ∆]|delta|(?<![a-z])d ?[ph](?![a-z])|verlust|abfall|ztr[aá]t|pert|p[eé]rd",
    re.IGNORECASE,
)
# Makers round the bore, or allow for the wall's tolerance. Neighbouring SDRs differ by more.
_SAME_BORE = 0.01
# In one pipe the loss rises with the flow. This leaves room for the scatter of readings.
_SAME_PIPE = 0.85
_MOST_PIPES = 12


def read_loss_table(path: TablePath, bore_mm: float) -> tuple[list[float], list[float]]:
    """Flows [L/s] and gradients [kPa/m]. With a bore column, only the rows of `bore_mm`."""
    table = read_table(path, _LOSS_TABLE)
    screen, flows, losses = Screen(table), table.numbers["flow"], table.numbers["loss"]
    screen.kept &= _rows_of_bore(screen, bore_mm) & ((flows != 0) | (losses != 0))
    _screen_curve(screen, "loss")
    for index, name in product(screen.entries, ("flow", "loss")):
        if table.numbers[name][index] <= 0:
            raise InputError(
                f"{table.place(index, name)}: must be above 0. Correct or delete the row."
            )
    if not screen.entries:
        raise InputError(f"{path}: no row has a flow above 0. Add some.")
    # A catalogue may hold several pipes with nothing to tell them apart.
    for slower, faster in pairwise(sorted(screen.entries, key=lambda i: (flows[i], -losses[i]))):
        if losses[faster] < _SAME_PIPE * losses[slower] and not screen.keep_all:
            raise InputError(
                f"{table.place(faster, 'loss')}: far less than in row {table.rows[slower]}, though "
                "the flow is not. If the table holds several pipes, give it a bore_mm column."
            )
    return flows[screen.kept].tolist(), losses[screen.kept].tolist()


def read_curve_points(path: TablePath, pa_per_m: float) -> tuple[list[float], list[float]]:
    """Flows [L/s] and pressure differences [Pa]. A metre of head is `pa_per_m`."""
    table = read_table(path, _CURVE)
    check_differential(table)
    screen, flows = Screen(table), table.numbers["flow"]
    _screen_curve(screen, "dp")
    if (negative := screen.kept & (flows < 0)).any():
        raise InputError(f"{screen.place(negative, 'flow')}: must not be negative. Correct it.")
    pascals = pa_per_m if table.symbols["dp"] == "m" else 1.0
    return flows[screen.kept].tolist(), (pascals * table.numbers["dp"][screen.kept]).tolist()


def read_bead_rows(path: TablePath) -> list[tuple[str, dict[str, float | str]]]:
    """Each row's place, and its filled cells under keys such as `od_mm`."""
    table = read_table(path, _BEADS)
    keys = {column.name: f"{column.name}_mm" if column.unit else column.name for column in _BEADS}
    rows = []
    for index in Screen(table).entries:
        cells: dict[str, float | str] = {
            keys[name]: float(values[index])
            for name, values in table.numbers.items()
            if not math.isnan(values[index])
        }
        cells |= {name: values[index] for name, values in table.texts.items() if values[index]}
        # A misspelt title would otherwise hand the height to the rule without a word.
        if not cells.keys() & {"d0_mm", "height_mm"}:
            raise InputError(f"{table.place(index)}: no bead height. Give d0_mm or height_mm.")
        rows.append((table.place(index), cells))
    return rows


def _rows_of_bore(screen: Screen, bore_mm: float) -> Mask:
    table = screen.table
    if (bores := table.numbers.get("bore")) is None:
        return screen.kept
    if (empty := screen.kept & np.isnan(bores)).any():
        raise InputError(f"{screen.place(empty, 'bore')}: the cell is empty. Fill it in.")
    nearest = min(bores[screen.kept], key=lambda bore: abs(bore - bore_mm))
    if abs(nearest / bore_mm - 1) > _SAME_BORE:
        listed = ", ".join(f"{bore:g}" for bore in np.unique(bores[screen.kept])[:20])
        raise InputError(
            f"{table.file} has no rows for a bore of {bore_mm:g} mm. "
            f"Compare one of its own: {listed}."
        )
    return bores == nearest


def check_differential(table: DataTable, *, ask: bool = False) -> None:
    """A plain "Pressure" beside another pressure may be the line's, and not the difference.

    With `ask` that doubt is refused, and not only warned of.
    """
    taken = table.header.headings["dp"]
    if _DIFFERENCE.search(taken.title) or "dp" in map(str.lower, table.file.columns):
        return
    for index, title in enumerate(table.header.titles):
        below = cell_at(table.header.unit_row[1], index) if table.header.unit_row else ""
        unit = taken.column.unit_for(unit_in(title, taken.column) or cell_text(below))
        if index != taken.index and unit and (unit[1] == "Pa" or _DIFFERENCE.search(title)):
            doubt = (
                f"{table.header.sheet.place}: both {quoted(taken.title)} and {quoted(title)} could "
                "be dp. Rename the right one."
                + hint_for(table.hints["names"], "dp", str(index + 1))
            )
            if ask or _DIFFERENCE.search(title):
                raise InputError(doubt)
            warn(f"{doubt} The first was taken.")


def _screen_curve(screen: Screen, name: str) -> None:
    """Refuse labelled pipes with different curves, and leave out codes that lie off the curve."""
    flows, losses = screen.table.numbers["flow"], screen.table.numbers[name]
    is_code = screen.is_code("flow") | screen.is_code(name)
    sound = screen.kept & ~is_code & (flows > 0)
    screen.refuse_specimens(
        lambda groups, is_specimen: _curves_differ(
            flows, losses, [g & sound & (losses > 0) for g in groups], is_specimen
        )
    )
    known, group = np.unique(flows[sound] ** 2, return_inverse=True)
    if len(known) > 1:
        means = np.bincount(group, losses[sound]) / np.bincount(group)
        line, squares = np.polynomial.Polynomial.fit(known, means, 1), flows**2
        expected = line(squares) + np.interp(squares, known, means - line(known))
        allowed = 0.25 * np.abs(expected) + 4 * np.std(losses[sound] - line(squares[sound]))
        is_off = (np.abs(losses - expected) > allowed) | (flows < 0)
        is_off |= (losses <= 0) & (expected > 0) & (losses[sound].min() > 0) & (squares >= known[0])
        for column in (name, "flow"):
            screen.leave_out_suspect(
                is_off & (flows != 0) & screen.is_code(column), column, ERROR_CODE
            )


def _curves_differ(flows: Floats, losses: Floats, groups: list[Mask], is_specimen: bool) -> bool:
    """Whether a curve for each group fits far better than one for all."""
    has_few_rows = len(groups) > 4 and np.median([group.sum() for group in groups]) < 3
    if not is_specimen and (len(groups) > _MOST_PIPES or has_few_rows):
        # The values of another sensor, such as a reservoir's level, name no pipes.
        return False
    groups = [group for group in groups if group.sum() > 1]
    spans = sorted((flows[group].min(), flows[group].max()) for group in groups)
    # Groups with no flow in common may be stages of one pump, on a curve of any shape.
    overlap = any(second[0] <= 1.03 * first[1] for first, second in pairwise(spans))
    if len(groups) < 2 or not (overlap or is_specimen):
        return False
    from scipy.special import betainc

    among = np.any(groups, axis=0)
    x, y, members = np.log(flows[among]), np.log(losses[among]), [g[among] for g in groups]

    def misfit(terms: list[Any]) -> tuple[float, int]:
        factors, _, rank, _ = np.linalg.lstsq(np.transpose(terms), y)
        return float(np.sum((y - factors @ terms) ** 2)), int(rank)

    curved = [x, x**2] if len(y) > 5 else [x]
    together, fewest = misfit([x**0, *curved])
    scatter = math.sqrt(together / len(y))
    for slopes in ([], [member * x for member in members]) if scatter > 0.02 else ():
        apart, rank = misfit([*curved, *members, *slopes])
        # Fisher's F test. Points that scatter widely about one curve need less to be doubted.
        chance = betainc((len(y) - rank) / 2, (rank - fewest) / 2, min(apart / together, 1))
        if rank < len(y) and chance < (2e-3 if scatter > 0.15 else 2e-5):
            return True
    return False
