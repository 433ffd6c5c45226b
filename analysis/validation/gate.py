"""The validation gate: the CFD and the fit held against measured joints and known answers."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from beadloss.analysis.correlation.calibration import FEWEST_TO_LEAVE_OUT, calibrate, surface_curves
from beadloss.analysis.correlation.fitted import Correlation
from beadloss.analysis.correlation.study_fit import curves_from_own_cases, numerical_error
from beadloss.analysis.results.file_names import VALIDATION_NAME
from beadloss.analysis.results.stored import read_stored, typed
from beadloss.analysis.results.study_results import Results
from beadloss.analysis.validation.joints import (
    CLOSE_ERROR,
    JointVerdict,
    against_band,
    predictor_errors,
    with_predictions,
)
from beadloss.analysis.validation.misses import other_closure
from beadloss.analysis.validation.verification import Check, verification_checks
from beadloss.output.numbers import percent

BAND_SHARE = 0.75
PREDICTION_LIMIT = 0.30


@dataclass(frozen=True)
class Validation:
    passed: bool
    checks: list[Check]
    joints: list[JointVerdict]
    outside_band: list[str]
    outside_20_percent: list[str]
    median_errors: dict[str, float]
    """The median error of each of `PREDICTORS`. Empty if there are too few joints."""
    effective_rounding: float | None
    numerical_error: float | None
    provenance: dict[str, Any]
    rms_log_errors: dict[str, float] = field(default_factory=dict)

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Validation":
        return typed(cls, stored)


def read_validation(folder: Path) -> Validation | None:
    path = folder / VALIDATION_NAME
    return read_stored(path, Validation.from_stored) if path.is_file() else None


def validate_study(results: Results, correlation: Correlation | None) -> Validation:
    widening = numerical_error(results)
    joints = [joint for joint, _ in results.design.joints]
    verdicts = [
        against_band(results, joint, ids, widening or 0) for joint, ids in results.design.joints
    ]
    curves = (
        surface_curves(correlation.surface, joints)
        if correlation
        else curves_from_own_cases(results)
    )
    rounding = calibrate(joints, curves).rounding if joints and curves is not None else None
    if curves is not None and len(joints) >= FEWEST_TO_LEAVE_OUT:
        verdicts = with_predictions(verdicts, joints, curves, correlation)
    verdicts = [
        replace(verdict, other_closure=other_closure(results, ids, rounding or 0))
        for verdict, (_, ids) in zip(verdicts, results.design.joints, strict=True)
    ]
    medians, rms = predictor_errors(verdicts)
    checks = [
        _convergence_check(results),
        _band_check(verdicts),
        _prediction_check(medians, rms, len(joints)),
        *verification_checks(results),
    ]
    return Validation(
        passed=all(check.passed is not False for check in checks),
        checks=checks,
        joints=verdicts,
        outside_band=[each.joint for each in verdicts if not each.in_band],
        outside_20_percent=[each.joint for each in verdicts if abs(each.error or 0) > CLOSE_ERROR],
        median_errors=medians,
        effective_rounding=rounding,
        numerical_error=widening,
        provenance=results.provenance,
        rms_log_errors=rms,
    )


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


def _prediction_check(medians: dict[str, float], rms: dict[str, float], joints: int) -> Check:
    limit = "at most 30 %, and below the unscaled analogy and the median of the others"
    if joints < FEWEST_TO_LEAVE_OUT:
        reason = f"too few joints to cross-validate ({joints}; it takes {FEWEST_TO_LEAVE_OUT})"
        return Check("Prediction", None, reason, limit)
    if not medians:
        return Check("Prediction", False, "too few converged cases to predict from", limit)
    own, others = medians["beadloss"], medians["median_of_others"]
    orifice, scaled = medians["orifice_analogy"], medians["scaled_orifice"]
    value = (
        f"median error {percent(own, 0)} "
        f"(orifice analogy {percent(orifice, 0)}, median of the others {percent(others, 0)}, "
        f"scaled analogy {percent(scaled, 0)}); "
        f"RMS log error {rms['beadloss']:.2f} (scaled analogy {rms['scaled_orifice']:.2f})"
    )
    return Check("Prediction", own <= PREDICTION_LIMIT and own < min(orifice, others), value, limit)
