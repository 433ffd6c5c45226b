"""Head against flow: the curve, the flow that a head drives, and Cs from measured points."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import linear_regression

from fluids.numerics import brenth

from beadloss.errors import InputError
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.pipes import System
from beadloss.hydraulics.lines.plausibility import checked_losses
from beadloss.readers.limits import LARGEST, SMALLEST, not_negative, positive, refused

# From smooth pipe, where λ falls with Re, to fully rough, with room for scatter.
_TURBULENT_EXPONENTS = (1.6, 2.2)


@dataclass(frozen=True)
class CurvePoint:
    """The head that a flow needs, static head included. low and high follow ζ's interval."""

    flow_l_s: float
    without_beads_m: float
    with_beads_m: float
    low_m: float
    high_m: float


@dataclass(frozen=True)
class DrivenFlow:
    """The flow that a head drives. low and high follow ζ's interval."""

    head_m: float
    flow_l_s: float
    low_l_s: float
    high_l_s: float
    without_beads_l_s: float
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class CurveFit:
    """Δp = `cs` Q² + `static_pa`, with Δp in Pa and Q in m³/s.

    `exponent` is the fitted exponent of Q, where that is not held at 2.
    """

    cs: float
    static_pa: float
    rms_pa: float
    exponent: float | None
    points: int
    warnings: tuple[str, ...] = ()


def curve_point(system: System, flow: float) -> CurvePoint:
    if not_negative("flow_l_s", flow * 1e3) == 0:
        return CurvePoint(0.0, *[system.static_head] * 4)
    losses = line_losses(system, flow)
    return CurvePoint(
        losses.flow_l_s,
        losses.total_m - losses.joints_m,
        losses.total_m,
        losses.total_low_pa / system.pa_per_m,
        losses.total_high_pa / system.pa_per_m,
    )


def driven_flow(system: System, head: float) -> DrivenFlow:
    """The flow at which the losses and the static head use up `head` [m]."""
    if not system.static_head < head <= LARGEST:
        raise refused(
            "head_m",
            head,
            "drives no flow: it must be a finite number above the static head "
            f"({system.static_head:g} m).",
        )
    spare = (head - system.static_head) * system.pa_per_m

    def flow_l_s(joints_pa: Callable[[LineLosses], float]) -> float:
        def needed_share(flow: float) -> float:
            at = line_losses(system, flow)
            return (at.friction_pa + at.fittings_pa + joints_pa(at)) / spare

        return 1e3 * flow_where(system, needed_share)

    flow = flow_l_s(lambda at: at.joints_pa)
    return DrivenFlow(
        head,
        flow,
        flow_l_s(lambda at: at.joints_high_pa),
        flow_l_s(lambda at: at.joints_low_pa),
        flow_l_s(lambda at: 0.0),
        checked_losses(system, flow / 1e3).warnings,
    )


def flow_where(system: System, needed_share: Callable[[float], float]) -> float:
    """The flow [m³/s] that needs all the pressure there is: `needed_share(flow)` rises to 1."""

    def excess(log_flow: float) -> float:
        return math.log(needed_share(math.exp(log_flow)))

    # Bracket outwards from 1 m/s, so that ζ is never asked for at an absurd Re.
    low = high = math.log(min(math.pi / 4 * pipe.bore**2 for pipe in system.pipes))
    while excess(low) >= 0:
        low -= 1
        if math.exp(low) * 1e3 < SMALLEST:
            raise InputError("So little pressure drives next to no flow. Check the units.")
    while excess(high) <= 0:
        high += 1
    return math.exp(brenth(excess, low, high, xtol=1e-12))


def fit_system_curve(
    flows_l_s: Sequence[float], pressures_pa: Sequence[float], *, static_pa: float = 0.0
) -> CurveFit:
    """Least squares of Δp = Cs Q² + static: Cs = Σ (Δp − static) Q² / Σ Q⁴.

    >>> round(fit_system_curve([1, 2], [5e3, 2e4]).cs / 1e9, 6)
    5.0
    """
    if len(flows_l_s) != len(pressures_pa):
        raise InputError(
            f"There are {len(flows_l_s)} flows and {len(pressures_pa)} pressures. Give pairs."
        )
    if not all(abs(value) <= LARGEST for value in (*pressures_pa, static_pa)):
        raise InputError("Every pressure of a system curve must be a finite number.")
    points = [
        (positive("flows_l_s", flow) / 1e3, float(pressure) - static_pa)
        for flow, pressure in zip(flows_l_s, pressures_pa, strict=True)
        if not_negative("flows_l_s", flow) > 0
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
    warnings = []
    if exponent is not None and not _TURBULENT_EXPONENTS[0] <= exponent <= _TURBULENT_EXPONENTS[1]:
        warnings.append(
            f"The points rise as Q^{exponent:.2f}, not as Q², so Cs fits them poorly. "
            "Is the static head right?"
        )
    return CurveFit(cs, static_pa, rms, exponent, len(points), tuple(warnings))
