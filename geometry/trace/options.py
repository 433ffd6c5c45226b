"""What a user can say about a trace. Each option is a key of a sweep, and a flag."""

from dataclasses import dataclass

from beadloss.geometry.setting import check_limits, setting
from beadloss.readers.formats.ordinate import Ordinate


@dataclass(frozen=True)
class TraceOptions:
    trace_x_column: str | None = setting(
        None, "The trace's column along the pipe: its title, or its number from 1.", metavar="COL"
    )
    trace_y_column: str | None = setting(
        None, "The trace's column across the pipe, likewise.", metavar="COL"
    )
    trace_unit: str | None = setting(
        None, "The unit of a trace that states none, such as mm or um.", metavar="UNIT"
    )
    trace_y_unit: str | None = setting(
        None, "The unit across the pipe, if it is another.", metavar="UNIT"
    )
    trace_scale: float | None = setting(
        None, "Pixels per millimetre, for a trace in pixels.", limits=(1e-3, 1e6), metavar="PX/MM"
    )
    trace_pitch_mm: float | None = setting(
        None, "The spacing of the points, for a trace whose x only counts them."
    )
    trace_y: Ordinate | None = setting(
        None,
        "What y measures. A height grows towards the axis and a depth into the wall, both from any "
        "zero. Default: by its title, or else by the side that the bead stands on.",
    )
    trace_keep_spikes: bool = setting(False, "Spikes and specks in the trace are real: keep them.")
    trace_tolerance_mm: float | None = setting(
        None,
        "How far smoothing may move the outline. Default 2 % of the bead's height, or more if the "
        "points scatter by more.",
    )
    where: str | None = setting(
        None, "Use only the trace's rows with this label: weld=A.", metavar="TITLE=LABEL"
    )
    rows: str | None = setting(None, "Use only these rows of the trace: 2-102.", metavar="ROWS")
    keep_all: bool = setting(
        False, "Keep every point of the trace: error codes, flagged rows, spikes and a wall's bow."
    )
    reverse_flow: bool = setting(False, "The flow goes towards lower x.")

    def __post_init__(self) -> None:
        check_limits(self)
