"""How ζ and the residuals went in each run of a case, in few enough numbers to keep."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from beadloss.cases.settling import Checkpoint, Ending

# For all of a case's runs together. It keeps the stored history under 20 kB.
_MOST_CHECKPOINTS = 270
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class RunHistory:
    """The checkpoints of one run of the solver, on one mesh level."""

    numerics: str
    level: str
    ending: Ending
    iterations: list[int]
    zeta: list[float]
    residuals: dict[str, list[float]]
    """The initial residuals of the fields that the stopping rule watches."""


def thinned(items: Sequence[_Item], most: int) -> list[_Item]:
    """Keep evenly spaced items, and always the last.

    >>> thinned(range(10), 4)
    [0, 3, 6, 9]
    """
    step = max(1, math.ceil(len(items) / most))
    return list(items[(len(items) - 1) % step :: step])


def run_history(
    numerics: str, level: str, ending: Ending, checkpoints: Sequence[Checkpoint], runs: int = 1
) -> RunHistory:
    """Round a run's checkpoints, and thin them evenly to their share among a case's `runs`."""
    kept = thinned(checkpoints, _MOST_CHECKPOINTS // runs)
    # A run by hand may have changed its fields on the way, or logged only some iterations.
    names = dict.fromkeys(name for each in kept for name in each.by_field)
    return RunHistory(
        numerics,
        level,
        ending,
        [each.iteration for each in kept],
        [float(f"{each.value:.6g}") for each in kept],
        {
            name: [float(f"{each.by_field.get(name, math.nan):.2g}") for each in kept]
            for name in names
        },
    )
