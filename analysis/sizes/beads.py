"""The size of a bead from the pipe's wall, and what not knowing it does to ζ's interval."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import fmean, linear_regression
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from beadloss.analysis.measured import published_joints
from beadloss.errors import InputError
from beadloss.hydraulics.lines.losses import JointZeta
from beadloss.readers.formats.joints import Joint

Array = NDArray[np.float64]
# Takes arrays of d0/d, b/d and Re, and returns an object like `estimate.Estimate`.
Estimator = Callable[[Array, Array, Array], Any]


@dataclass(frozen=True)
class PowerLaw:
    """size = `factor` · wall^`exponent` in mm, by least squares in logs."""

    factor: float
    exponent: float
    scatter: float
    log_walls: tuple[float, ...]

    def size_mm(self, wall_mm: float) -> float:
        return self.factor * wall_mm**self.exponent

    def spread(self, wall_mm: float) -> float:
        """A new weld lies within this factor of `size_mm` nine times in ten.

        This is Student's prediction interval, which widens away from the measured walls.
        """
        count, centre = len(self.log_walls), fmean(self.log_walls)
        leverage = (math.log(wall_mm) - centre) ** 2 / sum(
            (log_wall - centre) ** 2 for log_wall in self.log_walls
        )
        error = self.scatter * math.sqrt(1 + 1 / count + leverage)
        return math.exp(float(stdtrit(count - 2, 0.95)) * error)


@dataclass(frozen=True)
class BeadRule:
    """One rule for PE and PP: a term for the material predicts left-out joints no better."""

    height: PowerLaw
    width: PowerLaw
    wall_min_mm: float
    wall_max_mm: float


@dataclass(frozen=True)
class BeadSize:
    """A bead in its pipe. A spread is a 90 % factor either way, and 1 for a size that was given."""

    d_mm: float
    height_mm: float
    b_mm: float
    height_spread: float = 1.0
    b_spread: float = 1.0
    outside_walls: bool = False

    @property
    def d0_mm(self) -> float:
        return self.d_mm - 2 * self.height_mm

    @property
    def d0_ratio(self) -> float:
        return self.d0_mm / self.d_mm

    @property
    def b_ratio(self) -> float:
        return self.b_mm / self.d_mm

    @property
    def origin(self) -> str:
        """`rule`, `given`, or `mixed` if one of height and width was given."""
        return ("given", "mixed", "rule")[(self.height_spread > 1) + (self.b_spread > 1)]


def fit_bead_rule(joints: Sequence[Joint]) -> BeadRule:
    sized = [(joint.wall_mm, joint) for joint in joints if joint.wall_mm]
    walls = [wall for wall, _ in sized]
    if len(walls) < 3 or len(set(walls)) < 2:
        raise InputError("The bead-size rule needs three joints or more, on two different walls.")
    return BeadRule(
        _power_law(walls, [(joint.bore_mm - joint.d0_mm) / 2 for _, joint in sized]),
        _power_law(walls, [joint.b_mm for _, joint in sized]),
        min(walls),
        max(walls),
    )


@cache
def bead_rule() -> BeadRule:
    """The rule fitted to the published joints."""
    return fit_bead_rule(published_joints())


def bead_size(
    d_mm: float,
    wall_mm: float,
    *,
    d0_mm: float | None = None,
    height_mm: float | None = None,
    b_mm: float | None = None,
) -> BeadSize:
    """The bead as given, with the rule standing in for whatever is not."""
    if d0_mm is not None:
        if height_mm is not None:
            raise InputError("d0 and height both set the bead's height. Give only one.")
        if not 0 < d0_mm < d_mm:
            raise InputError(
                f"d0 ({d0_mm:g} mm) must be above 0 and smaller than the bore ({d_mm:g} mm). "
                "It is the smallest bore at the bead."
            )
        height_mm = (d_mm - d0_mm) / 2
    rule = bead_rule()
    guessed = height_mm is None or b_mm is None
    bead = BeadSize(
        d_mm,
        rule.height.size_mm(wall_mm) if height_mm is None else height_mm,
        rule.width.size_mm(wall_mm) if b_mm is None else b_mm,
        rule.height.spread(wall_mm) if height_mm is None else 1.0,
        rule.width.spread(wall_mm) if b_mm is None else 1.0,
        outside_walls=guessed and not rule.wall_min_mm <= wall_mm <= rule.wall_max_mm,
    )
    if bead.d0_mm <= 0:
        raise InputError(
            f"A bead {bead.height_mm:.3g} mm high would close a bore of {d_mm:g} mm. "
            "Check the pipe's size and its unit, or give the bead's own height."
        )
    return bead


def bead_zetas(
    beads: Sequence[BeadSize],
    re: Sequence[float],
    estimate: Estimator,
    sensitivity: Estimator | None = None,
) -> list[JointZeta]:
    """ζ of each bead, with the spreads of its height and width added to the interval.

    `estimate` is called once, on the beads as they are. `sensitivity` (by default `estimate`)
    shows how ζ moves when height and width go to their limits. The three errors add in
    quadrature, in logs, on each side.
    """
    d0 = np.array([bead.d0_ratio for bead in beads])
    b = np.array([bead.b_ratio for bead in beads])
    reynolds = np.array(re, dtype=float)
    result = estimate(d0, b, reynolds)
    zeta = np.asarray(result.zeta, dtype=float)
    down, up = _size_errors(beads, reynolds, sensitivity or estimate)
    with np.errstate(divide="ignore", invalid="ignore"):
        low = zeta * np.exp(-np.hypot(np.log(zeta / result.low), down))
        high = zeta * np.exp(np.hypot(np.log(result.high / zeta), up))
    measured = np.broadcast_to(result.outside_measured, zeta.shape)
    cfd = np.broadcast_to(result.outside_cfd, zeta.shape)
    return [
        JointZeta(
            float(zeta[i]), float(low[i]), float(high[i]), _outside(bead, measured[i], cfd[i])
        )
        for i, bead in enumerate(beads)
    ]


def _size_errors(beads: Sequence[BeadSize], re: Array, estimate: Estimator) -> tuple[Array, Array]:
    """How far ln ζ falls and rises over the spreads of height and width."""
    if all(bead.origin == "given" for bead in beads):
        return np.zeros(len(beads)), np.zeros(len(beads))
    d0, b, height_spread, b_spread = np.array(
        [(bead.d0_ratio, bead.b_ratio, bead.height_spread, bead.b_spread) for bead in beads]
    ).T
    # In the smallest pipes, the upper limit of the height could close the bore.
    tallest = np.maximum(1 - (1 - d0) * height_spread, d0 / 2)
    d0s = np.concatenate([d0, 1 - (1 - d0) / height_spread, tallest, d0, d0])
    bs = np.concatenate([b, b, b, b / b_spread, b * b_spread])
    logs = np.log(estimate(d0s, bs, np.tile(re, 5)).zeta).reshape(5, -1)
    shifts = (logs[1:] - logs[0]).reshape(2, 2, -1)
    down, up = np.minimum(shifts.min(axis=1), 0), np.maximum(shifts.max(axis=1), 0)
    return np.hypot(*down), np.hypot(*up)


def _outside(bead: BeadSize, outside_measured: bool, outside_cfd: bool) -> tuple[str, ...]:
    flags = {"walls": bead.outside_walls, "measured": outside_measured, "cfd": outside_cfd}
    return tuple(name for name, outside in flags.items() if outside)


def _power_law(walls: Sequence[float], sizes: Sequence[float]) -> PowerLaw:
    xs, ys = [math.log(wall) for wall in walls], [math.log(size) for size in sizes]
    slope, intercept = linear_regression(xs, ys)
    squares = sum((y - intercept - slope * x) ** 2 for x, y in zip(xs, ys, strict=True))
    return PowerLaw(math.exp(intercept), slope, math.sqrt(squares / (len(xs) - 2)), tuple(xs))
