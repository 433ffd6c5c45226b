"""Readings that no flow through the rig can give: error codes, drop-outs and stuck sensors."""

from collections.abc import Iterator

import numpy as np

from beadloss.analysis.lab.points import Readings, is_turbulent
from beadloss.analysis.lab.readings.sensors import Channel
from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Floats, Mask
from beadloss.notes import warn
from beadloss.readers.formats.readings import CHANNELS
from beadloss.readers.tables.screening import ERROR_CODE, Screen
from beadloss.readers.tables.table_file import example

# Pipe friction goes as Q^1.8 and a joint's loss as Q².
_POWER = 1.9
_BIN = 0.08
# From Re 4,000 to 1,000,000, Δp / Q^1.9 stays within a factor of 2.
_GROSS = 4.0
_OFF_FOR_A_CODE = 0.15
_OFF_FOR_A_CODE_K = 5.0
_FEWEST = 4
_OTHER_FLOW = 1.05


def leave_out_faults(
    readings: Readings, channels: dict[str, Channel], screen: Screen, rig: Rig
) -> None:
    if thermometer := channels.get("temperature"):
        values = thermometer.values
        if (sound := values[screen.kept & ~thermometer.is_code]).size:
            # A series on another day may be warmer or colder than most of the log.
            is_off = np.abs(values - np.median(sound)) > _OFF_FOR_A_CODE_K
            is_off &= (values < sound.min() - 1) | (values > sound.max() + 1)
            # 9.99 °C and 99.9 °F are ordinary water. 32.767 is not an ordinary reading.
            written = screen.table.as_written("temperature").round(6)
            is_off &= (values < 1) | (values > np.where(written == written.round(1), 45, 10))
            screen.leave_out_suspect(thermometer.is_code & is_off, "temperature", ERROR_CODE)
    meter = _sources("flow", channels)
    for name in meter:
        screen.leave_out_suspect(channels[name].is_code & (readings.flow < 0), name, ERROR_CODE)
    flowing = turbulent_entries(readings, screen, rig)
    for name, dp in _differences(readings):
        sources = _sources(name, channels) + meter
        is_code = np.any([channels[source].is_code for source in sources], axis=0)
        is_off = _off_neighbours(readings.flow, dp, screen.kept & flowing, is_code, rig)
        for source in sources:
            screen.leave_out_suspect(is_off & channels[source].is_code, source, ERROR_CODE)
        is_gross = _far_off_power_law(readings.flow, dp, screen.kept & flowing, rig)
        cause = (
            f"{name} is off by more than a factor of {_GROSS:g} from what the flow gives elsewhere"
        )
        screen.leave_out_suspect(is_gross, None, cause)
    for name, dp in _differences(readings):
        _warn_of_zero(name, readings.flow, dp, screen, rig)
        if name in channels and not channels[name].has_range:
            _warn_if_stuck(name, readings.flow, dp, screen, screen.kept & flowing)


def turbulent_entries(readings: Readings, screen: Screen, rig: Rig) -> Mask:
    coldest = float(readings.temperature_c[screen.kept].min())
    return screen.kept & is_turbulent(readings.flow, coldest, rig)


def _differences(readings: Readings) -> Iterator[tuple[str, Floats]]:
    if readings.dp12 is not None:
        yield "dp12", readings.dp12
    yield "dp23", readings.dp23


def _sources(name: str, channels: dict[str, Channel]) -> list[str]:
    return [name] if name in channels else [part.name for part in CHANNELS[name].parts]


def _resistances(flow: Floats, dp: Floats) -> tuple[Floats, Floats]:
    """The median flow and Δp / Q^1.9 in each step of flow, so that a long dwell counts once."""
    order = np.argsort(flow)
    steps = np.split(order, np.flatnonzero(np.diff(np.log(flow[order]) // _BIN)) + 1)
    medians = [(np.median(flow[s]), np.median(dp[s] / flow[s] ** _POWER)) for s in steps]
    flows, resistances = np.array(medians).T
    return flows, resistances


def _off_neighbours(flow: Floats, dp: Floats, among: Mask, is_code: Mask, rig: Rig) -> Mask:
    """A value that is spelt like a code is one if the readings at similar flows contradict it."""
    sound, suspect = among & ~is_code, among & is_code
    if not suspect.any():
        return suspect
    if not sound.any():
        # Every row is suspect: a dead sensor, or round figures.
        return suspect & bool(np.ptp(dp[among]) == 0 and (dp[among][0] < 0 or among.sum() > 2))
    expected = np.interp(flow, *_resistances(flow[sound], dp[sound])) * np.abs(flow) ** _POWER
    is_off = np.abs(dp - expected) > _OFF_FOR_A_CODE * np.abs(expected) + 3 * rig.dp_error_pa
    return suspect & is_off


def _far_off_power_law(flow: Floats, dp: Floats, among: Mask, rig: Rig) -> Mask:
    if among.sum() < _FEWEST:
        return np.zeros_like(among)
    _, resistances = _resistances(flow[among], dp[among])
    if resistances.size < _FEWEST:
        resistances = dp[among] / flow[among] ** _POWER
    expected = np.median(resistances) * np.abs(flow) ** _POWER
    miss, ratio = np.abs(dp - expected), dp / expected
    noise = max(rig.dp_error_pa, float(np.median(miss[among])))
    gross: Mask = among & (miss > 10 * noise) & ((ratio > _GROSS) | (ratio < 1 / _GROSS))
    # So many are no accident, but another specimen or another unit, which later checks name.
    return gross & bool(4 * gross.sum() <= among.sum())


def _warn_of_zero(name: str, flow: Floats, dp: Floats, screen: Screen, rig: Rig) -> None:
    at_rest = screen.kept & (np.abs(flow) <= 0.002 * flow[screen.kept].max())
    if at_rest.any() and abs(zero := float(np.median(dp[at_rest]))) > 2 * rig.dp_error_pa:
        warn(
            f"{screen.place(at_rest)}: {name} is {zero:.4g} Pa with no flow. If that is the "
            "sensors' zero or their difference in height, it biases ζ: subtract it in the file."
        )


def _warn_if_stuck(name: str, flow: Floats, dp: Floats, screen: Screen, among: Mask) -> None:
    if among.any():
        top = float(dp[among].max())
        stuck = among & (dp >= top - 0.001 * abs(top))
        if top > 0 and flow[stuck].max() > _OTHER_FLOW * flow[stuck].min():
            end = dp[stuck].min() / top * screen.table.as_written(name)[stuck].max()
            option = example("ranges", name, f"0:{end:.6g}{screen.table.units[name][0].symbol}")
            warn(
                f"{screen.place(stuck, name)}: the reading stays the same while the flow rises. "
                f"If the sensor's range ends there, leave these rows out with {option}."
            )
