"""Work out everything that `beadloss pipeline` was asked."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from beadloss import gas_mains, lines
from beadloss.cli.pipeline.question import Question
from beadloss.errors import InputError
from beadloss.hydraulics.gas.capacity import Capacity
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.losses import GasLosses
from beadloss.hydraulics.lines.debeading import Debeading, debeading
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system import System
from beadloss.hydraulics.lines.system_curve import (
    CurveFit,
    CurvePoint,
    DrivenFlow,
    fit_system_curve,
)
from beadloss.hydraulics.sizes import PipeSize
from beadloss.notes import repeat
from beadloss.readers.formats.design_tables import read_curve_points

if TYPE_CHECKING:
    from beadloss.hydraulics.line_tests.result import LineTest
    from beadloss.hydraulics.logs.history import History

# The tabled system curve, in multiples of the duty flow.
CURVE_STEPS = tuple(step / 10 for step in range(16))


@dataclass
class Answer:
    """Each part is None or empty unless it was asked for."""

    line: Line | None = None
    system: System | None = None
    losses: LineLosses | GasLosses | None = None
    sizing: Sizing[Any] | None = None
    capacity: Capacity | None = None
    driven: DrivenFlow | None = None
    debeading: Debeading | None = None
    curve: list[CurvePoint] = field(default_factory=list)
    fit: CurveFit | None = None
    curve_points: tuple[list[float], list[float]] | None = None
    laws: list[LawResult] = field(default_factory=list)
    loss_table: LossTable | None = None
    test: "LineTest | None" = None
    history: "History | None" = None
    only_test: bool = False
    """Whether no flow was asked about, so that the losses are only those at the test's."""

    @property
    def tabled_flows(self) -> list[float]:
        if self.test:
            return [point.flow_l_s for point in self.test.points]
        if self.loss_table:
            return self.loss_table.flows_l_s
        return self.curve_points[0] if self.curve_points else []

    def as_json(self) -> dict[str, Any]:
        parts = {
            "size": self.sizing and _sizing_json(self.sizing),
            "capacity": self.capacity and asdict(self.capacity),
            "driven_flow": self.driven and asdict(self.driven),
            "debeading": self.debeading and asdict(self.debeading),
            "curve": [asdict(point) for point in self.curve],
            "test": self.test and asdict(self.test),
            "fit": self.fit and asdict(self.fit),
            "laws": [asdict(law) for law in self.laws],
            "loss_table": self.loss_table
            and {"rows": self.loss_table.rows, "mean_deviation": self.loss_table.mean_deviation},
        }
        asked = {key: part for key, part in parts.items() if part}
        return (asdict(self.losses) if self.losses else {}) | asked


def answer(question: Question) -> Answer:
    if question.is_gas:
        return _answer_gas(question)
    line, result = question.line(Line), Answer()
    repeat(line)
    if question.fit:
        result.curve_points = read_curve_points(question.fit)
        try:
            result.fit = fit_system_curve(*result.curve_points, static_pa=line.static_pa)
        except InputError as error:
            raise error.at(str(question.fit)) from error
    if question.has_line:
        _answer_line(question, line, result)
    return result


def _answer_line(question: Question, line: Line, result: Answer) -> None:
    zeta_from = question.zeta_from
    if (line.flow_l_s, question.head, question.fit, question.loss_table, question.test) == (
        None,
    ) * 5:
        raise InputError(
            "There is no flow. Give --flow in L/s, or --head in metres.", field="flow_l_s"
        )
    if question.limits:
        result.sizing = lines.smallest_size(
            line,
            max_loss_m=question.limits.get("max_loss_m"),
            max_velocity=question.limits.get("max_velocity"),
            **question.any_size,
            **zeta_from,
        )
        line = result.sizing.line
    result.line, result.system = line, lines.system_of(line, **zeta_from)
    if question.loss_table:
        result.loss_table = lines.compare_loss_table(line, question.loss_table, **zeta_from)
    if asked := question.test:
        from beadloss.line_tests import reduce_line_log

        result.test, result.history = reduce_line_log(
            line, result.system, asked.readings, asked.errors, upper_limit=asked.upper_limit
        )
        result.only_test = not ("flow_l_s" in question.whole or question.head or question.price)
    if question.head is not None:
        result.driven = lines.flow_for_head(line, question.head, **zeta_from)
        flow = result.driven.flow_l_s
    else:
        # With a table of flows and no flow of its own, the line is shown at the largest.
        flow = line.flow_l_s or max(result.tabled_flows)
    line = line.model_copy(update={"flow_l_s": flow})
    result.losses = lines.pipeline(line, **zeta_from)
    if question.price is not None:
        result.debeading = debeading(result.losses, question.price, **question.pumping)
    if question.curve:
        result.curve = lines.system_curve(line, [flow * step for step in CURVE_STEPS], **zeta_from)
    if question.compare:
        result.laws = lines.friction_laws(line, **zeta_from)


def _answer_gas(question: Question) -> Answer:
    line, outlet, zeta_from = question.line(GasLine), question.outlet_pressure, question.zeta_from
    result = Answer()
    if question.limits or question.any_size or (outlet is not None and line.needs_size):
        result.sizing = gas_mains.smallest_gas_size(
            line,
            outlet,
            max_velocity=question.limits.get("max_velocity"),
            **question.any_size,
            **zeta_from,
        )
        line = result.sizing.line
    result.losses = gas_mains.gas_main(line, None if line.has_flow else outlet, **zeta_from)
    result.capacity = gas_mains.gas_capacity(line, outlet, **zeta_from)
    return result


def _sizing_json(sizing: Sizing[Any]) -> dict[str, Any]:
    return _size(sizing.size) | {
        "without_beads": _size(sizing.without_beads),
        "at_high": sizing.at_high and _size(sizing.at_high),
    }


def _size(size: PipeSize) -> dict[str, Any]:
    return asdict(size) | {"d_mm": size.d_mm, "dn": size.dn}
