"""A traced outline as it would be meshed, with no CFD."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import create_model

from beadloss.errors import InputError
from beadloss.geometry.setting import declared
from beadloss.geometry.setting_keys import optional_keys
from beadloss.geometry.trace.options import TraceOptions
from beadloss.geometry.trace.traced_bead import (
    TracedBead,
    prepare_outline,
    read_outline,
    traced_bead,
)
from beadloss.notes import with_notes
from beadloss.readers.input_model import InputModel, Millimetres
from beadloss.readers.schema import validate
from beadloss.readers.tables.table_file import TablePath

_KEYS: dict[str, Any] = {"bore_mm": (Millimetres, ...)} | optional_keys(
    declared(TraceOptions).values()
)
_Arguments: Any = create_model("trace", __base__=InputModel, **_KEYS)


@with_notes
def trace(
    file: TablePath,
    bore_mm: float,
    *,
    plot: str | Path | None = None,
    force: bool = False,
    **options: Any,
) -> TracedBead:
    """Prepare a bead's traced outline as `solve` would mesh it. This needs no OpenFOAM.

    Parameters
    ----------
    file : str, Path or TableFile
        A table with one point in each row: x along the pipe, and a radius or a height.
    bore_mm : float
        The pipe's bore [mm].
    plot : str or Path, optional
        Draw the prepared outline over the raw points, in this .png or .svg file. If the outline
        is refused, the raw points are drawn alone.
    force : bool
        Let the plot replace a file that beadloss did not write.
    **options
        A study's keys for a trace: `trace_x_column`, `trace_y_column`, `trace_unit`,
        `trace_y_unit`, `trace_scale` [pixels/mm], `trace_pitch_mm`, `trace_y`,
        `trace_keep_spikes`, `trace_tolerance_mm`, `where`, `rows`, `keep_all` and `reverse_flow`.

    Returns
    -------
    TracedBead
        The bead's sizes and outline, and what was done to the points.

    Examples
    --------
    >>> bead = trace("examples/studies/synthetic_scan.csv", bore_mm=51.4)
    >>> round(bead.height_mm, 1), round(bead.b_mm)
    (3.2, 7)
    """
    values = {"bore_mm": bore_mm, **options}
    if isinstance(where := values.get("where"), Mapping):
        values["where"] = ",".join(f"{title}={label}" for title, label in where.items())
    given = validate(_Arguments, values, "")
    chosen = TraceOptions(
        **{k: v for k, v in given if k in declared(TraceOptions) and v is not None}
    )
    outline = read_outline(file, chosen)

    def draw(prepared: Any) -> None:
        if plot is not None:
            from beadloss.report.figures.style import save_figure
            from beadloss.report.figures.trace import trace_figure

            figure = trace_figure(outline, prepared, given.bore_mm, Path(file).name)
            save_figure(figure, plot, force=force)

    try:
        prepared = prepare_outline(outline, str(file), given.bore_mm, chosen)
    except InputError as error:
        draw(None)
        drawn = f" Its points are drawn in {plot}." if plot is not None else ""
        raise InputError(f"{error}{drawn}", field=error.field) from None
    draw(prepared)
    return traced_bead(outline, prepared, str(file), given.bore_mm)
