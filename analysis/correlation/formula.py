"""A short closed formula for the calibrated ζ, to type into a spreadsheet or a program."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from beadloss.analysis.correlation.surface import Extent
from beadloss.arrays import Floats, Range

Notation = Literal["text", "python", "excel"]

# Where a short formula can follow the correlation: round the measured joints, and well beyond.
_WANTED = Extent((0.74, 0.92), (0.05, 0.25), (0.3, 1.2), (3e4, 5e5), (0, 1))
# Points along d0/d, h/b and Re. The error peaks between the fitted points, so it has a finer grid.
_FIT_GRID = (13, 13, 13)
_ERROR_GRID = (129, 129, 25)


@dataclass(frozen=True)
class Formula:
    """ζ = a · x^(p + q ln x) · y^(s + t ln y) · (Re/10⁵)^(u + v ln x); x = 1 − d0/d, y = h/b."""

    coefficients: tuple[float, ...]
    """The numbers a, p, q, s, t, u and v, in that order."""
    d0_ratio: Range
    b_ratio: Range
    h_over_b: Range
    re: Range
    worst_error: float
    """The largest relative difference from the calibrated correlation, over the four ranges."""
    median_error: float

    def zeta(self, d0_ratio: Any, b_ratio: Any, re: Any) -> Floats:
        return _evaluate(self.coefficients, d0_ratio, b_ratio, re)

    def written(self, notation: Notation) -> str:
        """Write the formula in a notation. In Excel, d0/d is in A2, b/d in B2 and Re in C2."""
        a, p, q, s, t, u, v = (f"{value:g}" for value in self.coefficients)
        x, y, re, log, power, times = {
            "text": ("x", "y", "Re/1e5", " ln {}", "^", " · "),
            "python": ("x", "y", "re / 1e5", " * log({})", " ** ", " * "),
            "excel": ("(1-A2)", "((1-A2)/2/B2)", "C2/100000", "*LN{}", "^", "*"),
        }[notation]
        factors = [
            a,
            f"{x}{power}({p} + {q}{log.format(x)})",
            f"{y}{power}({s} + {t}{log.format(y)})",
            f"({re}){power}({u} + {v}{log.format(x)})",
        ]
        body = times.join(factors).replace("+ -", "- ")
        return {
            "text": f"ζ = {body},  with x = 1 - d0/d and y = h/b",
            "python": f"from math import log\nx = 1 - d0_ratio\ny = x / 2 / b_ratio\nzeta = {body}",
            "excel": f"={body.replace(' ', '')}",
        }[notation]


def fit_formula(zeta: Callable[..., Floats], have: Extent, rounding: float) -> Formula | None:
    """Fit the formula to `zeta`. None if the cases do not vary every input, or lack `rounding`."""
    ranges = [
        (max(own[0], wanted[0]), min(own[1], wanted[1]))
        for own, wanted in zip(vars(have).values(), vars(_WANTED).values(), strict=True)
    ]
    if any(low >= high for low, high in ranges[:4]) or not ranges[4][0] <= rounding <= ranges[4][1]:
        return None
    d0_range, b_range, aspect_range, re_range = ranges[:4]
    d0, b, re = _points(ranges[:4], _FIT_GRID)
    if not d0.size:
        return None
    target = np.log(zeta(d0, b, re))
    terms = _terms(d0, b, re)
    # Lawson's reweighting, which tends to the fit of least worst error.
    weights = np.ones(len(target))
    for _ in range(30):
        root = np.sqrt(weights / weights.sum())
        solution = np.linalg.lstsq(terms * root[:, None], target * root)[0]
        weights *= np.abs(terms @ solution - target) + 1e-9
        weights /= weights.max()
    coefficients = (
        float(f"{np.exp(solution[0]):.3g}"),
        *(round(float(c), 3) for c in solution[1:]),
    )
    d0, b, re = _points(ranges[:4], _ERROR_GRID)
    errors = np.abs(_evaluate(coefficients, d0, b, re) / zeta(d0, b, re) - 1)
    worst, median = float(errors.max()), float(np.median(errors))
    return Formula(coefficients, d0_range, b_range, aspect_range, re_range, worst, median)


def _points(ranges: list[Range], grid: tuple[int, int, int]) -> tuple[Floats, Floats, Floats]:
    """Make a grid of d0/d, b/d and Re over the ranges of d0/d, b/d, h/b and Re, edges included."""
    d0_range, b_range, aspect_range, re_range = ranges
    x, aspect, re = np.meshgrid(
        np.geomspace(1 - d0_range[1], 1 - d0_range[0], grid[0]),
        np.geomspace(*aspect_range, grid[1]),
        np.geomspace(*re_range, grid[2]),
    )
    b = np.clip(x / 2 / aspect, *b_range)
    inside = (x / 2 / b >= aspect_range[0] * 0.999) & (x / 2 / b <= aspect_range[1] * 1.001)
    return 1 - x[inside], b[inside], re[inside]


def _terms(d0_ratio: Any, b_ratio: Any, re: Any) -> Floats:
    x, y, r = np.log(np.broadcast_arrays(1 - d0_ratio, (1 - d0_ratio) / 2 / b_ratio, re / 1e5))
    return np.stack([x**0, x, x * x, y, y * y, r, r * x], axis=-1)


def _evaluate(coefficients: tuple[float, ...], d0_ratio: Any, b_ratio: Any, re: Any) -> Floats:
    return np.exp(_terms(d0_ratio, b_ratio, re) @ [np.log(coefficients[0]), *coefficients[1:]])
