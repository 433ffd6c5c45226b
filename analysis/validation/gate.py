"""The validation gate: the CFD and the fit held against measured joints and known answers."""

import math
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.analysis.correlation.calibration import FEWEST_TO_LEAVE_OUT, calibrate, leave_one_out
from beadloss.analysis.correlation.fitted import Correlation
from beadloss.analysis.correlation.study_fit import numerical_error, own_curves, surface_curves
from beadloss.analysis.results.folder import Results
from beadloss.analysis.results.stored import read_stored
from beadloss.analysis.validation.verification import Check, verification_checks
from beadloss.output.numbers import percent
from beadloss.readers.formats.joints import Joint

VALIDATION_NAME = "validation.json"

BAND_SHARE = 0.75
PREDICTION_LIMIT = 0.30
CLOSE = 0.20


@dataclass(frozen=True)
class JointVerdict:
    joint: str
    d0_ratio: float
    b_ratio: float
    re: float
    measured: float
    uncertainty: float
    cfd_low: float | None
    """The CFD range over rounding 0 to 1, before it is widened."""
    cfd_high: float | None
    in_band: bool
    predicted: float | None = None
    """With this joint left out of everything that is fitted, as are `low` and `high`."""
    error: float | None = None
    low: float | None = None
    high: float | None = None
    orifice_analogy: float | None = None
    median_of_others: float | None = None


@dataclass(frozen=True)
class Validation:
    passed: bool
    checks: list[Check]
    joints: list[JointVerdict]
    outside_band: list[str]
    outside_20_percent: list[str]
    median_errors: dict[str, float]
    """Of `beadloss`, the `orifice_analogy` and the `median_of_others`, given enough joints."""
    effective_rounding: float | None
    numerical_error: float | None
    provenance: dict[str, Any]

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Validation":
        values = {key: value for key, value in stored.items() if key != "format"}
        values["checks"] = [Check(**check) for check in stored["checks"]]
        values["joints"] = [JointVerdict(**joint) for joint in stored["joints"]]
        return cls(**values)


def read_validation(folder: Path) -> Validation | None:
    path = folder / VALIDATION_NAME
    return Validation.from_stored(read_stored(path)) if path.is_file() else None


def validate_study(results: Results, correlation: Correlation | None) -> Validation:
    widening = numerical_error(results)
    joints = [joint for joint, _ in results.design.joints]
    verdicts = [_band(results, joint, ids, widening or 0) for joint, ids in results.design.joints]
    curves = surface_curves(correlation.surface, joints) if correlation else own_curves(results)
    rounding = calibrate(joints, curves).rounding if joints and curves is not None else None
    if curves is not None and len(joints) >= FEWEST_TO_LEAVE_OUT:
        verdicts = _with_predictions(verdicts, joints, curves, correlation)
    medians = _median_errors(verdicts)
    checks = [
        _convergence_check(results),
        _band_check(verdicts),
        _prediction_check(medians, len(joints)),
        *verification_checks(results),
    ]
    return Validation(
        passed=all(check.passed is not False for check in checks),
        checks=checks,
        joints=verdicts,
        outside_band=[each.joint for each in verdicts if not each.in_band],
        outside_20_percent=[each.joint for each in verdicts if abs(each.error or 0) > CLOSE],
        median_errors=medians,
        effective_rounding=rounding,
        numerical_error=widening,
        provenance=results.provenance,
    )


def _band(results: Results, joint: Joint, ids: list[str], widening: float) -> JointVerdict:
    values = [zeta for i in ids if (zeta := results.converged_zeta(i)) is not None]
    low, high = min(values, default=None), max(values, default=None)
    overlaps = (
        low is not None
        and high is not None
        and joint.zeta * (1 - joint.uncertainty) <= high * (1 + widening)
        and joint.zeta * (1 + joint.uncertainty) >= low * (1 - widening)
    )
    sizes = (joint.d0_ratio, joint.b_ratio, joint.re)
    return JointVerdict(joint.name, *sizes, joint.zeta, joint.uncertainty, low, high, overlaps)


def _with_predictions(
    verdicts: list[JointVerdict], joints: list[Joint], curves: Any, correlation: Correlation | None
) -> list[JointVerdict]:
    left_out = leave_one_out(joints, curves)
    completed = []
    for i, verdict in enumerate(verdicts):
        predicted, spread = float(left_out.predicted[i]), float(left_out.spread[i])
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
            )
        )
    return completed


def _median_errors(verdicts: list[JointVerdict]) -> dict[str, float]:
    if not verdicts or verdicts[0].predicted is None:
        return {}
    columns = {"beadloss": "predicted"} | {n: n for n in ("orifice_analogy", "median_of_others")}
    return {
        name: float(np.median([abs(getattr(v, column) / v.measured - 1) for v in verdicts]))
        for name, column in columns.items()
    }


def _convergence_check(results: Results) -> Check:
    count, total = sum(case.converged for case in results.cases.values()), len(results.cases)
    return Check("Convergence", count == total, f"{count} of {total} cases", "every case")


def _band_check(verdicts: list[JointVerdict]) -> Check:
    limit = "at least 3/4 of the joints"
    if not verdicts:
        return Check("Band", None, "no measured joints", limit)
    count = sum(verdict.in_band for verdict in verdicts)
    value = f"{count} of {len(verdicts)} joints"
    return Check("Band", count >= BAND_SHARE * len(verdicts), value, limit)


def _prediction_check(medians: dict[str, float], joints: int) -> Check:
    limit = "at most 30 %, and below both alternatives"
    if joints < FEWEST_TO_LEAVE_OUT:
        reason = f"too few joints to leave one out ({joints}; it takes {FEWEST_TO_LEAVE_OUT})"
        return Check("Prediction", None, reason, limit)
    if not medians:
        return Check("Prediction", False, "too few converged cases to predict from", limit)
    own, orifice, others = medians.values()
    value = (
        f"median error {percent(own, 0)} "
        f"(orifice analogy {percent(orifice, 0)}, median of the others {percent(others, 0)})"
    )
    return Check("Prediction", own <= PREDICTION_LIMIT and own < min(orifice, others), value, limit)
