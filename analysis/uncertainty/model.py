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
from beadloss.analysis.uncertainty.extrapolation import Walk
from beadloss.analysis.uncertainty.inference import Belief, Update, learn, update
from beadloss.analysis.uncertainty.interval import WELD, half_width
from beadloss.analysis.uncertainty.points import JointArrays, same_bead, same_size
from beadloss.analysis.uncertainty.welds import (
    Welds,
    points_of,
    rig_noise,
    study_joints,
    with_walls,
)
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_90
from beadloss.errors import InputError
from beadloss.readers.formats.joints import Joint
from beadloss.readers.tables.sheet import quoted

Covariance = Callable[[JointArrays, JointArrays], Floats]
FittedJoints = tuple[tuple[Joint, Surface], ...]
"""Measured joints, each with a fit whose cases cover it."""

_COVARIANCES: dict[str, Covariance] = {
    "calibration": lambda rows, columns: np.ones((len(rows), len(columns))),
    "size_and_site": same_size,
    "bead_reading": same_bead,
    WELD: lambda rows, columns: np.eye(len(rows), len(columns)) * (rows is columns),
    "numerical": same_size,
}
_LEAST_D0_RATIO = 0.4
_REMEMBERED = 64
_BLOCK = 8192
_ROUNDINGS = np.linspace(0, 1, 201)


@dataclass(frozen=True)
class Basis:
    """What a prediction rests on. It is judged by predicting the measured joints the same way."""

    height_given: bool = True
    b_given: bool = True
    rounding: float | None = None
    """For plain CFD. None is the effective rounding."""


@dataclass(frozen=True)
class Errors:
    """ln(true / predicted) at some points: its mean, and its variance by part."""

    mean: Any
    variances: dict[str, Any]


@dataclass(frozen=True, eq=False)
class ErrorModel:
    correlation: Correlation
    evidence: FittedJoints
    rule: BeadRule
    flow_walks: dict[str, Walk]
    rule_walk: Walk

    def errors(self, points: JointArrays, basis: Basis, tested: Welds = ()) -> Errors:
        belief = self._after(basis, tested)[0].belief if tested else self._before(basis, ())
        walks = self._walks(basis)
        variances: dict[str, Any] = {
            name: value * walks[name].distance(points) if name in walks else value
            for name, value in belief.expected().items()
        }
        if not tested:
            return Errors(0.0, variances)
        tests, at = self._after(basis, tested)
        mean, falls = np.empty(len(points)), np.empty((len(variances), len(points)))
        for start in range(0, len(points), _BLOCK):
            block = slice(start, start + _BLOCK)
            shared = self._covariances(basis, list(variances), points[block], at)
            mean[block], falls[:, block] = tests.at(list(shared.values()))
        left = np.array([v - fall for v, fall in zip(variances.values(), falls, strict=True)])
        # A part's covariance with the sum can be slightly negative. The sum is kept as it is.
        parts = np.maximum(left, 0)
        parts *= left.sum(axis=0) / parts.sum(axis=0)
        return Errors(mean, dict(zip(variances, parts, strict=True)))

    def misses(self, basis: Basis, joints: FittedJoints) -> tuple[JointArrays, Floats]:
        """The joints as `basis` sees them, and ln(measured / predicted)."""
        plain = [joint for joint, _ in joints]
        at = points_of(plain if basis.height_given and basis.b_given else with_walls(plain))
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
        """Of the 90 % interval of one weld of known bead, inside the measured range."""
        ranges = self.correlation.measured
        inside = JointArrays.of(ranges.d0_ratio[0], ranges.b_ratio[0], ranges.re[0])
        return float(np.exp(half_width(self.errors(inside, Basis()).variances)).item())

    def outside_measured(self, points: JointArrays) -> NDArray[np.bool_]:
        outside = np.zeros(len(points), dtype=bool)
        for name in ("d0_ratio", "b_ratio", "re"):
            values, (low, high) = getattr(points, name), getattr(self.correlation.measured, name)
            outside |= (values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9))
        return outside

    def typical_error(self, rounding: Any = None) -> Any:
        """Median |predicted / measured − 1| of the measured joints, calibrated or as plain CFD."""
        if rounding is None:
            return self.correlation.typical_error
        return np.interp(rounding, _ROUNDINGS, self._plain_errors)

    @cached_property
    def _plain_errors(self) -> Floats:
        ratios = [
            fit.zeta(j.d0_ratio, j.b_ratio, j.re, _ROUNDINGS) / j.zeta for j, fit in self.evidence
        ]
        return np.median(np.abs(np.array(ratios) - 1), axis=0)

    def _before_tests(self, basis: Basis, left_out: Welds) -> Belief:
        at, misses = self.misses(basis, self.evidence_without(left_out))
        parts = ["size_and_site", *["bead_reading"] * basis.height_given, WELD]
        belief = learn(misses, self._covariances(basis, parts, at, at), "calibration")
        rates = {name: walk.rate for name, walk in self._walks(basis).items()}
        return belief.with_known(rates | {"numerical": self._numerical_variance()})

    def _after_tests(self, basis: Basis, tested: Welds) -> tuple[Update, JointArrays]:
        # A joint that is both in the calibration and among the tests counts once, as a test.
        known = {_specimen(joint) for joint, _ in self.evidence}
        belief = self._before(basis, tuple(j for j in tested if _specimen(j) in known))
        at, misses = self.misses(basis, tuple((j, self.correlation.surface) for j in tested))
        shared = self._covariances(basis, list(belief.variances), at, at)
        return update(belief, misses, shared, rig_noise(tested, at)), at

    @cached_property
    def _before(self) -> Callable[[Basis, Welds], Belief]:
        return lru_cache(_REMEMBERED)(self._before_tests)

    @cached_property
    def _after(self) -> Callable[[Basis, Welds], tuple[Update, JointArrays]]:
        return lru_cache(_REMEMBERED)(self._after_tests)

    def _walks(self, basis: Basis) -> dict[str, Walk]:
        ruled = not (basis.height_given and basis.b_given)
        return ({"extrapolated_bead": self.rule_walk} if ruled else {}) | self.flow_walks

    def _covariances(
        self, basis: Basis, parts: Sequence[str], rows: JointArrays, columns: JointArrays
    ) -> dict[str, Floats]:
        known = _COVARIANCES | {name: walk.shared for name, walk in self._walks(basis).items()}
        return {name: known[name](rows, columns) for name in parts}

    def _numerical_variance(self) -> float:
        mesh = self.correlation.numerical_error or load_correlation().numerical_error or 0.0
        return math.hypot(self.correlation.surface.fit_error, mesh / NORMAL_90) ** 2


def fit_error_model(correlation: Correlation, joints: Sequence[Joint]) -> ErrorModel:
    """From the joints that `correlation` is calibrated on, and no others."""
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
    """For a study's correlation. Its own measured `joints` join the published ones as evidence.

    Its cases seldom span the rival calibrations, so the rates of extrapolation stay as shipped.
    """
    shipped = error_model()
    own = tuple((joint, correlation.surface) for joint in joints)
    return replace(
        shipped, correlation=correlation, evidence=shipped.evidence_without(joints) + own
    )


def error_model(source: str | Path | None = None, *, for_lookup: bool = True) -> ErrorModel:
    """That of the shipped correlation, or of a results folder's.

    Unless it is `for_lookup`, the correlation may have been fitted to anything.
    """
    return _model(source, id((load_correlation if for_lookup else read_correlation)(source)))


# The id tells a correlation from the one that was in its file before. The model keeps it alive.
@lru_cache(maxsize=8)
def _model(source: str | Path | None, _correlation_id: int) -> ErrorModel:
    correlation = read_correlation(source)
    if source is None:
        return fit_error_model(correlation, published_joints())
    return _study_model(correlation, study_joints(source) if correlation.calibration else ())


def _specimen(joint: Joint) -> tuple[float, ...]:
    return joint.bore_mm, joint.d0_mm, joint.b_mm, joint.zeta
