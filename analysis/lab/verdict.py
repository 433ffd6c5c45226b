"""A measured ζ against the predicted one."""

import math
from dataclasses import dataclass
from typing import Literal

from beadloss.analysis.uncertainty.estimate import Estimate
from beadloss.constants import NORMAL_90, NORMAL_95

_FROM_95_TO_90_PERCENT = NORMAL_90 / NORMAL_95
_TOO_UNCERTAIN = 0.5


@dataclass(frozen=True)
class Comparison:
    predicted: float
    low: float
    high: float
    """`low` to `high` is the prediction's own 90 % interval."""
    difference: float
    """predicted / measured − 1."""
    combined_factor: float
    """Both uncertainties together (90 %): the two may differ by this factor."""
    typical_error: float
    within_typical_error: bool
    verdict: Literal["agrees", "disagrees", "inconclusive"]
    extrapolated: bool


def compare(zeta: float, uncertainty: float, estimate: Estimate[float, bool]) -> Comparison:
    """Compare on a log scale, with the side of the prediction's interval that faces ζ (> 0)."""
    ratio = float(estimate.zeta) / zeta
    combined = math.hypot(
        math.log((estimate.low if ratio > 1 else estimate.high) / estimate.zeta),
        math.log1p(_FROM_95_TO_90_PERCENT * uncertainty / zeta),
    )
    verdict: Literal["agrees", "disagrees", "inconclusive"] = "agrees"
    if uncertainty > _TOO_UNCERTAIN * zeta:
        verdict = "inconclusive"
    elif abs(math.log(ratio)) > combined:
        verdict = "disagrees"
    return Comparison(
        predicted=float(estimate.zeta),
        low=float(estimate.low),
        high=float(estimate.high),
        difference=ratio - 1,
        combined_factor=math.exp(combined),
        typical_error=float(estimate.typical_error),
        within_typical_error=bool(abs(ratio - 1) <= estimate.typical_error),
        verdict=verdict,
        extrapolated=bool(estimate.extrapolated),
    )
