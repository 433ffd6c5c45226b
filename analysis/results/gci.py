"""The grid convergence index, after Celik et al. (2008), doi:10.1115/1.2960953."""

import math
from dataclasses import dataclass
from typing import Literal

SAFETY_FACTOR = 1.25
ORDERS = (0.5, 2.0)
"""The observed order is held within these. The schemes are of second order at best."""
NOISE = 1e-3
"""Levels closer than this share of the value differ by no more than the stopping rule allows."""


@dataclass(frozen=True)
class GridConvergence:
    kind: Literal["monotonic", "oscillating", "diverging", "flat"]
    order: float | None
    extrapolated: float
    gci: float
    """The relative uncertainty of the fine value."""
    gci_medium: float
    gci_coarse: float
    """The coarse value's distance to the limit sets this, as the order may not hold that far."""

    def gci_at(self, level: str) -> float:
        return {"fine": self.gci, "medium": self.gci_medium, "coarse": self.gci_coarse}[level]


def grid_convergence(
    fine: float, medium: float, coarse: float, r21: float = 2.0, r32: float = 2.0
) -> GridConvergence:
    """Extrapolate three levels to zero cell size, and estimate each level's uncertainty.

    `r21` is the medium cell size over the fine, and `r32` the coarse over the medium. Differences
    that grow with refinement show no order, and get the lowest. Three values that differ only by
    noise are not extrapolated, and get three times their range.

    >>> study = grid_convergence(6.063, 5.972, 5.863, r21=1.5, r32=4 / 3)
    >>> round(study.order, 2), round(study.extrapolated, 4), round(100 * study.gci, 1)
    (1.53, 6.1685, 2.2)
    """
    e21, e32 = medium - fine, coarse - medium
    size = abs(fine) or max(abs(medium), abs(coarse)) or 1.0
    spread = (max(fine, medium, coarse) - min(fine, medium, coarse)) / size
    if spread <= NOISE:
        return GridConvergence("flat", None, fine, 3 * spread, 3 * spread, 3 * spread)
    diverging = abs(e21) / math.log(r21) >= abs(e32) / math.log(r32)
    order = ORDERS[0] if diverging else _order(e21, e32, r21, r32)
    gain = r21**order
    # A chance meeting of the two finer levels is no proof of accuracy.
    gci = max(SAFETY_FACTOR * abs(e21) / size / (gain - 1), NOISE)
    limit = fine - e21 / (gain - 1)
    return GridConvergence(
        "diverging" if diverging else "oscillating" if e21 * e32 < 0 else "monotonic",
        order,
        limit,
        gci,
        gain * gci,
        max(SAFETY_FACTOR * abs(coarse - limit) / (abs(limit) or size), gain * gci),
    )


def _order(e21: float, e32: float, r21: float, r32: float) -> float:
    if e21 == 0:
        return ORDERS[1]
    sign, order = math.copysign(1, e32 / e21), 1.0
    for _ in range(200):
        shift = math.log((r21**order - sign) / (r32**order - sign))
        order = min(max((math.log(abs(e32 / e21)) + shift) / math.log(r21), ORDERS[0]), ORDERS[1])
    return order
