"""A log against time, with what was used and what was left out."""

import numpy as np
from matplotlib.figure import Figure, SubFigure

from beadloss.hydraulics.logs.history import FATES, OTHER, USED, History
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    VERMILION,
    new_figure,
    plain_text,
    style_axes,
)

_COLOURS = (BLUE, ORANGE, VERMILION, PURPLE, GREEN, GREY)
_MARKERS = "o^xsD+"
_MOST_POINTS = 20_000
# The longest log, in seconds, for each unit of the time axis.
_TIME_UNITS = ((300, 1, "s"), (18_000, 60, "min"), (4e5, 3600, "h"), (np.inf, 86_400, "d"))
_PANEL_HEIGHT = 1.5


def figure_below_log(
    history: History, title: str, units: UnitSystem, width: float, height: float
) -> tuple[Figure, SubFigure]:
    """Draw the log, and return the figure with an empty part of `height` inches below it."""
    own = 1 + _PANEL_HEIGHT * (1 + len(history.differences))
    figure = new_figure(width, own + height)
    grid = figure.add_gridspec(2, height_ratios=(own, height))
    upper, lower = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    series = {units.heading("Flow", "L/s"): units.convert(1e3 * history.flow, "L/s")}
    for name, dp in history.differences.items():
        series[units.heading(name, "kPa")] = units.convert(dp / 1e3, "kPa")
    time, label = history.rows, "Row of the file"
    if history.seconds is not None:
        scale, unit = next(
            (s, u) for most, s, u in _TIME_UNITS if np.nanmax(history.seconds) < most
        )
        since = f" since {plain_text(history.start)}" if history.start else ""
        time, label = history.seconds / scale, f"Time{since} [{unit}]"
    panels = upper.subplots(len(series), sharex=True)
    is_long = len(time) > 500
    # An error code may have any size, and must not set the scale.
    scaling = np.any([which for fate, which in history.fates.items() if fate != OTHER], axis=0)
    for axes, (name, values) in zip(map(style_axes, panels), series.items(), strict=True):
        low, high = values[scaling].min(), values[scaling].max()
        margin = 0.08 * max(high - low, 0.1 * abs(high), 1e-9)
        for fate, colour, marker in zip(FATES, _COLOURS, _MARKERS, strict=True):
            if (at := np.flatnonzero(history.fates.get(fate, False))).size:
                count, at = f"{fate}: {len(at):,}", at[:: len(at) // _MOST_POINTS + 1]
                shown = np.clip(values[at], low - margin, high + margin)
                (line,) = axes.plot(time[at], shown, marker, ms=3.5, color=colour, label=count)
                line.set(clip_on=False, zorder=3 if fate == USED else 2)
                if is_long:
                    line.set(marker="o", markersize=1.6, markeredgewidth=0, rasterized=True)
        axes.set(ylim=(low - margin, high + margin), ylabel=name)
    panels[0].set_title(plain_text(title), loc="left")
    panels[-1].set_xlabel(label)
    handles, labels = panels[0].get_legend_handles_labels()
    upper.legend(
        handles,
        labels,
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize="small",
        markerscale=4 if is_long else 1,
    )
    return figure, lower
