"""Fit the correction's spline to CFD cases.

The scale of each variable is the one that predicts left-out cases best, so there is nothing to set
by hand. A large study keeps as centres the cases that the spline needs most.
"""

from itertools import product

import numpy as np
import scipy

from beadloss.analysis.correlation.surface import Extent, Surface, orifice_analogy
from beadloss.arrays import Floats

# The time of a look-up grows with the centres.
_MOST_CENTRES = 300
_CENTRES_PER_ROUND = 10
_MOST_LEFT_OUT = 600
_FEWEST_TO_TUNE = 30
_START_SCALES = (0.35, 0.35, 0.25, 1.0, 0.7, 0.25)
_STEP = 2**0.5
_MOST_STEPS = 4
# Just enough slack for cases that all but coincide, and for variables that a study does not vary.
_SMOOTHING = 1e-5
_STIFFNESS = 1e-4


def fit_surface(
    d0_ratio: Floats,
    b_ratio: Floats,
    re: Floats,
    rounding: Floats,
    zeta: Floats,
    most_centres: int = _MOST_CENTRES,
) -> Surface:
    inputs = np.array([d0_ratio, b_ratio, re, rounding])
    extent = Extent.of(*inputs)
    features, target = extent.features(*inputs).T, np.log(zeta / orifice_analogy(d0_ratio))
    middle = features.mean(axis=0)
    few = np.unique(np.linspace(0, len(zeta) - 1, _MOST_LEFT_OUT).astype(int))
    scales = _best_scales(features[few] - middle, target[few])
    x = (features - middle) * scales
    centres = _choose_centres(x, target, most_centres)
    weights, (constant, *slopes) = np.split(
        _solve_spline(x[centres], target[centres]), [len(centres)]
    )
    return Surface(
        extent,
        tuple(scales.tolist()),
        (float(constant - (middle * scales) @ slopes), *map(float, slopes)),
        tuple(map(tuple, np.column_stack([inputs.T[centres], weights]).tolist())),
        len(zeta),
        float(np.sqrt(np.mean(_leave_one_out_errors(x[few], target[few]) ** 2))),
    )


def _best_scales(features: Floats, target: Floats) -> Floats:
    """Choose the variables' scales on a coarse grid, so that round-off cannot change them."""

    def scales(steps: list[int]) -> Floats:
        return np.round(np.array(_START_SCALES) * _STEP ** np.array(steps), 4)

    def loss(steps: list[int]) -> float:
        return float(np.abs(_leave_one_out_errors(features * scales(steps), target)).mean())

    steps = [0] * len(_START_SCALES)
    best, improved = loss(steps), len(target) >= _FEWEST_TO_TUNE
    while improved:
        improved = False
        for index, change in product(range(len(steps)), (-1, 1)):
            trial = [step + change if i == index else step for i, step in enumerate(steps)]
            if abs(trial[index]) <= _MOST_STEPS and (value := loss(trial)) < 0.995 * best:
                steps, best, improved = trial, value, True
    return scales(steps)


def _basis(x: Floats, centres: Floats) -> Floats:
    return np.column_stack([scipy.spatial.distance.cdist(x, centres) ** 3, np.ones(len(x)), x])


def _system(x: Floats) -> Floats:
    """Build the linear equations of the spline through every point of `x`."""
    top, count = _basis(x, x), len(x)
    top[:, :count] += _SMOOTHING * np.eye(count)
    return np.vstack([top, np.hstack([top[:, count:].T, -_STIFFNESS * np.eye(x.shape[1] + 1)])])


def _leave_one_out_errors(x: Floats, target: Floats) -> Floats:
    """Return each case's error under the spline through all the others, by Rippa's identity."""
    inverse = np.linalg.inv(_system(x))[: len(x), : len(x)]
    return inverse @ target / np.diag(inverse)


def _solve_spline(x: Floats, target: Floats) -> Floats:
    """Solve for the spline through the points: its weights, followed by its linear part."""
    return np.linalg.solve(_system(x), np.pad(target, (0, x.shape[1] + 1))).astype(float)


def _choose_centres(x: Floats, target: Floats, most: int) -> list[int]:
    """Choose centres greedily: start with a few, and add the cases that are fitted worst."""
    if len(x) <= most:
        return list(range(len(x)))
    chosen: list[int] = np.linspace(0, len(x) - 1, 5 * _CENTRES_PER_ROUND).astype(int).tolist()
    while len(chosen) < most:
        misses = np.abs(_basis(x, x[chosen]) @ _solve_spline(x[chosen], target[chosen]) - target)
        misses[chosen] = -1
        chosen += np.argsort(-misses)[:_CENTRES_PER_ROUND].tolist()
    return sorted(chosen)
