"""How a log's flow behaves in time: how long it is held, where it ramps, and whether it lags."""

import numpy as np
import scipy

from beadloss.arrays import Floats, Mask
from beadloss.hydraulics.logs.curve import POWER
from beadloss.hydraulics.logs.noise import robust_deviation

_BAND = 0.08
# A table with fewer readings at each flow does not show a ramp. They may all be steady.
_SHORTEST_HOLD = 6
# A flow is steady within this share of itself, and as much again for each minute between readings.
_STEADY = 0.015
_LONGEST_WINDOW_S, _LONGEST_WINDOW = 120, 50
_FEWEST_FOR_LAG = 12
# The share of the pressures' variance that a sound log leaves unexplained.
_FITS = 0.0025


def same_flow(flow: Floats) -> Mask:
    """Mark each step from one reading to the next over which the flow stays about the same."""
    return np.abs(np.diff(flow)) <= _BAND * flow[1:]


def usual_hold(flow: Floats, moving: Mask) -> float:
    """Return for how many readings the flow usually stays within a band of 8 %."""
    if not moving.any():
        return 0.0
    level, lengths = np.log(np.maximum(flow, flow[moving].min() / 2)) / _BAND, []
    # Noise carries a flow across the edge of one set of bands, but not of both.
    for shift in (0, 0.5):
        run = np.r_[0, np.cumsum(np.diff(np.floor(level + shift)) != 0)]
        lengths.append(np.bincount(run)[run])
    return float(np.median(np.maximum(*lengths)[moving]))


def on_ramp(flow: Floats, moving: Mask, step: float, hold: float, seconds: Floats | None) -> Mask:
    """Find the readings whose flow is neither that of the readings before, nor of those after."""
    if hold < _SHORTEST_HOLD:
        return np.zeros_like(moving)
    longest, pauses = float(_LONGEST_WINDOW), np.zeros(len(flow) + 1)
    if seconds is not None and np.ptp(seconds):
        pauses[1:-1] = np.abs(np.diff(seconds))
        longest = _LONGEST_WINDOW_S / (np.median(pauses) or pauses.mean())
    reach = int(min(hold / 5, longest)) // 2
    level = scipy.ndimage.median_filter(flow, 2 * reach + 1, mode="mirror")
    padded = np.pad(level, reach + 1, constant_values=np.inf)
    noise = robust_deviation(np.diff(flow)[moving[1:] & moving[:-1]]) / np.sqrt(2)
    noise_allowed = 6 * noise * np.maximum(flow / np.median(flow[moving]), 1) + 1.5 * step
    ramp = moving.copy()
    for side, pause in ((padded[: len(flow)], pauses[:-1]), (padded[-len(flow) :], pauses[1:])):
        allowed = np.maximum(_STEADY * flow * np.maximum(pause / 60, 1), noise_allowed)
        ramp &= np.abs(flow - side) > allowed
    return ramp if 2 * ramp.sum() < moving.sum() else np.zeros_like(ramp)


def clock_lag(flow: Floats, dp: Floats, usable: Mask, moving: Mask) -> int:
    """Return by how many readings the pressures trail the flow, if they fit it far better so."""
    count, driving = len(flow), flow**POWER

    def unexplained(x: Floats, y: Floats) -> float:
        correlation = np.corrcoef(x, y)[0, 1] if np.ptp(x) and np.ptp(y) else 0.0
        return float(1 - correlation * abs(correlation))

    if (usable & moving).sum() < _FEWEST_FOR_LAG:
        return 0
    # A lag must beat the running readings' own fit too, since those at standstill can be false.
    as_logged = min(unexplained(driving[among], dp[among]) for among in (usable, usable & moving))
    if as_logged < _FITS:
        return 0
    best, gain = 0, 4.0
    lags = np.arange(-(count // 3), count // 3 + 1)
    x, y = (np.where(usable, each - each[usable].mean(), 0) for each in (driving, dp))
    # Levels show the lag of a smooth flow, and their differences that of steps.
    for one, other in ((x, y), (np.diff(x), np.diff(y))):
        size = 1 << (2 * count).bit_length()
        alike = np.fft.irfft(np.fft.rfft(one, size).conj() * np.fft.rfft(other, size), size)
        lag = int(lags[alike[lags].argmax()])
        at = np.arange(max(lag, 0), count + min(lag, 0))
        at = at[usable[at] & usable[at - lag]]
        if lag and len(at) >= _FEWEST_FOR_LAG / 2:
            now, shifted = (unexplained(driving[at - each], dp[at]) for each in (0, lag))
            now = min(now, as_logged)
            if now > _FITS and shifted < 0.5 and now > gain * shifted:
                best, gain = lag, now / max(shifted, 1e-12)
    return best
