"""The error that is added outside the measured range, modelled as a random walk.

Their variance is a rate times the distance from the measurements. The rates come from how far
other defensible choices depart from ours. If the truth is one more such choice, its mean square
departure is theirs.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from beadloss.analysis.bead_rule import BeadRule, measured_beads, width_band
from beadloss.analysis.correlation.fitted import Calibration
from beadloss.analysis.correlation.surface import Surface
from beadloss.analysis.correlation.wake import turbulence_error
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.arrays import Floats, Range
from beadloss.constants import RE_PER_MM
from beadloss.readers.measured_joint import Joint

# From a wall to the bead's height and width, all in mm.
Rule = Callable[[Any], tuple[Any, Any]]

_SDRS = (11, 17)


@dataclass(frozen=True)
class RandomWalk:
    """An error whose variance is `rate` times the distance from the measured range.

    `position` gives each joint's place by [axis, joint], which is 0 inside that range.
    """

    rate: float
    position: Callable[[JointArrays], Floats]

    def distance(self, points: JointArrays) -> Floats:
        return _lengths(self.position(points))

    def shared(self, points: JointArrays, others: JointArrays) -> Floats:
        """Return the covariance of two sets of joints at a rate of 1 (Lévy's Brownian motion)."""
        rows = self.position(points)
        columns = rows if others is points else self.position(others)
        apart = _lengths(rows[:, :, None] - columns[:, None, :])
        return (_lengths(rows)[:, None] + _lengths(columns) - apart) / 2


def calibration_walk(
    surface: Surface, calibration: Calibration, joints: Sequence[Joint]
) -> RandomWalk:
    """Model the calibration's error over ln h/d, ln b/d and ln Re, over the CFD's core."""

    def position(points: JointArrays) -> Floats:
        return np.array(
            [
                _outside_heights(points.d0_ratio, calibration),
                _outside(points.b_ratio, calibration.b_ratio),
                _outside(points.re, calibration.re),
            ]
        )

    extent = surface.core or surface.extent
    height, aspect, re = np.meshgrid(
        np.geomspace(1 - extent.d0_ratio[1], 1 - extent.d0_ratio[0], 7) / 2,
        np.geomspace(*extent.h_over_b, 5),
        np.geomspace(*extent.re, 7),
    )
    grid = JointArrays.of(1 - 2 * height, height / aspect, re)
    grid = grid[~extent.excludes(grid.d0_ratio, grid.b_ratio, grid.re, calibration.rounding)]
    departures = calibration_departures(surface, calibration.rounding, joints, grid)
    return _fit_walk(position, grid, departures)


def calibration_departures(
    surface: Surface, rounding: float, joints: Sequence[Joint], points: JointArrays
) -> Floats:
    """Return ln(rival ζ / ours) for a sharp and a fully rounded bead, scaled to the joints."""

    def rivals(d0_ratio: Any, b_ratio: Any, re: Any) -> Floats:
        return np.log([surface.zeta(d0_ratio, b_ratio, re, edge) for edge in (0.0, 1.0)])

    *beads, measured = np.array([(j.d0_ratio, j.b_ratio, j.re, j.zeta) for j in joints]).T
    scales = np.median(np.log(measured) - rivals(*beads), axis=1, keepdims=True)
    inputs = points.d0_ratio, points.b_ratio, points.re
    return rivals(*inputs) + scales - np.log(surface.zeta(*inputs, rounding))


def turbulence_walk(calibration: Calibration) -> RandomWalk:
    """Model the turbulence model's error over ln h/d, beyond what the calibration absorbs."""
    error = turbulence_error()

    def position(points: JointArrays) -> Floats:
        # Each side has a rate of its own, so the position is the variance itself, with a sign.
        distance = _outside_heights(points.d0_ratio, calibration)[None]
        return distance * np.where(distance < 0, error.rate_below, error.rate_above)

    return RandomWalk(1.0, position)


def bead_rule_walk(
    surface: Surface, rounding: float, rule: BeadRule, rivals: Sequence[Rule]
) -> RandomWalk:
    """Model the bead rule's error over ln wall, averaged up to the end of the width band."""
    walls, sdrs = np.meshgrid(np.geomspace(rule.walls_mm[1], width_band()[-1, 0], 12), _SDRS)
    bores = walls * (sdrs - 2)

    def pipes(sizes_mm: Rule) -> JointArrays:
        height, width = sizes_mm(walls)
        return JointArrays.of(
            1 - 2 * height / bores, width / bores, RE_PER_MM * bores, bores, walls
        )

    series = [pipes(each) for each in (rule.sizes_mm, *rivals)]
    logs = np.log([surface.zeta(each.d0_ratio, each.b_ratio, each.re, rounding) for each in series])
    return _fit_walk(
        lambda at: _outside(at.wall_mm, rule.walls_mm)[None], series[0], logs[1:] - logs[0]
    )


def rival_rules(joints: Sequence[Joint]) -> list[Rule]:
    """Return two other bead rules: power laws of the wall, and a band that is linear in it."""
    walls, heights, widths = measured_beads(joints)
    laws = [np.polyfit(np.log(walls), np.log(sizes), 1) for sizes in (heights, widths)]

    def power_laws(wall: Any) -> tuple[Any, Any]:
        height, width = (np.exp(np.polyval(law, np.log(wall))) for law in laws)
        return height, width

    def linear_middle(wall: Any) -> Any:
        return np.sqrt((3 + 0.5 * wall) * (5 + 0.75 * wall))

    share = np.exp(np.mean(np.log(heights / linear_middle(walls))))
    return [power_laws, lambda wall: (share * linear_middle(wall), linear_middle(wall))]


def _fit_walk(
    position: Callable[[JointArrays], Floats], points: JointArrays, departures: Floats
) -> RandomWalk:
    """Fit the rate: the rivals' mean square departure over the mean distance."""
    distance = RandomWalk(1.0, position).distance(points)
    outside = distance > 0
    return RandomWalk(
        float(np.mean(departures[:, outside] ** 2) / distance[outside].mean()), position
    )


def _lengths(vectors: Floats) -> Floats:
    return np.sqrt((vectors * vectors).sum(axis=0))


def _outside_heights(d0_ratio: Floats, calibration: Calibration) -> Floats:
    return _outside(1 - d0_ratio, (1 - calibration.d0_ratio[1], 1 - calibration.d0_ratio[0]))


def _outside(values: Floats, limits: Range) -> Floats:
    """Return how far each value lies outside the limits, in logarithms."""
    return np.log(values / np.clip(values, *limits))
