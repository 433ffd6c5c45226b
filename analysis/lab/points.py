"""Repeated readings averaged into points of λ and ζ, each with its errors kept apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from beadloss.analysis.lab.rig import Rig
from beadloss.arrays import Floats
from beadloss.constants import TURBULENT_RE
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.liquids import water
from beadloss.hydraulics.logs.noise import readings_per_independent_one

# The 2006 rig's λ lay within 7 % of Blasius: the limit taken for any law that replaces Δp12.
LAW_ERROR = 0.07
_GAP = 0.02
_WIDEST_POINT = 0.08
_TAIL_RATIO = 4


@dataclass(frozen=True)
class Readings:
    """Flow [m³/s], Δp12 and Δp23 [Pa], temperature [°C], and each reading's row in its file."""

    flow: Floats
    dp12: Floats | None
    dp23: Floats
    temperature_c: Floats
    rows: NDArray[np.int64]
    from_taps: tuple[str, ...] = ()
    """Which of dp12 and dp23 are the difference of two sensors, not the reading of one."""

    def take(self, which: NDArray[np.intp]) -> "Readings":
        dp12 = None if self.dp12 is None else self.dp12[which]
        return Readings(
            self.flow[which],
            dp12,
            self.dp23[which],
            self.temperature_c[which],
            self.rows[which],
            self.from_taps,
        )


@dataclass(frozen=True)
class FlowPoint:
    """The mean of the readings at one flow. Its errors are standard uncertainties of ζ."""

    re: float
    velocity: float
    dynamic_pressure: float
    zeta: float
    friction_factor: float
    friction_uncertainty: float
    """Half the 95 % interval of λ."""
    readings: int
    shared: dict[str, float]
    """The errors that all points share, by source. These never average out."""
    scatter: float
    """The standard error of the readings' mean; 0 for a single reading."""

    @property
    def uncertainty(self) -> float:
        return expanded_uncertainty(
            math.hypot(*self.shared.values()), self.scatter, self.readings - 1
        )


def standard_uncertainty(limit: float) -> float:
    """The standard uncertainty of an error that may lie anywhere within ± `limit`."""
    return limit / math.sqrt(3)


def expanded_uncertainty(shared: float, scatter: float, freedom: float) -> float:
    """Half the 95 % interval, with Student's t at the Welch-Satterthwaite degrees of freedom.

    References: the Guide to the expression of uncertainty in measurement, JCGM 100:2008.
    """
    total = math.hypot(shared, scatter)
    effective = max(freedom, 1) * (total / scatter) ** 4 if scatter > 1e-3 * total else 1e9
    return total * float(scipy.special.stdtrit(effective, 0.975))


def is_turbulent(flow: Floats, temperature_c: float, rig: Rig) -> NDArray[np.bool_]:
    return flow >= TURBULENT_RE * water(temperature_c).kinematic_viscosity * math.pi * rig.bore / 4


def average_points(readings: Readings, rig: Rig) -> list[FlowPoint]:
    """A point for each flow setting, in order of Re. The readings are in the order of time."""
    points = [_average(readings.take(np.sort(group)), rig) for group in flow_groups(readings.flow)]
    return sorted(points, key=lambda point: point.re)


def flow_groups(flow: Floats) -> Iterator[NDArray[np.intp]]:
    """Group the readings by flow setting, at gaps in the sorted flows. A sweep is cut in steps."""
    order = np.argsort(flow, kind="stable")
    gaps = np.diff(np.log(flow[order]))
    cuts = np.flatnonzero(gaps > _GAP) + 1
    sizes = np.diff([0, *cuts, len(order)])
    # A few readings just beside many are the tail of their scatter, and no setting of their own.
    is_tail = np.abs(np.diff(np.log(sizes))) > math.log(_TAIL_RATIO)
    for run in np.split(order, cuts[~is_tail | (gaps[cuts - 1] > _WIDEST_POINT / 2)]):
        logs = np.log(flow[run])
        steps = max(1, math.ceil(np.ptp(np.quantile(logs, (0.05, 0.95))) / _WIDEST_POINT))
        edges = np.linspace(logs[0], logs[-1], steps + 1)[1:-1]
        yield from (group for group in np.split(run, np.searchsorted(logs, edges)) if group.size)


def _average(readings: Readings, rig: Rig) -> FlowPoint:
    """ζ = (Δp23 − Δp12 (l23 − b) / l12) / (ρ c² / 2) and λ = Δp12 d / (l12 ρ c² / 2)."""
    liquid = water(float(readings.temperature_c.mean()))
    velocities = readings.flow / (math.pi * rig.bore**2 / 4)
    # The mean of c², not the square of the mean: a flow that drifts then biases nothing.
    dynamic = liquid.density * velocities**2 / 2
    velocity, mean_dynamic = float(velocities.mean()), float(dynamic.mean())
    re = velocity * rig.bore / liquid.kinematic_viscosity
    bores = rig.straight_length / rig.bore
    sensor = standard_uncertainty(rig.dp_error_pa) / mean_dynamic
    flow_error = standard_uncertainty(rig.flow_error_percent / 100)
    bore_error = standard_uncertainty(rig.bore_error_mm / rig.bore_mm)
    ahead, across = (2 if name in readings.from_taps else 1 for name in ("dp12", "dp23"))
    if readings.dp12 is None:
        law = rig.friction or ""
        factor = friction_factor(law, re, bore=rig.bore, roughness=rig.roughness_mm / 1000)
        straight = factor * bores * dynamic
        factor_error = standard_uncertainty(LAW_ERROR) * factor
        shared = {"sensors": sensor * math.sqrt(across), "friction_law": factor_error * bores}
    else:
        ratio = rig.straight_length / rig.reference_length
        straight = readings.dp12 * ratio
        factor = float(straight.mean()) / mean_dynamic / bores
        # With three sensors, the error of the middle one enters both differences.
        middle = 2 * ratio if ahead == across == 2 else 0
        shared = {"sensors": sensor * math.sqrt(across + ahead * ratio**2 + middle)}
        # λ goes as Δp12 d⁵/Q².
        factor_error = math.hypot(
            sensor * math.sqrt(ahead) * ratio / bores,
            2 * factor * flow_error,
            5 * factor * bore_error,
        )
    factor_scatter = _error_of_mean((straight / bores - factor * dynamic) / mean_dynamic)
    loss = readings.dp23 - straight
    zeta = float(loss.mean()) / mean_dynamic
    # The measured part of ζ goes as d⁴/Q². A law's part, λ l/d, goes as Q^-0.2 d^-0.8.
    by_law = factor * bores if readings.dp12 is None else 0.0
    shared["flowmeter"] = abs(2 * zeta + 1.8 * by_law) * flow_error
    shared["bore"] = abs(4 * zeta + 4.8 * by_law) * bore_error
    residuals = (loss - zeta * dynamic) / mean_dynamic
    count = residuals.size
    return FlowPoint(
        re=re,
        velocity=velocity,
        dynamic_pressure=mean_dynamic,
        zeta=zeta,
        friction_factor=factor,
        friction_uncertainty=expanded_uncertainty(factor_error, factor_scatter, count - 1),
        readings=count,
        shared=shared,
        scatter=_error_of_mean(residuals),
    )


def _error_of_mean(values: Floats) -> float:
    if values.size < 2:
        return 0.0
    count, deviations = float(values.size), values - values.mean()
    # Chance makes neighbours look this alike in one point of a hundred.
    if deviations[1:] @ deviations[:-1] > 2.33 / math.sqrt(count) * (deviations @ deviations):
        count = max(count / readings_per_independent_one(deviations), 1)
    return float(values.std(ddof=1)) / math.sqrt(count)
