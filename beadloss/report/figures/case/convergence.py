"""How a case converged: ζ and the residuals over its runs, which are laid end to end."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.cases.history import RunHistory
from beadloss.cases.numerics import Numerics
from beadloss.report.figures.case.flow import FIGURE_WIDTH
from beadloss.report.figures.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    Picture,
    blank_figure,
    place_axes,
    style_axes,
)

_LEFT, _WIDTH, _PANEL = 0.95, 5.1, 1.5
_FIELD_COLOURS = {"Ux": SKY, "Uy": GREEN, "p": ORANGE, "k": PURPLE}
_ENDINGS = {"settled": "settled", "unsettled": "not settled", "diverged": "diverged"}
# The room on the axis for a run that diverged before its first checkpoint.
_SHORTEST_RUN = 10


def convergence_picture(runs: Sequence[RunHistory], case_id: str) -> Picture | None:
    if not runs:
        return None
    return Picture.of(convergence_figure(runs), f"convergence-{case_id}.svg", "Convergence")


def convergence_figure(runs: Sequence[RunHistory]) -> Figure:
    figure = blank_figure(FIGURE_WIDTH, 2 * _PANEL + 1.1)
    upper, lower = both = [
        style_axes(place_axes(figure, _LEFT, bottom, _WIDTH, _PANEL))
        for bottom in (_PANEL + 0.7, 0.55)
    ]
    lower.set_yscale("log", nonpositive="mask")
    end, outcomes = 0, list[str]()
    for name, attempt in groupby(runs, lambda run: run.numerics):
        if outcomes:
            upper.axvline(end, color=BLACK, linewidth=0.9, label="retry")
            lower.axvline(end, color=BLACK, linewidth=0.9)
        for run in attempt:
            start, end = end, end + max(run.iterations, default=_SHORTEST_RUN)
            _draw_run(upper, lower, run, start)
            if run.level != runs[-1].level:
                upper.axvspan(start, end, color="#EEEEEE", zorder=0, label="coarser mesh")
                lower.axvspan(start, end, color="#EEEEEE", zorder=0)
        after = f" after {run.iterations[-1]}" if run.iterations else ""
        outcomes.append(f"{name}: {_ENDINGS[run.ending]}{after}")
    if runs[-1].zeta:
        colour = GREEN if runs[-1].ending == "settled" else VERMILION
        upper.plot(end, runs[-1].zeta[-1], "o", color=colour, clip_on=False, label="stopped")
    limit = Numerics.residual_limit
    lower.axhline(limit, color=GREY, linestyle="--", linewidth=1.2, label="limit")
    upper.set_title(";  ".join(outcomes), loc="left", fontsize=9.5)
    upper.set(ylabel="ζ [–]", ylim=_zeta_limits(runs))
    upper.tick_params(labelbottom=False)
    upper.ticklabel_format(axis="y", useOffset=False)
    lower.set(
        ylabel="initial residual [–]",
        xlabel="iteration" if len(runs) == 1 else "iterations, in all",
    )
    for axes in both:
        axes.set_xlim(0, 1.02 * end)
        handles, labels = axes.get_legend_handles_labels()
        if once := dict(zip(labels, handles, strict=True)):
            axes.legend(once.values(), once, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _draw_run(upper: Axes, lower: Axes, run: RunHistory, start: int) -> None:
    x, marker = start + np.array(run.iterations), "." if len(run.iterations) == 1 else ""
    upper.plot(x, run.zeta, color=BLUE, linewidth=1.4, marker=marker)
    for name, values in run.residuals.items():
        lower.plot(
            x, values, color=_FIELD_COLOURS.get(name), linewidth=1.2, marker=marker, label=name
        )


def _zeta_limits(runs: Sequence[RunHistory]) -> tuple[float, float]:
    """Span the later part of each run. Its start, or a run that diverged, would dwarf the rest."""
    sound = [run for run in runs if run.ending != "diverged"] or runs
    late = [zeta for run in sound for zeta in run.zeta[len(run.zeta) // 3 :]] or [0.0]
    margin = max(0.3 * (max(late) - min(late)), 0.02 * abs(late[-1]), 1e-4)
    return min(late) - margin, max(late) + margin
