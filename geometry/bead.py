"""A bead's sizes, in pipe diameters, and the checks that they describe a real shape."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from beadloss.errors import InputError, named
from beadloss.geometry.setting import check_limits, require_within, setting

Shape = Literal["default", "double-lobe", "trace"]

SMALLEST_D0_RATIO = 0.5
SMALLEST_HEIGHT = 0.002
B_RATIO_RANGE = (0.005, 2.0)
LARGEST_SPACING = 200.0
LONGEST_TRAIN = 1000.0
STEEPEST_OFFSET = 0.5
SINGLE_JOINT = {"second_joint": None, "joint_count": None}
"""The settings that turn a pair or a train into one of its joints."""


@dataclass(frozen=True)
class Bead:
    """The shape of a joint inside the pipe. Lengths are in pipe diameters.

    A `d0_ratio` of 1 is the plain pipe.
    """

    d0_ratio: float = setting(
        help="Smallest bore at the bead over the pipe's bore.",
        in_mm=("d0_mm", "Smallest bore at the bead."),
        study_wide=False,
    )
    b_ratio: float = setting(
        help="Bead width over the pipe's bore.", in_mm=("b_mm", "Bead width."), study_wide=False
    )
    rounding: float = setting(
        0.0, "Edge rounding, 0 (sharp) to 1.", limits=(0, 1), study_wide=False
    )
    shape: Shape = setting(
        "default", "The bead's profile.", label="{}", choices=("default", "double-lobe")
    )
    lobe_height_ratio: float = setting(
        1.0,
        "The downstream lobe's height over the upstream one's. The taller reaches d0.",
        label="lobe heights 1:{:.3g}",
        limits=(0.5, 2),
        only_for_shape="double-lobe",
    )
    lobe_width_ratio: float = setting(
        1.0,
        "The downstream lobe's width over the upstream one's.",
        label="lobe widths 1:{:.3g}",
        limits=(0.5, 2),
        only_for_shape="double-lobe",
    )
    groove_depth: float = setting(
        0.25,
        "The groove's depth over the lower lobe's height.",
        label="groove {:.3g}",
        limits=(0, 0.6),
        only_for_shape="double-lobe",
    )
    # Points (x, height above the wall) of a prepared trace, from foot to foot.
    trace: tuple[tuple[float, float], ...] = setting(())
    d_star_ratio: float = setting(
        1.0,
        "The bore beside the bead, over the pipe's bore.",
        label="narrowed to d*/d {:.4g}",
        in_mm=("d_star_mm", "The bore 10 mm from the bead."),
        study_wide=False,
    )
    narrowing_length: float = setting(
        0.25,
        "From each foot to where the bore is d*, in pipe diameters. The taper is as long again.",
        label="narrowing length {:.3g} d",
        limits=(0.005, 0.5),
        study_wide=False,
    )
    residual_height: float | None = setting(
        None,
        "Trim the bead to this height, in pipe diameters.",
        label="trimmed to {:.3g} d",
        in_mm=("residual_height_mm", "Trim the bead to this height."),
    )
    second_joint: float | None = setting(
        None,
        "Add a second joint at this spacing, centre to centre, in pipe diameters.",
        label="joints {:.4g} d apart",
        metavar="SPACING",
    )
    joint_count: int | None = setting(
        None,
        "Make it a train of this many joints, each at the second joint's spacing.",
        label="train of {}",
        limits=(1, 100),
        study_wide=False,
        metavar="N",
    )
    offset_ratio: float = setting(
        0.0,
        "How far the downstream pipe's axis lies to one side, in pipe diameters. Solved in 3-D.",
        label="offset {:.3g} d",
        limits=(0, 0.05),
        in_mm=("offset_mm", "How far the downstream pipe's axis lies to one side. Solved in 3-D."),
        study_wide=False,
    )
    unevenness: float = setting(
        0.0,
        "The bead's height is h (1 + X cos θ), with θ = 0 towards the offset. Solved in 3-D.",
        label="unevenness {:.3g}",
        limits=(-0.5, 0.5),
        study_wide=False,
    )

    def __post_init__(self) -> None:
        check_limits(self)
        _normalise_joint_count(self)
        _check_sizes(self)
        _check_alignment(self)
        if not self.is_plain:
            _check_options(self)

    @property
    def is_plain(self) -> bool:
        return self.d0_ratio == 1

    @property
    def is_axisymmetric(self) -> bool:
        return not (self.offset_ratio or self.unevenness)

    @property
    def height(self) -> float:
        """The height above the pipe's wall, after any trimming."""
        return min((1 - self.d0_ratio) / 2, self.residual_height or math.inf)

    @property
    def joints(self) -> int:
        return self.joint_count or (2 if self.second_joint else 1)

    @property
    def feet(self) -> list[float]:
        """The x of each joint's upstream foot."""
        return [n * (self.second_joint or 0.0) for n in range(self.joints)]

    @property
    def span(self) -> float:
        """The length from the first joint's upstream foot to the last one's downstream foot."""
        return self.feet[-1] + self.b_ratio


def _normalise_joint_count(bead: Bead) -> None:
    """Store a train of one as the single joint, and of two as the pair, so that each has one id."""
    if bead.joint_count is None:
        return
    if bead.joint_count == 1:
        object.__setattr__(bead, "second_joint", None)
    elif bead.second_joint is None:
        raise InputError(
            f"{named('joint_count')} needs the joints' spacing. Add {named('second_joint')}.",
            field="joint_count",
        )
    elif bead.is_plain:
        raise InputError("A pipe with no bead has no joints to count.", field="joint_count")
    if bead.joint_count <= 2:
        object.__setattr__(bead, "joint_count", None)


def _check_sizes(bead: Bead) -> None:
    if bead.is_plain and bead.b_ratio == 0:
        return
    if bead.d0_ratio >= 1:
        raise InputError(
            f"d0 must be smaller than the bore, but d0/d is {bead.d0_ratio:g}. "
            "For a pipe with no bead, give d0/d 1 and b/d 0.",
            field="d0_ratio",
        )
    require_within("d0_ratio", bead.d0_ratio, SMALLEST_D0_RATIO, 1 - 2 * SMALLEST_HEIGHT, "d0/d")
    require_within("b_ratio", bead.b_ratio, *B_RATIO_RANGE, "b/d")


def _check_alignment(bead: Bead) -> None:
    if bead.is_plain and not bead.is_axisymmetric:
        raise InputError(
            "An offset or an unevenness needs a bead, and d0/d is 1.",
            field="offset_ratio" if bead.offset_ratio else "unevenness",
        )
    if bead.offset_ratio > STEEPEST_OFFSET * bead.b_ratio * (1 + 1e-9):
        raise InputError(
            f"The offset ({bead.offset_ratio:.3g} d) must be at most {STEEPEST_OFFSET:g} of the "
            f"bead's width ({bead.b_ratio:.3g} d), over which the wall moves across.",
            field="offset_ratio",
        )


def _check_options(bead: Bead) -> None:
    if bead.shape not in get_args(Shape):
        raise InputError(f"shape must be default or double-lobe, not {bead.shape!r}.")
    if (bead.shape == "trace") != bool(bead.trace):
        raise InputError("The shape 'trace' needs a trace file, and no other shape takes one.")
    if (trim := bead.residual_height) is not None:
        require_within("residual_height", trim, SMALLEST_HEIGHT, 0.5, "The residual height over d")
    narrowest = 1 - 2 * bead.height + 2 * SMALLEST_HEIGHT - 1e-12
    require_within("d_star_ratio", bead.d_star_ratio, narrowest, 1, "d*/d")
    if bead.second_joint is not None:
        narrowing = 4 * bead.narrowing_length if bead.d_star_ratio < 1 else 0
        closest = round(bead.b_ratio + narrowing + 2 * bead.height, 6)
        require_within("second_joint", bead.second_joint, closest, LARGEST_SPACING)
        if bead.feet[-1] > LONGEST_TRAIN:
            raise InputError(
                f"The train is {bead.feet[-1]:g} pipe diameters long, and the limit is "
                f"{LONGEST_TRAIN:g}. Joints 50 diameters apart or more lose what each does alone.",
                field="joint_count",
            )


PLAIN_PIPE = Bead(d0_ratio=1.0, b_ratio=0.0)
