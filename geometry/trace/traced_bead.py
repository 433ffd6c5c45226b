"""A trace file as a bead: what a sweep's `trace:` stands for."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beadloss.errors import InputError, errors_at
from beadloss.geometry.bead import Bead
from beadloss.geometry.trace.options import TraceOptions
from beadloss.notes import assume, warn, with_notes
from beadloss.readers.formats.trace import Outline, read_trace
from beadloss.readers.tables.table_file import TableFile, TablePath, parse_pairs

if TYPE_CHECKING:
    from beadloss.geometry.trace.prepare import Trace


@dataclass(frozen=True)
class TracedBead:
    """A traced outline as it will be meshed, and what was done to it.

    Attributes
    ----------
    bore_mm, height_mm, b_mm : float
        The pipe's bore, and the prepared bead's height and width [mm].
    d0_ratio, b_ratio : float
        The smallest bore at the bead and the bead's width, over the pipe's bore.
    tilt_degrees : float
        The tilt that was taken out. Positive if the wall rose towards the axis along the flow.
    step_mm : float
        The step that was dropped [mm]. Positive if the downstream wall is farther from the axis.
    traced_bore_mm : float or None
        The bore of the traced wall [mm], if y is from the axis and it is not the bore given.
    left_out_rows : list of int
        The file's rows that were left out as spikes, specks, error codes or flagged readings.
    outline_mm : list of (float, float)
        The prepared points [mm]: x from the upstream foot, and height above the wall.
    warnings, assumptions : list of str
        What to look at, and what was chosen for you.
    notes : list of str
        How the file was read and the outline smoothed. These are among the assumptions too.

    Examples
    --------
    >>> from beadloss import trace
    >>> round(trace("examples/studies/synthetic_scan.csv", bore_mm=51.4).d0_ratio, 2)
    0.88
    """

    bore_mm: float
    d0_ratio: float
    b_ratio: float
    height_mm: float
    b_mm: float
    tilt_degrees: float
    step_mm: float
    traced_bore_mm: float | None
    left_out_rows: list[int]
    notes: list[str]
    outline_mm: list[tuple[float, float]] = field(repr=False)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def read_outline(path: TablePath, options: TraceOptions) -> Outline:
    """Read one pass over one weld. The options come ahead of those that a TableFile has."""
    from beadloss.geometry.trace.passes import one_pass

    file = path if isinstance(path, TableFile) else TableFile(path)
    columns = {"x": options.trace_x_column, "y": options.trace_y_column}
    units = {"x": options.trace_unit, "y": options.trace_y_unit or options.trace_unit}
    pairs = re.split(r",(?=[^,]*=)", options.where) if options.where else []
    if unknown := {*file.columns, *file.units} - {"x", "y"}:
        raise InputError(f"{file}: there is no column {min(unknown)!r}. A trace has x and y.")
    file = replace(
        file,
        columns={**file.columns, **{axis: text for axis, text in columns.items() if text}},
        units={**file.units, **{axis: text for axis, text in units.items() if text}},
        where={**file.where, **parse_pairs(pairs, "where", "weld=A")},
        rows=options.rows or file.rows,
        keep_all=options.keep_all or file.keep_all,
    )
    scale, pitch_mm = options.trace_scale, options.trace_pitch_mm
    return one_pass(read_trace(file, scale=scale, pitch_mm=pitch_mm, y_is=options.trace_y))


def prepare_outline(outline: Outline, name: str, bore_mm: float, options: TraceOptions) -> "Trace":
    from beadloss.geometry.trace.prepare import prepare_trace

    with errors_at(name):
        trace = prepare_trace(
            list(zip(outline.x, outline.y, strict=True)),
            bore_mm,
            y=outline.y_is,
            rows=outline.rows,
            tolerance_mm=options.trace_tolerance_mm,
            reverse_flow=options.reverse_flow,
            keep_spikes=options.trace_keep_spikes,
            keep_all=outline.screen.keep_all,
            coded=outline.coded,
        )
        Bead(**_settings(trace))
    return trace


@with_notes
def traced_bead(outline: Outline, trace: "Trace", name: str, bore_mm: float) -> TracedBead:
    from beadloss.geometry.trace.checks import plausibility_warning

    name, cleaned = Path(name).name, trace.cleaned
    notes = list(trace.notes)
    if outline.columns:
        reason = "" if outline.y_is else ", by the side that the bead stands on"
        notes.insert(0, f"{outline.columns}. y is taken as a {cleaned.y}{reason}.")
    for note in notes:
        assume(f"{name}: {note}")
    for warning in cleaned.warnings:
        warn(f"{name}: {warning}")
    height_mm, b_mm = bore_mm * (1 - trace.d0_ratio) / 2, bore_mm * trace.b_ratio
    if doubt := plausibility_warning(height_mm, b_mm, bore_mm):
        warn(f"{name}: {doubt}")
    strays = [outline.rows[index] for index in cleaned.left_out]
    return TracedBead(
        bore_mm=bore_mm,
        d0_ratio=trace.d0_ratio,
        b_ratio=trace.b_ratio,
        height_mm=height_mm,
        b_mm=b_mm,
        tilt_degrees=cleaned.levelled.tilt_degrees,
        step_mm=cleaned.levelled.step_mm,
        traced_bore_mm=cleaned.levelled.traced_bore_mm,
        left_out_rows=sorted([*strays, *outline.screen.suspect_rows]),
        notes=[f"{name}: {note}" for note in notes],
        outline_mm=[(bore_mm * x, bore_mm * y) for x, y in trace.points],
    )


def traced_settings(
    folder: Path,
    name: str,
    bore_mm: float,
    options: TraceOptions,
) -> dict[str, Any]:
    """The case settings of a trace."""
    outline = read_outline(folder / name, options)
    trace = prepare_outline(outline, name, bore_mm, options)
    traced_bead(outline, trace, name, bore_mm)
    return _settings(trace)


def _settings(trace: "Trace") -> dict[str, Any]:
    sizes = {"d0_ratio": trace.d0_ratio, "b_ratio": trace.b_ratio, "rounding": 0.0}
    return sizes | {"shape": "trace", "trace": trace.points}
