"""Fit the correction's series to CFD cases, by Bayesian ridge regression.

A term's prior size falls geometrically with its degree, at a rate of its own in each variable. The
rates and the noise are those under which the cases are most probable, so few cases give a stiff
fit and many a supple one, with nothing to set by hand.
"""

import math
from itertools import product

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.linalg import cho_factor, cho_solve

from beadloss.analysis.surface import Extent, Floats, Surface, orifice_analogy

FEWEST_CASES = 3

_HIGHEST_DEGREE = 9
_RATES = (0.1, 0.15, 0.2, 0.27, 0.35, 0.43, 0.5, 0.57, 0.65, 0.75)
# The stopping rule leaves about 0.1 % in each ζ, against a prior of 1 for the constant term.
_NOISES = (0.001, 0.002, 0.004, 0.007, 0.01, 0.015, 0.025, 0.04, 0.07, 0.15)


def fit_surface(
    d0_ratio: Floats, b_ratio: Floats, re: Floats, rounding: Floats, zeta: Floats
) -> Surface:
    extent = Extent.of(d0_ratio, b_ratio, re, rounding)
    variables = extent.coordinates(d0_ratio, b_ratio, re, rounding)
    degrees = _degrees([len(np.unique(each.round(6))) for each in variables], len(zeta))
    basis = np.ones((len(zeta), len(degrees)))
    for values, own in zip(variables, degrees.T, strict=True):
        basis *= chebvander(values, _HIGHEST_DEGREE)[:, own]
    target = np.log(zeta / orifice_analogy(d0_ratio))
    gram, moment = basis.T @ basis, basis.T @ target

    def ridge(choice: list[int]) -> Floats:
        prior = np.prod(np.array([_RATES[i] for i in choice[:4]]) ** degrees, axis=1)
        return (_NOISES[choice[4]] / prior) ** 2

    def surprise(choice: list[int]) -> float:
        """−2 ln of the marginal likelihood, with the overall scale at its best value."""
        penalty = ridge(choice)
        factor = cho_factor(gram + np.diag(penalty))
        misfit = max(target @ target - moment @ cho_solve(factor, moment), 1e-12)
        return len(zeta) * math.log(misfit) + np.log(np.diag(factor[0]) ** 2 / penalty).sum()

    choice = [4] * 5
    best, improved = surprise(choice), True
    while improved:
        improved = False
        for index, step in product(range(5), (-1, 1)):
            trial = [i + step * (position == index) for position, i in enumerate(choice)]
            if 0 <= trial[index] < len(_RATES) and (value := surprise(trial)) < best - 1e-6:
                choice, best, improved = trial, value, True

    factor = cho_factor(gram + np.diag(ridge(choice)))
    coefficients = cho_solve(factor, moment)
    leverage = np.einsum("ij,ji->i", basis, cho_solve(factor, basis.T))
    left_out = (basis @ coefficients - target) / (1 - leverage)
    terms = tuple(
        (int(i), int(j), int(k), int(m), round(float(coefficient), 9))
        for (i, j, k, m), coefficient in zip(degrees, coefficients, strict=True)
    )
    return Surface(extent, terms, len(zeta), float(np.sqrt(np.mean(left_out**2))))


def _degrees(distinct: list[int], cases: int) -> np.ndarray:
    """Every term up to a total degree that gives about twice as many terms as cases."""
    every = np.array(list(product(*(range(min(n, _HIGHEST_DEGREE + 1)) for n in distinct))))
    totals = every.sum(axis=1)
    enough = (top for top in range(3, _HIGHEST_DEGREE) if (totals <= top).sum() >= 2 * cases)
    return every[totals <= next(enough, _HIGHEST_DEGREE)]
