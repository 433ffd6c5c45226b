"""The flow round a bead: speed and streamlines above the axis, pressure mirrored below it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from beadloss.geometry.bead import Bead
from beadloss.geometry.profile import RADIUS, Points
from beadloss.report.figures.charts import blank_figure, place_axes
from beadloss.report.figures.flow_field import FlowField
from beadloss.report.figures.style import BLACK, ORANGE

PLASTIC = "#C9CDD2"

_WIDTH, _LEFT, _RIGHT = 7.6, 0.68, 0.95
_SLENDERNESS = 4.4
"""Of each half of the picture."""
_FAR_APART = 1.5
_BUBBLE_EDGE = -1e-7


@dataclass(frozen=True)
class Window:
    """The stretch of pipe in view, and how far in from the wall, in bores."""

    start: float
    end: float
    depth: float

    @property
    def rim(self) -> float:
        """How much of the pipe's wall is drawn."""
        return 0.07 * self.depth


def windows(bead: Bead, flow: FlowField) -> list[Window]:
    """One round the bead and its bubble, or one each for a first and a last joint far apart."""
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
        found.append(Window(start, end, depth))
    return found


def flow_figure(flow: FlowField, window: Window, scaled_to: float) -> Figure:
    """The colours span the values from just ahead of the first bead to x = `scaled_to`."""
    width = _WIDTH - _LEFT - _RIGHT
    half = width * (window.depth + window.rim) / (window.end - window.start)
    gap = 0.0 if window.depth == RADIUS else 0.2
    figure = blank_figure(_WIDTH, 2 * half + gap + 0.7)
    upper = place_axes(figure, _LEFT, 0.55 + half + gap, width, half)
    lower = place_axes(figure, _LEFT, 0.55, width, half)

    columns = columns_in_view(flow.nodes, window.start, window.end)
    x, r = flow.nodes[columns].real, flow.nodes[columns].imag
    # One scale for both joints, less the few cells on a sharp edge that would take most of it.
    away = np.abs(flow.points - flow.points[:, :1]) > 0.01 * window.depth
    away[: columns_in_view(flow.points, min(window.start, -RADIUS), 0).start] = False
    away[columns_in_view(flow.points, 0, scaled_to).stop :] = False
    for axes, values, colours, label in (
        (upper, flow.speed, "viridis", "speed |U|/c [–]"),
        (lower, flow.cp, "RdBu_r", "pressure Cp [–]"),
    ):
        levels = MaxNLocator(24).tick_values(values[away].min(initial=0), values[away].max())
        reach = max(-levels[0], levels[-1])
        # White streamlines would be lost on the palest yellow.
        low, high = (-reach, reach) if axes is lower else (0, 1.2 * reach)
        # On the nodes, or the colour would stop short of the corner at each foot.
        padded = np.pad(values, ((1, 1), (0, 0)), mode="edge")
        shown = np.clip((padded[1:] + padded[:-1])[columns] / 2, levels[0], levels[-1])
        filled = axes.contourf(x, r, shown, levels, cmap=colours, vmin=low, vmax=high)
        bottom = 0.55 + (half + gap if axes is upper else 0) + 0.06 * half
        bar = place_axes(figure, _LEFT + width + 0.08, bottom, 0.12, 0.88 * half)
        figure.colorbar(filled, bar, ticks=MaxNLocator(4, steps=[1, 2, 5, 10]))
        bar.set_ylabel(label if half > 1.1 else label.split(" ", 1)[1], fontsize=9.5)
        bar.yaxis.set_label_coords(5.6, 0.5)
        bar.tick_params(labelsize=9)
        draw_wall(axes, flow.nodes[:, 0])
        axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
        axes.set(xlim=(window.start, window.end), ylabel="r/d [–]")
        axes.set_ylim(RADIUS - window.depth, RADIUS + window.rim)

    _draw_streamlines(upper, flow, window)
    if window.start < flow.lowest.real < window.end:
        lower.plot(
            flow.lowest.real, flow.lowest.imag, "o", mfc="none", mec=ORANGE, mew=1.6, ms=8, zorder=3
        )
    lower.invert_yaxis()
    lower.set_xlabel("distance from the bead's upstream foot x/d [–]; the flow is to the right")
    upper.set_xticks([])
    if not gap:
        upper.spines["bottom"].set_visible(False)
        lower.spines["top"].set(linestyle=(0, (12, 3, 2, 3)))
    return figure


def columns_in_view(grid: Points, start: float, end: float) -> slice:
    first = np.flatnonzero(grid.real.max(axis=1) <= start).max(initial=0)
    last = np.flatnonzero(grid.real.min(axis=1) >= end).min(initial=len(grid))
    return slice(first, last + 1)


def draw_wall(axes: Axes, wall: Points) -> None:
    """The pipe and its bead as one solid."""
    solid = np.concatenate([wall, [wall[-1].real + 1j, wall[0].real + 1j]])
    axes.fill(solid.real, solid.imag, facecolor=PLASTIC, edgecolor=BLACK, linewidth=0.8, zorder=2.2)


def _draw_streamlines(axes: Axes, flow: FlowField, window: Window) -> None:
    """Evenly spaced where they enter the view, so that the wall's region has its share."""
    columns = columns_in_view(flow.points, window.start, window.end)
    x, r, stream = flow.points[columns].real, flow.points[columns].imag, flow.stream[columns]
    entering = RADIUS - window.depth * np.linspace(0.04, 0.92, 10)
    levels = np.unique(np.interp(-entering, -r[0], stream[0]))
    thin: dict[str, Any] = {"colors": "white", "linewidths": 0.6, "linestyles": "solid"}
    axes.contour(x, r, stream, levels, alpha=0.8, **thin)
    if stream.min() < 10 * _BUBBLE_EDGE:
        axes.contour(x, r, stream, stream.min() * np.array([0.85, 0.55, 0.2]), **thin)
        axes.contour(x, r, stream, [_BUBBLE_EDGE], colors=ORANGE, linewidths=1.6, linestyles="-")
