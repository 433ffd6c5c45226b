"""A line test's static head: as described, or as the readings show it, at standstill or running."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from beadloss.constants import GRAVITY
from beadloss.errors import named
from beadloss.hydraulics.line_tests.fit import LIMIT_TO_95, Excess, Value
from beadloss.hydraulics.line_tests.readings import LineReadings
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.logs.curve import flow_ratio, spans_flows
from beadloss.notes import assume, warn
from beadloss.output.numbers import figures
from beadloss.readers.unit_system import amount, message_units

# Three standard deviations, in half-widths of the 95 % interval.
_CONTRADICTION = 1.5
# The running readings show a curve only if this share of them lies at either end.
_AT_EACH_END = 0.05
# Below this ratio of flows their curve can contradict a static head, though only a gross error.
_LEAST_SPAN = 0.9
# ζ changes a little with the flow, and so does the static head that the running readings give.
_MISFIT_SHARE = 0.01


def _metres(pa: float, excess: Excess) -> float:
    return pa / (float(excess.response.density.mean()) * GRAVITY)


def _has_slope(readings: LineReadings) -> bool:
    return flow_ratio(readings.flows, _AT_EACH_END) < _LEAST_SPAN


def false_standstill(line: Line, readings: LineReadings, excess: Excess) -> str | None:
    """Say why the readings at standstill do not show the static head, if they do not."""
    moving = readings.moving
    if moving.all():
        return None
    running, idle = readings.take(moving), excess.pa[~moving]
    scatter = 2 * float(idle.std()) / math.sqrt(len(idle))
    for origin, expected, limit in _other_static_heads(line, running, excess.take(moving)):
        if abs(idle.mean() - expected) > _CONTRADICTION * math.hypot(limit, scatter):
            return (
                f"the gauges differ by {_head(line, idle.mean(), excess)}, but {origin} gives a "
                f"static head of {_head(line, expected, excess)}. An idle main may drain, and a "
                "gauge behind a shut check valve reads the sump"
            )
    if not (line.states_static_head or spans_flows(running.flows, _AT_EACH_END)):
        per_metre = 1 / _metres(float(excess.response.per_zeta[moving].mean()), excess)
        assume(
            "The static head is that read at standstill, and the running flows are too alike to "
            f"check it. If the idle main drains, each metre adds {figures(per_metre, 2)} to ζ: "
            f"run a lower flow too, or give {named('static_head_m')}."
        )
    return None


def _other_static_heads(
    line: Line, running: LineReadings, excess: Excess
) -> Iterator[tuple[str, float, float]]:
    """Yield each other source, what it adds to the described static head [Pa], and its 95 %."""
    is_wide = spans_flows(running.flows, _AT_EACH_END)
    if line.states_static_head and not is_wide:
        errors = excess.gauges_pa, excess.rounding_pa, excess.static_head_pa
        yield named("static_head_m"), 0.0, LIMIT_TO_95 * math.hypot(*errors)
    elif _has_slope(running):
        # The described static head's error is no part of this comparison.
        zeta, offset = replace(excess, static_head_pa=0).with_fitted_static_head()
        loss = float(np.max(excess.pa + excess.response.known)) - offset.value
        # A level that is not logged can move the flow along the pump's curve instead.
        if is_wide or zeta.value + zeta.uncertainty > 0:
            limit = offset.uncertainty + _MISFIT_SHARE * abs(loss)
            yield "the running readings' curve", offset.value, limit


def best_fit(line: Line, readings: LineReadings, excess: Excess) -> tuple[Value, float | None]:
    """Return ζ, and what the readings add to the static head [Pa] if that was fitted too."""
    described, is_wide = excess.with_described_static_head(), spans_flows(readings.flows)
    if not line.states_static_head:
        if is_wide or _has_slope(readings):
            fitted, offset = excess.with_fitted_static_head()
            if is_wide or _is_clear(offset):
                return fitted, offset.value
        warn(
            "The two gauges are taken to be level, since one flow cannot show otherwise. Any rise "
            f"between them reads as ζ: give {named('static_head_m')}, or add a reading at no flow."
        )
    if not is_wide:
        return described, None
    fitted, offset = excess.with_fitted_static_head()
    shown = f"The readings show a static head of {_head(line, offset.value, excess)}"
    is_held = not excess.static_head_pa
    way_out = "" if is_held else f" To use yours, give {named('static_head_error_m')} 0."
    # A loss that rises less than friction alone would also rules out the described static head.
    if _is_clear(offset) or (fitted.value < 0 and _is_clear(fitted)):
        warn(
            f"{shown}, not {amount(line.static_head_m, 'm')}, and "
            f"{'yours' if is_held else 'theirs'} was used. Check the gauges' heights and "
            f"zeros.{way_out}"
        )
    elif is_held or fitted.uncertainty >= described.uncertainty:
        return described, None
    else:
        assume(f"{shown}. It agrees with yours, and was used as the more precise.{way_out}")
    return (described, None) if is_held else (fitted, offset.value)


def _is_clear(found: Value) -> bool:
    return abs(found.value) > _CONTRADICTION * found.uncertainty


def _head(line: Line, offset_pa: float, excess: Excess) -> str:
    return message_units().text(line.static_head_m + _metres(offset_pa, excess), "m")
