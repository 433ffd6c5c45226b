"""Two specimens in one log, known by two values of ζ at the same flows."""

import math
from collections.abc import Sequence
from itertools import combinations
from statistics import median

import numpy as np

from beadloss.analysis.lab.points import FlowPoint, Readings, average_points, flow_groups
from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Mask
from beadloss.errors import named
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.tables.table_file import example

_MOST_SPECIMENS = 12
_DIFFERENT = 0.05
_SAME_RE = 1.03
_STRONG = 10


def blend_warning(every: Readings, used: Mask, screen: Screen, rig: Rig) -> str | None:
    """Warn of two specimens, split by a column of labels, by a break in the rows or by Δp23."""
    readings = every.take(np.flatnonzero(used))
    for title, members in screen.groupings(used):
        if len(members) <= _MOST_SPECIMENS:
            groups = {
                name: average_points(every.take(np.flatnonzero(group)), rig)
                for name, group in members.items()
            }
            for one, other in combinations(groups, 2):
                if zetas := _differing(groups[one], groups[other]):
                    return _message(
                        f"{zetas[0]:.3g} where {quoted(title)} is {quoted(one)}",
                        f"{zetas[1]:.3g} where it is {quoted(other)}",
                        example("where", title, one or other),
                    )
    if cut := _likeliest_break(readings, rig):
        parts = [readings.take(part) for part in np.split(np.arange(readings.rows.size), [cut])]
        if zetas := _differing(*(average_points(part, rig) for part in parts)):
            first, second = (f"{part.rows[0]}-{part.rows[-1]}" for part in parts)
            option = named("rows")
            return _message(
                f"{zetas[0]:.3g} in rows {first}",
                f"{zetas[1]:.3g} in rows {second}",
                f"{option} {first}" if option.startswith("--") else f"{option}={first!r}",
            )
    if _has_two_levels(readings, rig):
        return (
            "At most flows the readings of Δp23 fall into two groups, and the result blends them. "
            "If these are two specimens, label them in a column, and reduce each alone."
        )
    return None


def _message(first: str, second: str, option: str) -> str:
    return (
        f"At the same flows ζ is {first}, but {second}. The result blends them. "
        f"If these are two specimens, reduce each alone, as in {option}."
    )


def _likeliest_break(readings: Readings, rig: Rig) -> int | None:
    """Where the running sum of Δp23's deviations from one power of the flow turns."""
    strong = np.flatnonzero(np.abs(readings.dp23) > _STRONG * rig.dp_error_pa)
    flows, losses = np.log(readings.flow[strong]), np.log(np.abs(readings.dp23[strong]))
    if strong.size < 4 or np.ptp(flows) < 0.01:
        return None
    deviations = losses - np.polyval(np.polyfit(flows, losses, 1), flows)
    last = int(np.abs(np.cumsum(deviations))[:-1].argmax())
    # A new test starts at another flow, and its first readings may be too weak to count.
    between = np.log(readings.flow[strong[last] : strong[last + 1] + 1])
    return int(strong[last] + 1 + np.abs(np.diff(between)).argmax())


def _has_two_levels(readings: Readings, rig: Rig) -> bool:
    verdicts = []
    for group in flow_groups(readings.flow):
        flow = readings.flow[group]
        dp = np.sort(readings.dp23[group] * (flow.mean() / flow) ** 2)
        if dp.size >= 4 and (size := abs(dp.mean())) > _STRONG * rig.dp_error_pa:
            gap = np.diff(dp)[1:-1].max()
            verdicts.append(gap > max(_DIFFERENT * size, 3 * rig.dp_error_pa, 0.75 * np.ptp(dp)))
    return sum(verdicts) >= max(2, len(verdicts) / 2)


def _differing(one: Sequence[FlowPoint], other: Sequence[FlowPoint]) -> tuple[float, float] | None:
    """Both ζ, if most points at the flows that the two share differ in the same sense."""
    res = [point.re for point in one]
    pairs, signs = [], []
    for point in other:
        sensors = point.shared["sensors"]
        if res[0] / _SAME_RE < point.re < res[-1] * _SAME_RE and abs(point.zeta) > 5 * sensors:
            zeta = float(np.interp(point.re, res, [p.zeta for p in one]))
            scatter = math.hypot(point.scatter, np.interp(point.re, res, [p.scatter for p in one]))
            allowed = math.hypot(_DIFFERENT * zeta, 3 * scatter, sensors)
            pairs.append((zeta, point.zeta))
            signs.append(np.sign(point.zeta - zeta) * (abs(point.zeta - zeta) > allowed))
    if abs(sum(signs)) < max(2, len(signs) / 2):
        return None
    first, second = zip(*pairs, strict=True)
    return median(first), median(second)
