"""The flow that a meter's running total gives."""

import math
from dataclasses import replace

import numpy as np

from beadloss.arrays import Floats
from beadloss.errors import InputError
from beadloss.notes import assume
from beadloss.readers.logs.clock import how_to_give_time
from beadloss.readers.logs.series import Log
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.units import unit_named

FLOW_CHANGES = "the totaliser shows another flow before than after"

# The span is widened until one count of the meter is this share of it.
_COUNT_SHARE = 0.01
_SAME_FLOW = 0.05


def flow_from_total(log: Log) -> None:
    """Replace a `flow` that was read as a volume by its rate of change."""
    screen, table, entries = log.screen, log.screen.table, log.kept
    place = f"{table.header.sheet.place}, column {quoted(table.header.headings['flow'].title)}"
    total = table.numbers["flow"][entries]
    if log.seconds is None or len(entries) < 3 or np.mean(np.diff(total) < 0) > 0.1:
        cause = "it is no running total, so it gives no flow. Check the unit."
        if log.seconds is None:
            cause = f"the table has no time, so it gives no flow. {how_to_give_time()}"
        raise InputError(f"{place}: its unit is that of a volume, but {cause}")
    rates = np.full(len(table.rows), np.nan)
    rates[entries] = central_rates(total, log.seconds[entries])
    assume(f"{place} is a totaliser. The flow is its rise around each reading's time.")
    unit = unit_named("m3/s")[1]
    screen.table = replace(
        table, numbers={**table.numbers, "flow": rates}, units={**table.units, "flow": (unit, unit)}
    )
    screen.leave_out(np.isnan(rates), "flow", FLOW_CHANGES)


def central_rates(total: Floats, seconds: Floats) -> Floats:
    """Return the rate at each reading, or NaN where it is not the same before and after.

    A pressure is read at one moment, and a total gives only the means on either side of it.
    """
    rises, at = np.diff(total), np.arange(len(total))
    # A coarse meter's rises differ by whole counts. Other differences come from the flow.
    changes = np.abs(np.diff(rises))
    usual = rises[rises > 0].mean() if (rises > 0).any() else 1.0
    changes = changes[changes > 1e-6 * usual]
    count = changes.min() if len(changes) > 0.1 * (rises > 0).sum() + 4 else 0.0
    reach = min(math.ceil(count / (2 * _COUNT_SHARE * usual)), len(total) // 20) or 1
    before, after = np.maximum(at - reach, 0), np.minimum(at + reach, at[-1])

    def rate(start: np.ndarray, stop: np.ndarray) -> Floats:
        span = seconds[stop] - seconds[start]
        return (total[stop] - total[start]) / np.where(span > 0, span, np.nan)

    central = rate(before, after)
    spread = np.abs(rate(before, at) - rate(at, after))
    counting = 4 * count / np.maximum(seconds[after] - seconds[before], 1e-9)
    return np.where((spread > _SAME_FLOW * central + counting) | (central < 0), np.nan, central)
