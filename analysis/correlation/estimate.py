"""Look up ζ in the correlation, with its interval. Needs no CFD tool."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.correlation.surface import Floats
from beadloss.errors import InputError

Value = TypeVar("Value")
Flag = TypeVar("Flag")

LOWEST_RE = 4000


@dataclass(frozen=True)
class Estimate(Generic[Value, Flag]):
    """Numbers for scalar inputs, arrays for arrays. `low` to `high` holds 90 % of real joints."""

    zeta: Value
    low: Value
    high: Value
    typical_error: float
    """Median |predicted / measured − 1| of the measured joints, each left out of the fit."""
    outside_measured: Flag
    outside_cfd: Flag
    extrapolated: Flag
    """Outside either range."""


@overload
def zeta(
    d0_ratio: float,
    b_ratio: float,
    re: float,
    rounding: float | None = None,
    *,
    source: str | Path | None = None,
) -> Estimate[float, bool]: ...
@overload
def zeta(
    d0_ratio: ArrayLike,
    b_ratio: ArrayLike,
    re: ArrayLike,
    rounding: ArrayLike | None = None,
    *,
    source: str | Path | None = None,
) -> Estimate[Floats, NDArray[np.bool_]]: ...
def zeta(
    d0_ratio: ArrayLike,
    b_ratio: ArrayLike,
    re: ArrayLike,
    rounding: ArrayLike | None = None,
    *,
    source: str | Path | None = None,
) -> Estimate[Any, Any]:
    """The loss coefficient of one joint, on the pipe's mean velocity.

    Without `rounding` it is calibrated on the measured joints; with it, it is plain CFD. `source`
    is a results folder to use in place of the shipped study. Arrays broadcast.

    >>> joint = zeta(d0_ratio=0.85, b_ratio=0.15, re=1e5)
    >>> joint.low < joint.zeta < joint.high, joint.extrapolated
    (True, False)
    """
    correlation = load_correlation(source)
    measured = correlation.measured
    d0, b, reynolds, edge = _checked(
        d0_ratio, b_ratio, re, measured.rounding if rounding is None else rounding
    )
    value = correlation.surface.zeta(d0, b, reynolds, edge)
    factor = np.exp(correlation.half_width())
    unmeasured = np.zeros(value.shape, dtype=bool)
    for given, (low, high) in (
        (d0, measured.d0_ratio),
        (b, measured.b_ratio),
        (reynolds, measured.re),
    ):
        unmeasured |= (given < low * (1 - 1e-9)) | (given > high * (1 + 1e-9))
    unsolved = np.zeros_like(unmeasured) | correlation.surface.extent.excludes(
        d0, b, reynolds, edge
    )

    def plain(values: Any) -> Any:
        return values if np.ndim(values) else values.item()

    return Estimate(
        plain(value),
        plain(value / factor),
        plain(value * factor),
        correlation.typical_error,
        plain(unmeasured),
        plain(unsolved),
        plain(unmeasured | unsolved),
    )


def _checked(*inputs: ArrayLike) -> list[Floats]:
    try:
        d0, b, re, rounding = arrays = [np.asarray(each, dtype=float) for each in inputs]
        np.broadcast_shapes(*(each.shape for each in arrays))
    except (TypeError, ValueError) as error:
        raise InputError(f"The inputs must be numbers, or arrays of one shape: {error}") from None
    for name, values, sound, rule in (
        ("d0/d", d0, (d0 > 0) & (d0 < 1), "above 0 and below 1: d0 must be smaller than the bore"),
        ("b/d", b, (b > 0) & (b < np.inf), "a finite number above 0"),
        ("Re", re, (re >= LOWEST_RE) & (re < np.inf), f"finite and turbulent, {LOWEST_RE} or more"),
        ("rounding", rounding, (rounding >= 0) & (rounding <= 1), "from 0 (sharp) to 1"),
    ):
        if not sound.all():
            index = int(sound.argmin())
            where = f" at index {index}" if values.ndim else ""
            raise InputError(f"{name} is {values.flat[index]:g}{where}. It must be {rule}.")
    return arrays
