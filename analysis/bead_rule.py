"""Estimate a bead's height and width from the pipe's wall thickness."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from beadloss.analysis.measured import published_joints
from beadloss.analysis.results.stored import SHIPPED
from beadloss.arrays import Floats, Range
from beadloss.errors import InputError
from beadloss.readers.measured_joint import Joint
from beadloss.readers.unit_system import amount

_BAND = SHIPPED / "bead_widths.csv"


@dataclass(frozen=True)
class BeadRule:
    """A bead's size from the wall: b is the middle of the published band, and h a share of b.

    One rule serves PE and PP.
    """

    height_share: float
    walls_mm: Range
    """The thinnest and the thickest wall among the joints that gave `height_share`."""

    def sizes_mm(self, wall_mm: Any) -> tuple[Any, Any]:
        """Return the bead's height and width [mm] for a wall."""
        width = band_middle(wall_mm)
        return self.height_share * width, width


@dataclass(frozen=True)
class BeadSize:
    """A bead's sizes in its pipe, and whether each was given or estimated from the wall."""

    d_mm: float
    height_mm: float
    b_mm: float
    height_given: bool = True
    b_given: bool = True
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
        """Where the sizes came from: `rule`, `given`, or `mixed` if only one was given."""
        if self.height_given != self.b_given:
            return "mixed"
        return "given" if self.height_given else "rule"


@cache
def width_band() -> Floats:
    """Rows of wall, least width and greatest width of a double bead, in mm.

    From Fluor's specification C-CS-50-005, "Field Fabrication and Installation of HDPE Piping",
    §6.6, which misprints the 60 mm wall as 50 mm.
    """
    return np.loadtxt(_BAND, delimiter=",", skiprows=1)


def band_middle(wall_mm: Any) -> Any:
    """Return the geometric middle [mm] of the band of bead widths, smoothed over its steps.

    A parabola in logarithms is the simplest polynomial that stays in the band at every wall.

    >>> round(float(band_middle(30)), 1)
    18.6
    """
    return np.exp(np.polyval(_band_curve(), np.log(wall_mm)))


def fit_bead_rule(joints: Sequence[Joint]) -> BeadRule:
    walls, heights, _ = measured_beads(joints)
    share = np.exp(np.mean(np.log(heights / band_middle(walls))))
    return BeadRule(float(share), (float(walls.min()), float(walls.max())))


def measured_beads(joints: Sequence[Joint]) -> Floats:
    """The walls, heights and widths [mm] of the joints that state their wall."""
    return np.array([(j.wall_mm, (j.bore_mm - j.d0_mm) / 2, j.b_mm) for j in joints if j.wall_mm]).T


@cache
def bead_rule() -> BeadRule:
    """Fit the rule to the published joints."""
    return fit_bead_rule(published_joints())


def bead_size(
    d_mm: float,
    wall_mm: float,
    *,
    d0_mm: float | None = None,
    height_mm: float | None = None,
    b_mm: float | None = None,
    rule: BeadRule | None = None,
) -> BeadSize:
    """Size a bead from what was given, and estimate the rest from the wall."""
    if d0_mm is not None:
        if height_mm is not None:
            raise InputError("d0 and height both set the bead's height. Give only one.")
        if not 0 < d0_mm < d_mm:
            raise InputError(
                f"d0 ({amount(d0_mm, 'mm')}) must be above 0 and smaller than the bore "
                f"({amount(d_mm, 'mm')}). It is the smallest bore at the bead."
            )
        height_mm = (d_mm - d0_mm) / 2
    rule = rule or bead_rule()
    height, width = map(float, rule.sizes_mm(wall_mm))
    thinnest, thickest = rule.walls_mm
    bead = BeadSize(
        d_mm,
        height if height_mm is None else height_mm,
        width if b_mm is None else b_mm,
        height_given=height_mm is not None,
        b_given=b_mm is not None,
        outside_walls=None in (height_mm, b_mm) and not thinnest <= wall_mm <= thickest,
    )
    if bead.d0_mm <= 0:
        raise InputError(
            f"A bead {amount(bead.height_mm, 'mm', 3)} high would close a bore of "
            f"{amount(d_mm, 'mm')}. Check the pipe's size and its unit, or give the bead's own "
            "height."
        )
    return bead


@cache
def _band_curve() -> Floats:
    wall, least, greatest = np.log(width_band().T)
    return np.polyfit(wall, (least + greatest) / 2, 2)
