"""A traced outline as it would be meshed, with no CFD."""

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
from beadloss.readers.input_model import InputModel, Positive
from beadloss.readers.schema import validate

_KEYS: dict[str, Any] = {"bore_mm": (Positive, ...)} | optional_keys(
    declared(TraceOptions).values()
)
_Arguments: Any = create_model("trace", __base__=InputModel, **_KEYS)


@with_notes
def trace(
    file: str | Path,
    bore_mm: float,
    *,
    plot: str | Path | None = None,
    force: bool = False,
    **options: Any,
) -> TracedBead:
    """Prepare an outline as `solve` does. `options` are a sweep's keys for a trace.

    `plot` is an SVG or a PNG of the prepared outline over the raw points. If the outline is
    refused, it shows the raw points alone. `force` lets it replace a file of your own.
    """
    given = validate(_Arguments, {"bore_mm": bore_mm, **options}, "")
    chosen = TraceOptions(
        **{k: v for k, v in given if k in declared(TraceOptions) and v is not None}
    )
    outline = read_outline(Path(file), chosen)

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
