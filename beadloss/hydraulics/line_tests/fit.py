"""Least squares for ζ, with the static head as described or as the readings show it.

Either estimate is a weighted sum of the readings. An error therefore moves ζ by the same sum of
what it does to them.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats, Mask
from beadloss.constants import NORMAL_95
from beadloss.hydraulics.line_tests.response import Response
from beadloss.hydraulics.logs.noise import readings_per_independent_one

# Half the 95 % interval of an error that lies anywhere within ±1.
LIMIT_TO_95 = NORMAL_95 / math.sqrt(3)
# Residuals this far below the loss are rounding, and no scatter.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Value:
    """An estimate, and each error's half-width of its 95 % interval."""

    value: float
    budget: dict[str, float]

    @property
    def uncertainty(self) -> float:
        return math.hypot(*self.budget.values())

    def with_common_lean(self, bore_lean: float) -> "Value":
        """Add what quadrature misses: a narrow bore and a rough wall are both likely, and add up.

        The mean square of their sum holds twice the product of their means. That of the roughness
        is half its limit, and that of the bore `bore_lean` times its limit.
        """
        product = 3 * bore_lean * self.budget["bore"] * self.budget["roughness"]
        return replace(self, budget=self.budget | {"bore_with_roughness": math.sqrt(product)})


@dataclass(frozen=True)
class Excess:
    """What each reading lost beyond the known losses and the static head [Pa], with its errors."""

    pa: Floats
    response: Response
    gauges_pa: float
    static_head_pa: float
    rounding_pa: float
    """The limits of the errors: of both gauges together, the static head and the last digit."""

    def take(self, which: Mask) -> "Excess":
        return replace(self, pa=self.pa[which], response=self.response.take(which))

    def with_described_static_head(self) -> Value:
        per_zeta = self.response.per_zeta
        weights = per_zeta / (per_zeta @ per_zeta)
        return self._value(weights, float(weights @ self.pa), None)

    def with_fitted_static_head(self) -> tuple[Value, Value]:
        """Return ζ, and the pressure [Pa] that the readings add to the described static head."""
        per_zeta = self.response.per_zeta
        centred = per_zeta - per_zeta.mean()
        for_zeta = centred / (centred @ centred)
        for_offset = 1 / len(centred) - per_zeta.mean() * for_zeta
        zeta, offset = float(for_zeta @ self.pa), float(for_offset @ self.pa)
        return self._value(for_zeta, zeta, offset), self._value(for_offset, zeta, offset)

    def _value(self, weights: Floats, zeta: float, offset: float | None) -> Value:
        response = self.response
        loss = response.known + zeta * response.per_zeta
        moved = {name: weights @ (a + zeta * b) for name, (a, b) in response.shifts.items()}
        # A gauge may be off by its limit at no flow, and by as much again at the largest.
        zero, span = weights.sum(), weights @ loss / np.abs(loss).max()
        # Its last digit is off by the same amount in every reading at one flow.
        at_each_flow = np.bincount(flow_classes(np.sqrt(response.per_zeta)), weights)
        rounding = self.rounding_pa * max(float(np.linalg.norm(at_each_flow)), abs(zero))
        moved["gauges"] = math.hypot(self.gauges_pa * zero, self.gauges_pa * span, rounding)
        moved["static_head"] = (
            self.static_head_pa * zero if abs(zero) > _ROUNDING * abs(span) else 0
        )
        residuals = self.pa - zeta * response.per_zeta - (offset or 0.0)
        budget = {name: LIMIT_TO_95 * abs(float(each)) for name, each in moved.items()}
        scatter = _scatter(weights, residuals, loss, has_offset=offset is not None)
        return Value(float(weights @ self.pa), budget | {"scatter": scatter})


def flow_classes(flows: Floats) -> NDArray[np.intp]:
    """Sort flows into 25 equal classes, from standstill to the largest."""
    return np.round(flows / flows.max() * 24).astype(np.intp)


def _scatter(weights: Floats, residuals: Floats, loss: Floats, *, has_offset: bool) -> float:
    """Return the 95 % half-width that the readings' scatter leaves in their weighted sum."""
    count, squares = len(residuals), float(residuals @ residuals)
    freedom = count - 1 - has_offset
    if freedom < 1 or squares <= _ROUNDING**2 * (loss @ loss):
        return 0.0
    # Imported here, because a planned test has no scatter, and every look-up plans one.
    from scipy.special import stdtrit

    # Scatter may be alike at all flows, or grow with them: the larger estimate is taken.
    variance = max(squares * float(weights @ weights), count * float(weights**2 @ residuals**2))
    # A logger's errors drift, so neighbouring readings are not independent.
    alike = readings_per_independent_one(residuals)
    random = stdtrit(max(freedom / alike, 1), 0.975) * math.sqrt(variance * alike / freedom)
    # If the scatter is the flowmeter's, it flattens the fitted curve, however long the log is.
    varying = loss - loss.mean() * has_offset
    return math.hypot(random, squares / (varying @ varying) * (weights @ loss))
