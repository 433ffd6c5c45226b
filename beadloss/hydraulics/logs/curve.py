"""The readings that the rest of a log contradicts: a surge, a spike, or a shut valve."""

from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.hydraulics.logs.noise import robust_deviation

POWER = 1.85
"""Pipe friction goes as Q^1.8, and a joint's loss as Q²."""
STANDSTILL = 0.02
"""A flow below this share of the largest is a meter's noise."""
UNSOUND = "This is no sound test, and its ζ is not to be trusted."

_WIDE_ENOUGH = 0.7
_CLASS = 0.08
_FEWEST_IN_CLASS = 3
_FITTED = 2000
_SIGMAS = 6
# In the quietest log, a surge is at least this share of the loss at its flow, and of the largest.
_LEAST, _LEAST_OF_LARGEST = 0.03, 0.01


def flow_ratio(flows: Floats, share: float = 0.0) -> float:
    """Return the least flow over the largest, without this `share` of the flows at either end."""
    low, high = np.quantile(flows, [share, 1 - share], method="nearest")
    return float(low / high) if high else 1.0


def spans_flows(flows: Floats, share: float = 0.0) -> bool:
    """Tell whether the flows differ enough to tell a static head from a loss."""
    return flow_ratio(flows, share) < _WIDE_ENOUGH


@dataclass(frozen=True)
class LossCurve:
    """What may be assumed of a pressure difference against the flow."""

    has_static_head: bool
    own_share: float = 0.0
    """How far ζ may really differ from flow to flow, as a share of the loss."""
    most_off: float = 1.0
    """A larger share of readings off the curve is no accident, and is left to other checks."""
    sensor_error_pa: float = 0.0

    def is_shown_by(self, flow: Floats) -> bool:
        """Tell whether readings at these flows are enough to judge one at another flow."""
        if self.has_static_head:
            return len(flow) >= 6 and spans_flows(flow, 0.15)
        return len(flow) >= 4

    def fit(self, flow: Floats, dp: Floats) -> tuple[float, float]:
        """Return a and b of a robust dp = a + b Q^1.85."""
        x = flow**POWER
        if not self.has_static_head:
            return 0.0, float(np.median(dp / x))
        some = np.argsort(flow)[:: len(flow) // _FITTED + 1]
        terms, y = np.column_stack([np.ones(len(some)), x[some] / x.max()]), dp[some]
        # Least absolute deviations, by reweighting.
        weights = np.ones(len(some))
        for _ in range(30):
            factors = np.linalg.lstsq(terms * weights[:, None], y * weights)[0]
            weights = np.maximum(np.abs(y - terms @ factors), 1e-6 * np.abs(y).max() + 1e-9) ** -0.5
        return float(factors[0]), float(factors[1] / x.max())

    def far_from(self, flow: Floats, dp: Floats, step: float, among: Mask) -> Mask:
        """Find the readings that lie far off the curve through those `among`."""
        if not self.is_shown_by(flow[among]):
            return np.zeros_like(among)
        static, resistance = self.fit(flow[among], dp[among])
        loss = resistance * flow**POWER
        misses = np.abs(dp - static - loss)
        noise = _SIGMAS * max(robust_deviation(misses[among]), self.sensor_error_pa) + 1.5 * step
        misfit = 0.05 * np.quantile(np.abs(loss[among]), 0.9)
        return misses > np.maximum(self.own_share * np.abs(loss), max(noise, misfit))


def off_curve(flow: Floats, dp: Floats, step: float, curve: LossCurve) -> Mask:
    """Find the readings far from the others at their flow, or far off the curve through all.

    `step` is the gauges' resolution, which is never taken for a surge.
    """
    moving = flow > STANDSTILL * flow.max()
    if not moving.any():
        return moving
    static, resistance = curve.fit(flow[moving], dp[moving])
    if curve.has_static_head and not curve.is_shown_by(flow[moving]):
        static = 0.0 if moving.all() else float(np.median(dp[~moving]))
    levels = np.where(moving, np.log(np.maximum(flow, 1e-30)) // _CLASS, np.inf)
    _, classes, counts = np.unique(levels, return_inverse=True, return_counts=True)
    trend = resistance * flow**POWER
    medians = [np.median((dp - trend)[classes == each]) for each in range(len(counts))]
    usual, has_peers = trend + np.take(medians, classes), counts[classes] >= _FEWEST_IN_CLASS
    misses, loss = np.abs(dp - usual), np.abs(usual - static) * moving
    # Noise may be alike at all flows, or grow with the loss.
    growth = np.maximum(loss / (np.median(loss[moving]) or 1), 1)
    noise = _noise_limit((misses / growth)[moving & has_peers]) * growth
    least = max(_LEAST_OF_LARGEST * np.quantile(loss[moving], 0.9), 3 * curve.sensor_error_pa)
    off = has_peers & (misses > np.maximum(noise, _LEAST * loss).clip(least) + 1.5 * step)
    # Where the running readings fall into two equal groups, neither contradicts the other.
    off &= ~moving | (2 * np.bincount(classes, off) < counts)[classes]
    off |= moving & curve.far_from(flow, dp, step, moving)
    # A surge swings through the steady value, and the readings in between are part of it.
    return off | (has_peers & (np.convolve(np.pad(off, 2), np.ones(5), "valid") > 2))


def _noise_limit(misses: Floats) -> float:
    # One reading of a small class is its own median, and says nothing of the noise.
    others = misses[misses > 1e-9 * misses.max(initial=0)]
    if 2 * len(others) <= len(misses):
        return 0.0
    # A few readings can be close by chance, so the limit widens as Student's t does.
    return _SIGMAS * robust_deviation(others) * (1 + 15 / len(others))
