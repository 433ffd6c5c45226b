"""The smallest standard pipe that keeps within an allowed loss or velocity."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.checks import checked_losses
from beadloss.hydraulics.lines.line import Line, Route
from beadloss.hydraulics.lines.losses import line_losses
from beadloss.hydraulics.lines.system import BeadModel, line_system
from beadloss.hydraulics.quantities import HEAD_LOSS, VELOCITY
from beadloss.hydraulics.sizes import PipeSize, dips_sizes, ips_sizes, metric_sizes
from beadloss.notes import Noted
from beadloss.readers.unit_system import amount

AnyLine = TypeVar("AnyLine", bound=Route)
_SERIES = {"od_mm": metric_sizes, "ips": ips_sizes, "dips": dips_sizes}


@dataclass(frozen=True)
class Sizing(Noted, Generic[AnyLine]):
    """The smallest standard pipe that keeps within the limits. Its notes are for that size.

    Attributes
    ----------
    size : PipeSize
        The choice with ζ at its best estimate.
    without_beads : PipeSize
        The choice if the beads are ignored.
    at_high : PipeSize or None
        The choice with ζ at its upper limit, or None if no size is large enough then.
    line : Line or GasLine
        The line in the chosen size.
    """

    size: PipeSize
    without_beads: PipeSize
    at_high: PipeSize | None
    line: AnyLine


@dataclass(frozen=True)
class Trial:
    """Whether one size keeps within the limits. `outcome` is text, such as "loses 3 m at 2 m/s"."""

    without_beads: bool
    with_beads: bool
    at_high: bool
    outcome: str


def size_series(*, ips: bool, dips: bool) -> str:
    """The key of a segment that names the sizes to choose from."""
    if ips and dips:
        raise InputError(
            f"{named('ips')} and {named('dips')} are two series. Choose one.", field="dips"
        )
    return "ips" if ips else "dips" if dips else "od_mm"


def choose_size(
    line: Line,
    flow: float,
    beads: BeadModel,
    *,
    max_loss_m: float | None = None,
    max_velocity: float | None = None,
    series: str = "od_mm",
) -> Sizing[Line]:
    """The smallest size for a liquid's `flow` [m³/s]. The loss leaves out static head."""
    if max_loss_m is None and max_velocity is None:
        raise InputError("Choosing a size needs an allowed loss, an allowed velocity, or both.")
    most_m = math.inf if max_loss_m is None else line.head_m(HEAD_LOSS, "max_loss_m", max_loss_m)
    fastest = math.inf if max_velocity is None else VELOCITY.read("max_velocity", max_velocity)

    def trial(sized: Line) -> Trial:
        at = line_losses(line_system(sized, beads), flow)
        velocity = at.segments[0].velocity_m_s

        def passes(joints_pa: float) -> bool:
            loss_m = at.loss_m * (at.friction_pa + at.fittings_pa + joints_pa) / at.loss_pa
            return loss_m <= most_m and velocity <= fastest

        outcome = f"loses {amount(at.loss_m, 'm', 3)} at {amount(velocity, 'm/s', 3)}"
        return Trial(passes(0.0), passes(at.joints_pa), passes(at.joints_high_pa), outcome)

    sizing = smallest_passing(line, trial, series)
    checked_losses(line_system(sizing.line, beads), flow)
    return sizing


def smallest_passing(
    line: AnyLine, trial: Callable[[AnyLine], Trial], series: str
) -> Sizing[AnyLine]:
    """Try the sizes of the segment's SDR from small to large. `series` is from `size_series`."""
    segment = line.segments[0]
    if len(line.segments) > 1:
        raise InputError("A size is chosen for one segment at a time. Give a line of one.")
    sdr = segment.stated_sdr(inches=series != "od_mm")
    if segment.size_key or sdr is None:
        raise InputError(
            f"To have a size chosen, give {named('sdr')} or {named('pn')}, and no "
            f"{named(segment.size_key or 'od_mm')}.",
            field="sdr",
        )
    if segment.d0_mm:
        raise InputError(
            f"{named('d0_mm')} fits only one size. "
            f"To have a size chosen, give {named('height_mm')}.",
            field="d0_mm",
        )

    bare: PipeSize | None = None
    chosen: tuple[PipeSize, AnyLine] | None = None
    refusal: InputError | None = None
    last = ""
    for size in _SERIES[series](sdr):
        if size.d_mm <= 2 * (segment.deposit_mm + (segment.height_mm or 0)):
            continue
        sized = segment.model_copy(update={series: getattr(size, series)})
        candidate = line.model_copy(update={"segments": (sized,)})
        try:
            passes = trial(candidate)
        except InputError as error:
            # A small size that the bead or the roughness would close is simply too small.
            refusal = error
            continue
        last = f" {size.name} {passes.outcome}."
        if passes.without_beads:
            bare = bare or size
        if passes.with_beads:
            chosen = chosen or (size, candidate)
        if chosen and bare and passes.at_high:
            return Sizing(chosen[0], bare, size, chosen[1])
    if chosen and bare:
        return Sizing(chosen[0], bare, None, chosen[1])
    if refusal and not last:
        raise refusal
    raise InputError(
        f"No size of SDR {sdr:g} is large enough.{last} Allow more, or split the flow."
    )
