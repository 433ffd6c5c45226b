"""Readings that no flow through the rig can give: error codes, and unsteady ones."""

from collections.abc import Iterator

import numpy as np

from beadloss.analysis.lab.points import Readings, is_turbulent
from beadloss.analysis.lab.readings.sensors import Channel
from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Floats, Mask
from beadloss.constants import WATER_COLUMN
from beadloss.hydraulics.logs.curve import POWER, LossCurve
from beadloss.hydraulics.logs.steady import Signals, leave_out_unsteady
from beadloss.notes import warn
from beadloss.readers.formats.readings import CHANNELS
from beadloss.readers.logs.series import Log
from beadloss.readers.tables.screening import ERROR_CODE, Screen

_BIN = 0.08
_OFF_FOR_A_CODE = 0.15
_OFF_FOR_A_CODE_K = 5.0
# Cavitation or a low Re moves ζ by less than this, and the plateau's own checks name them.
_MOST_CHANGE_OF_ZETA = 0.75
# More readings off the curve are another specimen or another unit, which later checks name.
_MOST_OFF = 0.25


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
        _warn_of_zero(name, readings.flow, dp, screen, rig)


def leave_out_unsteady_readings(
    log: Log, readings: Readings, channels: dict[str, Channel], rig: Rig
) -> str:
    """Apply the steady step to a rig. Return why flow and Δp do not belong together, or ""."""
    differences = dict(_differences(readings))
    sources = {name: _sources(name, channels) for name in differences}
    gauges = {
        source: channels[source].values * (WATER_COLUMN if channels[source].unit == "m" else 1)
        for names in sources.values()
        for source in names
    }
    curve = LossCurve(
        has_static_head=False,
        own_share=_MOST_CHANGE_OF_ZETA,
        most_off=_MOST_OFF,
        sensor_error_pa=rig.dp_error_pa,
    )
    signals = Signals(np.maximum(readings.flow, 0), differences, gauges, sources)
    return leave_out_unsteady(log, signals, curve).misfit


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
    """The median flow and Δp / Q^1.85 in each step of flow, so that a long dwell counts once."""
    order = np.argsort(flow)
    steps = np.split(order, np.flatnonzero(np.diff(np.log(flow[order]) // _BIN)) + 1)
    medians = [(np.median(flow[s]), np.median(dp[s] / flow[s] ** POWER)) for s in steps]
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
    expected = np.interp(flow, *_resistances(flow[sound], dp[sound])) * np.abs(flow) ** POWER
    is_off = np.abs(dp - expected) > _OFF_FOR_A_CODE * np.abs(expected) + 3 * rig.dp_error_pa
    return suspect & is_off


def _warn_of_zero(name: str, flow: Floats, dp: Floats, screen: Screen, rig: Rig) -> None:
    at_rest = screen.kept & (np.abs(flow) <= 0.002 * flow[screen.kept].max())
    if at_rest.any() and abs(zero := float(np.median(dp[at_rest]))) > 2 * rig.dp_error_pa:
        warn(
            f"{screen.place(at_rest)}: {name} is {zero:.4g} Pa with no flow. If that is the "
            "sensors' zero or their difference in height, it biases ζ: subtract it in the file."
        )
