"""A line test's readings, against the line with and without beads."""

import numpy as np
from matplotlib.figure import Figure

from beadloss.hydraulics.line_tests.errors import LineTestErrors
from beadloss.hydraulics.line_tests.response import line_response
from beadloss.hydraulics.line_tests.result import LineTest
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.system import System
from beadloss.hydraulics.logs.history import History
from beadloss.output.numbers import figures
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.log import figure_below_log
from beadloss.report.figures.style import BLACK, BLUE, GREEN, VERMILION, style_axes

_PLOTTED_POINTS = 60


def line_test_figure(
    line: Line,
    system: System,
    test: LineTest,
    history: History,
    units: UnitSystem,
    title: str = "Line test",
) -> Figure:
    """Draw the log, the loss, and the joints' part of it."""
    flows_l_s = np.linspace(0, 1.05 * test.points[-1].flow_l_s, _PLOTTED_POINTS)
    celsius = np.full(len(flows_l_s), test.temperature_c)
    losses = line_response(line, system, flows_l_s / 1e3, celsius, LineTestErrors())
    figure, below = figure_below_log(history, title, units, 7.5, 6.0)
    top, bottom = map(style_axes, below.subplots(2, sharex=True))
    flows = units.convert(flows_l_s, "L/s")
    without, per_zeta = (
        units.convert(pa / system.pa_per_m, "m") for pa in (losses.known, losses.per_zeta)
    )
    at = units.convert(np.array([point.flow_l_s for point in test.points]), "L/s")
    read, known = units.convert(
        np.array([(p.measured_m, p.without_beads_m) for p in test.points]), "m"
    ).T
    averaged = ", averaged by flow" if len(test.points) < test.readings else ""
    for axes, base, readings in ((top, without, read), (bottom, 0 * without, read - known)):
        for zeta, limits, colour, dashes, label in (
            (
                test.predicted,
                (test.predicted_low, test.predicted_high),
                VERMILION,
                "-",
                f"With beads as predicted: ζ = {figures(test.predicted, 2)}, 90 % interval",
            ),
            (
                test.zeta,
                (test.low, test.high),
                GREEN,
                "-.",
                f"With beads as tested: ζ = {figures(test.zeta, 2)}, 95 % limits",
            ),
        ):
            low, high = (base + limit * per_zeta for limit in limits)
            axes.fill_between(flows, low, high, color=colour, alpha=0.15, lw=0)
            axes.plot(flows, base + zeta * per_zeta, dashes, color=colour, label=label)
        axes.plot(flows, base, "--", color=BLUE, label="Without beads")
        axes.plot(
            at, readings, "o", color=BLACK, mfc="white", label=f"Readings{averaged}", clip_on=False
        )
    top.set(ylabel=units.heading("Loss, without static head", "m"))
    top.legend(frameon=False, loc="upper left")
    bottom.set(xlabel=units.heading("Flow", "L/s"), xlim=(0, None))
    bottom.set(ylabel=units.heading("Loss beyond a line without beads", "m"))
    return figure
