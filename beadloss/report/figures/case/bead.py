"""One case's bead with its mesh, and the pressure along its wall."""

from dataclasses import replace

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.geometry.bead import Bead
from beadloss.geometry.profile import RADIUS, Points, outline
from beadloss.output.numbers import significant
from beadloss.report.figures.case.flow import columns_in_view, draw_wall
from beadloss.report.figures.style import BLACK, BLUE, GREY, VERMILION, WIDTH, new_chart

_HEIGHT, _LEFT = 3.6, 0.8


def bead_figure(bead: Bead, nodes: Points | None) -> Figure:
    """Draw the first bead and its mesh to scale. A dashed line shows what was trimmed away."""
    figure, axes = new_chart("x/d [–]", "r/d [–]", height=_HEIGHT, left=_LEFT)
    axes.grid(False)
    axes.spines[:].set_visible(True)
    wall, whole = outline(bead), outline(replace(bead, residual_height=None))
    aspect = (WIDTH - _LEFT - 0.2) / (_HEIGHT - 0.67)
    tallest = (1 - bead.d0_ratio) / 2 or 0.1
    height = max(2.1 * tallest, (bead.b_ratio + 2 * tallest) / aspect)
    start = (bead.b_ratio - aspect * height) / 2
    end, top = start + aspect * height, RADIUS + 0.08 * height
    if nodes is not None:
        near = nodes[columns_in_view(nodes, start, end)]
        lines = [np.column_stack([line.real, line.imag]) for line in (*near, *near.T)]
        axes.add_collection(LineCollection(lines, colors=BLUE, linewidths=0.3))
    ends = np.array([min(start, wall[0].real) - 1, max(end, wall[-1].real) + 1]) + 1j * RADIUS
    draw_wall(axes, np.concatenate([ends[:1], wall, ends[1:]]))
    if bead.height < (1 - bead.d0_ratio) / 2:
        axes.plot(whole.real, whole.imag, "--", color=VERMILION, zorder=2.1, label="untrimmed")
    if bead.d_star_ratio < 1:
        axes.axhline(RADIUS, color=BLACK, linestyle=":", linewidth=1, zorder=3, label="pipe's bore")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower right", framealpha=1)
    axes.set(xlim=(start, end), ylim=(top - height, top))
    axes.locator_params(nbins=5)
    return figure


def friction_line(case: Case, friction_factor: float) -> tuple[Floats, Floats]:
    """Return Cp from tap to tap by friction alone. As in ζ, there is none under a bead."""
    bead, (first, last) = case.bead, case.taps
    feet = [x for foot in bead.feet for x in (foot, foot + bead.b_ratio)]
    x = np.array([first, *feet, last])
    steps = np.diff(x)
    steps[1::2] = 0
    return x, -friction_factor * np.concatenate([[0], np.cumsum(steps)])


def wall_figure(case: Case, x: Floats, cp: Floats, friction_factor: float, zeta: float) -> Figure:
    figure, axes = new_chart("x/d [–]", "wall pressure Cp [–]", height=_HEIGHT)
    along, friction = friction_line(case, friction_factor)
    tap, without, with_bead = along[-1], friction[-1], friction[-1] - zeta
    axes.plot(x, cp, color=BLUE, linewidth=1.4, label="wall")
    axes.plot(along, friction, "--", color=GREY, linewidth=1.3, label="friction alone")
    axes.plot(case.taps, [0, with_bead], "o", color=BLACK, mfc="white", zorder=4, label="taps")
    axes.plot([tap, tap], [without, with_bead], color=VERMILION, linewidth=3, solid_capstyle="butt")
    axes.annotate(
        f"ζ = {significant(zeta)}",
        (tap, max(without, with_bead)),
        (0, 15),
        textcoords="offset points",
        ha="center",
        color=VERMILION,
        fontweight="bold",
    )
    # The suction peak on a sharp edge would dwarf the step.
    floor = 4 * min(with_bead, without)
    if cp.min() < floor:
        peak = f"  falls to {significant(cp.min())}"
        axes.annotate(peak, (x[cp.argmin()], floor), (2, 3), textcoords="offset points", size=9)
        axes.set_ylim(floor, cp.max() - 0.05 * floor)
    axes.set_xlim(x.min(), max(x.max(), tap + 0.17 * (tap - x.min())))
    axes.legend(loc="lower left" if case.bead.is_plain or case.bead.joint_count else "lower right")
    return figure
