"""ζ(d0/d, b/d, Re, rounding) as CFD gives it: the orifice analogy times a smooth correction.

The correction's logarithm is a cubic radial spline, which can follow the steep fall of ζ where the
flow starts to cling to a round edge. Outside the fitted range it keeps its value at the edge, so
that the analogy alone carries the trend: ζ stays positive, rises as d0/d falls, and vanishes with
the bead.

Any refit moves a spline by a per cent or two everywhere. So cases that only widen its range go into
a second spline, the rim, which takes over outside the first one's range, the core.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from beadloss.arrays import Floats, Range

FEWEST_CASES = 3
"""A surface cannot be fitted to fewer cases."""
# ζ is steep near a sharp edge, so the spline and the samples are even in ln(1 + rounding / this).
ROUNDING_SCALE = 0.15

_BLOCK = 8192
# OpenBLAS would share a larger matrix product among threads, which is slower.
_CHUNK = 128
_SLACK = 1e-6
# The rim has taken over where any of the spline's variables, all logarithms, is this far outside.
RIM_BLEND = 0.2
_LEAST_SHARE = 0.002


def orifice_analogy(d0_ratio: Any) -> Any:
    """ζ of a thin sharp orifice, (1 + 0.707 √(1 − f) − f)² / f² with f = (d0/d)².

    References: Idelchik, Handbook of Hydraulic Resistance.

    >>> round(float(orifice_analogy(0.75)), 2)
    2.59
    """
    f = np.square(d0_ratio)
    return ((1 + 0.707 * np.sqrt(1 - f) - f) / f) ** 2


@dataclass(frozen=True)
class Extent:
    """The range of each input among the fitted cases."""

    d0_ratio: Range
    b_ratio: Range
    h_over_b: Range
    re: Range
    rounding: Range

    @classmethod
    def of(cls, d0_ratio: Floats, b_ratio: Floats, re: Floats, rounding: Floats) -> "Extent":
        inputs = (d0_ratio, b_ratio, (1 - d0_ratio) / 2 / b_ratio, re, rounding)
        return cls(*((float(values.min()), float(values.max())) for values in inputs))

    def joined(self, other: "Extent") -> "Extent":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Extent(*((min(*one, *two), max(*one, *two)) for one, two in pairs))

    def excludes(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> Any:
        inputs = (d0_ratio, b_ratio, (1 - d0_ratio) / 2 / b_ratio, re, rounding)
        outside: Any = False
        for values, (low, high) in zip(inputs, vars(self).values(), strict=True):
            outside = outside | (values < low * (1 - _SLACK)) | (values > high * (1 + _SLACK))
        return outside

    def features(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> Floats:
        """Return the spline's variables by [variable, point], clipped to the fitted range."""
        height = (1 - np.clip(d0_ratio, *self.d0_ratio)) / 2
        aspect = np.clip(height / np.clip(b_ratio, *self.b_ratio), *self.h_over_b)
        radius = np.clip(rounding, *self.rounding) * np.minimum(1, 0.5 / aspect)
        re_height = np.clip(re, *self.re) * height
        # In bead heights: the edge's radius, and the flat crest on which the flow may reattach.
        # Then Re on that radius, which decides whether the flow leaves the edge at all.
        edge, crest = radius + ROUNDING_SCALE, 1 / aspect - 2 * radius + 0.5
        values = (height, aspect, re_height, edge, crest, 300 + re_height * radius)
        return np.log(np.reshape(np.broadcast_arrays(*values), (len(values), -1)))


@dataclass(frozen=True)
class Surface:
    """ln(correction) = linear · (1, x) + Σ weight · |x − centre|³, with x = features · scales."""

    extent: Extent
    scales: tuple[float, ...]
    linear: tuple[float, ...]
    terms: tuple[tuple[float, ...], ...]
    """One row for each centre of the spline: its d0/d, b/d, Re, rounding and weight."""
    cases: int
    fit_error: float
    """The root mean square of ln(fit / CFD), by leave-one-out cross-validation."""
    core: Extent | None = field(default=None, kw_only=True)
    rim: "Surface | None" = field(default=None, kw_only=True)
    """The spline that holds outside `core`. It has its own `fit_error`, over all cases."""

    def over_own_cases(self) -> "Surface":
        """Return the same fit, with an `extent` that rests on the study's own cases alone."""
        return self

    def zeta(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> Floats:
        """Evaluate ζ. The inputs broadcast against each other."""
        inputs = np.broadcast_arrays(d0_ratio, b_ratio, re, rounding)
        flat = [each.ravel() for each in inputs]
        values = np.empty(len(flat[0]))
        # Here and below, in pieces that stay in the processor's cache.
        for start in range(0, len(values), _BLOCK):
            block = [each[start : start + _BLOCK] for each in flat]
            correction = np.exp(self._log_correction(*block))
            values[start : start + _BLOCK] = orifice_analogy(block[0]) * correction
        return values.reshape(inputs[0].shape)

    def _log_correction(self, *inputs: Floats) -> Floats:
        features = self.extent.features(*inputs)
        logs = self._spline(features)
        if self.core and self.rim and (beyond := np.flatnonzero(self.core.excludes(*inputs))).size:
            at_edge = self.core.features(*(each[beyond] for each in inputs))
            share = np.abs(features[:, beyond] - at_edge).max(axis=0) / RIM_BLEND
            # Where the rim's range ends with the core's, as in h/b, its spline is not needed.
            if (used := share > _LEAST_SHARE).any():
                at, share = beyond[used], np.minimum(share[used], 1)
                logs[at] += share * (self.rim._spline(features[:, at]) - logs[at])
        return logs

    def _spline(self, features: Floats) -> Floats:
        x = self._scaled(features)
        total = self.linear[0] + np.array(self.linear[1:]) @ x
        middle, right, weights = self._centres
        x = x - middle
        # |x − centre|² as one product of matrices.
        left = np.ones((len(total), len(right)))
        left[:, :-2], left[:, -2] = x.T, np.einsum("ij,ij->j", x, x)
        for start in range(0, len(total), _CHUNK):
            piece = left[start : start + _CHUNK] @ right
            # Round-off can leave a zero slightly negative.
            piece *= np.sqrt(np.abs(piece))
            total[start : start + _CHUNK] += piece @ weights
        return total

    def _scaled(self, features: Floats) -> Floats:
        return np.array(self.scales)[:, None] * features

    @cached_property
    def _centres(self) -> tuple[Floats, Floats, Floats]:
        """Return the centres' mean, their factor of the product in `_spline`, and their weights."""
        *inputs, weights = np.array(self.terms).T
        centres = self._scaled(self.extent.features(*inputs))
        middle = centres.mean(axis=1, keepdims=True)
        centres -= middle
        right = np.vstack([-2 * centres, np.ones_like(weights), (centres**2).sum(axis=0)])
        return middle, right, np.ascontiguousarray(weights)
