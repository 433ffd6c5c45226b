"""Flow, Δp12, Δp23 and temperature from whatever the rig recorded in their place."""

from collections.abc import Callable

import numpy as np

from beadloss.analysis.lab.points import Readings
from beadloss.analysis.lab.readings.sensors import Channel, Screen
from beadloss.arrays import Floats
from beadloss.constants import GRAVITY, WATER_COLUMN
from beadloss.errors import InputError, named
from beadloss.hydraulics.liquids import water
from beadloss.notes import assume
from beadloss.readers.formats.readings.channels import DP12, DP23
from beadloss.readers.formats.readings.log import LogOptions

_RISING_ROWS = 5


def derive(
    channels: dict[str, Channel], screen: Screen, options: LogOptions, note: Callable[[str], None]
) -> Readings:
    """A reading for every entry. Those that `screen` has left out may hold any value."""
    if "temperature" in channels:
        temperature = channels["temperature"].values
    else:
        temperature = np.full(screen.rows.size, options.temperature_c, dtype=float)
    pressures = _pressures(channels, temperature, screen, options.manometer_density, note)
    from_taps = []
    for column in (DP12, DP23):
        upstream, downstream = (part.name for part in column.parts)
        if column.name not in pressures and {upstream, downstream} <= pressures.keys():
            pressures[column.name] = pressures[upstream] - pressures[downstream]
            from_taps.append(column.name)
            note(f"{column.name}: {upstream} − {downstream}, each with its own error")
    return Readings(
        _flow(channels, temperature, screen, note),
        pressures.get("dp12"),
        pressures["dp23"],
        temperature,
        screen.rows,
        tuple(from_taps),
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
        note(f"flow: {origin}" + " / density of the water" * by_mass)
    return flow / _density(temperature, screen) if by_mass else flow


def _refuse_running_totals(amount: Floats, time: Floats, screen: Screen) -> None:
    rises = (np.diff(time) > 0).all() and (np.diff(amount) >= 0).all() and amount[-1] > amount[0]
    if rises and time.size >= _RISING_ROWS:
        raise InputError(
            f"{screen.table.header.sheet.place}: volume and time both rise from row to row, as a "
            "totaliser and a clock do, so their ratio is not each row's flow. Add a flow column. "
            "If each row is one filling of a tank, sort the rows by another column."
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
