"""The joints of a line: how many there are, their ζ, and the interval of their sum."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from beadloss.notes import assume, warn

EXTRAPOLATIONS = {
    "walls": "the bead's size is estimated for a wall outside those measured",
    "measured": "d0/d, b/d or Re is outside the measured joints",
    "cfd": "d0/d, b/d or Re is outside the CFD cases",
}
# The Hazen-Williams factors that designers use for fused plastic pipe.
C_WITH_BEADS = (140, 150)
C_INCLUDES_BEADS = (
    "Hazen-Williams C 150 is published as including the beads, and a lower C allows for more. "
    "Joints on top of it may count them twice. Smooth pipe without joints has about 152 to 156."
)
BEADS_UNUSED = "A given height is that very bead's, so measured beads are not used for it."


def state_extrapolation(outside: Collection[str], among: str = "") -> None:
    """Say which ranges ζ lies outside.

    Nearly every size is beyond the measured ones, so that is an assumption. A bead beyond the CFD
    cases is rare and can be solved, so that is a warning.
    """
    if reasons := [EXTRAPOLATIONS[key] for key in ("walls", "measured") if key in outside]:
        assume(f"ζ is extrapolated{among}: {'; '.join(reasons)}.")
    if "cfd" in outside:
        warn(
            f"ζ is extrapolated{among}: {EXTRAPOLATIONS['cfd']}. `beadloss solve` gives ζ of such "
            "a bead."
        )


class JointZeta(Protocol):
    """One joint's whole loss and its 90 % interval, as the error model gives them."""

    @property
    def zeta(self) -> float: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...
    @property
    def outside(self) -> tuple[str, ...]:
        """The ranges that ζ lies outside, as keys of `EXTRAPOLATIONS`."""

    @property
    def tested(self) -> int:
        """How many of the user's tested welds are of this size."""

    @property
    def measured_beads(self) -> int:
        """How many of the user's measured beads were weighed for this size."""


@dataclass(frozen=True)
class GivenZeta:
    """A ζ that is taken as exact."""

    zeta: float
    outside: tuple[str, ...] = ()
    tested: int = 0
    measured_beads: int = 0

    @property
    def low(self) -> float:
        return self.zeta

    @property
    def high(self) -> float:
        return self.zeta


@dataclass(frozen=True)
class JointsSum:
    """The 90 % interval of a sum of joints.

    `budget` holds each part's half-width in the sum's logarithm. It is empty where every ζ
    was given.
    """

    low: float
    high: float
    budget: dict[str, float]


# A joint, how many there are of it, and the factor on its ζ in the sum, such as ρ c²/2.
JointGroup = tuple[JointZeta, int, float]
# The error model's way to sum the joints that it has estimated itself.
SumEstimated = Callable[[Sequence[tuple[Any, int, float]]], JointsSum]


def joints_sum(groups: Sequence[JointGroup], sum_estimated: SumEstimated) -> JointsSum:
    """The interval of given and estimated joints together. Only the estimated ones have a width."""
    exact = _best_sum([group for group in groups if isinstance(group[0], GivenZeta)])
    if not (estimated := estimated_groups(groups)):
        return JointsSum(exact, exact, {})
    found, share = sum_estimated(estimated), _best_sum(estimated) / _best_sum(groups)
    budget = {name: part * share for name, part in found.budget.items()}
    return JointsSum(exact + found.low, exact + found.high, budget)


def estimated_groups(groups: Sequence[JointGroup]) -> list[JointGroup]:
    """The joints whose ζ comes from the error model, and adds to the sum."""
    return [each for each in groups if not isinstance(each[0], GivenZeta) and _best_sum([each])]


def joint_count(length: float, spacing: float) -> int:
    """Joints between the sections, each `spacing` long, that make up `length`.

    >>> joint_count(100, 5), joint_count(101, 5), joint_count(4, 5)
    (19, 20, 0)
    """
    # A sliver left over by rounding, as from feet to metres, is not another section.
    return max(0, math.ceil(length / spacing - 1e-3) - 1)


def _best_sum(groups: Sequence[JointGroup]) -> float:
    return sum(count * joint.zeta * weight for joint, count, weight in groups)
