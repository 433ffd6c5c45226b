"""The turbulence model's error on beads below the measured ones, as it ships.

SST's wake saves too much wall friction, and the lower the bead, the more of ζ that saving is.
`literature/turbulence.py` derives the figures.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from beadloss.analysis.results.file_names import TURBULENCE_NAME
from beadloss.analysis.results.stored import SHIPPED, read_stored


@dataclass(frozen=True)
class TurbulenceError:
    """The mean and the variance of ln(true ζ / calibrated CFD), per unit of distance in ln h/d."""

    d0_ratio: float
    """The d0/d of the lowest measured bead, where the distance starts."""
    shift: float
    rate_below: float
    rate_above: float
    """The variance's rate above the highest measured bead, where ζ is not moved."""


@cache
def turbulence_error() -> TurbulenceError:
    path = SHIPPED / "drift" / TURBULENCE_NAME
    return read_stored(path, lambda stored: TurbulenceError(**stored["error"]))


def wake_factor(d0_ratio: Any, model: str) -> Any:
    """Return what a calibrated ζ is multiplied by. It is 1 from the measured heights upwards."""
    error = turbulence_error()
    lower_by = np.maximum((1 - error.d0_ratio) / (1 - d0_ratio), 1)
    return lower_by ** (error.shift if model == "sst" else 0)
