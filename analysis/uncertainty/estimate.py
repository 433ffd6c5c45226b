"""Look up ζ in the correlation, with its interval. Needs no CFD tool."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beadloss.analysis.correlation.surface import ROUNDING_SCALE
from beadloss.analysis.uncertainty.interval import Advice, JointLoss, budget, half_width
from beadloss.analysis.uncertainty.model import Basis, ErrorModel, Errors, error_model
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.analysis.uncertainty.welds import Measured, Welds, of_size, read_welds
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_90, TURBULENT_RE
from beadloss.errors import InputError
from beadloss.notes import Noted, with_notes

_Number = TypeVar("_Number")
_Flag = TypeVar("_Flag")
# An array may hold a million roundings, so the errors are learnt at these and interpolated.
_KNOTS = (np.geomspace(ROUNDING_SCALE, 1 + ROUNDING_SCALE, 13) - ROUNDING_SCALE).round(4)


@dataclass(frozen=True)
class Estimate(Noted, Generic[_Number, _Flag]):
    """Numbers for scalar inputs, arrays for arrays. `low` to `high` holds 90 % of real joints."""

    zeta: _Number
    low: _Number
    high: _Number
    typical_error: Any
    """Median |predicted / measured − 1| of the measured joints, each left out of the fit. With
    `rounding` it is that of plain CFD, and an array if `rounding` is one."""
    outside_measured: _Flag
    outside_cfd: _Flag
    extrapolated: _Flag
    """Outside either range."""
    budget: dict[str, _Number] = field(default_factory=dict, hash=False)
    """Each part's own 90 % half-width in ln ζ. They add in quadrature."""
    tested_welds: Any = 0
    """How many of the `measured` welds are of this size."""

    def advice(self: "Estimate[float, bool]") -> Advice:
        """Which measurement would narrow the interval of one joint, and how far."""
        variances = {name: (part / NORMAL_90) ** 2 for name, part in self.budget.items()}
        return JointLoss(self.zeta, variances).advice


@overload
def zeta(
    d0_ratio: float,
    b_ratio: float,
    re: float,
    rounding: float | None = None,
    *,
    source: str | Path | None = None,
    measured: Measured = None,
    bore_mm: float | None = None,
) -> Estimate[float, bool]: ...
@overload
def zeta(
    d0_ratio: ArrayLike,
    b_ratio: ArrayLike,
    re: ArrayLike,
    rounding: ArrayLike | None = None,
    *,
    source: str | Path | None = None,
    measured: Measured = None,
    bore_mm: ArrayLike | None = None,
) -> Estimate[Floats, NDArray[np.bool_]]: ...
@with_notes
def zeta(
    d0_ratio: ArrayLike,
    b_ratio: ArrayLike,
    re: ArrayLike,
    rounding: ArrayLike | None = None,
    *,
    source: str | Path | None = None,
    measured: Measured = None,
    bore_mm: ArrayLike | None = None,
) -> Estimate[Any, Any]:
    """The loss coefficient of one joint, on the pipe's mean velocity.

    Without `rounding` it is calibrated on the measured joints; with it, it is plain CFD. `source`
    is a results folder to use in place of the shipped study. `measured` is a table of your own
    tested welds, which count most for pipe of their own `bore_mm`. Arrays broadcast.

    >>> joint = zeta(d0_ratio=0.85, b_ratio=0.15, re=1e5)
    >>> joint.low < joint.zeta < joint.high, joint.extrapolated
    (True, False)
    """
    model, tested = error_model(source), read_welds(measured)
    correlation = model.correlation
    d0, b, reynolds, edge, bore = _checked(
        d0_ratio,
        b_ratio,
        re,
        correlation.measured.rounding if rounding is None else rounding,
        np.nan if bore_mm is None else bore_mm,
    )
    shape = np.broadcast_shapes(d0.shape, b.shape, reynolds.shape, edge.shape, bore.shape)
    at = JointArrays.of(np.broadcast_to(d0, shape), b, reynolds, bore)
    edges = np.broadcast_to(edge, shape).reshape(-1)
    if rounding is None:
        errors = model.errors(at, Basis(), tested)
    else:
        errors = plain_errors(model, at, edges, tested)
    inputs = at.d0_ratio, at.b_ratio, at.re, edges
    value = correlation.surface.zeta(*inputs) * np.exp(errors.mean)
    factor = np.exp(half_width(errors.variances))
    unmeasured, unsolved = model.outside_measured(at), correlation.surface.extent.excludes(*inputs)

    def shaped(values: Any) -> Any:
        values = np.reshape(values, shape) if np.ndim(values) else np.broadcast_to(values, shape)
        return values if shape else values.item()

    typical = model.typical_error(None if rounding is None else edge)
    return Estimate(
        shaped(value),
        shaped(value / factor),
        shaped(value * factor),
        typical if edge.ndim else float(typical),
        shaped(unmeasured),
        shaped(unsolved),
        shaped(unmeasured | unsolved),
        {name: shaped(part) for name, part in budget(errors.variances).items()},
        shaped(of_size(tested, at)),
    )


def _checked(*inputs: ArrayLike) -> list[Floats]:
    try:
        d0, b, re, rounding, bore = arrays = [np.asarray(each, dtype=float) for each in inputs]
        np.broadcast_shapes(*(each.shape for each in arrays))
    except (TypeError, ValueError) as error:
        raise InputError(f"The inputs must be numbers, or arrays of one shape: {error}") from None
    for name, values, sound, rule in (
        ("d0/d", d0, (d0 > 0) & (d0 < 1), "above 0 and below 1: d0 must be smaller than the bore"),
        ("b/d", b, (b > 0) & (b < np.inf), "a finite number above 0"),
        ("Re", re, (re >= TURBULENT_RE) & (re < np.inf), f"turbulent: {TURBULENT_RE:g} or more"),
        ("rounding", rounding, (rounding >= 0) & (rounding <= 1), "from 0 (sharp) to 1"),
        ("The bore", bore, ~(bore <= 0) & ~np.isinf(bore), "a finite number of mm above 0"),
    ):
        if not sound.all():
            index = int(sound.argmin())
            where = f" at index {index}" if values.ndim else ""
            raise InputError(f"{name} is {values.flat[index]:g}{where}. It must be {rule}.")
    return arrays


def plain_errors(
    model: ErrorModel, points: JointArrays, roundings: Floats, tested: Welds
) -> Errors:
    place = np.interp(roundings, _KNOTS, np.arange(len(_KNOTS)))
    below = np.minimum(place.astype(np.intp), len(_KNOTS) - 2)
    used = np.flatnonzero(np.convolve(np.bincount(below, minlength=1), [1, 1]))
    if not used.size:
        return model.errors(points, Basis(), tested)
    # With no tests, the rounding moves only the parts that are the same at every point.
    asked = points if tested else points[:1]
    knots = [model.errors(asked, Basis(rounding=float(_KNOTS[i])), tested) for i in used]
    row, column = np.searchsorted(used, below), np.arange(len(points)) if tested else 0
    share = place - below

    def between(values: list[Floats]) -> Floats:
        table = np.reshape(values, (len(used), -1))
        return table[row, column] + share * np.diff(table, axis=0)[row, column]

    variances = model.errors(points, Basis(), tested).variances
    for name, part in variances.items():
        if tested or not np.ndim(part):
            variances[name] = between([knot.variances[name] for knot in knots])
    return Errors(between([knot.mean for knot in knots]) if tested else 0.0, variances)
