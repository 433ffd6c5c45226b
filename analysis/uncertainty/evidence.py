"""What a user's tested welds, tested lines and measured beads say about the error of other joints.

Each record is an observation of some of the error's parts. A weld's test sees them all. A line's
test sees the mean of its welds. A measured bead sees only what the bead's size can show.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from beadloss.analysis.uncertainty.inference import (
    Posterior,
    VarianceGrid,
    condition_on_tests,
    update_variances,
)
from beadloss.analysis.uncertainty.interval import WELD, variance_of_mean
from beadloss.analysis.uncertainty.noise import equivalent_test, line_noise
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.arrays import Floats

_SHOWN_BY_A_BEAD = ("size_and_site", "extrapolated_bead")


@dataclass(frozen=True)
class Observations:
    """Records as the error model sees them, each with the joint that it is predicted as."""

    records: Welds
    at: JointArrays
    predicted: Floats
    """The predicted ζ: between the taps, or for a line its whole loss."""
    observed: Floats
    """The tested ζ, or that of the correlation for a bead that was only measured."""
    test_noise: Floats
    reading_noise: Floats
    """The covariances in ln ζ of the records' own errors, but for those of a line's instruments."""
    doubt_noise: Floats
    """The covariance that is added where tests are far from the expected, or from each other."""


@dataclass(frozen=True)
class Evidence:
    """The error model after a user's records."""

    observations: Observations
    posterior: Posterior
    loadings: dict[str, Floats]
    """By part, how much of its deviation each record sees."""

    def errors(
        self, variances: Mapping[str, Floats], covariances: Mapping[str, Floats]
    ) -> tuple[Floats, dict[str, Floats]]:
        """Return some joints' mean error, and what is left of each part's `variances`.

        `covariances[part]` is indexed [joint, record], for a variance of 1.
        """
        seen = [covariances[name] * self.loadings[name] for name in variances]
        mean, reductions = self.posterior.at(seen)
        left = np.array([v - r for v, r in zip(variances.values(), reductions, strict=True)])
        # A part's covariance with the sum can be slightly negative. The sum is kept as it is.
        positive = np.maximum(left, 0)
        parts = dict(
            zip(variances, positive * left.sum(axis=0) / positive.sum(axis=0), strict=True)
        )
        if not self.observations.reading_noise.any():
            return mean, parts
        # What is left of the parts that a bead shows is partly the error of its reading.
        shown = sum(parts[name] for name in _SHOWN_BY_A_BEAD)
        misread = self.posterior.variance_from(self.observations.reading_noise, seen)
        share = np.minimum(misread / np.maximum(shown, 1e-12), 1)
        rest = {name: parts[name] * (1 - share) for name in _SHOWN_BY_A_BEAD}
        return mean, parts | rest | {"bead_reading": share * shown}


def weigh(
    grid: VarianceGrid, observations: Observations, covariances: Mapping[str, Floats]
) -> Evidence:
    """Condition `grid` on the records. `covariances` has each of its parts, between them."""
    records, prior = observations.records, grid.expected()
    is_test = np.array([record.zeta is not None for record in records], float)
    every = np.ones(len(records))
    loadings = {name: every if name in _SHOWN_BY_A_BEAD else is_test for name in covariances}
    is_line = np.array([record.line is not None for record in records])
    # A line shows the mean of its welds, and so nothing of how they scatter.
    loadings[WELD] = is_test * ~is_line
    seen = {name: part * np.outer(*[loadings[name]] * 2) for name, part in covariances.items()}

    noise = observations.test_noise + observations.reading_noise
    errors = np.log(np.where(is_line, 1, observations.observed / observations.predicted))
    if is_line.any():
        scatter = prior[WELD]
        if loadings[WELD].any():
            others = np.ix_(~is_line, ~is_line)
            parts = {name: part[others] for name, part in seen.items()}
            after_welds = update_variances(grid, errors[~is_line], parts, noise[others])
            scatter = after_welds.expected()[WELD]
        of_mean = is_line * [variance_of_mean(scatter, r.tested_welds or 1) for r in records]
        noise = noise + np.diag(of_mean)
        whole = noise + sum(prior[name] * part for name, part in seen.items())
        whole += observations.doubt_noise * np.outer(~is_line, ~is_line)
        # The mean of many welds lies above their median, which is what ζ stands for.
        means = observations.predicted * np.exp((scatter - of_mean) / 2)
        errors, own = _with_lines(observations, means, errors, whole)
        noise = noise + line_noise(own, observations.at)
    noise = noise + observations.doubt_noise
    return Evidence(observations, condition_on_tests(grid, errors, seen, noise), loadings)


def _with_lines(
    observations: Observations, predicted: Floats, errors: Floats, covariance: Floats
) -> tuple[Floats, Floats]:
    """Return `errors` with those of the tested lines, and the variance of each line's test.

    A line's test is judged against what the welds and the beads have led one to expect.
    """
    others = np.array([record.line is None for record in observations.records])
    gains = np.linalg.solve(covariance[others][:, others], covariance[others])
    means = errors[others] @ gains
    spreads = np.diag(covariance) - (covariance[others] * gains).sum(axis=0)
    errors, variances = errors.copy(), np.zeros(len(errors))
    for index, record in enumerate(observations.records):
        if record.line:
            expected = predicted[index] * math.exp(means[index])
            reading = observations.observed[index]
            beyond, variances[index] = equivalent_test(
                reading, record.line, expected, spreads[index]
            )
            errors[index] = means[index] + beyond
    return errors, variances
