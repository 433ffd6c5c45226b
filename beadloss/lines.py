"""Design questions about a pipeline, with the correlation behind any joint that has no ζ."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from beadloss.bead_model import Source, bead_model
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable, compare_laws, loss_table
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.pipes import System
from beadloss.hydraulics.lines.plausibility import checked_losses
from beadloss.hydraulics.lines.sizing import Sizing, choose_size, size_series
from beadloss.hydraulics.lines.system import line_system
from beadloss.hydraulics.lines.system_curve import CurvePoint, DrivenFlow, curve_point, driven_flow

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.welds import Measured


def pipeline(
    line: Line, flow_l_s: float | None = None, *, source: Source = None, measured: Measured = None
) -> LineLosses:
    """The line's losses at `flow_l_s`, by default its own flow.

    `source` is a results folder whose correlation is used in place of the shipped one. `measured`
    is a table of your own tested welds, as `lab --save` writes it.

    >>> from beadloss import Segment
    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> round(pipeline(Line(segments=[pipe]), flow_l_s=10).joints_m, 2)
    3.41
    """
    return checked_losses(system_of(line, source, measured), line.flow(flow_l_s))


def system_curve(
    line: Line, flows_l_s: Sequence[float], *, source: Source = None, measured: Measured = None
) -> list[CurvePoint]:
    """The head that each flow needs, with and without the beads."""
    system = system_of(line, source, measured)
    return [curve_point(system, float(flow) / 1e3) for flow in flows_l_s]


def flow_for_head(
    line: Line, head_m: float, *, source: Source = None, measured: Measured = None
) -> DrivenFlow:
    """The flow that `head_m` drives against the losses and the static head."""
    return driven_flow(system_of(line, source, measured), head_m)


def smallest_size(
    line: Line,
    flow_l_s: float | None = None,
    *,
    max_loss_m: float | None = None,
    max_velocity: float | None = None,
    ips: bool = False,
    dips: bool = False,
    source: Source = None,
    measured: Measured = None,
) -> Sizing[Line]:
    """The smallest metric, IPS or DIPS size for a line of one segment with an SDR but no size."""
    Line.expect(line)
    flow, beads = line.flow(flow_l_s), bead_model(source, measured)
    return choose_size(
        line,
        lambda sized: line_losses(line_system(sized, beads), flow),
        max_loss_m=max_loss_m,
        max_velocity=max_velocity,
        series=size_series(ips=ips, dips=dips),
    )


def friction_laws(
    line: Line, flow_l_s: float | None = None, *, source: Source = None, measured: Measured = None
) -> list[LawResult]:
    """The line under every friction law."""
    laws = compare_laws(system_of(line, source, measured), [line.flow(flow_l_s)])
    return [at[0] for at in laws.values()]


def compare_loss_table(
    line: Line, path: str | Path, *, source: Source = None, measured: Measured = None
) -> LossTable:
    """Every friction law against the maker's table at `path`, for a line of one segment."""
    return loss_table(line, system_of(line, source, measured), path)


def system_of(line: Line, source: Source, measured: Measured) -> System:
    return line_system(line, bead_model(source, measured))
