"""Each measured joint against the CFD, and the prediction against its rivals."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from beadloss.analysis.correlation.calibration import leave_one_out
from beadloss.analysis.correlation.fitted import Correlation
from beadloss.analysis.results.study_results import Results
from beadloss.analysis.validation.misses import MatchingD0, OtherClosure, matching_d0
from beadloss.readers.measured_joint import Joint

CLOSE_ERROR = 0.20
PREDICTORS = {
    "beadloss": "this CFD, with one fitted rounding",
    "scaled_orifice": "a thin sharp orifice of the same d0/d, with one fitted scale",
    "median_of_others": "the median ζ of the other joints",
    "orifice_analogy": "that orifice, with nothing fitted",
}


@dataclass(frozen=True)
class JointVerdict:
    """A measured joint beside its CFD range and its leave-one-out predictions."""

    joint: str
    d0_ratio: float
    b_ratio: float
    re: float
    measured: float
    uncertainty: float
    cfd_low: float | None
    """The lowest CFD ζ over rounding 0 to 1, before the numerical uncertainty widens the range."""
    cfd_high: float | None
    in_band: bool
    predicted: float | None = None
    """The leave-one-out prediction. `low` and `high` are fitted without this joint too."""
    error: float | None = None
    low: float | None = None
    high: float | None = None
    orifice_analogy: float | None = None
    median_of_others: float | None = None
    scaled_orifice: float | None = None
    matching_d0: MatchingD0 | None = None
    other_closure: OtherClosure | None = None

    @property
    def misses(self) -> bool:
        return not self.in_band or abs(self.error or 0) > CLOSE_ERROR

    @property
    def error_digits(self) -> int:
        """The decimals of the error in per cent: one if it is needed to tell a miss from a hit."""
        return int(abs(abs(self.error or 0) - CLOSE_ERROR) < 0.01)


def overlaps_band(
    zeta: float, uncertainty: float, low: float, high: float, widening: float
) -> bool:
    """Tell whether a measured ζ overlaps the CFD's range. Both margins are relative."""
    lowest, highest = zeta * (1 - uncertainty), zeta * (1 + uncertainty)
    return lowest <= high * (1 + widening) and highest >= low * (1 - widening)


def against_band(results: Results, joint: Joint, ids: list[str], widening: float) -> JointVerdict:
    values = [zeta for i in ids if (zeta := results.converged_zeta(i)) is not None]
    low, high = min(values, default=None), max(values, default=None)
    overlaps = (
        low is not None
        and high is not None
        and overlaps_band(joint.zeta, joint.uncertainty, low, high, widening)
    )
    sizes = (joint.d0_ratio, joint.b_ratio, joint.re)
    return JointVerdict(joint.name, *sizes, joint.zeta, joint.uncertainty, low, high, overlaps)


def with_predictions(
    verdicts: list[JointVerdict], joints: list[Joint], curves: Any, correlation: Correlation | None
) -> list[JointVerdict]:
    left_out = leave_one_out(joints, curves)
    surface = correlation.surface if correlation else None
    completed = []
    for i, verdict in enumerate(verdicts):
        predicted, spread = float(left_out.predicted[i]), float(left_out.spread[i])
        rounding = float(left_out.rounding[i])
        known = not math.isnan(spread)
        factor = math.exp(correlation.half_width(spread) if correlation and known else spread)
        completed.append(
            replace(
                verdict,
                predicted=predicted,
                error=predicted / verdict.measured - 1,
                low=predicted / factor if known else None,
                high=predicted * factor if known else None,
                orifice_analogy=float(left_out.orifice_analogy[i]),
                median_of_others=float(left_out.median_of_others[i]),
                scaled_orifice=float(left_out.scaled_orifice[i]),
                matching_d0=matching_d0(joints[i], surface, rounding) if surface else None,
            )
        )
    return completed


def predictor_errors(verdicts: list[JointVerdict]) -> tuple[dict[str, float], dict[str, float]]:
    """Return each predictor's median |predicted / measured − 1|, and its RMS log error."""
    if not verdicts or verdicts[0].predicted is None:
        return {}, {}
    rivals = ("orifice_analogy", "median_of_others", "scaled_orifice")
    ratios = {
        name: np.array([getattr(each, column) / each.measured for each in verdicts])
        for name, column in ({"beadloss": "predicted"} | {n: n for n in rivals}).items()
    }
    return (
        {name: float(np.median(np.abs(each - 1))) for name, each in ratios.items()},
        {name: float(np.sqrt(np.mean(np.log(each) ** 2))) for name, each in ratios.items()},
    )
