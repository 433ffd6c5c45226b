"""The result of a line test."""

from dataclasses import dataclass, field

from beadloss.notes import Noted


@dataclass(frozen=True)
class LineTestPoint:
    """The mean of a line test's readings at about one flow.

    Attributes
    ----------
    flow_l_s : float
        The flow in L/s.
    readings : int
        How many readings were averaged.
    measured_m, without_beads_m, fitted_m : float
        The loss in metres, without static head: as read, of the line if the tested joints lost
        nothing, and with the test's ζ.
    """

    flow_l_s: float
    readings: int
    measured_m: float
    without_beads_m: float
    fitted_m: float


@dataclass(frozen=True)
class LineTest(Noted):
    """The mean loss coefficient of a built line's joints.

    Attributes
    ----------
    zeta, uncertainty : float
        The whole loss of one joint, and half its 95 % interval (absolute). ζ can come out below 0.
    low, high : float
        The 95 % limits. With `upper_limit_only`, `low` is 0.
    above_zero : bool
        Whether the test can tell the joints from no loss at all.
    upper_limit_only : bool
        Whether the line was declared old or fouled, so that ζ is at most what was read.
    predicted, predicted_low, predicted_high : float
        The joints' ζ before this test, and the 90 % interval of their mean.
    joints, readings : int
        How many joints were tested, and how many readings were used.
    flow_l_s, re : float
        The flow that weighs most, and its Reynolds number in the pipe whose joints lose most.
    joints_share : float
        The joints' fraction of the loss at that flow.
    temperature_c, static_head_m : float
        The mean temperature, and the static head that was used.
    static_head_fitted : bool
        Whether the readings gave that static head, in place of the line's description.
    budget : dict
        Each error's part of `uncertainty`. They add in quadrature.
    limits : dict
        The limit that was taken for each error, under the names of `LineTestErrors`.
    points : tuple of LineTestPoint
        The readings, averaged by flow.
    misfit : str
        Why the loss does not follow the flow as it must. Empty for a sound test; no other is saved.
    """

    zeta: float
    uncertainty: float
    low: float
    high: float
    above_zero: bool
    upper_limit_only: bool
    predicted: float
    predicted_low: float
    predicted_high: float
    joints: int
    readings: int
    flow_l_s: float
    re: float
    joints_share: float
    temperature_c: float
    static_head_m: float
    static_head_fitted: bool
    budget: dict[str, float] = field(hash=False)
    limits: dict[str, float] = field(hash=False)
    points: tuple[LineTestPoint, ...]
    misfit: str = ""
