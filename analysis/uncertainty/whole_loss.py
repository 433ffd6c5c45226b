"""The whole loss of a joint, as a share of what the laboratory's tap at 10d reads.

Behind a low bead the pressure is still recovering at 10d. benchmarks/whole_loss.py makes the table.
"""

import csv
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from beadloss.analysis.correlation.surface import Floats, Range
from beadloss.analysis.results.stored import SHIPPED

TABLE = SHIPPED / "whole_loss.csv"


@dataclass(frozen=True)
class WholeLoss:
    """ln(ζ at 50d / ζ at 10d), fitted over d0/d and Re and held still beyond their ranges."""

    coefficients: tuple[float, ...]
    d0_ratio: Range
    re: Range
    error: float
    """The root mean square miss of a case that is left out of the fit."""

    def share(self, d0_ratio: float, re: float) -> float:
        terms = _terms(np.clip(d0_ratio, *self.d0_ratio), np.clip(re, *self.re))
        return float(np.exp(terms @ self.coefficients))


@cache
def whole_loss() -> WholeLoss:
    with TABLE.open(encoding="utf-8") as file:
        names = ("d0_ratio", "re", "zeta_10d", "zeta_50d")
        rows = [[row[name] for name in names] for row in csv.DictReader(file)]
    d0_ratio, re, tapped, whole = np.array(rows, dtype=float).T
    terms, logs = _terms(d0_ratio, re), np.log(whole / tapped)
    solver = np.linalg.pinv(terms)
    left_out = (logs - terms @ solver @ logs) / (1 - np.diag(terms @ solver))
    return WholeLoss(
        tuple((solver @ logs).tolist()),
        (float(d0_ratio.min()), float(d0_ratio.max())),
        (float(re.min()), float(re.max())),
        float(np.sqrt(np.mean(left_out**2))),
    )


def _terms(d0_ratio: Any, re: Any) -> Floats:
    height, flow = np.log((1 - d0_ratio) / 0.1), np.log(re / 1e5)
    return np.stack([height**0, height, flow], axis=-1)
