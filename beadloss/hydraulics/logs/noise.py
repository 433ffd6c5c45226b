"""The resolution of a series of readings, its noise, and how alike its neighbours are."""

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.readers.tables.statistics import last_digit

_MOST_CORRELATION = 0.99
_FEWEST_FLICKERS = 4


def robust_deviation(deviations: Floats) -> float:
    """Estimate the standard deviation of normal noise about 0, whatever outliers it has."""
    return 1.4826 * float(np.median(np.abs(deviations))) if deviations.size else 0.0


def resolution(written: Floats, same_flow: Mask) -> float:
    """Return the step of a gauge's last digit, or of its converter. 0 if it never moves.

    `same_flow` marks each step from one reading to the next over which the flow stays the same.
    """
    distinct = np.unique(written)
    if len(distinct) < 2:
        return 0.0
    gaps = np.diff(distinct) / (smallest := np.diff(distinct).min())
    flickers = np.isclose(np.abs(np.diff(written)[same_flow]), smallest, rtol=0.1, atol=0).sum()
    if flickers >= _FEWEST_FLICKERS and (np.abs(gaps - gaps.round())[gaps < 5] < 0.2).all():
        return float(smallest)
    return float(last_digit(distinct[:1000]).min())


def averages_out_rounding(written: Floats, same_flow: Mask) -> bool:
    """Tell whether a gauge's noise is so much larger than its last digit that a mean is free of it.

    At a third of repeats the noise is 0.8 steps, which leaves under 0.001 steps in the mean.
    """
    repeats = np.diff(written)[same_flow] == 0
    return len(repeats) >= _FEWEST_FLICKERS and bool(repeats.mean() < 1 / 3)


def readings_per_independent_one(residuals: Floats) -> float:
    """Return the factor by which alike neighbours raise the variance of the residuals' mean.

    It is the larger of two estimates: that for first-order autoregression, and the sum of the
    autocorrelations up to the first negative pair, which also sees a drift under white noise.

    References
    ----------
    Geyer, "Practical Markov chain Monte Carlo", Statistical Science 7 (4), 1992, section 3.3.
    """
    count = len(residuals)
    if count < 2 or not residuals.any():
        return 1.0
    spectrum = np.fft.rfft(residuals, size := 1 << (2 * count).bit_length())
    covariances = np.fft.irfft(np.abs(spectrum) ** 2, size)[: count - count % 2]
    correlations = covariances / covariances[0]
    first = min(max(correlations[1], 0.0), _MOST_CORRELATION)
    pairs = correlations.reshape(-1, 2).sum(axis=1)
    summed = 2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() - 1
    return float(max((1 + first) / (1 - first), summed))
