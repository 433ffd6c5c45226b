"""The table and the plot that `beadloss pipeline` writes."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beadloss.cli.options import write_records
from beadloss.cli.pipeline.answers import CURVE_STEPS, Answer
from beadloss.hydraulics.lines.law_comparison import compare_laws
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.system_curve import curve_point
from beadloss.notes import KINDS, Noted, row_with_notes
from beadloss.output.tables import table_kind
from beadloss.report.unit_system import UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOTTED_POINTS = 60
# Programs may read a table's columns by position, so these keep theirs. Others follow them.
_SEGMENT_COLUMNS = """
    name d_mm length_m inlet_pressure_bar outlet_pressure_bar inlet_velocity_m_s outlet_velocity_m_s
    bead_mach velocity_m_s re regime friction_factor joints zeta low high extrapolated friction_pa
    joints_pa joints_low_pa joints_high_pa fittings_pa equivalent_length_m acceleration_pa total_pa
"""


def write_files(
    result: Answer, out: Path | None, plot: Path | None, units: UnitSystem, *, force: bool
) -> None:
    if out:
        table_kind(out)
    if plot:
        from beadloss.report.figures.style import save_figure

        save_figure(_figure(result, units), plot, force=force)
    if out:
        write_records(out, _records(result), units, force=force)


def _records(result: Answer) -> list[dict[str, Any]]:
    """The most particular table that was asked for; failing all, the segments."""
    if result.test:
        return [asdict(point) for point in result.test.points]
    if result.loss_table:
        return result.loss_table.rows
    if result.laws:
        return [_notes_last(law) for law in result.laws]
    if result.curve:
        return [_notes_last(point) for point in result.curve]
    if result.fit and result.curve_points:
        cs, static = result.fit.cs, result.fit.static_pa
        return [
            {"flow_l_s": flow, "dp_pa": dp, "fitted_pa": cs * (flow / 1e3) ** 2 + static}
            for flow, dp in zip(*result.curve_points, strict=True)
        ]
    assert result.losses
    last = ("tested_welds", "warnings") if result.capacity else ("warnings", "tested_welds")
    order = [*_SEGMENT_COLUMNS.split(), *last]
    records = [asdict(part) for part in result.losses.segments]
    # Segments' warnings are one text, in JSON too.
    records = [record | {"warnings": " ".join(record["warnings"])} for record in records]
    return [{key: row[key] for key in order if key in row} | row for row in records]


def _notes_last(row: Noted) -> dict[str, Any]:
    values = asdict(row)
    return {key: values[key] for key in sorted(values, key=lambda key: key in KINDS)}


def _figure(result: Answer, units: UnitSystem) -> "Figure":
    import numpy as np

    from beadloss.report.figures.pipeline import curve_figure, fit_figure, laws_figure

    if not (result.system and isinstance(result.losses, LineLosses)):
        assert result.fit and result.curve_points
        return fit_figure(result.fit, result.curve_points, units)
    if result.test and result.line and result.history:
        from beadloss.report.figures.line_test import line_test_figure

        return line_test_figure(result.line, result.system, result.test, result.history, units)
    duty = result.losses.flow_l_s
    if result.laws:
        span = result.tabled_flows or [0.1 * duty, CURVE_STEPS[-1] * duty]
        flows = np.geomspace(0.95 * min(span), 1.05 * max(span), _PLOTTED_POINTS) / 1e3
        table = result.loss_table
        points = (table.flows_l_s, table.gradients_kpa_m) if table else None
        return laws_figure(compare_laws(result.system, flows.tolist()), points, units)
    largest = max([CURVE_STEPS[-1] * duty, *result.tabled_flows])
    flows = np.linspace(0, largest, _PLOTTED_POINTS) / 1e3
    curve = [row_with_notes(partial(curve_point, result.system, flow)) for flow in flows.tolist()]
    return curve_figure(curve, result.losses, result.fit, result.curve_points, units)
