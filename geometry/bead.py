"""A bead's sizes, in bores, and the checks that they describe a real shape."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from beadloss.errors import InputError

Shape = Literal["default", "double-lobe", "trace"]

SMALLEST_D0_RATIO = 0.5
SMALLEST_HEIGHT = 0.002
B_RATIO_RANGE = (0.005, 2.0)
LARGEST_SPACING = 200.0


@dataclass(frozen=True)
class Bead:
    """What stands inside the pipe. Every length is in bores; `d0_ratio` 1 is the plain pipe."""

    d0_ratio: float
    b_ratio: float
    rounding: float = 0.0
    shape: Shape = "default"
    lobe_height_ratio: float = 1.0
    """Downstream lobe over upstream lobe. The taller one reaches `d0_ratio`."""
    lobe_width_ratio: float = 1.0
    groove_depth: float = 0.25
    """As a share of the lower lobe's height."""
    trace: tuple[tuple[float, float], ...] = ()
    """Points (x, height above the wall) of a prepared trace, from foot to foot."""
    d_star_ratio: float = 1.0
    narrowing_length: float = 0.25
    """The bore is `d_star_ratio` this far from each foot, and tapers back over as much again."""
    residual_height: float | None = None
    second_joint: float | None = None
    """Distance from this joint to the next, centre to centre."""

    def __post_init__(self) -> None:
        _check_sizes(self)
        if not self.is_plain:
            _check_options(self)

    @property
    def is_plain(self) -> bool:
        return self.d0_ratio == 1

    @property
    def height(self) -> float:
        """Height above the pipe wall, after any trimming."""
        return min((1 - self.d0_ratio) / 2, self.residual_height or math.inf)

    @property
    def span(self) -> float:
        """From the first upstream foot to the last downstream foot."""
        return self.b_ratio + (self.second_joint or 0.0)


def _require_within(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {value:g}.")


def _check_sizes(bead: Bead) -> None:
    _require_within("rounding", bead.rounding, 0, 1)
    if bead.is_plain and bead.b_ratio == 0:
        return
    if bead.d0_ratio >= 1:
        raise InputError(
            f"d0 must be smaller than the bore, but d0/d is {bead.d0_ratio:g}. "
            "For a pipe with no bead, give d0/d 1 and b/d 0."
        )
    _require_within("d0/d", bead.d0_ratio, SMALLEST_D0_RATIO, 1 - 2 * SMALLEST_HEIGHT)
    _require_within("b/d", bead.b_ratio, *B_RATIO_RANGE)


def _check_options(bead: Bead) -> None:
    if bead.shape not in get_args(Shape):
        raise InputError(f"shape must be default or double-lobe, not {bead.shape!r}.")
    if (bead.shape == "trace") != bool(bead.trace):
        raise InputError("The shape 'trace' needs a trace file, and no other shape takes one.")
    _require_within("lobe_height_ratio", bead.lobe_height_ratio, 0.5, 2)
    _require_within("lobe_width_ratio", bead.lobe_width_ratio, 0.5, 2)
    _require_within("groove_depth", bead.groove_depth, 0, 0.6)
    _require_within("narrowing_length", bead.narrowing_length, 0.005, 0.5)
    if bead.residual_height is not None:
        _require_within(
            "the residual height, in bores,", bead.residual_height, SMALLEST_HEIGHT, 0.5
        )
    _require_within("d*/d", bead.d_star_ratio, 1 - 2 * bead.height + 2 * SMALLEST_HEIGHT - 1e-12, 1)
    if bead.second_joint is not None:
        narrowing = 4 * bead.narrowing_length if bead.d_star_ratio < 1 else 0
        closest = round(bead.b_ratio + narrowing + 2 * bead.height, 6)
        _require_within("second_joint, in bores,", bead.second_joint, closest, LARGEST_SPACING)


PLAIN_PIPE = Bead(d0_ratio=1.0, b_ratio=0.0)
