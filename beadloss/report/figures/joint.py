"""A drawing of a joint that names its sizes and its taps. It is not to scale."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.geometry.bead import Bead
from beadloss.geometry.profile import RADIUS, outline
from beadloss.report.figures.style import BLACK, BLUE, GREY, VERMILION, blank_figure

_BEAD = Bead(d0_ratio=0.62, b_ratio=0.5, rounding=0.6)
_WALL = 0.1
_ENDS, _TAPS = (-1.45, 2.2), (-1.0, 1.85)


def joint_figure() -> Figure:
    figure = blank_figure(6.4, 3.3)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-1.5, 2.25), ylim=(-0.9, 1.03), aspect="equal")
    axes.set_axis_off()
    bead, b, throat = outline(_BEAD), _BEAD.b_ratio, _BEAD.d0_ratio / 2
    outside = RADIUS + _WALL
    for side in (1, -1):
        axes.fill_between(_ENDS, side * RADIUS, side * outside, color="#C9C9C9", linewidth=0)
        axes.fill(bead.real, side * bead.imag, color=VERMILION, linewidth=0)
    _line(axes, _ENDS, (0, 0), "-.")

    _dimension(axes, (-0.55, -RADIUS), (-0.55, RADIUS), "d", (-0.62, 0.12))
    _dimension(axes, (b / 2, -throat), (b / 2, throat), "d0", (b / 2 + 0.11, 0.12))
    _line(axes, (b / 2, b + 0.3), (throat, throat))
    _dimension(axes, (b + 0.22, throat), (b + 0.22, RADIUS), "h", (b + 0.32, 0.4))

    level = outside + 0.14
    for x in (0, b):
        _line(axes, (x, x), (RADIUS, level + 0.05))
    for x in _TAPS:
        axes.plot((x, x), (RADIUS, level + 0.05), color=BLUE, linewidth=3, solid_capstyle="butt")
        axes.text(x, level + 0.13, "pressure tap", color=BLUE, ha="center")
    marks = (_TAPS[0], 0, b, _TAPS[1])
    for start, end, name in zip(marks, marks[1:], ("5 d", "b", "10 d"), strict=False):
        _dimension(axes, (start, level), (end, level), name, ((start + end) / 2, level + 0.07))

    radius = _BEAD.rounding * min(_BEAD.height, b / 2)
    corner = (b - radius) - 1j * (throat + radius) + radius * np.exp(0.25j * np.pi)
    axes.annotate(
        "radius = rounding · min(h, b/2)",
        (corner.real, corner.imag),
        (b + 0.2, -0.22),
        arrowprops={"arrowstyle": "->", "shrinkB": 0, "relpos": (0, 0.5)},
    )
    flow = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 2}
    axes.annotate("", (-0.85, 0.12), (-1.4, 0.12), arrowprops=flow)
    axes.text(-1.13, 0.2, "mean velocity c", color=BLUE, ha="center")
    formula = "ζ = 2 (Δp between the taps − Δp of 15 d of straight pipe) / (ρ c²)"
    axes.text(sum(_ENDS) / 2, -outside - 0.18, formula, ha="center")
    return figure


def _line(axes: Axes, x: tuple[float, float], y: tuple[float, float], style: str = "-") -> None:
    axes.plot(x, y, color=GREY, linewidth=0.7, linestyle=style)


def _dimension(
    axes: Axes,
    start: tuple[float, float],
    end: tuple[float, float],
    name: str,
    at: tuple[float, float],
) -> None:
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "color": BLACK}
    axes.annotate("", start, end, arrowprops=arrow)
    axes.text(*at, name, ha="center", va="center", fontsize=12)
