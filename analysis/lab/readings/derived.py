"""Flow, Δp12, Δp23 and temperature from whatever the rig recorded in their place."""

from collections.abc import Callable

import numpy as np

from beadloss.analysis.lab.points import Readings
from beadloss.analysis.lab.readings.sensors import Channel, LogOptions
from beadloss.arrays import Floats
from beadloss.constants import ATMOSPHERE, GRAVITY, WATER_COLUMN
from beadloss.errors import InputError, named
from beadloss.hydraulics.liquids import water
from beadloss.notes import assume, warn
from beadloss.readers.formats.readings import DP12, DP23
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table_file import example
from beadloss.readers.units import unit_named

_RISING_ROWS = 5
_MERCURY = 13546


def derive(
    channels: dict[str, Channel], screen: Screen, options: LogOptions, note: Callable[[str], None]
) -> Readings:
    """A reading for every entry. Those that `screen` has left out may hold any value."""
    if "temperature" in channels:
        temperature = channels["temperature"].values
    else:
        temperature = np.full(screen.rows.size, options.temperature_c, dtype=float)
    pressures = _pressures(channels, temperature, screen, options.manometer_density, note)
    flow, from_taps = _flow(channels, temperature, screen, note), []
    for column in (DP12, DP23):
        upstream, downstream = (part.name for part in column.parts)
        if column.name not in pressures and {upstream, downstream} <= pressures.keys():
            pressures[column.name] = pressures[upstream] - pressures[downstream]
            _refuse_mixed_taps((upstream, downstream), pressures[column.name], flow, screen)
            from_taps.append(column.name)
            note(f"{column.name}: {upstream} − {downstream}, each with its own error")
    return Readings(
        flow,
        pressures.get("dp12"),
        pressures["dp23"],
        temperature,
        screen.rows,
        tuple(from_taps),
    )


def _refuse_mixed_taps(taps: tuple[str, str], dp: Floats, flow: Floats, screen: Screen) -> None:
    """A gauge pressure less an absolute one is off by an atmosphere, whatever the flow."""
    table = screen.table
    references = {table.units[tap][0].reference for tap in taps} - {""}
    low, high = np.percentile(dp[screen.kept], (10, 90)) / ATMOSPHERE
    slow, fast = np.percentile(flow[screen.kept], (10, 90))
    # A real loss would grow with the flow, and by far more than this.
    is_offset = 0.7 < abs(low) < 1.2 and high - low < 0.3 and (low < 0 or fast > 1.3 * slow)
    if len(references) > 1 or (is_offset and not screen.keep_all):
        titles = " and ".join(quoted(table.header.headings[tap].title) for tap in taps)
        raise InputError(
            f"{table.header.sheet.place}: {titles} {'' if len(references) > 1 else 'seem to '}mix "
            "gauge and absolute pressure, so their difference holds the atmosphere's. Subtract "
            "the barometer's reading from the absolute tap, and give it the other tap's unit."
        )


def _flow(
    channels: dict[str, Channel], temperature: Floats, screen: Screen, note: Callable[[str], None]
) -> Floats:
    if "flow" in channels:
        flow, by_mass = channels["flow"].values, channels["flow"].unit == "kg/s"
        origin = "mass flow"
    else:
        amount, time = channels["volume"], channels["time"].values
        _refuse_running_totals(amount.values[screen.kept], time[screen.kept], screen)
        flow, by_mass = amount.values / time, amount.unit == "kg"
        origin = f"{'mass' if by_mass else 'volume'} / time"
    if by_mass or "flow" not in channels:
        note(f"flow: {origin} / density of the water" if by_mass else f"flow: {origin}")
    return flow / _density(temperature, screen) if by_mass else flow


def _refuse_running_totals(amount: Floats, time: Floats, screen: Screen) -> None:
    rises = (np.diff(time) > 0).all() and (np.diff(amount) >= 0).all() and amount[-1] > amount[0]
    if rises and time.size >= _RISING_ROWS:
        raise InputError(
            f"{screen.table.header.sheet.place}: volume and time both rise from row to row, so "
            "their ratio may not be each row's flow. If they are a totaliser and a clock, give "
            f"{example('columns', 'flow', screen.table.header.headings['volume'].title)}. If each "
            "row is one filling of a tank, sort the rows by another column."
        )


def _pressures(
    channels: dict[str, Channel],
    temperature: Floats,
    screen: Screen,
    manometer_density: float | None,
    note: Callable[[str], None],
) -> dict[str, Floats]:
    pressures = {name: channel.values for name, channel in channels.items() if channel.unit == "Pa"}
    heads = {name: channel.values for name, channel in channels.items() if channel.unit == "m"}
    # A column headed mm Hg is a pressure on a gauge, but a difference of levels on a U-tube.
    is_mercury = (manometer_density or _MERCURY) > 10_000
    liquid = "Hg" if is_mercury else "H2O"
    units = {name: screen.table.units[name][0].symbol for name in pressures}
    columns = {name: unit for name, unit in units.items() if unit.endswith(liquid)}
    if columns and manometer_density is None:
        warn(
            f"{', '.join(columns)}: {next(iter(columns.values()))} was taken as a pressure. If "
            "these are the levels of a U-tube with water above the mercury, ζ is 8 % too high: "
            f"give {named('manometer_density')} {_MERCURY}."
        )
    elif is_mercury or not heads:
        per_metre = 1000 * unit_named(f"mm{liquid}")[1].factor
        heads |= {name: pressures[name] / per_metre for name in columns}
    if manometer_density is not None and not (heads and 0 <= manometer_density <= 20_000):
        raise InputError(
            f"{named('manometer_density')} ({manometer_density:g}) is the density of the gauge "
            "liquid, up to 20000 kg/m³, and serves only columns in mm or another length.",
            field="manometer_density",
        )
    if not heads:
        return pressures
    if manometer_density is None:
        other = f"for another liquid: {named('manometer_density')}"
        assume(conversion := f"{', '.join(heads)}: water column ({other})")
        note(conversion)
        return pressures | {name: head * WATER_COLUMN for name, head in heads.items()}
    note(f"{', '.join(heads)}: U-tube with {manometer_density:g} kg/m³ against the water")
    weight = np.abs(manometer_density - _density(temperature, screen)) * GRAVITY
    return pressures | {name: head * weight for name, head in heads.items()}


def _density(temperature: Floats, screen: Screen) -> Floats:
    """The water's density, interpolated between whole degrees to 2 parts in a million."""
    known = temperature[screen.kept]
    degrees = np.arange(np.floor(known.min()), np.ceil(known.max()) + 1)
    return np.interp(temperature, degrees, [water(float(degree)).density for degree in degrees])
