"""Head against flow: the curve, the flow that a head drives, and Cs from measured points."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import linear_regression

from fluids.numerics import brenth

from beadloss.errors import InputError
from beadloss.hydraulics.lines.checks import checked_losses
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.system import System
from beadloss.notes import Noted, warn, with_notes
from beadloss.output.numbers import without_noise
from beadloss.readers.quantity import SMALLEST, Quantity, refused
from beadloss.readers.unit_system import amount

# From smooth pipe, where λ falls with Re, to fully rough, with room for scatter.
_TURBULENT_EXPONENTS = (1.6, 2.2)
CURVE_FLOW = Quantity("l/s", "not negative")
_PRESSURE = Quantity("Pa", "any")


@dataclass(frozen=True)
class CurvePoint(Noted):
    """One point of a system curve. Its notes are those of the line at its flow.

    Attributes
    ----------
    flow_l_s : float
        The flow in L/s.
    without_beads_m, with_beads_m : float
        The head that the flow needs, static head included.
    low_m, high_m : float
        The 90 % interval of `with_beads_m`.
    """

    flow_l_s: float
    without_beads_m: float
    with_beads_m: float
    low_m: float
    high_m: float


@dataclass(frozen=True)
class DrivenFlow(Noted):
    """The flow that a head drives through a line.

    Attributes
    ----------
    head_m : float
        The head at the inlet, in metres of the liquid.
    flow_l_s, low_l_s, high_l_s : float
        The flow, and its 90 % interval.
    without_beads_l_s : float
        The flow if the beads were removed.
    """

    head_m: float
    flow_l_s: float
    low_l_s: float
    high_l_s: float
    without_beads_l_s: float


@dataclass(frozen=True)
class CurveFit(Noted):
    """A system curve Δp = Cs Q² + static pressure, fitted to measured points.

    Attributes
    ----------
    cs : float
        Cs in Pa s²/m⁶, for Δp in Pa and Q in m³/s.
    static_pa, rms_pa : float
        The static pressure that was given, and the root-mean-square error of the fit.
    exponent : float or None
        The exponent of Q in a second fit that leaves it free. None for a single flow.
    points : int
        How many points had a flow above 0.
    """

    cs: float
    static_pa: float
    rms_pa: float
    exponent: float | None
    points: int


def curve_point(system: System, flow: float) -> CurvePoint:
    if flow == 0:
        return CurvePoint(0.0, *[system.static_head] * 4)
    losses = checked_losses(system, flow)
    return CurvePoint(
        losses.flow_l_s,
        without_noise(losses.total_m - losses.joints_m, losses.loss_m),
        losses.total_m,
        losses.total_low_pa / system.pa_per_m,
        losses.total_high_pa / system.pa_per_m,
    )


def driven_flow(system: System, head: float) -> DrivenFlow:
    """The flow at which the losses and the static head use up `head` [m]."""
    if not system.static_head < head:
        raise refused(
            "head_m",
            head,
            "drives no flow: it must be above the static head "
            f"({amount(system.static_head, 'm')}).",
        )
    spare = (head - system.static_head) * system.pa_per_m

    def flow_l_s(joints_pa: Callable[[LineLosses], float]) -> float:
        def needed_share(flow: float) -> float:
            at = line_losses(system, flow)
            return (at.friction_pa + at.fittings_pa + joints_pa(at)) / spare

        return 1e3 * flow_where(system, needed_share)

    flow = flow_l_s(lambda at: at.joints_pa)
    checked_losses(system, flow / 1e3)
    return DrivenFlow(
        head,
        flow,
        flow_l_s(lambda at: at.joints_high_pa),
        flow_l_s(lambda at: at.joints_low_pa),
        flow_l_s(lambda at: 0.0),
    )


def flow_where(system: System, needed_share: Callable[[float], float]) -> float:
    """The flow [m³/s] that needs all the pressure there is: `needed_share(flow)` rises to 1."""

    def excess(log_flow: float) -> float:
        return math.log(needed_share(math.exp(log_flow)))

    # Bracket outwards from 1 m/s, so that ζ is never asked for at an absurd Re.
    low = high = math.log(min(pipe.area for pipe in system.pipes))
    while excess(low) >= 0:
        low -= 1
        if math.exp(low) * 1e3 < SMALLEST:
            raise InputError("So little pressure drives next to no flow. Check the units.")
    while excess(high) <= 0:
        high += 1
    return math.exp(brenth(excess, low, high, xtol=1e-12))


@with_notes
def fit_system_curve(
    flows_l_s: Iterable[float], pressures_pa: Iterable[float], *, static_pa: float = 0.0
) -> CurveFit:
    """Fit Δp = Cs Q² + static pressure by least squares: Cs = Σ (Δp − static) Q² / Σ Q⁴.

    Parameters
    ----------
    flows_l_s, pressures_pa : array_like
        The measured flows, and the pressure that each needed.
    static_pa : float
        The pressure at no flow.

    Returns
    -------
    CurveFit
        Cs, and how well it fits.

    Examples
    --------
    >>> round(fit_system_curve([1, 2], [5e3, 2e4]).cs / 1e9, 6)
    5.0
    """
    flows_l_s = CURVE_FLOW.read_each("flows_l_s", flows_l_s)
    pressures_pa = _PRESSURE.read_each("pressures_pa", pressures_pa)
    static_pa = _PRESSURE.read("static_pa", static_pa)
    if len(flows_l_s) != len(pressures_pa):
        raise InputError(
            f"There are {len(flows_l_s)} flows and {len(pressures_pa)} pressures. Give pairs."
        )
    points = [
        (flow / 1e3, pressure - static_pa)
        for flow, pressure in zip(flows_l_s, pressures_pa, strict=True)
        if flow > 0
    ]
    if not points:
        raise InputError("Cs needs at least one measured point with a flow above 0.")
    cs = sum(loss * flow**2 for flow, loss in points) / sum(flow**4 for flow, _ in points)
    if cs <= 0:
        raise InputError(
            "The measured pressures do not rise above the static head, so no Cs fits them. "
            "Check the static head and the pressures' unit."
        )
    rms = math.sqrt(sum((loss - cs * flow**2) ** 2 for flow, loss in points) / len(points))
    logs = [(math.log(flow), math.log(loss)) for flow, loss in points if loss > 0]
    xs, ys = zip(*logs, strict=True)
    exponent = linear_regression(xs, ys).slope if len(set(xs)) > 1 else None
    if exponent is not None and not _TURBULENT_EXPONENTS[0] <= exponent <= _TURBULENT_EXPONENTS[1]:
        warn(
            f"The points rise as Q^{exponent:.2f}, not as Q², so Cs fits them poorly. "
            "Is the static head right?"
        )
    return CurveFit(cs, static_pa, without_noise(rms, max(pressures_pa)), exponent, len(points))
