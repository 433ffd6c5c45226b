"""A study's `sweep:` as case settings, with millimetres and traces turned into bores."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from beadloss.errors import InputError
from beadloss.readers.formats.trace import read_trace
from beadloss.workflow.planning.study import Sweep

NARROWING_MM = 10.0
"""d* is measured this far from the bead."""

_IN_BORES = {
    "d0_mm": "d0_ratio",
    "b_mm": "b_ratio",
    "d_star_mm": "d_star_ratio",
    "residual_height_mm": "residual_height",
}


def sweep_size(sweep: Sweep) -> int:
    return math.prod(len(values) for _, values in sweep if values)


def sweep_settings(
    sweep: Sweep, folder: Path, note: Callable[[str], None]
) -> Iterator[dict[str, Any]]:
    lists = {name: values for name, values in sweep if values}
    traced = cache(lambda *key: _traced(folder, note, *key))
    for combination in product(*lists.values()):
        settings = dict(zip(lists, combination, strict=True))
        bore = settings.pop("bore_mm", None)
        if settings.get("d0_mm", 0) >= (bore or math.inf):
            raise InputError(
                f"d0 ({settings['d0_mm']:g} mm) must be smaller than the bore ({bore:g} mm)."
            )
        if "d_star_mm" in settings:
            settings.setdefault("narrowing_length", narrowing_length(bore))
        for name in _IN_BORES.keys() & settings.keys():
            value = settings.pop(name)
            settings[_IN_BORES[name]] = value and value / bore
        if "trace" in settings:
            options = settings.pop("trace_tolerance_mm", None), settings.pop("reverse_flow", False)
            settings |= traced(settings["trace"], bore, *options)
        yield settings


def narrowing_length(bore_mm: float) -> float:
    return min(max(NARROWING_MM / bore_mm, 0.005), 0.5)


def _traced(
    folder: Path,
    note: Callable[[str], None],
    name: str,
    bore_mm: float,
    tolerance_mm: float | None,
    reverse_flow: bool,
) -> dict[str, Any]:
    from beadloss.geometry.trace import prepare_trace

    points = read_trace(folder / name)
    try:
        trace = prepare_trace(points, bore_mm, tolerance_mm=tolerance_mm, reverse_flow=reverse_flow)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    text = f"{Path(name).name}: smoothing moved the outline by up to {trace.moved_mm:.3f} mm."
    if trace.filled_share > 0.001:
        text += (
            " Pockets under an overhang or in a narrow groove were filled, which adds "
            f"{100 * trace.filled_share:.1f} % to the bead's section."
        )
    note(text)
    sizes = {"d0_ratio": trace.d0_ratio, "b_ratio": trace.b_ratio, "rounding": 0.0}
    return sizes | {"shape": "trace", "trace": trace.points}
