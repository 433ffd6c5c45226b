"""Look up ζ in the correlation, with its interval. Needs no CFD tool."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beadloss.analysis.plans.forecast import Advice, Forecast
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.interval import JointLoss, Subject, budget, half_width
from beadloss.analysis.uncertainty.model import ErrorModel, LogErrors, PredictionBasis
from beadloss.analysis.uncertainty.own_evidence import own_evidence
from beadloss.analysis.uncertainty.plain_cfd import plain_cfd_errors
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.analysis.uncertainty.records import Measured
from beadloss.analysis.uncertainty.weld_record import WeldRecord, Welds
from beadloss.analysis.uncertainty.welds import with_nominal_walls
from beadloss.arrays import Floats
from beadloss.constants import RE_PER_MM, TURBULENT_RE
from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.joints import BEADS_UNUSED
from beadloss.notes import Noted, warn, with_notes

_Number = TypeVar("_Number")
_Flag = TypeVar("_Flag")


class _Asked:
    """Holds a look-up's question in a slot, so that `vars` and `asdict` give only the answer."""

    __slots__ = ("_question",)

    def _remember(self, question: "_Question | None") -> None:
        object.__setattr__(self, "_question", question)

    def __getstate__(self) -> Any:
        return vars(self), getattr(self, "_question", None)

    def __setstate__(self, state: Any) -> None:
        answer, question = state if isinstance(state, tuple) else (state, None)
        vars(self).update(answer)
        self._remember(question)


@dataclass(frozen=True)
class Estimate(_Asked, Noted, Generic[_Number, _Flag]):
    """The loss coefficient of a joint, with its 90 % interval.

    The attributes are numbers for scalar inputs, and NumPy arrays for arrays. For scalar inputs,
    the method `advice()` says which measurement would narrow the interval, and how far.

    Attributes
    ----------
    zeta : float or ndarray
        The loss coefficient ζ, on the pipe's mean velocity.
    low, high : float or ndarray
        The limits between which ζ of nine real welds in ten is expected.
    typical_error : float or ndarray
        The median of |predicted / measured − 1| over the measured joints, by leave-one-out
        cross-validation. With `rounding` it is that of plain CFD, and has the shape of `rounding`.
    outside_measured, outside_cfd : bool or ndarray
        Whether the inputs lie outside the range of the measured joints, or of the CFD cases.
    extrapolated : bool or ndarray
        Whether they lie outside either range.
    budget : dict
        The 90 % half-width in ln ζ of each part of the error. The parts add in quadrature.
    tested_welds : int or ndarray
        How many of the welds in `measured` are of this pipe size.
    warnings, assumptions : tuple of str
        What to look at, and what was chosen because it was not given.
    """

    zeta: _Number
    low: _Number
    high: _Number
    typical_error: Any
    outside_measured: _Flag
    outside_cfd: _Flag
    extrapolated: _Flag
    budget: dict[str, _Number] = field(default_factory=dict, hash=False)
    tested_welds: Any = 0

    def advice(self: "Estimate[float, bool]") -> Advice:
        """Say which measurement would narrow one joint's interval, and how far."""
        question: _Question | None = getattr(self, "_question", None)
        if question is None:
            raise InputError("Advice is for one joint. Ask what zeta returns for plain numbers.")
        return Forecast([(question.joint(()), 1, 1.0)]).advice()


@dataclass(frozen=True)
class _Question:
    """The inputs of one look-up, which a forecast asks again with further tests."""

    bead: tuple[float, float, float]
    rounding: float | None
    bore_mm: float | None
    source: str | Path | None
    tested: Welds

    def joint(self, more: Welds) -> JointLoss:
        model, (d0_ratio, b_ratio, re) = error_model(self.source, for_lookup=False), self.bead
        edge = model.correlation.measured.rounding if self.rounding is None else self.rounding
        at = JointArrays.of(*self.bead, self.bore_mm or np.nan)
        # With no bore, the first of the most alike beads names the size.
        errors = _errors(model, at, self.rounding, np.array([edge]), more + self.tested)
        factor, bore = np.exp(errors.mean).item(), self.bore_mm or re / RE_PER_MM
        weld = WeldRecord("", bore, re, None, d0_ratio * bore, b_ratio * bore)
        (weld,) = with_nominal_walls([weld])
        zetas = partial(model.tap_and_whole, weld, self.rounding, factor)
        variances = {name: np.asarray(part).item() for name, part in errors.variances.items()}
        tested = model.counts_of_size(at, PredictionBasis(), self.tested)[0].item()
        subject = Subject(weld, True, zetas, self.joint)
        return JointLoss(zetas(re)[0], variances, tested=tested, subject=subject)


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
    """Look up the loss coefficient ζ of one joint, with its 90 % interval.

    The joint loses the pressure ζ ρ c² / 2, where c is the pipe's mean velocity. ζ comes from a fit
    to CFD cases, calibrated on measured joints. Arrays broadcast against each other.

    Parameters
    ----------
    d0_ratio : float or array_like
        The smallest bore at the bead over the pipe's bore, between 0 and 1.
    b_ratio : float or array_like
        The bead's width over the pipe's bore.
    re : float or array_like
        The Reynolds number on the bore and the mean velocity, 4000 or more.
    rounding : float or array_like, optional
        The rounding of the bead's edges, from 0 (sharp) to 1. It gives plain CFD, uncalibrated.
    source : str or Path, optional
        A results folder whose correlation is used in place of the shipped one. Its welds count
        too, unless `rounding` is given.
    measured : path, list or DataFrame, optional
        Your own tested welds and tested lines: a table, several tables, or rows as dictionaries.
    bore_mm : float or array_like, optional
        The pipe's bore [mm]. Tested welds count most for pipe of their own size.

    Returns
    -------
    Estimate
        ζ, its interval, and whether it is extrapolated.

    Examples
    --------
    >>> joint = zeta(d0_ratio=0.85, b_ratio=0.15, re=1e5)
    >>> round(joint.zeta, 2), round(joint.low, 2), round(joint.high, 2), joint.extrapolated
    (0.39, 0.13, 1.21, False)
    >>> zeta([0.8, 0.9], 0.15, 1e5).zeta.round(2)
    array([0.91, 0.13])
    """
    evidence = own_evidence(source, measured, plain_cfd=rounding is not None)
    found = look_up(d0_ratio, b_ratio, re, rounding, bore_mm, source, evidence.weighed)
    if any(each.zeta is None for each in evidence.given):
        warn(BEADS_UNUSED)
    if any(each.zeta is not None for each in evidence.given) and not np.any(found.tested_welds):
        missing = f"a bead like this one, and {named('bore_mm')} is not given"
        warn(
            f"None of the tested welds has {missing if bore_mm is None else 'this bore'}. "
            "Welds count little for other sizes."
        )
    return found


def look_up(
    d0_ratio: ArrayLike,
    b_ratio: ArrayLike,
    re: ArrayLike,
    rounding: ArrayLike | None,
    bore_mm: ArrayLike | None,
    source: str | Path | None,
    tested: Welds,
) -> Estimate[Any, Any]:
    """Answer as `zeta` does, from evidence that has been weighed and with no notes."""
    model = error_model(source, for_lookup=False)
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
    errors = _errors(model, at, rounding, edges, tested)
    inputs = at.d0_ratio, at.b_ratio, at.re, edges
    value = correlation.zeta(*inputs[:3], None if rounding is None else edges) * np.exp(errors.mean)
    factor = np.exp(half_width(errors.variances))
    unmeasured, unsolved = model.outside_measured(at), correlation.surface.extent.excludes(*inputs)

    def shaped(values: Any) -> Any:
        values = np.reshape(values, shape) if np.ndim(values) else np.broadcast_to(values, shape)
        return values if shape else values.item()

    matching = model.counts_of_size(at, PredictionBasis(), tested)[0]
    typical = model.typical_error(None if rounding is None else edge)
    estimate = Estimate(
        shaped(value),
        shaped(value / factor),
        shaped(value * factor),
        typical if edge.ndim else float(typical),
        shaped(unmeasured),
        shaped(unsolved),
        shaped(unmeasured | unsolved),
        {name: shaped(part) for name, part in budget(errors.variances).items()},
        shaped(matching),
    )
    if len(at) == 1:
        own_edge = None if rounding is None else edge.item()
        own_bore = None if np.isnan(bore).all() else bore.item()
        bead = d0.item(), b.item(), reynolds.item()
        estimate._remember(_Question(bead, own_edge, own_bore, source, tested))
    return estimate


def _errors(
    model: ErrorModel, points: JointArrays, rounding: object, edges: Floats, tested: Welds
) -> LogErrors:
    if rounding is None:
        return model.errors(points, PredictionBasis(), tested)
    return plain_cfd_errors(model, points, edges, tested)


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
