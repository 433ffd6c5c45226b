"""A line as a command is given it: a YAML file, flags, or flags laid over a file."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, cast

from beadloss.cli.flags import Given, argument, flag, model_flags
from beadloss.errors import InputError, errors_at, fields_spelt
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.lines.line import Line, Route
from beadloss.hydraulics.lines.segment import Fitting, Segment
from beadloss.hydraulics.lines.sizing import AnyLine
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.keys import with_own_keys
from beadloss.readers.schema import validate

_FITTING = "A name, zeta=X, l_d=X or kvs=X, with :N for several: elbow-90:4. Repeatable."
SEGMENT_FLAGS = tuple(
    replace(each, help=_FITTING) if each.key == "fittings" else each
    for each in model_flags(Segment)
)
LineFile = Annotated[Path | None, argument("LINE.yaml", "A line of one or more segments.")]
SegmentFlags = Annotated[Given, SEGMENT_FLAGS]
LiquidFlags = Annotated[Given, model_flags(Line)]

_GAS_KEYS = GasLine.model_fields.keys() - Route.model_fields.keys()
# Flags on either side replace the file's keys on the other: each sets the same thing.
_RIVALS = (
    ({"temperature_c"}, {"density", "viscosity"}),
    ({"liquid"}, {"density", "viscosity"}),
    ({"mass_flow_kg_s"}, {"normal_flow_m3_h"}),
)


def line_and_tables(files: list[Path], tables: list[Path]) -> tuple[Path | None, list[Path]]:
    """Tell a line's file from tables by its suffix, unless an option has named the tables."""
    lines = [each for each in files if tables or each.suffix.lower() in (".yaml", ".yml")]
    if len(lines) > 1:
        raise InputError(f"Give one line, not both {lines[0]} and {lines[1]}.")
    return lines[0] if lines else None, tables or [each for each in files if each not in lines]


@dataclass(frozen=True)
class DescribedLine:
    """`segment` and `whole` hold flags by their keys in a line's file, as they were typed."""

    path: Path | None
    segment: Given
    whole: Given

    @cached_property
    def in_file(self) -> dict[str, Any]:
        data = read_yaml(self.path) if self.path else {}
        if not isinstance(data, dict):
            validate(Line, data, str(self.path))
        with errors_at(str(self.path)), fields_spelt(str):
            return cast(dict[str, Any], with_own_keys(Line, with_own_keys(GasLine, data)))

    @property
    def is_gas(self) -> bool:
        return bool({"gas", "relative_density", "specific_gravity"} & {*self.whole, *self.in_file})

    @property
    def has_pipe(self) -> bool:
        return bool(self.path or self.segment)

    @property
    def any_size(self) -> dict[str, Any]:
        """The series to choose from, as arguments of `smallest_size`."""
        return {key: True for key in ("ips", "dips") if self.segment.get(key) == "all"}

    def spelling(self, key: str) -> str:
        """A field's flag, unless the field stands in the line's file."""
        filed = key != "name" and key in Segment.model_fields
        filed |= key in self.in_file and key not in self.whole
        return key if self.path and filed else flag(key)

    def liquid_line(self) -> Line:
        if self.is_gas:
            raise InputError(f"{self.path} is a gas main. This command is only for a liquid.")
        if of_gas := sorted(self.in_file.keys() & _GAS_KEYS):
            raise InputError(f"{of_gas[0]} is for a gas. Name one with gas.", field=of_gas[0])
        return self.line(Line)

    def line(self, model: type[AnyLine]) -> AnyLine:
        """The file's line with the flags laid over it, or else the flags' one segment."""
        if not self.has_pipe:
            raise InputError("There is no pipe. Give --bore and --length, or a line's YAML file.")
        if not self.path:
            return validate(model, {"segments": [self._segment()]} | self.whole, "")
        if beside := [flag(key) for key in self.segment if key not in self.any_size]:
            raise InputError(
                f"{self.path} describes the pipe. Put {', '.join(beside)} in the file instead."
            )
        any_gas = {"gas": "natural-gas"} if self.is_gas else {}
        with fields_spelt(str):
            # The file is checked by itself, so that its faults are placed in it. --gas may follow.
            validate(model, any_gas | self.in_file, str(self.path))
        values = dict(self.in_file)
        for one, other in _RIVALS:
            for typed, replaced in ((one, other), (other, one)):
                if typed & self.whole.keys():
                    values = {key: value for key, value in values.items() if key not in replaced}
        if "gas" in self.whole and "natural" not in self.whole["gas"].lower():
            values.pop("relative_density", None)
        return validate(model, values | self.whole, "")

    def _segment(self) -> Segment:
        values = {key: value for key, value in self.segment.items() if key not in self.any_size}
        if "length_m" not in values:
            raise InputError("The pipe has no length. Give --length in metres.", field="length_m")
        values["fittings"] = [_fitting(text) for text in values.get("fittings", ())]
        return validate(Segment, values, "")


def _fitting(text: str) -> Fitting:
    what, counted, count = text.partition(":")
    key, valued, value = what.partition("=")
    values = {key.strip().lower().replace("/", "_"): value} if valued else {"name": what}
    return validate(Fitting, values | ({"count": count} if counted else {}), f"--fitting {text}")
