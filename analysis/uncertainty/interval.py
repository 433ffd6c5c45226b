"""The 90 % interval of a joint or of a sum of joints, and what would narrow it."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from beadloss.constants import NORMAL_90
from beadloss.output.numbers import figures

WELD = "weld_to_weld"
PARTS = {
    "calibration": "shared by all joints",
    "size_and_site": "shared by the welds of one size and site",
    "bead_reading": "the error of a measured bead size",
    WELD: "averages out along a line",
    "extrapolated_bead": "the bead rule, beyond the measured walls",
    "extrapolated_calibration": "the calibration, beyond the measured beads and Re",
    "extrapolated_turbulence": "the turbulence model, beyond the measured bead heights",
    "numerical": "the mesh, and the fit to the CFD cases",
    "whole_loss": "from the tap at 10d to the whole loss",
}
Variances = Mapping[str, float]

# The standard deviation in ln ζ of a test that is good to 10 %.
_PLANNED_TEST_DEVIATION = 0.05
_NOT_REDUCED_BY_TESTS = (WELD, "whole_loss")
_WORTHWHILE_RATIO = 0.9


def half_width(variances: Mapping[str, Any]) -> Any:
    """Return the half-width of the 90 % interval in ln ζ, from the variances of its parts.

    The variances are averages over their own uncertainty. That makes the error's tails heavier
    than normal, and its 90 % limits a little nearer than these.
    """
    return NORMAL_90 * sum(variances.values()) ** 0.5


def budget(variances: Mapping[str, Any]) -> dict[str, Any]:
    """Return each part's own 90 % half-width in ln ζ. They add in quadrature."""
    return {name: NORMAL_90 * variances.get(name, 0.0) ** 0.5 for name in PARTS}


@dataclass(frozen=True)
class JointLoss:
    """One joint's ζ, and the variance of ln ζ for each part of the error."""

    zeta: float
    variances: Variances
    size: str = "this size"
    outside: tuple[str, ...] = ()
    """The ranges that the joint lies outside: any of `walls`, `measured` and `cfd`."""
    tested: int = 0
    """How many of the user's tested welds are of this size."""
    if_bead_measured: Callable[[], Variances] | None = None
    """Computes the variances that a measured bead would give. None if the bead was given."""
    whole_share: float = 1.0
    """The ratio of the whole loss to `zeta`."""

    @property
    def low(self) -> float:
        return self.zeta * math.exp(-half_width(self.variances))

    @property
    def high(self) -> float:
        return self.zeta * math.exp(half_width(self.variances))

    @property
    def budget(self) -> dict[str, float]:
        return budget(self.variances)

    @property
    def advice(self) -> "Advice":
        return total([(self, 1, 1.0)]).advice


class WeightedJoints(NamedTuple):
    """`number` equal joints, each of which adds `weight` times its ζ to a sum."""

    joint: JointLoss
    number: int
    weight: float

    @property
    def value(self) -> float:
        return self.number * self.weight * self.joint.zeta


@dataclass(frozen=True)
class Advice:
    """The ratio of the interval's upper limit to its lower: now, and after tests of `size`."""

    size: str
    now: float
    one_test: float
    three_tests: float
    bead_measured: float | None
    """The ratio after measuring only a bead's size. None if the bead was given."""

    def __str__(self) -> str:
        now, one, three = (figures(v, 2) for v in (self.now, self.one_test, self.three_tests))
        text = f"The upper limit is {now} times the lower."
        if self.three_tests > _WORTHWHILE_RATIO * self.now:
            return f"{text} Three more tests of {self.size} would only bring that to {three}."
        text += (
            f" One flow-tested weld of {self.size} would bring that to about {one}, "
            f"and three to {three}."
        )
        if self.bead_measured is None:
            return text
        if self.bead_measured > _WORTHWHILE_RATIO * self.now:
            return f"{text} Measuring only a bead's size would not help."
        return f"{text} Measuring only a bead's size would give {figures(self.bead_measured, 2)}."


@dataclass(frozen=True)
class TotalLoss:
    """A sum of joints. `budget` gives each part's 90 % half-width in the sum's logarithm."""

    value: float
    low: float
    high: float
    budget: dict[str, float]
    terms: tuple[WeightedJoints, ...] = field(repr=False)

    @property
    def advice(self) -> Advice:
        """The advice for the pipe size whose tests would lower the upper limit most."""
        gains: dict[str, float] = defaultdict(float)
        for term in self.terms:
            tested = replace(term.joint, variances=_after_tests(term.joint.variances, 3))
            gains[term.joint.size] += term.number * term.weight * (term.joint.high - tested.high)
        size = max(gains, key=gains.__getitem__)

        def ratio(after: Callable[[JointLoss], Variances]) -> float:
            narrowed = total(
                term._replace(joint=replace(term.joint, variances=after(term.joint)))
                if term.joint.size == size
                else term
                for term in self.terms
            )
            return narrowed.high / narrowed.low

        from_rule = any(t.joint.if_bead_measured for t in self.terms if t.joint.size == size)
        return Advice(
            size,
            self.high / self.low,
            ratio(lambda joint: _after_tests(joint.variances, 1)),
            ratio(lambda joint: _after_tests(joint.variances, 3)),
            ratio(_with_bead) if from_rule else None,
        )


def total(joints: Iterable[tuple[JointLoss, int, float]]) -> TotalLoss:
    """Sum count · weight · ζ over (joint, count, weight), with the sum's 90 % interval.

    Only the weld-to-weld part averages out. Every other part is taken as fully correlated along
    the line, even between sizes: one laboratory's data cannot show what a site's sizes share.
    """
    terms = tuple(term for term in map(WeightedJoints._make, joints) if term.value > 0)
    value = sum(term.value for term in terms)
    if not terms:
        return TotalLoss(0.0, 0.0, 0.0, budget({}), ())
    welds = value**2 / sum(term.value**2 / term.number for term in terms)
    low = high = 0.0
    parts = dict.fromkeys(PARTS, 0.0)
    for term in terms:
        # The mean of log-normal welds, as a log-normal of the same mean and variance.
        single = term.joint.variances.get(WELD, 0.0)
        averaged = math.log1p(math.expm1(single) / welds)
        variances = {**term.joint.variances, WELD: averaged}
        centre, width = term.value * math.exp((single - averaged) / 2), half_width(variances)
        low, high = low + centre * math.exp(-width), high + centre * math.exp(width)
        for name, part in budget(variances).items():
            parts[name] += part * term.value / value
    return TotalLoss(value, low, high, parts, terms)


def _with_bead(joint: JointLoss) -> Variances:
    return joint.if_bead_measured() if joint.if_bead_measured else joint.variances


def _after_tests(variances: Variances, count: int) -> Variances:
    """Return the variances that are expected after `count` tested welds."""
    shared = sum(value for name, value in variances.items() if name not in _NOT_REDUCED_BY_TESTS)
    noise = variances.get(WELD, 0.0) / count + _PLANNED_TEST_DEVIATION**2
    left = noise / (shared + noise)
    return {name: v if name in _NOT_REDUCED_BY_TESTS else v * left for name, v in variances.items()}
