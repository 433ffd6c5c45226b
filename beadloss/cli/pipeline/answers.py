"""Work out everything that `beadloss pipeline` was asked."""

from contextlib import nullcontext
from dataclasses import asdict, dataclass, field
from typing import Any

from beadloss.cli.design_options import told_in_flags
from beadloss.cli.pipeline.question import Question
from beadloss.errors import InputError
from beadloss.hydraulics.lines.debeading import Debeading, debeading
from beadloss.hydraulics.lines.law_comparison import LawResult, compare_laws, mean_deviation
from beadloss.hydraulics.lines.line import USUAL_SDR, Line
from beadloss.hydraulics.lines.losses import GRAVITY, LineLosses, System, line_losses
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system_curve import (
    CurveFit,
    CurvePoint,
    DrivenFlow,
    curve_point,
    driven_flow,
    fit_system_curve,
)
from beadloss.hydraulics.sizes import PipeSize
from beadloss.lines import smallest_size, system_of
from beadloss.readers.formats.design_tables import read_curve_points, read_loss_table

Points = tuple[list[float], list[float]]
# The tabled system curve, in multiples of the duty flow.
CURVE_STEPS = tuple(step / 10 for step in range(16))
_IMPLAUSIBLE_VELOCITY = 10.0
_LIGHTEST_LIQUID = 400.0


@dataclass
class Answer:
    """Each part is None or empty unless it was asked for."""

    system: System | None = None
    losses: LineLosses | None = None
    sizing: Sizing | None = None
    driven: DrivenFlow | None = None
    debeading: Debeading | None = None
    curve: list[CurvePoint] = field(default_factory=list)
    fit: CurveFit | None = None
    measured: Points | None = None
    laws: list[LawResult] = field(default_factory=list)
    loss_table: Points | None = None
    laws_at_table: dict[str, list[LawResult]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def table_rows(self) -> list[dict[str, float]]:
        """The maker's table, with each law's gradient beside every row."""
        flows, gradients = self.loss_table or ([], [])
        return [
            {"flow_l_s": flow, "table_kpa_m": gradient}
            | {f"{law}_kpa_m": at[row].gradient_kpa_m for law, at in self.laws_at_table.items()}
            for row, (flow, gradient) in enumerate(zip(flows, gradients, strict=True))
        ]

    def deviations(self) -> dict[str, float]:
        gradients = self.loss_table[1] if self.loss_table else []
        return {law: mean_deviation(at, gradients) for law, at in self.laws_at_table.items()}

    def as_json(self) -> dict[str, Any]:
        parts = {
            "size": self.sizing
            and _size(self.sizing.size)
            | {
                "without_beads": _size(self.sizing.without_beads),
                "at_high": self.sizing.at_high and _size(self.sizing.at_high),
            },
            "driven_flow": self.driven and asdict(self.driven),
            "debeading": self.debeading and asdict(self.debeading),
            "curve": [asdict(point) for point in self.curve],
            "fit": self.fit and asdict(self.fit),
            "laws": [asdict(law) for law in self.laws],
            "loss_table": self.loss_table
            and {"rows": self.table_rows(), "mean_deviation": self.deviations()},
        }
        asked = {key: part for key, part in parts.items() if part}
        return (asdict(self.losses) if self.losses else {}) | asked | {"warnings": self.warnings}


def answer(question: Question) -> Answer:
    line, result = question.line(), Answer()
    if question.fit:
        static = line.static_head_m * line.liquid().density * GRAVITY
        result.measured = read_curve_points(question.fit)
        try:
            result.fit = fit_system_curve(*result.measured, static_pa=static)
        except InputError as error:
            raise InputError(f"{question.fit}: {error}") from error
        if result.fit.exponent is not None and not 1.6 <= result.fit.exponent <= 2.2:
            result.warnings.append(
                f"The points rise as Q^{result.fit.exponent:.2f}, not as Q², so Cs fits them "
                "poorly. Is --static-head right?"
            )
    if question.has_line:
        _answer_line(question, line, result)
    return result


def _answer_line(question: Question, line: Line, result: Answer) -> None:
    if (
        question.head is None
        and line.flow_l_s is None
        and not (question.fit or question.loss_table)
    ):
        raise InputError("There is no flow. Give --flow in L/s, or --head in metres.")
    with nullcontext() if question.path else told_in_flags():
        if question.limits:
            result.sizing = smallest_size(
                line,
                max_loss_m=question.limits.get("max_loss_m"),
                max_velocity=question.limits.get("max_velocity"),
                ips=question.any_ips,
                source=question.source,
            )
            line = result.sizing.line
        system = result.system = system_of(line, question.source)
    if question.loss_table:
        if len(line.segments) > 1:
            raise InputError("A loss table holds for one pipe. Give a line of one segment.")
        result.loss_table = read_loss_table(question.loss_table, line.segments[0].size().d_mm)
        result.laws_at_table = compare_laws(system, [flow / 1e3 for flow in result.loss_table[0]])
    if question.head is not None:
        result.driven = driven_flow(system, question.head)
        flow = result.driven.flow_l_s / 1e3
    else:
        # With a table of flows and no flow of its own, the line is shown at the largest.
        points = result.loss_table or result.measured or ([0.0], [])
        flow = (line.flow_l_s or max(points[0])) / 1e3
    losses = result.losses = line_losses(system, flow)
    result.warnings += [*losses.warnings, *_assumptions(line), *_doubts(losses)]
    if question.price is not None:
        result.debeading = debeading(losses, question.price, **question.pumping)
        if losses.total_pa < losses.joints_pa:
            result.warnings.append(
                "Without beads, the fall alone drives this flow. The pumping cost is overstated."
            )
    if question.curve:
        result.curve = [curve_point(system, flow * step) for step in CURVE_STEPS]
    if question.compare:
        result.laws = [at[0] for at in compare_laws(system, [flow]).values()]


def _assumptions(line: Line) -> list[str]:
    notes = []
    for number, segment in enumerate(line.segments, start=1):
        place = f"{segment.name or f'segment {number}'}: " if len(line.segments) > 1 else ""
        described = segment.zeta or segment.d0_mm or segment.height_mm or segment.b_mm
        if described and segment.joints is None and segment.spacing_m is None:
            notes.append(f"{place}No joints are counted. Give their number or their spacing.")
        whole_bead = (segment.d0_mm or segment.height_mm) and segment.b_mm
        if segment.joint_count() and segment.zeta is None and not (whole_bead or segment.sdr):
            notes.append(f"{place}With no SDR given, the bead is that of SDR {USUAL_SDR:g} pipe.")
    return notes


def _doubts(losses: LineLosses) -> list[str]:
    """What a number in the wrong unit tends to cause."""
    notes = []
    if (fastest := max(part.velocity_m_s for part in losses.segments)) > _IMPLAUSIBLE_VELOCITY:
        notes.append(f"The velocity reaches {fastest:.3g} m/s. Is the flow in L/s, the size in mm?")
    if losses.density < _LIGHTEST_LIQUID:
        notes.append(f"A density of {losses.density:g} is low for a liquid. Is it in kg/m³?")
    if any(part.regime == "laminar" for part in losses.segments):
        notes.append(
            f"In laminar flow λ is 64/Re, not {losses.friction_law}. "
            "If laminar flow is a surprise, check that flow is in L/s and viscosity in Pa s."
        )
    return notes


def _size(size: PipeSize) -> dict[str, Any]:
    return asdict(size) | {"d_mm": size.d_mm}
