"""The one step that finds a log's steady readings, for a rig and for a line."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats
from beadloss.hydraulics.logs.curve import STANDSTILL, LossCurve, off_curve
from beadloss.hydraulics.logs.dead import dead_runs
from beadloss.hydraulics.logs.flow import clock_lag, on_ramp, same_flow, usual_hold
from beadloss.hydraulics.logs.history import DEAD, RAMP, SURGE
from beadloss.hydraulics.logs.noise import averages_out_rounding, resolution
from beadloss.output.numbers import figures
from beadloss.readers.logs.series import Log

# A smaller lag touches so few readings that they are left out as a surge.
_LAG_SHARE, _LAG_S = 0.2, 300


@dataclass(frozen=True)
class Signals:
    """What a log's entries read, in m³/s and Pa."""

    flow: Floats
    differences: Mapping[str, Floats]
    """Each pressure difference that should rise with the flow."""
    gauges: Mapping[str, Floats]
    """Each column of the table that holds a pressure."""
    sources: Mapping[str, Sequence[str]]
    """The gauges that each difference comes from."""


@dataclass(frozen=True)
class Steadiness:
    rounding_pa: float
    """The limit of the error that the gauges' last digits leave in a mean, all together."""
    misfit: str
    """Why the flow and the pressures do not belong together, or ""."""


def leave_out_unsteady(log: Log, signals: Signals, curve: LossCurve) -> Steadiness:
    """Leave out a dead channel's readings, ramps, and surges, unless the user keeps all."""
    table, entries = log.screen.table, log.kept
    flow = signals.flow[entries]
    seconds = None if log.seconds is None else log.seconds[entries]
    channels = {"flow": signals.flow} if "flow" in table.numbers else {}
    written = {name: table.as_written(name)[entries] for name in (*channels, *signals.gauges)}
    same = same_flow(flow)
    steps = {
        name: resolution(written[name], same)
        * float(np.ptp(values[entries]) / (np.ptp(written[name]) or 1))
        for name, values in (channels | dict(signals.gauges)).items()
    }
    # A gauge that never moves does not show its resolution. It is taken to be like the others.
    coarsest = max(steps[name] for name in signals.gauges)
    rounded = [name for name in signals.gauges if not averages_out_rounding(written[name], same)]
    rounding_pa = math.hypot(*(steps[name] or coarsest for name in rounded)) / 2
    differences = [
        (dp[entries], coarsest * len(signals.sources[key]))
        for key, dp in signals.differences.items()
    ]
    moving, live = flow > STANDSTILL * flow.max(), np.ones(len(flow), bool)
    for name, values in written.items():
        dead = dead_runs(values, flow, moving & live, differences, curve)
        log.leave_out_suspect(entries, dead, DEAD, name)
        live &= ~dead
    hold = usual_hold(flow, moving)
    ramp = on_ramp(flow, moving, steps.get("flow", 0.0), hold, seconds)
    log.leave_out_suspect(entries, ramp, RAMP)
    held = live & ~ramp
    if misfit := _clocks_differ(clock_lag(flow, differences[-1][0], held, moving), hold, seconds):
        return Steadiness(rounding_pa, misfit)
    surge = np.zeros_like(held)
    for dp, step in differences:
        surge[held] |= off_curve(flow[held], dp[held], step, curve)
    if surge.sum() <= curve.most_off * held.sum():
        log.leave_out_suspect(entries, surge, SURGE)
    return Steadiness(rounding_pa, "")


def _clocks_differ(lag: int, hold: float, seconds: Floats | None) -> str:
    lag_s = 0.0 if seconds is None or not lag else abs(lag) * float(np.median(np.diff(seconds)))
    if not lag or (abs(lag) < _LAG_SHARE * hold and lag_s < _LAG_S):
        return ""
    amount = f"{figures(lag_s / 60, 2)} min" if lag_s else f"{abs(lag)} rows"
    return (
        f"the loss does not follow the flow, but does if the pressures are read {amount} "
        f"{'later' if lag > 0 else 'earlier'}. Two clocks probably differ: correct the time of one "
        "series, or export both in UTC"
    )
