"""What a user can say about a trace. Each option is a key of a sweep and a flag of `solve`."""

from dataclasses import dataclass

from beadloss.geometry.setting import setting


@dataclass(frozen=True)
class TraceOptions:
    trace_tolerance_mm: float | None = setting(
        None, "How far smoothing may move the outline. Default 2 % of the bead's height."
    )
    reverse_flow: bool = setting(False, "The flow goes towards lower x.")
