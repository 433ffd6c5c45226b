"""A traced outline: its points as they were read, and the profile that is meshed."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.geometry.profile import Points
from beadloss.geometry.trace.prepare import Trace
from beadloss.readers.formats.trace import Outline
from beadloss.report.figures.style import (
    BLACK,
    BLUE,
    GREY,
    VERMILION,
    new_figure,
    plain_text,
    style_axes,
)

_MOST_DRAWN = 5000


def trace_figure(outline: Outline, trace: Trace | None, bore_mm: float, title: str) -> Figure:
    """Draw the points as they were read and, if there is a `trace`, the prepared outline."""
    figure = new_figure(7.0, 6.5 if trace else 3.5)
    panels = figure.subplots(
        2 if trace else 1, squeeze=False, height_ratios=(2, 3) if trace else None
    )
    raw = np.array(outline.x) + 1j * np.array(outline.y)
    left_out = np.zeros(len(raw), bool)
    if trace:
        left_out[trace.cleaned.left_out] = True
        _draw_prepared(style_axes(panels[1, 0]), trace, bore_mm)
    y = trace.cleaned.y if trace else outline.y_is
    axes = style_axes(panels[0, 0])
    axes.plot(*_thinned(raw[~left_out]), ".-", color=GREY, markersize=3, linewidth=0.4)
    if left_out.any():
        # An error code would flatten all the rest, so it is marked at the edge.
        low, high = raw.imag[~left_out].min(), raw.imag[~left_out].max()
        x, level = _thinned(raw[left_out])
        level = np.clip(level, 2 * low - high, 2 * high - low)
        axes.plot(x, level, "x", color=VERMILION, label="left out")
        axes.legend(fontsize="small")
    axes.set(xlabel="x [mm]", ylabel=f"{y.capitalize() if y else 'y'} [mm]")
    axes.yaxis.set_inverted(y not in (None, "height"))
    axes.set_title(plain_text(f"{title}, as read"), loc="left")
    return figure


def _draw_prepared(axes: Axes, trace: Trace, bore_mm: float) -> None:
    wall = bore_mm * np.array(trace.points) @ np.array([1, 1j])
    width, height = wall[-1].real, wall.imag.max()
    margin = max(0.3 * width, height)
    points = trace.cleaned.levelled.line - trace.foot_mm
    near = points[np.abs(points.real - width / 2) < width / 2 + margin]
    wall = np.concatenate([[-margin], wall, [width + margin]])
    axes.fill_between(wall.real, wall.imag, -0.1 * height, color=BLUE, alpha=0.12, linewidth=0)
    axes.plot(*_thinned(near), ".", color=BLACK, markersize=2.5, label="traced points, levelled")
    axes.plot(wall.real, wall.imag, color=BLUE, linewidth=1.3, label="prepared outline")
    axes.set(xlabel="From the upstream foot [mm], flow →", ylabel="Height [mm]")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(f"Prepared: d0/d {trace.d0_ratio:.4f}, b/d {trace.b_ratio:.4f}", loc="left")
    axes.figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False
    )


def _thinned(points: Points) -> tuple[np.ndarray, np.ndarray]:
    shown = points[:: len(points) // _MOST_DRAWN + 1]
    return shown.real, shown.imag
