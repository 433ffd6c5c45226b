"""Each channel of a log as a physical value, without the readings that its sensor did not make."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from beadloss.analysis.lab.points import Readings, is_turbulent
from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError, named
from beadloss.notes import assume, warn
from beadloss.readers.formats.readings.channels import (
    CHANNELS,
    SIGNAL_UNITS,
    SensorRange,
    by_channel,
    example,
    read_range,
    typical_range,
)
from beadloss.readers.formats.readings.log import LogOptions
from beadloss.readers.tables.numerals import starts_as_number
from beadloss.readers.tables.sheet import listed_rows, quoted
from beadloss.readers.tables.table import DataTable

_USUAL_SIGNAL = {"mA": "4:20mA", "%": "0:100%"}
_AT_THE_END = 0.001
# A sensor at rest reads a little below zero.
_BELOW_ZERO = 0.01
_LIMITS = {"m3/s": 1e3, "kg/s": 1e6, "Pa": 1e8, "m": 1e4, "m3": 1e5, "kg": 1e8, "s": 1e7}
_CODE = re.compile(r"0|-1|-?(9{2,}|[67]999|888+|3276[78]|6553[56]|214748364[78]|4294967295)")


@dataclass(frozen=True)
class Channel:
    values: Floats
    unit: str
    is_code: Mask
    """Spelt as loggers spell an error, such as -9999. A real reading can be spelt so too."""
    has_range: bool


class Screen:
    """Keeps track of the entries that are left out, and names each once."""

    def __init__(self, table: DataTable) -> None:
        self.table = table
        self.rows = np.asarray(table.rows, dtype=np.int64)
        self.kept: Mask = np.ones(len(table), dtype=bool)

    def flowing(self, readings: Readings, rig: Rig) -> Mask:
        """The entries that are kept and have turbulent flow."""
        coldest = float(readings.temperature_c[self.kept].min())
        return self.kept & is_turbulent(readings.flow, coldest, rig)

    def place(self, which: Mask, name: str | None = None) -> str:
        header = self.table.header
        column = f", column {quoted(header.headings[name].title)}" if name else ""
        return f"{header.sheet.place}, {listed_rows(self.rows[which].tolist())}{column}"

    def leave_out(self, which: Mask, name: str | None, cause: str) -> None:
        which = which & self.kept
        if which.any():
            self.kept &= ~which
            if not self.kept.any():
                raise InputError(
                    f"{self.place(which, name)}: {cause}. No reading is left. "
                    "Check the sensor, its range and its unit."
                )
            warn(f"{self.place(which, name)}: {cause}. Left out.")


def read_channels(
    screen: Screen, options: LogOptions, note: Callable[[str], None]
) -> dict[str, Channel]:
    table = screen.table
    ranges, given = (_spans(table, options, field) for field in ("ranges", "signals"))
    signals = _stated_signals(table) | given
    _require_ranges(table, ranges, signals)
    channels = {}
    for name, numbers in table.numbers.items():
        values = np.asarray(numbers)
        in_file, here = table.units[name]
        screen.leave_out(np.isnan(values), name, "no reading")
        as_written = (values * here.factor + here.offset - in_file.offset) / in_file.factor
        unit = table.symbols[name]
        if span := ranges.get(name):
            ends = span
            if unit in SIGNAL_UNITS:
                ends = signals[name]
                note(conversion := f"{name}: {ends.text} is {span.text}")
                if name not in given and not _stated_range(table, name):
                    assume(conversion)
            share = (values - ends.low) / (ends.high - ends.low)
            if unit in SIGNAL_UNITS:
                values, unit = span.low + share * (span.high - span.low), span.unit
            lowest = _AT_THE_END if span.low else -_BELOW_ZERO
            saturated = (share >= 1 - _AT_THE_END) | (share <= lowest)
            cause = f"at or beyond the end of the sensor's range, {ends.text}"
            screen.leave_out(saturated, name, cause)
        _leave_out_impossible(screen, name, values, unit)
        channels[name] = Channel(values, unit, _is_code(as_written), name in ranges)
    return channels


def _spans(table: DataTable, options: LogOptions, field: str) -> dict[str, SensorRange]:
    spans = {}
    for key, text in getattr(options, field).items():
        names = [name for name in by_channel({key: text}, field) if name in table.numbers]
        if not names:
            raise InputError(
                f"{named(field)}: {key} is not among the columns that were read "
                f"({', '.join(table.numbers)}). Use one of these.",
                field=field,
            )
    for name, text in by_channel(getattr(options, field), field).items():
        if name in table.numbers:
            spans[name] = read_range(text, name, signal=field == "signals")
    return spans


def _stated_signals(table: DataTable) -> dict[str, SensorRange]:
    """Each signal's range, from a title such as "dp23 [0-10 V]" or else the usual one."""
    spans = {}
    for name, unit in table.symbols.items():
        text = _stated_range(table, name) or _USUAL_SIGNAL.get(unit)
        if unit in SIGNAL_UNITS and text:
            with suppress(InputError):
                spans[name] = read_range(text, name, signal=True)
    return spans


def _stated_range(table: DataTable, name: str) -> str:
    stated = (text.strip("[]()") for text in table.header.headings[name].units)
    return next(filter(starts_as_number, stated), "")


def _require_ranges(
    table: DataTable, ranges: dict[str, SensorRange], signals: dict[str, SensorRange]
) -> None:
    """Refuse raw signals that cannot be scaled, and ask for all their ranges in one message."""
    place, lacking, titles = table.header.sheet.place, [], []
    for name, unit in table.symbols.items():
        title = quoted(table.header.headings[name].title)
        field, span = ("signals", signals.get(name))
        if not span and unit not in SIGNAL_UNITS:
            field, span = "ranges", ranges.get(name)
        if span and span.unit != unit:
            raise InputError(
                f"{place}, column {title}: its values are in {table.units[name][0].symbol}, so "
                f"{named(field)} cannot be {span.text}. Give it in the same kind of unit.",
                field=field,
            )
        needs = [example("ranges", name, typical_range(name))] * (name not in ranges)
        if name not in signals:
            needs.append(example("signals", name, f"0:{10 if unit == 'V' else 1000}{unit}"))
        if unit in SIGNAL_UNITS and needs:
            lacking += needs
            titles.append(title)
    if lacking:
        raise InputError(
            f"{place}: a sensor's raw signal is in {', '.join(titles)}. Give the range that it "
            f"stands for, with the figures of your own sensors: {' '.join(lacking)}",
            field="ranges",
        )


def _leave_out_impossible(screen: Screen, name: str, values: Floats, unit: str) -> None:
    """Leave out impossible values. If most rows hold one, the header is wrong: refuse it."""
    if unit == "°C":
        impossible = (values < 0) | (values > 100)
        cause = "is not liquid water (0 to 100 °C)"
    else:
        impossible = (np.abs(values) > _LIMITS[unit]) | ((values <= 0) & (unit == "s"))
        cause = "is beyond any rig, like a logger's code for an overload"
    impossible &= screen.kept
    if not impossible.any():
        return
    cause = f"{values[impossible][0]:g} {unit} {cause}"
    if 2 * impossible.sum() > screen.kept.sum():
        way_out = f" Or give {named('temperature_c')}." * (CHANNELS[name].unit == "°C")
        raise InputError(
            f"{screen.place(impossible, name)}: {cause}. "
            f"Check the unit, and whether the columns are swapped.{way_out}"
        )
    screen.leave_out(impossible, name, cause)


def _is_code(values: Floats) -> Mask:
    distinct, inverse = np.unique(values, return_inverse=True)
    spelt = (f"{value + 0:.10g}".replace(".", "") for value in distinct.tolist())
    return np.array([_CODE.fullmatch(digits) is not None for digits in spelt])[inverse]
