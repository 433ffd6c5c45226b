"""The smallest standard pipe that keeps within an allowed loss or velocity."""

from collections.abc import Callable
from dataclasses import dataclass

from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.quantities import positive
from beadloss.hydraulics.sizes import PipeSize, ips_sizes, metric_sizes


@dataclass(frozen=True)
class Sizing:
    """`size` passes with the beads at their ζ, and `line` is the line in that size.

    The other two are the choice if the beads are ignored, and if ζ is at the top of its interval
    (None if no size passes then).
    """

    size: PipeSize
    without_beads: PipeSize
    at_high: PipeSize | None
    line: Line


def choose_size(
    line: Line,
    losses: Callable[[Line], LineLosses],
    *,
    max_loss_m: float | None = None,
    max_velocity: float | None = None,
    ips: bool = False,
) -> Sizing:
    """Try the sizes of the segment's SDR from small to large. The loss leaves out static head."""
    limits = {"max_loss_m": max_loss_m, "max_velocity": max_velocity}
    if not [positive(name, limit) for name, limit in limits.items() if limit is not None]:
        raise InputError("Choosing a size needs an allowed loss, an allowed velocity, or both.")
    segment = line.segments[0]
    if len(line.segments) > 1:
        raise InputError("A size is chosen for one segment at a time. Give a line of one.")
    if segment.sized or segment.sdr is None:
        raise InputError(
            f"To have a size chosen, give {named('sdr')} and leave out {named('bore_mm')}, "
            f"{named('od_mm')} and {named('ips')}.",
            field="sdr",
        )
    if segment.d0_mm:
        raise InputError(
            f"{named('d0_mm')} fits only one size. "
            f"To have a size chosen, give {named('height_mm')}.",
            field="d0_mm",
        )

    def passes(at: LineLosses, joints_pa: float) -> bool:
        loss_m = at.loss_m * (at.friction_pa + at.fittings_pa + joints_pa) / at.loss_pa
        return (max_loss_m is None or loss_m <= max_loss_m) and (
            max_velocity is None or at.segments[0].velocity_m_s <= max_velocity
        )

    bare: PipeSize | None = None
    chosen: tuple[PipeSize, Line] | None = None
    refusal: InputError | None = None
    last = ""
    for size in ips_sizes(segment.sdr) if ips else metric_sizes(segment.sdr):
        if size.d_mm <= 2 * (segment.deposit_mm + (segment.height_mm or 0)):
            continue
        sized = segment.model_copy(update={"ips": size.ips} if ips else {"od_mm": size.od_mm})
        candidate = line.model_copy(update={"segments": (sized,)})
        try:
            at = losses(candidate)
        except InputError as error:
            # A small size that the bead or the roughness would close is simply too small.
            refusal = error
            continue
        last = f" {size.name} loses {at.loss_m:.3g} m at {at.segments[0].velocity_m_s:.3g} m/s."
        if passes(at, 0.0):
            bare = bare or size
        if passes(at, at.joints_pa):
            chosen = chosen or (size, candidate)
        if chosen and bare and passes(at, at.joints_high_pa):
            return Sizing(chosen[0], bare, size, chosen[1])
    if chosen and bare:
        return Sizing(chosen[0], bare, None, chosen[1])
    if refusal and not last:
        raise refusal
    raise InputError(
        f"No size of SDR {segment.sdr:g} is large enough.{last} Allow more, or split the flow."
    )
