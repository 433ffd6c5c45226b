"""The stopping rule. It looks only at the watched value, ζ or λ, and at the residuals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from beadloss.cases.numerics import Numerics

# The window grows with the run, so that a slow run is not taken for a settled one.
_WINDOW_SHARE = 1 / 3
# After this many windows, a run whose residuals have stopped falling is given up.
_WINDOWS_BEFORE_GIVING_UP = 5
CREEP_ALLOWANCE = 5
"""A run whose value drifts slowly may take this many times its `max_iterations`."""

Ending = Literal["settled", "diverged", "unsettled"]


@dataclass(frozen=True)
class Checkpoint:
    iteration: int
    value: float
    residual: float
    """The largest initial residual of the watched fields in that iteration."""
    by_field: dict[str, float] = field(default_factory=dict)


def swing_floor(*, has_bead: bool) -> float:
    """Return the least ζ that a swing is measured against. With no bead ζ is 0."""
    return 1e-3 if has_bead else 0.1


def window_start(end: int, numerics: Numerics, part: float = 1.0) -> float:
    """Return the iteration at which the last `part` of the window begins."""
    return end - part * max(numerics.window, _WINDOW_SHARE * end)


def swing(
    history: Sequence[Checkpoint], numerics: Numerics, floor: float, part: float = 1.0
) -> float:
    """Return the value's range over the last `part` of the window, relative to it or to `floor`."""
    if not history or (end := history[-1].iteration) <= numerics.window:
        return math.inf
    start = window_start(end, numerics, part)
    values = [each.value for each in history if each.iteration >= start]
    return (max(values) - min(values)) / max(abs(values[-1]), floor)


def _is_creeping(history: Sequence[Checkpoint]) -> bool:
    """Tell whether the value drifts without oscillating, as when a separation point moves slowly.

    Gentler settings would only slow such a run down, so it gets more iterations instead.
    """
    start = (1 - _WINDOW_SHARE) * history[-1].iteration
    values = [each.value for each in history if each.iteration >= start]
    path = sum(abs(after - before) for before, after in pairwise(values))
    return path <= 2.5 * (max(values) - min(values))


def run_ending(history: Sequence[Checkpoint], numerics: Numerics, floor: float) -> Ending | None:
    """Decide how the run ends at its latest checkpoint. None means that it goes on."""
    latest = history[-1]
    if latest.residual <= numerics.residual_limit:
        whole, late = swing(history, numerics, floor), swing(history, numerics, floor, part=0.5)
        still = whole <= numerics.tolerance and late <= numerics.late_tolerance
        if still:
            return "settled"
        if _is_creeping(history):
            return None
    elif latest.iteration >= _WINDOWS_BEFORE_GIVING_UP * numerics.window:
        half = len(history) // 2
        early, late = (min(c.residual for c in part) for part in (history[:half], history[half:]))
        if late > early / 2:
            return "unsettled"
    return "unsettled" if latest.iteration >= numerics.max_iterations else None
