"""What `beadloss pipeline` was asked: flags that contradict, and the line that they describe."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from beadloss.cli.design_options import flag
from beadloss.errors import InputError, fields_spelt
from beadloss.hydraulics.lines.line import Fitting, Line, Segment, read_line
from beadloss.readers.schema import validate


@dataclass(frozen=True)
class Question:
    """`segment` and `whole` hold the flags that were given, by their `Segment` and `Line` keys."""

    path: Path | None
    segment: dict[str, Any]
    whole: dict[str, Any]
    head: float | None
    limits: dict[str, float]
    price: float | None
    pumping: dict[str, float]
    curve: bool
    fit: Path | None
    compare: bool
    loss_table: Path | None
    source: Path | None

    def __post_init__(self) -> None:
        beside_file = [flag(key) for key in self.segment if not (key == "ips" and self.any_ips)]
        needs_line = (self.curve, self.compare, self.limits, self.source, "flow_l_s" in self.whole)
        faults = {
            f"{self.path} describes the pipe. Put {', '.join(beside_file)} in the file instead.": (
                self.path and beside_file
            ),
            "--flow and --head each set the flow. Give only one.": (
                self.head is not None and "flow_l_s" in self.whole
            ),
            "A size is chosen for a flow. Give --flow in place of --head.": (
                self.head is not None and self.limits
            ),
            "--ips all needs --max-loss or --max-velocity to choose by.": (
                self.any_ips and not self.limits
            ),
            "--hours, --efficiency, --years and --discount need --price as well.": (
                self.pumping and self.price is None
            ),
            "The laws and the system curve are two tables and plots. Ask for one at a time.": (
                self.compare and (self.curve or self.fit)
            ),
            "--from serves only the correlation, which --zeta replaces. Drop one.": (
                self.source and "zeta" in self.segment
            ),
            "There is no pipe. Give --bore and --length, or a line's YAML file.": (
                not self.has_line
                and (not self.fit or any(needs_line) or (self.head, self.price) != (None, None))
            ),
        }
        for message, found in faults.items():
            if found:
                raise InputError(message)

    @property
    def has_line(self) -> bool:
        return bool(self.path or self.segment)

    @property
    def any_ips(self) -> bool:
        return self.segment.get("ips") == "all"

    def spelling(self, field: str) -> str:
        """A field's flag, unless the field stands in the line's file."""
        return field if self.path and field in Segment.model_fields else flag(field)

    def line(self) -> Line:
        """The file's line with the flags laid over it, or else the flags' one segment."""
        with fields_spelt(str):
            values = dict(read_line(self.path)) if self.path else {}
        values = values or {"segments": [self._segment()]}
        # A liquid given in flags replaces the file's, whichever way either names it.
        if "temperature_c" in self.whole:
            values |= dict.fromkeys(("density", "viscosity"))
        if self.whole.keys() & {"density", "viscosity"}:
            values |= dict.fromkeys(("temperature_c",))
        return validate(Line, values | self.whole, "")

    def _segment(self) -> Segment:
        values = dict(self.segment)
        if self.any_ips:
            del values["ips"]
        if not self.has_line:
            # --fit alone needs only the liquid and the static head.
            values["length_m"] = 1
        if "length_m" not in values:
            raise InputError("The pipe has no length. Give --length in metres.", field="length_m")
        values["fittings"] = [_fitting(text) for text in values.pop("fitting", ())]
        return validate(Segment, values, "")


def _fitting(text: str) -> Fitting:
    what, counted, count = text.partition(":")
    key, valued, value = what.partition("=")
    values = {key.strip().lower().replace("/", "_"): value} if valued else {"name": what}
    return validate(Fitting, values | ({"count": count} if counted else {}), f"--fitting {text}")
