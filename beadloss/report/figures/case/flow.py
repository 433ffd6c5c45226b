"""The flow round a bead: speed and streamlines above the axis, pressure mirrored below it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from beadloss.arrays import Floats
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.half_pipe import axis_offset
from beadloss.geometry.profile import RADIUS, Points
from beadloss.report.figures.case.flow_field import FlowField
from beadloss.report.figures.style import BLACK, ORANGE, blank_figure, place_axes

PLASTIC = "#C9CDD2"
ALONG = "distance from the bead's upstream foot x/d [–]; the flow is to the right"
FIGURE_WIDTH, LEFT, PLOT_WIDTH = 7.6, 0.68, 5.97

FieldName = Literal["speed", "cp"]

_LABELS = {"speed": "speed |U|/c [–]", "cp": "pressure Cp [–]"}
_SLENDERNESS = 4.4
"""The width of each half of the picture over its height."""
_FAR_APART = 1.5
_BUBBLE_EDGE = -1e-7


@dataclass(frozen=True)
class Window:
    """The stretch of pipe in view, and its depth from the wall, in pipe diameters."""

    start: float
    end: float
    depth: float
    offset: float = 0.0
    """The farthest that an offset moves the wall outwards in this view."""

    @property
    def rim(self) -> float:
        """The thickness of pipe wall that is drawn."""
        return 0.07 * self.depth + self.offset

    @property
    def inches(self) -> float:
        """The height of each half of the picture."""
        return PLOT_WIDTH * (self.depth + self.rim) / (self.end - self.start)

    @property
    def gap_inches(self) -> float:
        return 0.0 if self.depth == RADIUS else 0.2


def windows(bead: Bead, flow: FlowField) -> list[Window]:
    """Choose the views: one round the bead and its bubble, or two for joints far apart."""
    if bead.is_plain:
        return [Window(-1.1, 1.1, RADIUS)]
    second, final = bead.second_joint or 0.0, bead.feet[-1]
    apart = final > max(_FAR_APART, 16 * bead.height)
    feet = [(0.0, bead.b_ratio), (final, bead.span)] if apart else [(0.0, bead.span)]
    narrowing = 2 * bead.narrowing_length if bead.d_star_ratio < 1 else 0
    found = []
    for first, last in feet:
        limit = second - 3 * bead.height if apart and first == 0 else np.inf
        closed = flow.reattachment(last, limit) or last
        start = first - max(4 * bead.height, 1.1 * narrowing)
        end = max(closed + 4 * bead.height, last + 10 * bead.height, last + 1.1 * narrowing)
        depth = (end - start) / _SLENDERNESS
        if depth > 0.25:
            spare = max(_SLENDERNESS * RADIUS - (end - start), 0)
            start, end, depth = start - 0.3 * spare, end + 0.7 * spare, RADIUS
        offset = float(axis_offset(np.array(end), bead))
        found.append(Window(start, end, min(depth + offset, RADIUS), offset))
    return found


def flow_figure(flow: FlowField, window: Window, scaled_to: float) -> Figure:
    """Draw the flow. The colours span the values from just ahead of the bead to x = `scaled_to`."""
    half, gap = window.inches, window.gap_inches
    figure = blank_figure(FIGURE_WIDTH, 2 * half + gap + 0.7)
    upper, lower = facing_axes(figure, window, 0.55)
    panels: dict[FieldName, tuple[Axes, float]] = {
        "speed": (upper, 0.55 + half + gap),
        "cp": (lower, 0.55),
    }
    for quantity, (axes, bottom) in panels.items():
        filled = fill(axes, flow, quantity, colour_levels([flow], quantity, window, scaled_to))
        colour_bar(figure, filled, quantity, bottom, half)
        draw_wall(axes, flow.nodes[:, 0])
        axes.set_ylabel("r/d [–]")
    _draw_streamlines(upper, flow, window)
    mark_lowest(lower, flow)
    lower.set_xlabel(ALONG)
    return figure


def facing_axes(figure: Figure, window: Window, bottom: float) -> tuple[Axes, Axes]:
    """Add axes for each side of the pipe, with the walls outwards. `bottom` is in inches."""
    half, gap = window.inches, window.gap_inches
    upper = place_axes(figure, LEFT, bottom + half + gap, PLOT_WIDTH, half)
    lower = place_axes(figure, LEFT, bottom, PLOT_WIDTH, half)
    for axes in (upper, lower):
        axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
        axes.set_xlim(window.start, window.end)
        axes.set_ylim(RADIUS - window.depth, RADIUS + window.rim)
    lower.invert_yaxis()
    upper.set_xticks([])
    if not gap:
        upper.spines["bottom"].set_visible(False)
        lower.spines["top"].set(linestyle=(0, (12, 3, 2, 3)))
    return upper, lower


def colour_levels(
    flows: Sequence[FlowField], quantity: FieldName, window: Window, scaled_to: float
) -> Floats:
    """Choose one colour scale for all joints, without the extreme cells at a sharp edge."""
    points = flows[0].points
    away = np.abs(points - points[:, :1]) > 0.01 * window.depth
    away[: columns_in_view(points, min(window.start, -RADIUS), 0).start] = False
    away[columns_in_view(points, 0, scaled_to).stop :] = False
    values = np.array([getattr(flow, quantity)[away] for flow in flows])
    return np.asarray(MaxNLocator(24).tick_values(values.min(initial=0), values.max()))


def fill(axes: Axes, flow: FlowField, quantity: FieldName, levels: Floats) -> ContourSet:
    columns = columns_in_view(flow.nodes, *axes.get_xlim())
    # On the nodes, or the colour would stop short of the corner at each foot.
    padded = np.pad(getattr(flow, quantity), ((1, 1), (0, 0)), mode="edge")
    nodes, values = flow.nodes[columns], (padded[1:] + padded[:-1])[columns] / 2
    return filled_contours(axes, nodes.real, nodes.imag, values, quantity, levels)


def filled_contours(
    axes: Axes, x: Floats, y: Floats, values: Floats, quantity: FieldName, levels: Floats
) -> ContourSet:
    reach = max(-levels[0], levels[-1])
    # White streamlines would be lost on the palest yellow.
    colours, low, high = (
        ("RdBu_r", -reach, reach) if quantity == "cp" else ("viridis", 0, 1.2 * reach)
    )
    shown = np.clip(values, levels[0], levels[-1])
    return axes.contourf(x, y, shown, levels, cmap=colours, vmin=low, vmax=high)


def colour_bar(
    figure: Figure, filled: ContourSet, quantity: FieldName, bottom: float, height: float
) -> None:
    """Add a colour bar beside axes of this bottom and height, in inches."""
    bar = place_axes(figure, LEFT + PLOT_WIDTH + 0.08, bottom + 0.06 * height, 0.12, 0.88 * height)
    figure.colorbar(filled, bar, ticks=MaxNLocator(4, steps=[1, 2, 5, 10]))
    label = _LABELS[quantity]
    bar.set_ylabel(label if height > 1.1 else label.split(" ", 1)[1], fontsize=9.5)
    bar.yaxis.set_label_coords(5.6, 0.5)
    bar.tick_params(labelsize=9)


def mark_lowest(axes: Axes, flow: FlowField) -> None:
    start, end = axes.get_xlim()
    if start < flow.lowest.real < end:
        axes.plot(
            flow.lowest.real, flow.lowest.imag, "o", mfc="none", mec=ORANGE, mew=1.6, ms=8, zorder=3
        )


def columns_in_view(grid: Points, start: float, end: float) -> slice:
    first = np.flatnonzero(grid.real.max(axis=1) <= start).max(initial=0)
    last = np.flatnonzero(grid.real.min(axis=1) >= end).min(initial=len(grid))
    return slice(first, last + 1)


def draw_wall(axes: Axes, wall: Points) -> None:
    """Draw the pipe's wall and its bead as one solid."""
    solid = np.concatenate([wall, [wall[-1].real + 1j, wall[0].real + 1j]])
    axes.fill(solid.real, solid.imag, facecolor=PLASTIC, edgecolor=BLACK, linewidth=0.8, zorder=2.2)


def _draw_streamlines(axes: Axes, flow: FlowField, window: Window) -> None:
    """Draw streamlines, evenly spaced where they enter the view so that some pass near the wall."""
    columns = columns_in_view(flow.points, window.start, window.end)
    x, r, stream = flow.points[columns].real, flow.points[columns].imag, flow.stream[columns]
    entering = RADIUS - window.depth * np.linspace(0.04, 0.92, 10)
    levels = np.unique(np.interp(-entering, -r[0], stream[0]))
    thin: dict[str, Any] = {"colors": "white", "linewidths": 0.6, "linestyles": "solid"}
    axes.contour(x, r, stream, levels, alpha=0.8, **thin)
    if stream.min() < 10 * _BUBBLE_EDGE:
        axes.contour(x, r, stream, stream.min() * np.array([0.85, 0.55, 0.2]), **thin)
        axes.contour(x, r, stream, [_BUBBLE_EDGE], colors=ORANGE, linewidths=1.6, linestyles="-")
