"""ζ(d0/d, b/d, Re, rounding) as CFD gives it: the orifice analogy times a smooth correction.

The correction is the exponential of a Chebyshev series in ln h, ln(h/b), ln Re and a stretched
rounding. Outside the fitted range it keeps its value at the edge, so that the analogy alone carries
the trend: ζ stays positive, rises as d0/d falls, and vanishes with the bead.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Range = tuple[float, float]

# ζ is steep near a sharp edge, so the series and the samples are even in ln(1 + rounding / this).
ROUNDING_SCALE = 0.15

_CHUNK = 2048
_SLACK = 1e-6


def orifice_analogy(d0_ratio: Any) -> Any:
    """ζ of a thin sharp orifice, (1 + 0.707 √(1 − f) − f)² / f² with f = (d0/d)² (Idelchik).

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

    def excludes(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> Any:
        inputs = (d0_ratio, b_ratio, (1 - d0_ratio) / 2 / b_ratio, re, rounding)
        outside: Any = False
        for values, (low, high) in zip(inputs, vars(self).values(), strict=True):
            outside = outside | (values < low * (1 - _SLACK)) | (values > high * (1 + _SLACK))
        return outside

    def coordinates(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> list[Any]:
        """The series' four variables, each from −1 to 1, at the nearest point of the range."""
        heights = ((1 - self.d0_ratio[1]) / 2, (1 - self.d0_ratio[0]) / 2)
        height = np.clip((1 - d0_ratio) / 2, *heights)
        aspect = height / np.clip(b_ratio, *self.b_ratio)
        return [
            _scaled(height, heights),
            _scaled(aspect, self.h_over_b),
            _scaled(re, self.re),
            _scaled(rounding, self.rounding, ROUNDING_SCALE),
        ]


@dataclass(frozen=True)
class Surface:
    extent: Extent
    terms: tuple[tuple[int, int, int, int, float], ...]
    """The degree in each of the four variables, and the coefficient."""
    cases: int
    fit_error: float
    """Root mean square of ln(fit / CFD), each case left out of the fit in turn."""

    def zeta(self, d0_ratio: Any, b_ratio: Any, re: Any, rounding: Any) -> Floats:
        """The inputs broadcast against each other."""
        shape = np.broadcast_shapes(*map(np.shape, (d0_ratio, b_ratio, re, rounding)))
        *variables, edge = self.extent.coordinates(d0_ratio, b_ratio, re, rounding)
        tensor, degree = self._tensor, len(self._tensor) - 1
        if np.ndim(edge) == 0:
            tensor = tensor @ chebvander(edge, degree)[0]
        else:
            variables.append(edge)
        flat = [np.broadcast_to(each, shape).ravel() for each in variables]
        series = np.empty(flat[0].size)
        for start in range(0, series.size, _CHUNK):
            bases = [chebvander(each[start : start + _CHUNK], degree).T for each in flat]
            series[start : start + _CHUNK] = _contract(tensor, bases)
        return orifice_analogy(d0_ratio) * np.exp(series.reshape(shape))

    @cached_property
    def _tensor(self) -> Floats:
        table = np.array(self.terms)
        degrees = table[:, :4].astype(int)
        tensor = np.zeros((degrees.max() + 1,) * 4)
        tensor[tuple(degrees.T)] = table[:, 4]
        return tensor


def _scaled(values: Any, limits: Range, shift: float = 0.0) -> Any:
    low, high = np.log(np.add(limits, shift))
    if high - low < _SLACK:
        return np.zeros(np.shape(values))
    return np.clip(2 * (np.log(values + shift) - low) / (high - low) - 1, -1, 1)


def _contract(tensor: Floats, bases: list[Floats]) -> Floats:
    """Σ tensor · Π bases, each basis indexed [degree, point], as one product of matrices."""
    size, points = bases[0].shape
    pairs = (bases[0][:, None] * bases[1]).reshape(-1, points)
    rest = tensor.reshape(size**2, -1).T @ pairs
    for basis in bases[2:]:
        rest = np.einsum("ijn,in->jn", rest.reshape(size, -1, points), basis)
    return rest[0]
