"""A sweep's `trace:` as case settings."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from beadloss.errors import InputError
from beadloss.geometry.trace.options import TraceOptions
from beadloss.readers.formats.trace import read_trace


def traced_settings(
    folder: Path,
    note: Callable[[str], None],
    name: str,
    bore_mm: float,
    options: TraceOptions,
) -> dict[str, Any]:
    from beadloss.geometry.trace.prepare import prepare_trace

    points = read_trace(folder / name)
    try:
        trace = prepare_trace(
            points,
            bore_mm,
            tolerance_mm=options.trace_tolerance_mm,
            reverse_flow=options.reverse_flow,
        )
    except InputError as error:
        raise error.at(name) from None
    text = f"{Path(name).name}: smoothing moved the outline by up to {trace.moved_mm:.3f} mm."
    if trace.filled_share > 0.001:
        text += (
            " Pockets under an overhang or in a narrow groove were filled, which adds "
            f"{100 * trace.filled_share:.1f} % to the bead's section."
        )
    note(text)
    sizes = {"d0_ratio": trace.d0_ratio, "b_ratio": trace.b_ratio, "rounding": 0.0}
    return sizes | {"shape": "trace", "trace": trace.points}
