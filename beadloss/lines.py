"""Design questions about a liquid's line, with the correlation behind any joint that has no ζ."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from beadloss.analysis.uncertainty.records import Measured
from beadloss.bead_model import Source, advice, bead_model
from beadloss.hydraulics.lines.checks import checked_losses
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable, compare_laws, loss_table
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses, joint_groups
from beadloss.hydraulics.lines.sizing import Sizing, choose_size, size_series
from beadloss.hydraulics.lines.system import BuiltLine, System, line_system
from beadloss.hydraulics.lines.system_curve import (
    CURVE_FLOW,
    CurvePoint,
    DrivenFlow,
    curve_point,
    driven_flow,
)
from beadloss.hydraulics.quantities import HEAD
from beadloss.notes import row_with_notes, with_notes
from beadloss.readers.tables.table_file import TablePath


@with_notes
def pipeline(
    line: Line, flow_l_s: float | None = None, *, source: Source = None, measured: Measured = None
) -> LineLosses:
    """Calculate a line's friction, joint and fitting losses at one flow.

    Parameters
    ----------
    line : Line
        The pipes and their liquid.
    flow_l_s : float, optional
        The flow in L/s. Default: the line's own.
    source : path, optional
        A results folder whose correlation replaces the shipped one. Its own welds count too.
    measured : path, list or DataFrame, optional
        Your own tested welds, tested lines and measured beads: a table, several tables, or rows as
        dictionaries by the columns' titles.

    Returns
    -------
    LineLosses
        The losses with their interval, in all and by segment.

    Examples
    --------
    >>> from beadloss import Segment
    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> round(pipeline(Line(segments=[pipe]), flow_l_s=10).joints_m, 2)
    3.41
    """
    system, flow = system_of(line, source, measured), line.flow(flow_l_s)
    losses = checked_losses(system, flow)
    return replace(
        losses, advice=advice(joint_groups(system, losses), BuiltLine(line, system, flow))
    )


@with_notes
def system_curve(
    line: Line, flows_l_s: Iterable[float], *, source: Source = None, measured: Measured = None
) -> list[CurvePoint]:
    """Calculate the head that each of several flows needs, with and without the beads.

    Parameters
    ----------
    line : Line
        The pipes and their liquid.
    flows_l_s : array_like
        The flows in L/s.
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    list of CurvePoint
        One point for each flow.

    Examples
    --------
    >>> from beadloss import Segment
    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> line = Line(segments=[pipe], static_head_m=10)
    >>> [round(point.with_beads_m, 1) for point in system_curve(line, [0, 5, 10])]
    [10.0, 12.8, 20.1]
    """
    system = system_of(line, source, measured)
    flows = [flow / 1e3 for flow in CURVE_FLOW.read_each("flow_l_s", flows_l_s)]
    return [row_with_notes(partial(curve_point, system, flow)) for flow in flows]


@with_notes
def flow_for_head(
    line: Line, head_m: float, *, source: Source = None, measured: Measured = None
) -> DrivenFlow:
    """Find the flow that a head drives against a line's losses and its static head.

    Parameters
    ----------
    line : Line
        The pipes and their liquid.
    head_m : float
        The head at the inlet, in metres of the liquid, or a pressure such as "3 bar".
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    DrivenFlow
        The flow with its interval, and that without beads.

    Examples
    --------
    >>> from beadloss import Segment
    >>> pipe = Segment(bore_mm=72.5, length_m=100, spacing_m=5, zeta=0.6)
    >>> driven = flow_for_head(Line(segments=[pipe]), head_m=10)
    >>> round(driven.flow_l_s, 1), round(driven.without_beads_l_s, 1)
    (9.9, 12.5)
    """
    return driven_flow(system_of(line, source, measured), line.head_m(HEAD, "head_m", head_m))


@with_notes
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
    """Choose the smallest standard pipe that keeps within an allowed loss or velocity.

    Parameters
    ----------
    line : Line
        One segment, with an SDR but no size.
    flow_l_s : float, optional
        The flow in L/s. Default: the line's own.
    max_loss_m, max_velocity : float, optional
        The allowed loss in metres, without static head, and velocity in m/s. Give one or both.
    ips, dips : bool
        Choose from that series of inch sizes, not from the metric one.
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    Sizing
        The size, and the choices without beads and with ζ at its upper limit.

    Examples
    --------
    >>> from beadloss import Segment
    >>> line = Line(segments=[Segment(sdr=11, length_m=800, spacing_m=6, zeta=0.2)])
    >>> smallest_size(line, flow_l_s=12, max_loss_m=25).size.name
    'OD 125 SDR 11'
    """
    Line.expect(line)
    return choose_size(
        line,
        line.flow(flow_l_s),
        bead_model(source, measured),
        max_loss_m=max_loss_m,
        max_velocity=max_velocity,
        series=size_series(ips=ips, dips=dips),
    )


@with_notes
def friction_laws(
    line: Line, flow_l_s: float | None = None, *, source: Source = None, measured: Measured = None
) -> list[LawResult]:
    """Calculate a line under every friction law.

    Parameters
    ----------
    line : Line
        The pipes and their liquid.
    flow_l_s : float, optional
        The flow in L/s. Default: the line's own.
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    list of LawResult
        One result for each law.

    Examples
    --------
    >>> from beadloss import Segment
    >>> laws = friction_laws(Line(segments=[Segment(bore_mm=72.5, length_m=100)]), flow_l_s=10)
    >>> laws[0].law, round(laws[0].gradient_kpa_m, 2)
    ('blasius', 0.62)
    """
    laws = compare_laws(system_of(line, source, measured), [line.flow(flow_l_s)])
    return [at[0] for at in laws.values()]


@with_notes
def compare_loss_table(
    line: Line, path: TablePath, *, source: Source = None, measured: Measured = None
) -> LossTable:
    """Compare every friction law with a maker's table of pipe losses.

    Parameters
    ----------
    line : Line
        One segment, of the table's pipe.
    path : path
        A CSV or XLSX table of `flow`, `loss` and perhaps `bore`, with the unit in each title.
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    LossTable
        The table's rows, and each law's losses and mean deviation from them.

    Examples
    --------
    >>> from beadloss import Segment
    >>> line = Line(segments=[Segment(od_mm=63, sdr=11, length_m=100)], temperature_c=10)
    >>> table = compare_loss_table(line, "examples/pipeline/loss_table.csv")
    >>> abs(table.mean_deviation["colebrook"]) < 0.1
    True
    """
    return loss_table(line, system_of(line, source, measured), path)


def system_of(line: Line, source: Source, measured: Measured) -> System:
    return line_system(line, bead_model(source, measured))
