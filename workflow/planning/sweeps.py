"""A study's `sweep:` as case settings, with millimetres and traces turned into bores."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

from beadloss.errors import InputError
from beadloss.geometry.setting import declared
from beadloss.geometry.trace.options import TraceOptions
from beadloss.geometry.trace.traced_bead import traced_settings
from beadloss.workflow.planning.keys import IN_BORES, Sweep

NARROWING_MM = 10.0
"""d* is measured this far from the bead."""


def sweep_size(sweep: Sweep) -> int:
    return math.prod(len(values) for _, values in sweep if values)


def sweep_settings(sweep: Sweep, folder: Path) -> Iterator[dict[str, Any]]:
    lists = {name: values for name, values in sweep if values}
    traced = cache(lambda *key: traced_settings(folder, *key))
    for combination in product(*lists.values()):
        settings = dict(zip(lists, combination, strict=True))
        bore = settings.pop("bore_mm", None)
        if settings.get("d0_mm", 0) >= (bore or math.inf):
            raise InputError(
                f"d0 ({settings['d0_mm']:g} mm) must be smaller than the bore ({bore:g} mm)."
            )
        if "d_star_mm" in settings:
            settings.setdefault("narrowing_length", narrowing_length(bore))
        for name in IN_BORES.keys() & settings.keys():
            value = settings.pop(name)
            settings[IN_BORES[name]] = value and value / bore
        if "trace" in settings:
            options = {key: settings.pop(key) for key in declared(TraceOptions) if key in settings}
            settings |= traced(settings["trace"], bore, TraceOptions(**options))
        yield settings


def narrowing_length(bore_mm: float) -> float:
    return min(max(NARROWING_MM / bore_mm, 0.005), 0.5)
