"""An offset or uneven joint: the flow in its symmetry plane, and the pressure on its wall."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from beadloss.cases.solved import SolvedFields
from beadloss.report.figures.case import flow as drawing
from beadloss.report.figures.case.flow import FieldName, Window
from beadloss.report.figures.case.flow_field import FlowField
from beadloss.report.figures.style import BLACK, ORANGE, blank_figure, place_axes

_MAP_HEIGHT = 1.9


def plane_figure(sides: list[FlowField], window: Window, scaled_to: float) -> Figure:
    """Draw speed above pressure. `sides` are the sectors beside θ = 0 and beside θ = 180°."""
    height = 2 * window.inches + window.gap_inches
    figure = blank_figure(drawing.FIGURE_WIDTH, 2 * height + 1.0)
    panels: dict[FieldName, float] = {"speed": height + 0.85, "cp": 0.55}
    for quantity, bottom in panels.items():
        upper, lower = both = drawing.facing_axes(figure, window, bottom)
        levels = drawing.colour_levels(sides, quantity, window, scaled_to)
        for axes, flow, other in zip(both, sides, sides[::-1], strict=True):
            # Where the axis has moved, a strip of the other side is in view.
            drawing.fill(axes, replace(other, nodes=other.nodes.conj()), quantity, levels)
            filled = drawing.fill(axes, flow, quantity, levels)
            drawing.draw_wall(axes, flow.nodes[:, 0])
            if quantity == "speed" and flow.axial.min() < 0:
                x, r = flow.points.real, flow.points.imag
                axes.contour(x, r, flow.axial, [0], colors=ORANGE, linewidths=1.3)
        drawing.colour_bar(figure, filled, quantity, bottom, height)
        for axes, side in ((upper, "0"), (lower, "180°")):
            axes.set_ylabel(f"r/d, θ = {side}", fontsize=9.5)
        lower.tick_params(labelbottom=quantity == "cp")
    lower.set_xlabel(drawing.ALONG)
    return figure


def wall_map(solved: SolvedFields, window: Window) -> Figure:
    """Draw the pressure on the half pipe's wall, unrolled."""
    figure = blank_figure(drawing.FIGURE_WIDTH, _MAP_HEIGHT + 0.7)
    axes = place_axes(figure, drawing.LEFT, 0.55, drawing.PLOT_WIDTH, _MAP_HEIGHT)
    wall = solved.nodes[:, 0]
    x = (wall[1:] + wall[:-1]).real / 2
    # A bead's upright faces have no length in this view, and its edges would take all the colours.
    shown = np.abs(np.diff(wall).real) > np.abs(np.diff(wall).imag)
    shown &= (wall[1:].real > window.start - 0.5) & (wall[:-1].real < window.end + 0.5)
    degrees = np.concatenate([[0], np.degrees(solved.grid.angles), [180]])
    cp, speed = (
        np.pad(values[shown, :, 0].T, ((1, 1), (0, 0)), mode="edge")
        for values in (solved.cp, solved.velocity.real)
    )
    levels = np.asarray(MaxNLocator(24).tick_values(np.percentile(cp, 5), cp.max()))
    filled = drawing.filled_contours(axes, x[shown], degrees, cp, "cp", levels)
    drawing.colour_bar(figure, filled, "cp", 0.55, _MAP_HEIGHT)
    if speed.min() < 0:
        axes.contour(x[shown], degrees, speed, [0], colors=ORANGE, linewidths=1.3)
    bead = solved.case.bead
    edges = [foot + width for foot in bead.feet for width in (0, bead.b_ratio)]
    axes.vlines(edges, 0, 180, color=BLACK, linewidth=0.8, linestyle="--")
    axes.set(xlim=(window.start, window.end), ylim=(180, 0), yticks=range(0, 181, 45))
    axes.set(xlabel=drawing.ALONG, ylabel="round the pipe θ [°]")
    return figure
