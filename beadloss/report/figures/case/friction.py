"""The friction along one case's wall, and where the flow separates from it and reattaches."""

import numpy as np
from matplotlib.figure import Figure

from beadloss.arrays import Floats
from beadloss.cases.solved import SolvedFields
from beadloss.report.figures.case.flow import FIGURE_WIDTH, LEFT, PLASTIC
from beadloss.report.figures.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    VERMILION,
    blank_figure,
    place_axes,
    style_axes,
)

_PANEL = 3.15
# In bead heights: the close view's reach ahead of the last joint, and behind it.
_AHEAD, _BEHIND = 6, 25


def friction_figure(solved: SolvedFields, friction_factor: float) -> Figure:
    """Draw the wall's shear from tap to tap, and beside it closer to the last joint."""
    bead, (x, shear) = solved.case.bead, friction_beside_beads(solved, friction_factor)
    separates, reattaches = reversals(x, shear)
    figure = blank_figure(FIGURE_WIDTH, 3.2)
    close = bead.feet[-1] - _AHEAD * bead.height, bead.span + _BEHIND * bead.height
    for left, limits in ((LEFT, solved.case.taps), (LEFT + _PANEL + 0.45, close)):
        axes = style_axes(place_axes(figure, left, 0.55, _PANEL, 2.25))
        axes.plot(x, shear, color=BLUE, linewidth=1.4, label="wall")
        axes.axhline(1, color=GREY, linestyle="--", linewidth=1.3, label="developed flow")
        axes.axhline(0, color=BLACK, linewidth=0.8)
        for foot in bead.feet:
            axes.axvspan(foot, foot + bead.b_ratio, color=PLASTIC, linewidth=0)
        axes.plot(separates, 0 * separates, "v", color=VERMILION, label="separation")
        axes.plot(reattaches, 0 * reattaches, "^", color=GREEN, label="reattachment")
        axes.set_xlim(limits)
        axes.locator_params(nbins=5)
        axes.set_xlabel("x/d [–]")
    figure.axes[0].set_ylabel("wall friction τ/τ₀ [–]")
    axes.tick_params(labelleft=False)
    figure.legend(*axes.get_legend_handles_labels(), loc="upper center", ncols=4)
    return figure


def friction_beside_beads(solved: SolvedFields, friction_factor: float) -> tuple[Floats, Floats]:
    """Return x, and the shear over developed flow's. It is NaN on a bead, whose edge has a peak."""
    bead, wall = solved.case.bead, solved.nodes[:, 0].real
    x = (wall[1:] + wall[:-1]) / 2
    from_middle = np.abs(x[:, None] - bead.feet - bead.b_ratio / 2).min(axis=1)
    shear = solved.wall_shear.mean(axis=1) / (friction_factor / 8)
    return x, np.where(from_middle > 0.501 * bead.b_ratio, shear, np.nan)


def reversals(x: Floats, shear: Floats) -> tuple[Floats, Floats]:
    """Return where the flow along the wall turns back, and where it turns forward again.

    >>> reversals(np.arange(4.0), np.array([1.0, -1, -1, 3]))
    (array([0.5]), array([2.25]))
    """
    turns = np.flatnonzero(shear[:-1] * shear[1:] < 0)
    before, after = shear[turns], shear[turns + 1]
    places = x[turns] + np.diff(x)[turns] * before / (before - after)
    return places[before > 0], places[before < 0]
