"""Read a user's tables of welds as records, and write records as rows of such a table."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from beadloss.analysis.uncertainty.repeats import each_weld_once
from beadloss.analysis.uncertainty.weld_record import LineResult, Origin, WeldRecord, Welds
from beadloss.constants import NORMAL_95, RE_PER_MM
from beadloss.errors import InputError, errors_at, named
from beadloss.hydraulics.sizes import PipeSize, dips_size, ips_size, metric_size
from beadloss.notes import assume
from beadloss.readers.formats.joints import check_joint, reynolds_range
from beadloss.readers.formats.welds import read_weld_rows
from beadloss.readers.measured_joint import DEFAULT_UNCERTAINTY, Joint
from beadloss.readers.quantity import Quantity
from beadloss.readers.schema import plain_value
from beadloss.readers.tables.sheet import listed_rows
from beadloss.readers.tables.table_file import TableFile, TableInMemory, TablePath
from beadloss.readers.weld_row import WeldRow

_CATALOGUE = {
    "sdr": Quantity(prefixes=("SDR", "DR")),
    "ips": Quantity("in", prefixes=("IPS", "NPS")),
    "dips": Quantity("in", prefixes=("DIPS",)),
}
# A height and a d0 of one bead may differ by their rounding, and by the wall's tolerance.
_SAME_HEIGHT = 0.25

Measured = TablePath | Sequence[TablePath | Mapping[str, Any] | Joint | WeldRecord] | None
"""A table of welds, or a list of such tables and of rows. A pandas DataFrame is a table too."""


def read_welds(measured: Measured) -> Welds:
    """Read every table and row that is given, with each weld once."""
    return each_weld_once([record for part in _parts(measured) for record in _records(part)])


def _parts(measured: Any) -> Iterator[TablePath | Joint | WeldRecord]:
    """Split what was given into tables and ready records. Loose rows make one table."""
    is_one = isinstance(measured, TablePath | Mapping) or hasattr(measured, "iterrows")
    items = [measured] if is_one else [] if measured is None else measured
    if not hasattr(items, "__iter__"):
        items = [items]
    rows = []
    for number, item in enumerate(items, start=1):
        if isinstance(item, TablePath | Joint | WeldRecord):
            yield item
        elif isinstance(item, Mapping):
            rows.append(item)
        elif hasattr(item, "iterrows"):
            frame = item.reset_index() if item.index.name else item
            name = "measured" if is_one else f"measured, item {number}"
            yield from [TableInMemory(name, plain_value(frame))] if len(frame) else []
        else:
            raise InputError(
                f"{named('measured')} takes files, rows as dictionaries, or a DataFrame, "
                f"not {type(item).__name__}.",
                field="measured",
            )
    if rows:
        yield TableInMemory("measured", rows)


def _records(part: TablePath | Joint | WeldRecord) -> list[WeldRecord]:
    if not isinstance(part, TablePath):
        return [WeldRecord.of(part) if isinstance(part, Joint) else part]
    header, rows = read_weld_rows(part)
    tests = [row for row in rows if row.is_test]
    if no_re := [row.row for row in tests if not row.numbers.keys() & {"re", "re_min", "re_max"}]:
        assume(f"{header.sheet.place}, {listed_rows(no_re)}: no Re, so ζ is for water at 2 m/s.")
    keep_all = part.keep_all if type(part) is TableFile else None
    return [record_of(row, keep_all=keep_all) for row in rows]


def record_of(row: WeldRow, *, keep_all: bool | None = None) -> WeldRecord:
    """Check a row, and work out its pipe and its bead."""
    numbers, pipe = row.numbers, _pipe(row)
    bore = numbers["d"] if pipe is None else numbers.get("d", pipe.d_mm)
    re_range = reynolds_range(numbers, row.place, max(RE_PER_MM * bore, 1e4))
    d0, is_line = _bead_bore(row, bore), "line_joints" in numbers
    # Stand-ins for what the row lacks, so that the rest is checked as a whole joint is.
    whole = Joint(
        row.name,
        bore,
        0.9 * bore if d0 is None else d0,
        numbers.get("b", 1.0),
        1.0 if is_line else numbers.get("zeta", 1.0),
        *re_range,
        numbers.get("uncertainty", DEFAULT_UNCERTAINTY),
        od_mm=numbers.get("od", pipe.od_mm if pipe else None),
        wall_mm=numbers.get("wall", pipe.wall_mm if pipe else None),
        d_star_mm=numbers.get("d_star"),
    )
    check_joint(whole, row.place)
    origin = Origin(
        row.table,
        (row.row,) if row.row else (),
        row.texts.get("material", ""),
        row.texts.get("source", ""),
        re_range,
        whole.d_star_mm,
        gave_height="height" in numbers and "d0" not in numbers,
        keep_all=keep_all,
    )
    record = WeldRecord(
        *(row.name, bore, whole.re, numbers.get("zeta"), d0, numbers.get("b")),
        *(whole.uncertainty, whole.od_mm, whole.wall_mm),
        origin=origin,
    )
    if is_line:
        return _tested_line(row, record)
    if "zeta_high" in numbers and not {"zeta", "d0"} <= numbers.keys():
        raise InputError(
            f"{row.place}: zeta_high is the limit of a tested line. Give its line_joints too."
        )
    return record


def row_of(record: WeldRecord) -> WeldRow:
    """Write a record as the row that `record_of` reads back."""
    origin, line = record.origin, record.line
    numbers = {"od": record.od_mm, "wall": record.wall_mm, "d": record.bore_mm, "b": record.b_mm}
    numbers |= {"height": record.height_mm} if origin.gave_height else {"d0": record.d0_mm}
    numbers |= {"zeta": record.zeta, "d_star": origin.d_star_mm}
    if record.zeta is not None:
        numbers["re_min"], numbers["re_max"] = origin.re_range or (record.re, record.re)
    if line:
        low, high = (float(f"{limit:.12g}") for limit in record.line_limits)
        numbers |= {"zeta_low": None if line.upper_limit_only else low, "zeta_high": high}
        numbers["line_joints"] = line.joints
    elif record.zeta is not None:
        numbers["uncertainty"] = record.uncertainty
    texts = {"joint": record.name, "material": origin.material, "source": origin.source}
    return WeldRow(
        origin.table,
        min(origin.rows, default=0),
        {name: value for name, value in numbers.items() if value is not None},
        {name: text for name, text in texts.items() if text},
    )


def _pipe(row: WeldRow) -> PipeSize | None:
    """The pipe that a row names as a catalogue does. None if it gives the bore itself."""
    if "d" in row.numbers:
        return None
    series = tuple(row.texts.get(name) for name in _CATALOGUE)
    with errors_at(row.place):
        return _catalogue_pipe(row.numbers.get("od"), row.numbers.get("wall"), series)


# A long weld log names the same few pipes in every row.
@lru_cache(maxsize=1024)
def _catalogue_pipe(
    od: float | None, wall: float | None, series: tuple[str | None, ...]
) -> PipeSize:
    sdr, ips, dips = (
        quantity.read(name, text.replace(",", ".")) if text else None
        for (name, quantity), text in zip(_CATALOGUE.items(), series, strict=True)
    )
    if od and wall:
        return PipeSize(od, wall, od / wall)
    for size, of_series in ((ips, ips_size), (dips, dips_size), (od, metric_size)):
        if size and sdr:
            return of_series(size, sdr)
    raise InputError(
        "the pipe's size is not complete. Give its bore d_mm, or sdr with one of od_mm, ips and "
        "dips, or od_mm with wall_mm."
    )


def _bead_bore(row: WeldRow, bore: float) -> float | None:
    d0, height = row.numbers.get("d0"), row.numbers.get("height")
    if height is None:
        return d0
    if d0 is None:
        if not 0 < height < 0.4 * bore:
            raise InputError(
                f"{row.place}: the bead's height ({height:g} mm) must be above 0 and well below "
                f"half the bore ({bore:g} mm). Check its unit and its decimal point."
            )
        return bore - 2 * height
    if "zeta" not in row.numbers and abs((bore - d0) / 2 - height) > _SAME_HEIGHT * height:
        raise InputError(
            f"{row.place}: d0 makes the bead {(bore - d0) / 2:.3g} mm high, but its height is "
            f"given as {height:g} mm. Keep the one that was measured."
        )
    return d0


def _tested_line(row: WeldRow, record: WeldRecord) -> WeldRecord:
    joints, zeta = row.numbers["line_joints"], record.zeta
    low, high = row.numbers.get("zeta_low"), row.numbers.get("zeta_high")
    if joints < 1 or not joints.is_integer():
        raise InputError(f"{row.place}: line_joints ({joints:g}) must be a whole number above 0.")
    upper_limit_only = high is not None and low is None
    if zeta is None and high is not None:
        zeta = high / (1 + record.uncertainty) if low is None else (low + high) / 2
    if zeta is None:
        raise InputError(f"{row.place}: a tested line needs its zeta, or its zeta_high.")
    if high is None:
        high = zeta * (1 + record.uncertainty) if low is None else 2 * zeta - low
    if high <= 0 or not (-math.inf if low is None else low) < zeta < high:
        raise InputError(
            f"{row.place}: a tested line's zeta ({zeta:g}) must lie between its 95 % limits "
            "zeta_low and zeta_high, and the upper one must be above 0. Correct them."
        )
    deviation = (high - zeta if low is None else (high - low) / 2) / NORMAL_95
    return replace(record, zeta=zeta, line=LineResult(int(joints), deviation, upper_limit_only))
