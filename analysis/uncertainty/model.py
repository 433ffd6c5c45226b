"""The error of ln ζ, by part, learnt from the measured joints and narrowed by a user's tests."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beadloss.analysis.bead_rule import BeadRule, fit_bead_rule
from beadloss.analysis.correlation.fitted import Correlation, load_correlation, read_correlation
from beadloss.analysis.correlation.surface import Surface
from beadloss.analysis.measured import published_joints
from beadloss.analysis.uncertainty import extrapolation
from beadloss.analysis.uncertainty.extrapolation import RandomWalk
from beadloss.analysis.uncertainty.inference import (
    Posterior,
    VarianceGrid,
    condition_on_tests,
    infer_variances,
)
from beadloss.analysis.uncertainty.interval import WELD, half_width
from beadloss.analysis.uncertainty.points import JointArrays, same_bead, same_size
from beadloss.analysis.uncertainty.welds import (
    Welds,
    joint_arrays,
    rig_noise,
    study_joints,
    with_nominal_walls,
)
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_90
from beadloss.errors import InputError
from beadloss.readers.formats.joints import Joint
from beadloss.readers.tables.sheet import quoted

Covariance = Callable[[JointArrays, JointArrays], Floats]
FittedJoints = tuple[tuple[Joint, Surface], ...]
"""Measured joints, each with a fitted surface whose cases cover it."""

_COVARIANCES: dict[str, Covariance] = {
    "calibration": lambda rows, columns: np.ones((len(rows), len(columns))),
    "size_and_site": same_size,
    "bead_reading": same_bead,
    WELD: lambda rows, columns: np.eye(len(rows), len(columns)) * (rows is columns),
    "numerical": same_size,
}
_LEAST_D0_RATIO = 0.4
_CACHE_SIZE = 64
_BLOCK = 8192
_ROUNDINGS = np.linspace(0, 1, 201)


@dataclass(frozen=True)
class PredictionBasis:
    """How a prediction is made: which bead sizes were given, and at which rounding.

    Its error is learnt by predicting the measured joints in the same way.
    """

    height_given: bool = True
    b_given: bool = True
    rounding: float | None = None
    """The rounding of plain CFD, or None for the effective rounding."""


@dataclass(frozen=True)
class LogErrors:
    """The mean of ln(true / predicted) at some joints, and its variance by part."""

    mean: Any
    variances: dict[str, Any]


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """A correlation with the measured joints and the random walks that give its error."""

    correlation: Correlation
    evidence: FittedJoints
    rule: BeadRule
    flow_walks: dict[str, RandomWalk]
    rule_walk: RandomWalk

    def errors(self, points: JointArrays, basis: PredictionBasis, tested: Welds = ()) -> LogErrors:
        grid = self._after(basis, tested)[0].grid if tested else self._before(basis, ())
        walks = self._walks(basis)
        variances: dict[str, Any] = {
            name: value * walks[name].distance(points) if name in walks else value
            for name, value in grid.expected().items()
        }
        if not tested:
            return LogErrors(0.0, variances)
        tests, at = self._after(basis, tested)
        mean, reductions = np.empty(len(points)), np.empty((len(variances), len(points)))
        for start in range(0, len(points), _BLOCK):
            block = slice(start, start + _BLOCK)
            shared = self._covariances(basis, list(variances), points[block], at)
            mean[block], reductions[:, block] = tests.at(list(shared.values()))
        left = np.array([v - r for v, r in zip(variances.values(), reductions, strict=True)])
        # A part's covariance with the sum can be slightly negative. The sum is kept as it is.
        parts = np.maximum(left, 0)
        parts *= left.sum(axis=0) / parts.sum(axis=0)
        return LogErrors(mean, dict(zip(variances, parts, strict=True)))

    def log_errors(
        self, basis: PredictionBasis, joints: FittedJoints
    ) -> tuple[JointArrays, Floats]:
        """Predict the joints on `basis`. Return the inputs used, and ln(measured / predicted)."""
        plain = [joint for joint, _ in joints]
        at = joint_arrays(
            plain if basis.height_given and basis.b_given else with_nominal_walls(plain)
        )
        height, width = self.rule.sizes_mm(at.wall_mm)
        d0 = at.d0_ratio if basis.height_given else 1 - 2 * height / at.bore_mm
        if not basis.height_given and (d0 < _LEAST_D0_RATIO).any():
            raise InputError(
                f"Joint {quoted(plain[d0.argmin()].name)}: a bead typical of its wall would "
                "all but close its bore. Check that both are in millimetres."
            )
        b = at.b_ratio if basis.b_given else width / at.bore_mm
        rounding = self.correlation.measured.rounding if basis.rounding is None else basis.rounding
        ratios = [
            j.zeta / fit.zeta(d0[i], b[i], j.re, rounding) for i, (j, fit) in enumerate(joints)
        ]
        return replace(at, d0_ratio=d0, b_ratio=b), np.log(ratios)

    def evidence_without(self, joints: Sequence[Joint]) -> FittedJoints:
        left_out = set(map(_specimen, joints))
        return tuple(each for each in self.evidence if _specimen(each[0]) not in left_out)

    def measured_factor(self) -> float:
        """Return the 90 % factor either way, for a given bead in the measured range."""
        ranges = self.correlation.measured
        inside = JointArrays.of(ranges.d0_ratio[0], ranges.b_ratio[0], ranges.re[0])
        return float(np.exp(half_width(self.errors(inside, PredictionBasis()).variances)).item())

    def outside_measured(self, points: JointArrays) -> NDArray[np.bool_]:
        outside = np.zeros(len(points), dtype=bool)
        for name in ("d0_ratio", "b_ratio", "re"):
            values, (low, high) = getattr(points, name), getattr(self.correlation.measured, name)
            outside |= (values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9))
        return outside

    def typical_error(self, rounding: Any = None) -> Any:
        """Return the median |predicted / measured − 1|, calibrated or at a given `rounding`."""
        if rounding is None:
            return self.correlation.typical_error
        return np.interp(rounding, _ROUNDINGS, self._plain_errors)

    @cached_property
    def _plain_errors(self) -> Floats:
        ratios = [
            fit.zeta(j.d0_ratio, j.b_ratio, j.re, _ROUNDINGS) / j.zeta for j, fit in self.evidence
        ]
        return np.median(np.abs(np.array(ratios) - 1), axis=0)

    def _before_tests(self, basis: PredictionBasis, left_out: Welds) -> VarianceGrid:
        at, errors = self.log_errors(basis, self.evidence_without(left_out))
        parts = ["size_and_site", *["bead_reading"] * basis.height_given, WELD]
        grid = infer_variances(errors, self._covariances(basis, parts, at, at), "calibration")
        rates = {name: walk.rate for name, walk in self._walks(basis).items()}
        return grid.with_known(rates | {"numerical": self._numerical_variance()})

    def _after_tests(self, basis: PredictionBasis, tested: Welds) -> tuple[Posterior, JointArrays]:
        # A joint that is both in the calibration and among the tests counts once, as a test.
        known = {_specimen(joint) for joint, _ in self.evidence}
        grid = self._before(basis, tuple(j for j in tested if _specimen(j) in known))
        at, errors = self.log_errors(basis, tuple((j, self.correlation.surface) for j in tested))
        shared = self._covariances(basis, list(grid.variances), at, at)
        return condition_on_tests(grid, errors, shared, rig_noise(tested, at)), at

    @cached_property
    def _before(self) -> Callable[[PredictionBasis, Welds], VarianceGrid]:
        return lru_cache(_CACHE_SIZE)(self._before_tests)

    @cached_property
    def _after(self) -> Callable[[PredictionBasis, Welds], tuple[Posterior, JointArrays]]:
        return lru_cache(_CACHE_SIZE)(self._after_tests)

    def _walks(self, basis: PredictionBasis) -> dict[str, RandomWalk]:
        from_rule = not (basis.height_given and basis.b_given)
        return ({"extrapolated_bead": self.rule_walk} if from_rule else {}) | self.flow_walks

    def _covariances(
        self, basis: PredictionBasis, parts: Sequence[str], rows: JointArrays, columns: JointArrays
    ) -> dict[str, Floats]:
        known = _COVARIANCES | {name: walk.shared for name, walk in self._walks(basis).items()}
        return {name: known[name](rows, columns) for name in parts}

    def _numerical_variance(self) -> float:
        mesh = self.correlation.numerical_error or load_correlation().numerical_error or 0.0
        return math.hypot(self.correlation.surface.fit_error, mesh / NORMAL_90) ** 2


def fit_error_model(correlation: Correlation, joints: Sequence[Joint]) -> ErrorModel:
    """Fit the error model. `joints` must be exactly those that `correlation` is calibrated on."""
    surface, calibration = correlation.surface, correlation.measured
    rule = fit_bead_rule(joints)
    rivals = extrapolation.rival_rules(joints)
    return ErrorModel(
        correlation,
        tuple((joint, surface) for joint in joints),
        rule,
        {
            "extrapolated_calibration": extrapolation.calibration_walk(
                surface, calibration, joints
            ),
            "extrapolated_turbulence": extrapolation.turbulence_walk(calibration),
        },
        extrapolation.bead_rule_walk(surface, calibration.rounding, rule, rivals),
    )


def _study_model(correlation: Correlation, joints: Sequence[Joint]) -> ErrorModel:
    """Adapt the shipped error model to a study's correlation, and add the study's own `joints`.

    Its cases seldom span the rival calibrations, so the rates of extrapolation stay as shipped.
    """
    shipped = error_model()
    own = tuple((joint, correlation.surface) for joint in joints)
    return replace(
        shipped, correlation=correlation, evidence=shipped.evidence_without(joints) + own
    )


def error_model(source: str | Path | None = None, *, for_lookup: bool = True) -> ErrorModel:
    """Return the error model of the shipped correlation, or of a results folder's.

    With `for_lookup`, the correlation's settings are checked as `load_correlation` does.
    """
    return _model(source, id((load_correlation if for_lookup else read_correlation)(source)))


# The id makes a rewritten file miss the cache. The cached model keeps that id from being reused.
@lru_cache(maxsize=8)
def _model(source: str | Path | None, _correlation_id: int) -> ErrorModel:
    correlation = read_correlation(source)
    if source is None:
        return fit_error_model(correlation, published_joints())
    return _study_model(correlation, study_joints(source) if correlation.calibration else ())


def _specimen(joint: Joint) -> tuple[float, ...]:
    return joint.bore_mm, joint.d0_mm, joint.b_mm, joint.zeta
