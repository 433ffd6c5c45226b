"""Design questions about a pipeline, with the correlation behind any joint that has no ζ."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from beadloss.errors import InputError
from beadloss.hydraulics.lines.line import Line, Segment, line_system
from beadloss.hydraulics.lines.losses import JointZeta, LineLosses, System, line_losses
from beadloss.hydraulics.lines.sizing import Sizing, choose_size
from beadloss.hydraulics.lines.system_curve import CurvePoint, DrivenFlow, curve_point, driven_flow
from beadloss.hydraulics.quantities import positive

Source = str | Path | None


def pipeline(line: Line, flow_l_s: float | None = None, *, source: Source = None) -> LineLosses:
    """The line's losses at `flow_l_s`, by default its own flow.

    `source` is a results folder whose correlation is used in place of the shipped one.

    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> round(pipeline(Line(segments=[pipe]), flow_l_s=10).joints_m, 2)
    3.41
    """
    return line_losses(system_of(line, source), _flow(line, flow_l_s))


def system_curve(
    line: Line, flows_l_s: Sequence[float], *, source: Source = None
) -> list[CurvePoint]:
    """The head that each flow needs, with and without the beads."""
    system = system_of(line, source)
    return [curve_point(system, float(flow) / 1e3) for flow in flows_l_s]


def flow_for_head(line: Line, head_m: float, *, source: Source = None) -> DrivenFlow:
    """The flow that `head_m` drives against the losses and the static head."""
    return driven_flow(system_of(line, source), head_m)


def smallest_size(
    line: Line,
    flow_l_s: float | None = None,
    *,
    max_loss_m: float | None = None,
    max_velocity: float | None = None,
    ips: bool = False,
    source: Source = None,
) -> Sizing:
    """The smallest metric (or IPS) size for a line of one segment that has an SDR but no size."""
    flow = _flow(line, flow_l_s)
    return choose_size(
        line,
        lambda sized: line_losses(system_of(sized, source), flow),
        max_loss_m=max_loss_m,
        max_velocity=max_velocity,
        ips=ips,
    )


def system_of(line: Line, source: Source = None) -> System:
    # Comparing laws asks for the same ζ once for each law.
    @lru_cache(maxsize=1024)
    def cached(index: int, bore: float, re: float) -> JointZeta:
        return correlated_zeta(line.segments[index], bore, re, source)

    return line_system(line, lambda segment, *at: cached(line.segments.index(segment), *at))


def correlated_zeta(segment: Segment, bore: float, re: float, source: Source) -> JointZeta:
    """ζ of the segment's bead. A deposit coats bead and wall alike, leaving `bore` [m]."""
    # Imported here, so that a line with its own ζ never loads the correlation.
    from beadloss.analysis.correlation import estimate
    from beadloss.analysis.sizes.beads import bead_size, bead_zetas

    size = segment.size()
    clean = bead_size(
        size.d_mm, size.wall_mm, d0_mm=segment.d0_mm, height_mm=segment.height_mm, b_mm=segment.b_mm
    )
    bead = replace(clean, d_mm=bore * 1e3)
    if bead.d0_mm <= 0:
        raise InputError("the deposit would close the bore at the beads. Give a thinner one.")
    return bead_zetas([bead], [re], partial(estimate.zeta, source=source))[0]


def _flow(line: Line, flow_l_s: float | None) -> float:
    flow = line.flow_l_s if flow_l_s is None else flow_l_s
    if flow is None:
        raise InputError("The line has no flow. Give flow_l_s.")
    return positive("flow", flow) / 1e3
