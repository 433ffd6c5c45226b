"""Design questions about a pipeline, with the correlation behind any joint that has no ζ."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from beadloss.errors import InputError
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable, compare_laws, loss_table
from beadloss.hydraulics.lines.line import Line, Segment
from beadloss.hydraulics.lines.losses import JointZeta, LineLosses, System, line_losses
from beadloss.hydraulics.lines.plausibility import checked_losses
from beadloss.hydraulics.lines.sizing import Sizing, choose_size
from beadloss.hydraulics.lines.system import line_system
from beadloss.hydraulics.lines.system_curve import CurvePoint, DrivenFlow, curve_point, driven_flow

Source = str | Path | None


def pipeline(line: Line, flow_l_s: float | None = None, *, source: Source = None) -> LineLosses:
    """The line's losses at `flow_l_s`, by default its own flow.

    `source` is a results folder whose correlation is used in place of the shipped one.

    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> round(pipeline(Line(segments=[pipe]), flow_l_s=10).joints_m, 2)
    3.41
    """
    return checked_losses(system_of(line, source), line.flow(flow_l_s))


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
) -> Sizing[Line]:
    """The smallest metric (or IPS) size for a line of one segment that has an SDR but no size."""
    flow = line.flow(flow_l_s)
    return choose_size(
        line,
        lambda sized: line_losses(system_of(sized, source), flow),
        max_loss_m=max_loss_m,
        max_velocity=max_velocity,
        ips=ips,
    )


def friction_laws(
    line: Line, flow_l_s: float | None = None, *, source: Source = None
) -> list[LawResult]:
    """The line under every friction law."""
    return [at[0] for at in compare_laws(system_of(line, source), [line.flow(flow_l_s)]).values()]


def compare_loss_table(line: Line, path: str | Path, *, source: Source = None) -> LossTable:
    """Every friction law against the maker's table at `path`, for a line of one segment."""
    return loss_table(line, system_of(line, source), path)


def system_of(line: Line, source: Source = None) -> System:
    return line_system(line, partial(correlated_zeta, source=source))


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
        raise InputError(
            "The deposit would close the bore at the beads. Give a thinner one.", field="deposit_mm"
        )
    return bead_zetas([bead], [re], partial(estimate.zeta, source=source))[0]
