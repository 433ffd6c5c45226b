"""A liquid's line at its duty: its size, its flow, its losses, their cost and its system curve."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from beadloss import lines
from beadloss.cli.flags import option
from beadloss.cli.interval_options import print_advice
from beadloss.cli.lines import text
from beadloss.cli.lines.described import DescribedLine
from beadloss.cli.lines.losses_text import print_losses
from beadloss.cli.lines.shared import SIZING, MaxVelocity, segment_records, sizing_json
from beadloss.cli.options import AsTyped, given
from beadloss.errors import InputError
from beadloss.hydraulics.lines.debeading import Debeading, debeading
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.segment import FLUID
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system import System
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint, DrivenFlow, curve_point
from beadloss.notes import KINDS, Noted, repeat, row_with_notes
from beadloss.readers.unit_system import UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The tabled system curve, in multiples of the duty flow.
CURVE_STEPS = tuple(step / 10 for step in range(16))
PLOTTED_POINTS = 60
CURVES = "Curves"
Curve = Annotated[bool, option("", "Add the system curve.", CURVES)]
_COST = "What the beads cost"
_MAX_LOSS = "Choose the smallest size within this loss. --ips all chooses an inch size."


@dataclass(frozen=True)
class SizeLimits:
    """The options that have a liquid's pipe chosen."""

    max_loss_m: Annotated[AsTyped, option("M", _MAX_LOSS, SIZING)] = None
    max_velocity: MaxVelocity = None


@dataclass(frozen=True)
class Duty:
    """The options about how the line is run. The last five are arguments of `debeading`."""

    head_m: Annotated[AsTyped, option("M", "Find the flow that this head drives.", FLUID)] = None
    price_per_kwh: Annotated[AsTyped, option("PER_KWH", "The energy's price.", _COST)] = None
    hours_per_year: Annotated[AsTyped, option("H", "Pumping a year. Default 8760.", _COST)] = None
    efficiency: Annotated[
        AsTyped, option("X", "Pump and motor together. Default 0.7.", _COST, rare=True)
    ] = None
    years: Annotated[AsTyped, option("N", "To pay back in. Default 20.", _COST, rare=True)] = None
    discount: Annotated[AsTyped, option("X", "Yearly rate. Default 0.05.", _COST, rare=True)] = None

    @property
    def pumping(self) -> dict[str, Any]:
        return given(**asdict(self) | {"head_m": None})


@dataclass
class LiquidAnswer:
    """A line's answer as it is worked out. A part stays None or empty unless it is asked for."""

    line: Line
    zeta_from: dict[str, Any]
    duty: Duty
    sizing: Sizing[Line] | None = None
    driven: DrivenFlow | None = None
    debeading: Debeading | None = None
    curve: list[CurvePoint] = field(default_factory=list)
    system: System = field(init=False)
    losses: LineLosses = field(init=False)

    @classmethod
    def begin(
        cls, described: DescribedLine, zeta_from: dict[str, Any], duty: Duty, limits: SizeLimits
    ) -> "LiquidAnswer":
        """Read the line, and choose its size if there are limits to choose it by."""
        within = given(**asdict(limits))
        if duty.head_m is not None and "flow_l_s" in described.whole:
            raise InputError("--flow and --head each set the flow. Give only one.")
        if duty.head_m is not None and within:
            raise InputError("A size is chosen for a flow. Give --flow in place of --head.")
        if described.any_size and not within:
            raise InputError(
                "--ips all and --dips all need --max-loss or --max-velocity to choose by."
            )
        if duty.pumping and duty.price_per_kwh is None:
            raise InputError("--hours, --efficiency, --years and --discount need --price as well.")
        answer = cls(described.liquid_line(), zeta_from, duty)
        repeat(answer.line)
        if within:
            answer.sizing = lines.smallest_size(
                answer.line, **within, **described.any_size, **zeta_from
            )
            answer.line = answer.sizing.line
        answer.system = lines.system_of(answer.line, **zeta_from)
        return answer

    def calculate(self, tabled_flows: Sequence[float], *, curve: bool = False) -> None:
        """Work out the losses. A line with no flow of its own is taken at the table's largest."""
        head: Any = self.duty.head_m
        if head is not None:
            self.driven = lines.flow_for_head(self.line, head, **self.zeta_from)
            flow = self.driven.flow_l_s
        elif not (flow := self.line.flow_l_s or max(tabled_flows, default=0.0)):
            raise InputError(
                "There is no flow. Give --flow in L/s, or --head in metres.", field="flow_l_s"
            )
        self.line = self.line.model_copy(update={"flow_l_s": flow})
        self.losses = lines.pipeline(self.line, **self.zeta_from)
        if self.duty.pumping:
            self.debeading = debeading(self.losses, **self.duty.pumping)
        if curve:
            flows = [flow * step for step in CURVE_STEPS]
            self.curve = lines.system_curve(self.line, flows, **self.zeta_from)

    def as_json(self) -> dict[str, Any]:
        parts = {
            "driven_flow": self.driven and asdict(self.driven),
            "debeading": self.debeading and asdict(self.debeading),
            "curve": [asdict(point) for point in self.curve],
        }
        asked = {key: part for key, part in parts.items() if part}
        return asdict(self.losses) | sizing_json(self.sizing) | asked

    def records(self) -> list[dict[str, Any]]:
        """The system curve, if it was asked for, or else the segments."""
        segments = self.losses.segments
        return noted_records(self.curve) or segment_records(segments, "warnings", "tested_welds")

    def print(self, units: UnitSystem, *, budget: bool) -> None:
        if self.sizing:
            text.print_sizing(self.sizing, units)
        if self.driven:
            text.print_driven_flow(self.driven, units)
        print_losses(self.losses, self.line, None, units)
        print_advice(self.losses.budget if budget else None, self.losses.advice)
        if self.debeading:
            text.print_debeading(self.debeading)
        if self.curve:
            text.print_curve(self.curve, units)

    def figure(
        self,
        fit: CurveFit | None,
        points: tuple[list[float], list[float]] | None,
        units: UnitSystem,
    ) -> "Figure":
        """Draw the system curve, with any measured points and their fit."""
        from beadloss.report.figures.pipeline import curve_figure

        largest = max([CURVE_STEPS[-1] * self.losses.flow_l_s, *(points[0] if points else ())])
        flows = (np.linspace(0, largest, PLOTTED_POINTS) / 1e3).tolist()
        curve = [row_with_notes(partial(curve_point, self.system, flow)) for flow in flows]
        return curve_figure(curve, self.losses, fit, points, units)


def noted_records(results: Sequence[Noted]) -> list[dict[str, Any]]:
    """Results as a table's rows, with their notes in the last columns."""
    rows = [asdict(result) for result in results]
    return [{key: row[key] for key in sorted(row, key=lambda key: key in KINDS)} for row in rows]
