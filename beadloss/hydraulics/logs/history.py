"""A log against time, with what became of each reading. It is what the log's picture shows."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.readers.logs.series import Log
from beadloss.readers.logs.totaliser import FLOW_CHANGES

DEAD = "stuck at one value, as if the sensor is dead or at the end of its range"
RAMP = "the flow is changing, as on a pump's ramp"
SURGE = "far from the other readings, as in a surge or behind a closed valve"
IDLE = "at standstill"
USED, OTHER = "Used", "Left out otherwise"
_KINDS = {
    (RAMP, FLOW_CHANGES): "Ramp",
    (SURGE,): "Surge or spike",
    (DEAD,): "Dead channel",
    (IDLE,): "Standstill, off the curve",
}
FATES = (USED, *_KINDS.values(), OTHER)


@dataclass(frozen=True)
class History:
    """Every chosen entry of a log, in m³/s and Pa."""

    seconds: Floats | None
    """Since `start`, the first time stamp. None if the log has no clock."""
    start: str
    rows: Floats
    flow: Floats
    differences: Mapping[str, Floats]
    fates: Mapping[str, Mask]
    """The entries that were used, and those left out for each kind of cause."""


def history(log: Log, flow: Floats, differences: Mapping[str, Floats], used: Mask) -> History:
    fates = {USED: used, OTHER: log.screen.kept & ~used}
    for cause, which in log.screen.left_out.items():
        kind = next((kind for start, kind in _KINDS.items() if cause.startswith(start)), OTHER)
        fates[kind] = fates.get(kind, False) | which
    seconds = None if log.seconds is None else log.seconds - np.nanmin(log.seconds)
    shown = {kind: which for kind, which in fates.items() if which.any()}
    return History(seconds, log.start, log.screen.rows.astype(float), flow, differences, shown)
