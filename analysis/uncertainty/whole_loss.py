"""The whole loss of a joint, as a share of what the laboratory's tap at 10d reads.

Behind a low bead the pressure is still recovering at 10d. benchmarks/whole_loss.py makes the table.
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from beadloss.analysis.results.stored import SHIPPED
from beadloss.arrays import Floats, Range
from beadloss.cases.settings import non_default_settings

TABLE = SHIPPED / "whole_loss.csv"

# A bead that barely leaves the viscous layer loses so little that the ratio means nothing.
_LEAST_ZETA = 0.003


@dataclass(frozen=True)
class WholeLoss:
    """A fit of ln(ζ at 50d / ζ at 10d) over d0/d and Re. It is constant beyond their ranges."""

    coefficients: tuple[float, ...]
    d0_ratio: Range
    re: Range
    error: float
    """The RMS leave-one-out error and the RMS error on a finer mesh, added in quadrature."""

    def share(self, d0_ratio: float, re: float) -> float:
        terms = _terms(np.clip(d0_ratio, *self.d0_ratio), np.clip(re, *self.re))
        return float(np.exp(terms @ self.coefficients))


@cache
def whole_loss() -> WholeLoss:
    with TABLE.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if float(row["zeta_50d"]) > _LEAST_ZETA]
    names = ("d0_ratio", "re", "zeta_10d", "zeta_50d")
    d0_ratio, re, tapped, whole = np.array([[row[n] for n in names] for row in rows], float).T
    terms, logs = _terms(d0_ratio, re), np.log(whole / tapped)
    coarse = np.array([row["level"] == "coarse" for row in rows])
    solver = np.linalg.pinv(terms[coarse])
    coefficients = solver @ logs[coarse]
    log_errors = logs - terms @ coefficients
    left_out = log_errors[coarse] / (1 - np.diag(terms[coarse] @ solver))
    return WholeLoss(
        tuple(coefficients.tolist()),
        (float(d0_ratio.min()), float(d0_ratio.max())),
        (float(re.min()), float(re.max())),
        float(np.sqrt(np.mean(left_out**2) + np.mean(log_errors[~coarse] ** 2))),
    )


def has_standard_tap(settings: Mapping[str, Any]) -> bool:
    """Tell whether ζ was read at 10d. A study that moved its tap has chosen where the loss ends."""
    return "downstream_tap" not in non_default_settings(settings)


def _terms(d0_ratio: Any, re: Any) -> Floats:
    x, r = np.log((1 - d0_ratio) / 0.1), np.log(re / 1e5)
    return np.stack([x**0, x, x**2, r, r * x], axis=-1)
