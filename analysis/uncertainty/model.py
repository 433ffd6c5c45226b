"""The error of ln ζ, by part, learnt from the measured joints and narrowed by a user's tests."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from beadloss.analysis.bead_rule import BeadRule
from beadloss.analysis.correlation.fitted import Correlation, load_correlation
from beadloss.analysis.correlation.surface import Surface
from beadloss.analysis.uncertainty.evidence import Evidence, Observations, weigh
from beadloss.analysis.uncertainty.extrapolation import RandomWalk
from beadloss.analysis.uncertainty.inference import VarianceGrid, infer_variances
from beadloss.analysis.uncertainty.interval import WELD, half_width
from beadloss.analysis.uncertainty.noise import doubt_noise, reading_noise, rig_noise
from beadloss.analysis.uncertainty.points import JointArrays, same_bead, same_size
from beadloss.analysis.uncertainty.weld_record import WeldRecord, Welds
from beadloss.analysis.uncertainty.welds import joint_arrays, with_nominal_walls
from beadloss.analysis.uncertainty.whole_loss import has_standard_tap, whole_loss
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_90
from beadloss.errors import InputError
from beadloss.readers.measured_joint import Joint
from beadloss.readers.tables.sheet import quoted

Covariance = Callable[[JointArrays, JointArrays], Floats]
FittedJoints = tuple[tuple[Joint, Surface], ...]
"""Measured joints, each with a fitted surface whose cases cover it."""

_COVARIANCES: dict[str, Covariance] = {
    "calibration": lambda rows, columns: np.ones((len(rows), len(columns))),
    "size_and_site": same_size,
    "bead_reading": same_bead,
    WELD: lambda rows, columns: (
        np.eye(len(rows)) if rows is columns else np.zeros((len(rows), len(columns)))
    ),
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


FROM_WALL, FROM_BEAD = PredictionBasis(height_given=False, b_given=False), PredictionBasis()


@dataclass(frozen=True)
class LogErrors:
    """The mean of ln(true / predicted) at some joints, and its variance by part."""

    mean: Any
    variances: dict[str, Any]
    extra_scatter: Any = 0.0
    """How much more the user's welds scatter than the published ones, as a variance."""


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """A correlation with the measured joints and the random walks that give its error."""

    correlation: Correlation
    evidence: FittedJoints
    rule: BeadRule
    flow_walks: dict[str, RandomWalk]
    rule_walk: RandomWalk

    def errors(self, points: JointArrays, basis: PredictionBasis, tested: Welds = ()) -> LogErrors:
        evidence = self._evidence(basis, tested)
        grid = evidence.posterior.grid if evidence else self._prior(basis, ())
        walks, expected = self._walks(basis), grid.expected()

        def prior_variances(at: JointArrays) -> dict[str, Any]:
            return {n: v * walks[n].distance(at) if n in walks else v for n, v in expected.items()}

        if evidence is None:
            return LogErrors(0.0, prior_variances(points))
        blocks = [points[start : start + _BLOCK] for start in range(0, len(points) or 1, _BLOCK)]
        means, parts = zip(
            *(
                evidence.errors(
                    prior_variances(at),
                    self._covariances(basis, [*expected], at, evidence.observations.at),
                )
                for at in blocks
            ),
            strict=True,
        )
        variances = {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}
        records, at = evidence.observations.records, evidence.observations.at
        if any(disagreements := [each.weight.disagreement for each in records]):
            # The joints asked about are at yet another site.
            variances["size_and_site"] += (same_size(points, at) * disagreements).max(axis=1)
        published = self._prior(basis, ()).expected()[WELD]
        extra_scatter = np.maximum(variances[WELD] - published, 0)
        return LogErrors(np.concatenate(means), variances, extra_scatter)

    def counts_of_size(
        self, points: JointArrays, basis: PredictionBasis, tested: Welds
    ) -> NDArray[np.intp]:
        """Count, for each joint's pipe size, the tested welds and the beads that were weighed."""
        if (evidence := self._evidence(basis, tested)) is None:
            return np.zeros((2, len(points)), dtype=np.intp)
        counts = [
            (each.tested_welds, each.measured_beads) for each in evidence.observations.records
        ]
        return np.transpose(counts) @ (same_size(points, evidence.observations.at) > 0.5).T

    def predictions(self, basis: PredictionBasis, joints: Welds) -> JointArrays:
        """Return the inputs with which `basis` predicts the joints. The rule fills in the rest."""
        nominal = joint_arrays(with_nominal_walls(joints))
        at = joint_arrays(joints) if basis.height_given and basis.b_given else nominal
        height, width = self.rule.sizes_mm(nominal.wall_mm)
        own_height = np.isfinite(at.d0_ratio) & basis.height_given
        d0 = np.where(own_height, at.d0_ratio, 1 - 2 * height / at.bore_mm)
        if (closed := ~own_height & (d0 < _LEAST_D0_RATIO)).any():
            raise InputError(
                f"Joint {quoted(joints[closed.argmax()].name)}: a bead typical of its wall would "
                "all but close its bore. Check that both are in millimetres."
            )
        b = np.where(np.isfinite(at.b_ratio) & basis.b_given, at.b_ratio, width / at.bore_mm)
        return replace(at, d0_ratio=d0, b_ratio=b)

    def zetas(self, at: JointArrays, basis: PredictionBasis) -> Floats:
        """Return the correlation's ζ of some joints, before any of the user's evidence."""
        return np.array(self.correlation.zeta(at.d0_ratio, at.b_ratio, at.re, basis.rounding))

    def log_errors(
        self, basis: PredictionBasis, joints: FittedJoints
    ) -> tuple[JointArrays, Floats]:
        """Predict the joints on `basis`. Return the inputs used, and ln(measured / predicted)."""
        at = self.predictions(basis, tuple(WeldRecord.of(joint) for joint, _ in joints))
        fits = (replace(self.correlation, surface=surface) for _, surface in joints)
        ratios = [
            joint.zeta / fit.zeta(d0_ratio, b_ratio, joint.re, basis.rounding)
            for (joint, _), fit, d0_ratio, b_ratio in zip(
                joints, fits, at.d0_ratio, at.b_ratio, strict=True
            )
        ]
        return at, np.log(ratios)

    def whole_share(self, d0_ratio: float, re: float) -> tuple[float, float]:
        """Return the whole loss over the correlation's ζ, and the variance of its logarithm."""
        if not has_standard_tap(self.correlation.fitted_to or {}):
            return 1.0, 0.0
        return whole_loss().share(d0_ratio, re), whole_loss().error ** 2

    def tap_and_whole(
        self, weld: WeldRecord, rounding: float | None, factor: float, re: float
    ) -> tuple[float, float]:
        """Return `factor` times a weld's predicted ζ between the taps, and its whole loss."""
        zeta = factor * float(self.correlation.zeta(weld.d0_ratio, weld.b_ratio, re, rounding))
        return zeta, zeta * self.whole_share(weld.d0_ratio, re)[0]

    def evidence_without(self, joints: Sequence[Joint | WeldRecord]) -> FittedJoints:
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

    def _infer_prior(self, basis: PredictionBasis, left_out: Welds) -> VarianceGrid:
        at, errors = self.log_errors(basis, self.evidence_without(left_out))
        reading = ["bead_reading"] if basis.height_given else []
        parts = ["size_and_site", *reading, WELD]
        grid = infer_variances(errors, self._covariances(basis, parts, at, at), "calibration")
        rates = {name: walk.rate for name, walk in self._walks(basis).items()}
        return grid.with_known(rates | {"numerical": self._numerical_variance()})

    def _evidence(self, basis: PredictionBasis, tested: Welds) -> Evidence | None:
        # A given height is that very bead's, so other beads say nothing about it.
        usable = tuple(each for each in tested if each.zeta is not None or not basis.height_given)
        return self._posterior(basis, usable) if usable else None

    def _infer_posterior(self, basis: PredictionBasis, tested: Welds) -> Evidence:
        # A joint that is both in the calibration and among the tests counts once, as a test.
        known = {_specimen(joint) for joint, _ in self.evidence}
        grid = self._prior(basis, tuple(j for j in tested if _specimen(j) in known))
        seen = self._observations(basis, tested)
        return weigh(grid, seen, self._covariances(basis, [*grid.variances], seen.at, seen.at))

    def _observations(self, basis: PredictionBasis, tested: Welds) -> Observations:
        at = self.predictions(basis, tested)
        predicted, noise = self.zetas(at, basis), rig_noise(tested, at)
        observed = np.array([np.nan if each.zeta is None else each.zeta for each in tested])
        for index in (index for index, each in enumerate(tested) if each.line):
            share, variance = self.whole_share(at.d0_ratio[index], at.re[index])
            predicted[index] *= share
            noise[index, index] += variance
        if basis.height_given and any(unknown := [each.d0_mm is None for each in tested]):
            noise += self._unknown_bead(tested) * np.outer(unknown, unknown)
        misread = np.zeros_like(noise)
        if (is_bead := np.isnan(observed)).any():
            beads = tuple(each for each in tested if each.zeta is None)
            observed[is_bead] = self.zetas(self.predictions(PredictionBasis(), beads), basis)
            errors = np.log(observed[is_bead] / predicted[is_bead])
            site = self._prior(basis, ()).expected()["size_and_site"]
            misread[np.ix_(is_bead, is_bead)] = reading_noise(beads, errors, at[is_bead], site)
        doubts = doubt_noise(tested, at, bead_given=basis.height_given)
        return Observations(tested, at, predicted, observed, noise, misread, doubts)

    def _unknown_bead(self, tested: Welds) -> Floats:
        """Return the covariance in ln ζ of taking the rule's bead for one that was not measured."""
        at = joint_arrays(with_nominal_walls(tested))
        from_wall, from_bead = (
            self.log_errors(PredictionBasis(given, given), self.evidence)[1]
            for given in (False, True)
        )
        beyond = self.rule_walk.rate * self.rule_walk.shared(at, at)
        return np.mean((from_wall - from_bead) ** 2) * same_size(at, at) + beyond

    @cached_property
    def _prior(self) -> Callable[[PredictionBasis, Welds], VarianceGrid]:
        return lru_cache(_CACHE_SIZE)(self._infer_prior)

    @cached_property
    def _posterior(self) -> Callable[[PredictionBasis, Welds], Evidence]:
        return lru_cache(_CACHE_SIZE)(self._infer_posterior)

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


def _specimen(joint: Joint | WeldRecord) -> tuple[float | None, ...]:
    return joint.bore_mm, joint.d0_mm, joint.b_mm, joint.zeta
