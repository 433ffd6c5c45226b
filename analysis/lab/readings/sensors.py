"""Each channel of a log as a physical value, without the readings that its sensor did not make."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError, named
from beadloss.notes import assume
from beadloss.readers.formats.readings import CHANNELS, by_channel
from beadloss.readers.tables.numerals import starts_as_number
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table import DataTable
from beadloss.readers.tables.table_file import example
from beadloss.readers.units import SIGNAL_UNITS, unit_named

_USUAL_SIGNAL = {"mA": "4:20mA", "%": "0:100%"}
_AT_THE_END = 0.001
# A sensor at rest reads a little below zero.
_BELOW_ZERO = 0.01
_LIMITS = {"m3/s": 1e3, "kg/s": 1e6, "Pa": 1e8, "m": 1e4, "m3": 1e5, "kg": 1e8, "s": 1e7}
_NUMBER = r"[-+]?(?:\d{1,12}(?:[.,]\d{1,12})?|\.\d{1,12})"
_SPAN = re.compile(rf"(?:(±|\+-|\+/-)|({_NUMBER}) ?(?::|\.\.\.?|…|-|–|to) ?)?({_NUMBER}) ?(\D.*)")


@dataclass(frozen=True)
class LogOptions:
    """What the user says about a rig's sensors. `beadloss.reduce_readings` describes each."""

    ranges: Mapping[str, str]
    signals: Mapping[str, str]
    temperature_c: float | None
    manometer_density: float | None


@dataclass(frozen=True)
class SensorRange:
    """`low` and `high` are in `unit`, one of the channel's own; `text` is as it was typed."""

    low: float
    high: float
    unit: str
    text: str


@dataclass(frozen=True)
class Channel:
    values: Floats
    unit: str
    is_code: Mask
    """Which values are spelt as loggers spell an error, such as -9999. A real one may be too."""
    has_range: bool


def read_channels(
    screen: Screen, options: LogOptions, note: Callable[[str], None]
) -> dict[str, Channel]:
    table = screen.table
    ranges, given = (_spans(table, options, field) for field in ("ranges", "signals"))
    signals = _stated_signals(table) | given
    _require_ranges(table, ranges, signals)
    channels = {}
    for name, values in table.numbers.items():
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
        channels[name] = Channel(values, unit, screen.is_code(name), name in ranges)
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
        needs = [] if name in ranges else [example("ranges", name, typical_range(name))]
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
        way_out = f" Or give {named('temperature_c')}." if CHANNELS[name].unit == "°C" else ""
        raise InputError(
            f"{screen.place(impossible, name)}: {cause}. "
            f"Check the unit, and whether the columns are swapped.{way_out}"
        )
    screen.leave_out(impossible, name, cause)


def read_range(text: str, channel: str, *, signal: bool) -> SensorRange:
    """A sensor's range or, with `signal`, the output that it gives over that range.

    >>> read_range("0-16 kPa", "dp23", signal=False)
    SensorRange(low=0.0, high=16000.0, unit='Pa', text='0 to 16 kPa')
    """
    match = _SPAN.fullmatch(text.strip().replace("−", "-"))
    found = CHANNELS[channel].unit_for(match[4]) if match else None
    if match and found and (found[1] in SIGNAL_UNITS) == signal:
        high = float(match[3].replace(",", "."))
        low = -high if match[1] else float((match[2] or "0").replace(",", "."))
        if low < high:
            (unit, symbol), shown = found, f"{low:g} to {high:g} {found[0].symbol}"
            target = unit_named(symbol)[1]
            return SensorRange(unit.convert(low, target), unit.convert(high, target), symbol, shown)
    field = "signals" if signal else "ranges"
    model = example(field, channel, "0:10V" if signal else typical_range(channel))
    raise InputError(
        f"{example(field, channel, text)}: give the lower end, the upper end and the unit, "
        f"as in {model}.",
        field=field,
    )


def typical_range(channel: str) -> str:
    ranges = {"m3/s": "0:10l/s", "Pa": "0:16kPa", "°C": "0:100C", "m3": "0:100l", "s": "0:60s"}
    return ranges[CHANNELS[channel].unit]
