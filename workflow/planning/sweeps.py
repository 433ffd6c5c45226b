"""A study's keys, and the expansion of a `sweep:` into case settings in pipe diameters."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, create_model, model_validator

from beadloss.cases.settings import SETTINGS
from beadloss.errors import InputError, named
from beadloss.geometry.setting import declared
from beadloss.geometry.setting_keys import key_type, optional_keys
from beadloss.geometry.trace.options import TraceOptions
from beadloss.geometry.trace.traced_bead import traced_settings
from beadloss.readers.input_model import InputModel, Millimetres, Number
from beadloss.readers.quantity import Quantity

_Item = TypeVar("_Item")
Several = Annotated[
    list[_Item],
    BeforeValidator(lambda value: value if value is None or isinstance(value, list) else [value]),
    Field(min_length=1),
]
"""A list, or one value that stands for a list of one."""

IN_BORES = {each.in_mm[0]: name for name, each in SETTINGS.items() if each.in_mm}
"""Maps each key in millimetres to the setting that it gives when divided by the bore."""

_SET_BY_USERS = {name: each for name, each in SETTINGS.items() if each.help}
NARROWING_MM = 10.0
"""d* is measured this far from the bead."""


def _listed(kind: Any, *, optional: bool = False) -> Any:
    several: Any = Several
    return several[kind | None if optional else kind] | None, None


def _sweep_keys() -> dict[str, Any]:
    keys = {"bore_mm": _listed(Millimetres), "trace": _listed(str)}
    keys |= {name: _listed(key_type(each)) for name, each in declared(TraceOptions).items()}
    for name, each in _SET_BY_USERS.items():
        keys[name] = _listed(key_type(each), optional=each.optional)
        if each.in_mm:
            may_be_zero = each.limits and each.limits[0] == 0
            length = Annotated[float, Quantity("mm", "not negative" if may_be_zero else "positive")]
            keys[each.in_mm[0]] = _listed(length, optional=each.optional)
    return keys | {"re": (Several[Number], ...)}


_study_keys = optional_keys(each for each in _SET_BY_USERS.values() if each.study_wide)
StudyWide: Any = create_model("StudyWide", __base__=InputModel, **_study_keys)
_SweepKeys: Any = create_model("SweepKeys", __base__=InputModel, **_sweep_keys())


class Sweep(_SweepKeys):  # type: ignore[misc]
    """Every combination of the lists. A key that is left out takes the study's value."""

    @model_validator(mode="after")
    def _one_bead(self) -> Self:
        self.at_most_one("d0_ratio", "d0_mm", "trace", why="the bead's height")
        self.at_most_one("b_ratio", "b_mm", "trace", why="the bead's width")
        self.at_most_one("rounding", "trace", why="the bead's edges")
        self.at_most_one("shape", "trace", why="the bead's shape")
        for key, name in IN_BORES.items():
            self.at_most_one(name, key, why="the same length")
        given = {name for name, values in self if values}
        if self.trace is None:
            for keys in (("d0_ratio", "d0_mm"), ("b_ratio", "b_mm"), ("rounding",)):
                if given.isdisjoint(keys):
                    raise ValueError(f"{' or '.join(map(named, keys))} is missing. Add it.")
            if stray := sorted(given & declared(TraceOptions).keys()):
                raise ValueError(f"{named(stray[0])} applies only to a trace.")
        three_d = ("offset_ratio", "offset_mm", "unevenness")
        if self.sectors and given.isdisjoint(three_d):
            raise ValueError(
                f"{named('sectors')} applies only to a 3-D joint. "
                f"Add {' or '.join(map(named, three_d))}."
            )
        in_mm = sorted(given & {*IN_BORES, "trace"})
        if in_mm and self.bore_mm is None:
            raise ValueError(
                f"{named(in_mm[0])} is in millimetres, so it needs {named('bore_mm')} too."
            )
        return self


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
