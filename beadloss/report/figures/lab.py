"""A rig's log, and the λ and ζ that it gives against Re."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from beadloss.analysis.lab.plateau import smooth_pipe
from beadloss.analysis.lab.reduction import LabResult
from beadloss.hydraulics.logs.history import History
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.log import figure_below_log
from beadloss.report.figures.style import BLACK, BLUE, GREY, VERMILION, style_axes


def lab_figure(result: LabResult, history: History, title: str) -> Figure:
    figure, below = figure_below_log(history, title, UnitSystem.SI, 7.0, 6.0)
    upper, lower = below.subplots(2, sharex=True, height_ratios=(3, 2))
    _draw_zeta(style_axes(upper), result)
    _draw_friction(style_axes(lower), result)
    lower.set(xscale="log", xlabel="Reynolds number Re")
    left, right = lower.get_xlim()
    steps = (1, 2, 5) if right > 5 * left else (1, 1.5, 2, 3, 4, 5, 6, 8)
    lower.xaxis.set_major_locator(LogLocator(subs=steps if right < 300 * left else (1,)))
    lower.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    lower.xaxis.set_minor_formatter(NullFormatter())
    return figure


def _draw_zeta(axes: Axes, result: LabResult) -> None:
    for used, label, colour in ((True, "points, 95 %", BLUE), (False, "left out", GREY)):
        points = [point for point in result.points if point.in_plateau == used]
        if points:
            axes.errorbar(
                [point.re for point in points],
                [point.zeta for point in points],
                [point.uncertainty for point in points],
                fmt="o",
                color=colour,
                markerfacecolor=colour if used else "white",
                capsize=2,
                label=label,
            )
    span = (result.re_min, result.re_max)
    low, high = result.zeta - result.uncertainty, result.zeta + result.uncertainty
    axes.fill_between(span, low, high, color=BLUE, alpha=0.18, linewidth=0)
    label = f"plateau {result.zeta:.3f} ± {result.uncertainty:.3f}"
    axes.plot(span, [result.zeta] * 2, color=BLUE, label=label)
    if comparison := result.comparison:
        label = (
            f"predicted {comparison.predicted:.2f} "
            f"(90 %: {comparison.low:.2f} to {comparison.high:.2f})"
        )
        axes.axhline(comparison.predicted, color=VERMILION, linestyle="--", label=label)
        axes.axhspan(comparison.low, comparison.high, color=VERMILION, alpha=0.07, linewidth=0)
    # Points with next to no signal can be off by any amount, and must not set the scale.
    reach = 3 * max(abs(low), abs(high), comparison.predicted if comparison else 0, 1e-3)
    bottom, top = axes.get_ylim()
    axes.set_ylim(max(min(bottom, 0), -reach), min(max(top, 0), reach))
    axes.set_ylabel("Loss coefficient ζ")
    axes.legend(
        fontsize="small", ncols=2, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.02)
    )


def _draw_friction(axes: Axes, result: LabResult) -> None:
    res = [point.re for point in result.points]
    factors = [point.friction_factor for point in result.points]
    if result.rig.friction:
        axes.plot(res, factors, "x", color=BLUE, label=f"{result.rig.friction}, not measured")
    else:
        errors = [point.friction_uncertainty for point in result.points]
        axes.errorbar(res, factors, errors, fmt="o", color=BLUE, capsize=2, label="measured, 95 %")
    line = np.geomspace(res[0] / 1.1, res[-1] * 1.1, 50)
    smooth = [smooth_pipe(re, result.rig) for re in line]
    axes.plot(line, smooth, color=BLACK, linewidth=1, label="smooth pipe (Prandtl-Kármán)")
    bottom, top = axes.get_ylim()
    reach = 3 * max(*smooth, abs(float(np.median(factors))))
    axes.set_ylim(max(bottom, -reach if min(factors) < 0 else 0), min(top, reach))
    axes.set_ylabel("Friction factor λ")
    axes.legend(fontsize="small")
