"""Bayesian inference for a sum of Gaussian errors whose variances are themselves uncertain.

The variances lie on a grid. Given one node of it everything is Gaussian and has a closed form, so
there is no sampling: the same input always gives the same interval.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats

# Before any data, the whole deviation of ln ζ is log-normal: nine times in ten, 0.1 to 2.6.
PRIOR_MEDIAN = 0.5
PRIOR_WIDTH = 1.0
# And the error that all joints share is normal about zero.
_COMMON_PRIOR_VARIANCE = 1.0
_DEVIATIONS = (0.02, 2.5)
# Many tests pin down the last part, the scatter of welds, so that has the finer steps.
_STEPS, _FINE_STEPS = 10, 24
_NEGLIGIBLE = 1e-7
_ENTRIES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class VarianceGrid:
    """A distribution of the variances: each part's variance at each node, and its probability."""

    variances: dict[str, Floats]
    weights: Floats

    def expected(self) -> dict[str, float]:
        return {name: float(self.weights @ values) for name, values in self.variances.items()}

    def with_known(self, variances: Mapping[str, float]) -> "VarianceGrid":
        known = {name: np.full(len(self.weights), value) for name, value in variances.items()}
        return VarianceGrid(self.variances | known, self.weights)


@dataclass(frozen=True)
class Posterior:
    """The distribution after tests, and the terms that carry the tests' results to other joints."""

    grid: VarianceGrid
    gain: Floats
    """The weights of the mean error, indexed [part, test]."""
    explained: Floats
    """The weights of the reduction in variance, indexed [part, test, part, test]."""
    influence: Floats
    """What each test's result adds to `gain`, indexed [part, test, test]."""

    def at(self, covariances: Sequence[Floats]) -> tuple[Floats, Floats]:
        """Return the mean error at some joints, and the reduction of each part's variance there.

        `covariances[part]` is indexed [joint, test], for a variance of 1. Tests correlate the
        parts, so each is given its covariance with their sum, and the reductions add up exactly.
        """
        features = np.stack(covariances, axis=1)
        carried = np.tensordot(features, self.explained, axes=2)
        return np.tensordot(features, self.gain, axes=2), (features * carried).sum(axis=2).T

    def variance_from(self, noise: Floats, covariances: Sequence[Floats]) -> Floats:
        """Return the variance that this `noise` of the tests leaves in the joints' mean error."""
        weights = np.tensordot(np.stack(covariances, axis=1), self.influence, axes=2)
        return (weights @ noise * weights).sum(axis=1)


def infer_variances(errors: Floats, covariances: Mapping[str, Floats], common: str) -> VarianceGrid:
    """Infer each part's variance from `errors`, and that of `common`, an error shared by all.

    The estimate of `common` is not subtracted from predictions, so its variance is a mean square
    about zero.
    """
    steps = [_STEPS] * (len(covariances) - 1) + [_FINE_STEPS]
    axes = [np.geomspace(*_DEVIATIONS, count) for count in steps]
    deviations = np.reshape(np.meshgrid(*axes), (len(axes), -1))
    whole = np.linalg.norm(deviations, axis=0)
    # The parts' shares of the variance have Jeffreys' prior, Dirichlet(1/2), which favours none.
    shares = np.log(deviations / whole).sum(axis=0)
    prior = shares - (np.log(whole / PRIOR_MEDIAN) / PRIOR_WIDTH) ** 2 / 2
    parts = np.array(list(covariances.values()))
    weights, ones = _posterior_weights(
        deviations.T**2, parts, _COMMON_PRIOR_VARIANCE, errors, prior
    )
    gains = _COMMON_PRIOR_VARIANCE * ones
    mean_square = _COMMON_PRIOR_VARIANCE * (1 - gains.sum(axis=1)) + (gains @ errors) ** 2
    variances = dict(zip(covariances, deviations**2, strict=True))
    return VarianceGrid({common: mean_square} | variances, weights)


def update_variances(
    grid: VarianceGrid, errors: Floats, covariances: Mapping[str, Floats], noise: Floats
) -> VarianceGrid:
    """Weigh the grid's nodes by tests, and drop those that the tests rule out."""
    variances = np.array(list(grid.variances.values())).T
    parts = np.array([covariances[name] for name in grid.variances])
    weights, _ = _posterior_weights(variances, parts, noise, errors, np.log(grid.weights + 1e-300))
    kept = weights > _NEGLIGIBLE
    posterior = {name: values[kept] for name, values in grid.variances.items()}
    return VarianceGrid(posterior, weights[kept] / weights[kept].sum())


def condition_on_tests(
    grid: VarianceGrid, errors: Floats, covariances: Mapping[str, Floats], noise: Floats
) -> Posterior:
    """Condition on tests. `covariances` has every part of `grid`, and `noise` is the rig's."""
    posterior = update_variances(grid, errors, covariances, noise)
    variances, weights = np.array(list(posterior.variances.values())).T, posterior.weights
    parts = np.array([covariances[name] for name in grid.variances])
    inverses = np.linalg.inv(np.tensordot(variances, parts, axes=1) + noise)
    gains = variances[:, :, None] * (inverses @ errors)[:, None, :]
    gain = np.tensordot(weights, gains, axes=1)
    products = weights[:, None, None] * variances[:, :, None] * variances[:, None, :]
    within = np.tensordot(products, inverses, axes=(0, 0)).transpose(0, 2, 1, 3)
    # The nodes disagree about the mean, which gives back some of the variance.
    between = np.tensordot(weights[:, None, None] * (gains - gain), gains - gain, axes=(0, 0))
    influence = np.tensordot(weights[:, None] * variances, inverses, axes=(0, 0))
    return Posterior(posterior, gain, within - between, influence)


def _posterior_weights(
    variances: Floats, parts: Floats, fixed: Floats | float, errors: Floats, log_prior: Floats
) -> tuple[Floats, Floats]:
    """Return each node's posterior probability, and the row sums of its inverse covariance."""
    sides = np.column_stack([errors, np.ones_like(errors)])
    logs, ones = [], []
    for nodes in np.array_split(variances, 1 + len(variances) * parts[0].size // _ENTRIES_AT_ONCE):
        matrices = np.tensordot(nodes, parts, axes=1) + fixed
        solved = np.linalg.solve(matrices, sides)
        logs.append(-(np.linalg.slogdet(matrices)[1] + solved[:, :, 0] @ errors) / 2)
        ones.append(solved[:, :, 1])
    posterior = log_prior + np.concatenate(logs)
    weights = np.exp(posterior - posterior.max())
    return weights / weights.sum(), np.concatenate(ones)
