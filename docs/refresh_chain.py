"""Draw docs/images/chain.png, the README's picture of the way from a bead to the gate.

    python docs/refresh_chain.py

The first four panels are of one coarse case, which is solved here and needs OpenFOAM. The last two
are of the shipped `reference` study.
"""

import tempfile
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import beadloss
from beadloss.analysis.results.case_table import read_case_table
from beadloss.analysis.results.file_names import CASES_NAME
from beadloss.analysis.results.stored import SHIPPED
from beadloss.analysis.validation.gate import Validation, read_validation
from beadloss.analysis.validation.joints import CLOSE_ERROR
from beadloss.cases.case import Case
from beadloss.cases.solved import SolvedFields, read_solved, ring_pressure
from beadloss.geometry.profile import RADIUS
from beadloss.report.figures import style
from beadloss.report.figures.case.bead import friction_line
from beadloss.report.figures.case.flow import draw_wall, fill
from beadloss.report.figures.case.flow_field import sector_flow

PICTURE = Path(__file__).resolve().parent / "images" / "chain.png"
BEAD = {"bore_mm": 40.8, "d0_mm": 34.4, "b_mm": 5.8, "rounding": 0.1, "re": 1e5}

_WIDTH, _HEIGHT = 2.75, 1.55
"""The size of a panel, in inches."""


def _section(axes: Axes, solved: SolvedFields, start: float, end: float) -> None:
    """Show the wall and its bead to scale, from x/d = `start` to `end`."""
    depth = (end - start) * _HEIGHT / _WIDTH
    top = RADIUS + 0.12 * depth
    draw_wall(axes, solved.nodes[:, 0])
    axes.set(xlim=(start, end), ylim=(top - depth, top), xticks=[], yticks=[])


def draw_bead(axes: Axes, solved: SolvedFields) -> None:
    _section(axes, solved, -0.15, 0.33)
    bead = solved.case.bead
    crest, width = RADIUS - bead.height, bead.b_ratio
    both = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (0, crest - 0.02), (width, crest - 0.02), arrowprops=both)
    axes.text(width / 2, crest - 0.035, f"b = {BEAD['b_mm']} mm", ha="center", va="top")
    axes.annotate("", (width + 0.02, crest), (width + 0.02, RADIUS), arrowprops=both)
    height_mm = bead.height * BEAD["bore_mm"]
    axes.text(width + 0.028, RADIUS - 0.05, f"h = {height_mm:.1f} mm")
    flow = {"arrowstyle": "->", "color": style.BLUE}
    axes.annotate("flow", (-0.01, 0.3), (-0.14, 0.3), va="center", arrowprops=flow)


def draw_mesh(axes: Axes, solved: SolvedFields) -> None:
    lines = [np.column_stack([line.real, line.imag]) for line in (*solved.nodes, *solved.nodes.T)]
    axes.add_collection(LineCollection(lines, colors=style.BLUE, linewidths=0.3))
    _section(axes, solved, -0.15, 0.33)


def draw_flow(axes: Axes, solved: SolvedFields) -> None:
    _section(axes, solved, -0.2, 0.75)
    flow = sector_flow(solved)
    fill(axes, flow, "speed", np.linspace(0, flow.speed.max(), 25))
    x, r = flow.points.real, flow.points.imag
    levels = [0.8 * flow.stream.min(), 0.3 * flow.stream.min(), *np.linspace(0.15, 0.97, 7) ** 2]
    axes.contour(x, r, flow.stream, levels, colors="white", linewidths=0.5, linestyles="solid")


def draw_taps(axes: Axes, solved: SolvedFields, result: beadloss.CaseResult) -> None:
    x, pressure = ring_pressure(solved.nodes, solved.fields["p"])
    along, friction = friction_line(solved.case, result.friction_factor)
    tap, without, with_bead = along[-1], friction[-1], friction[-1] - result.zeta
    axes.plot(x, 2 * (pressure - solved.at_tap), color=style.BLUE)
    axes.plot(along, friction, "--", color=style.GREY)
    axes.text(tap, 0, "friction alone", color=style.GREY, ha="right")
    axes.plot([tap, tap], [without, with_bead], color=style.VERMILION, linewidth=3)
    axes.plot(solved.case.taps, [0, with_bead], "o", color=style.BLACK, mfc="white")
    label = f"ζ = {result.zeta:.2f}"
    axes.text(tap, with_bead - 0.35, label, color=style.VERMILION, weight="bold", ha="center")
    axes.set(xlabel="x/d", ylabel="wall pressure Cp", ylim=(-1.5, 0.5))


def draw_fit(axes: Axes, cases: list[beadloss.CaseResult]) -> None:
    ratios, zetas = np.array([(case.inputs["d0_ratio"], case.zeta) for case in cases]).T
    axes.plot(ratios, zetas, ".", color=style.SKY, markersize=2.5)
    line = np.linspace(0.62, 0.975, 60)
    bead_shape = BEAD["b_mm"] / (BEAD["bore_mm"] - BEAD["d0_mm"])
    fitted = beadloss.zeta(line, bead_shape * (1 - line), BEAD["re"], rounding=BEAD["rounding"])
    axes.plot(line, fitted.zeta, color=style.BLUE, label="fit, for this shape")
    axes.legend(loc="lower left")
    axes.set(xlabel="d0/d", ylabel="loss coefficient ζ", yscale="log", ylim=(0.002, 30))
    style.plain_log_ticks(axes.yaxis)


def draw_gate(axes: Axes, gate: Validation) -> None:
    measured, predicted = np.array([(joint.measured, joint.predicted) for joint in gate.joints]).T
    ends = np.array([0.2, 2])
    band = ends * (1 - CLOSE_ERROR), ends * (1 + CLOSE_ERROR)
    axes.fill_between(ends, *band, color=style.GREY, alpha=0.2, linewidth=0, label="±20 %")
    close = np.abs(predicted / measured - 1) <= CLOSE_ERROR
    axes.plot(measured[close], predicted[close], "o", color=style.BLUE, markersize=5)
    axes.plot(measured[~close], predicted[~close], "D", color=style.VERMILION, markersize=4.5)
    axes.legend(loc="upper left")
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
    axes.set(xlabel="measured ζ", ylabel="predicted ζ")
    for axis in (axes.xaxis, axes.yaxis):
        style.plain_log_ticks(axis)
        axis.set_ticks([0.2, 0.5, 1, 2])


def chain_figure(solved: SolvedFields, result: beadloss.CaseResult) -> Figure:
    gate = read_validation(SHIPPED / "reference")
    shipped = read_case_table(SHIPPED / "reference" / CASES_NAME)
    cases = [case for case in shipped.values() if case.inputs["d0_ratio"] < 1]
    titles = [
        "1  Bead",
        "2  Mesh: gmsh",
        "3  Solver: OpenFOAM",
        "4  Pressure taps",
        "5  Fit to the CFD cases",
        f"6  Gate: {'passed' if gate.passed else 'failed'}, on {len(gate.joints)} welds",
    ]
    figure = style.blank_figure(10.5, 4.45)
    panels = []
    for place, title in enumerate(titles):
        row, column = divmod(place, 3)
        axes = style.place_axes(figure, 0.7 + 3.47 * column, 2.55 - 2.05 * row, _WIDTH, _HEIGHT)
        axes.set_title(title, loc="left", weight="bold", size=12)
        if place < len(titles) - 1:
            axes.set_title("→", loc="right", weight="bold", size=14, color=style.GREY)
        panels.append(style.style_axes(axes) if row else axes)
    draw_bead(panels[0], solved)
    draw_mesh(panels[1], solved)
    draw_flow(panels[2], solved)
    draw_taps(panels[3], solved, result)
    draw_fit(panels[4], cases)
    draw_gate(panels[5], gate)
    return figure


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        beadloss.solve(folder, level="coarse", **BEAD)
        results = beadloss.read_results(folder)
        (result,) = results.cases.values()
        solved = read_solved(results.case_folder(result.id), Case.from_inputs(result.inputs))
    with style.report_style():
        style.save_figure(chain_figure(solved, result), PICTURE, force=True)


if __name__ == "__main__":
    main()
