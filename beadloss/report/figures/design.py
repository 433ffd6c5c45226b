"""ζ from a study's correlation against each of its inputs, only where there is CFD behind it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from beadloss.analysis.correlation.fitted import Correlation
from beadloss.analysis.correlation.surface import Extent
from beadloss.analysis.results.study_results import Results
from beadloss.arrays import Range
from beadloss.output.numbers import short
from beadloss.report.figures.style import DASHES, GREY, ZETA, Picture, new_chart, plain_log_ticks

Point = dict[str, Any]

_SYMBOLS = {"d0_ratio": "d0/d", "b_ratio": "b/d", "re": "Re", "rounding": "rounding"}
_AXES = {
    "d0_ratio": "smallest bore d0/d [–]",
    "b_ratio": "bead width b/d [–]",
    "re": "Reynolds number Re [–]",
    "rounding": "rounding [–], from sharp to round",
}
_USUAL_RE = 1e5
_MOST_CURVES = 5


@dataclass(frozen=True)
class DesignChart:
    picture: Picture
    held: str
    """The inputs that are held constant in the chart, as text."""


def design_charts(results: Results, correlation: Correlation) -> list[DesignChart]:
    extent = correlation.surface.extent
    solved = [results.cases[i].inputs for i in results.design.fit if results.cases[i].converged]
    beads = sorted({(case["d0_ratio"], case["b_ratio"], case["re"]) for case in solved})
    families = _families(extent, correlation.measured.rounding)
    if not _vary_independently(beads):
        own = beads[:: math.ceil(len(beads) / _MOST_CURVES)]
        families = {"rounding": [dict(zip(_SYMBOLS, (*bead, 0), strict=True)) for bead in own]}
    charts = (_chart(correlation, name, curves) for name, curves in families.items())
    return [chart for chart in charts if chart]


def _vary_independently(beads: list[tuple[float, float, float]]) -> bool:
    """Tell whether a fit can separate the inputs' effects. With a few measured joints it cannot."""
    logs = np.log(beads)
    return bool(np.linalg.matrix_rank(logs - logs[0], tol=1e-6) == (np.ptp(logs, 0) > 1e-6).sum())


def _families(extent: Extent, rounding: float) -> dict[str, list[Point]]:
    """Choose, for each input, the points through which its chart's curves run."""
    middle = {"re": np.clip(_USUAL_RE, *extent.re), "rounding": np.clip(rounding, *extent.rounding)}
    aspect = math.sqrt(math.prod(extent.h_over_b))
    by_d0 = []
    for d0 in _round_values(extent.d0_ratio):
        b = np.clip(round((1 - d0) / 2 / aspect, 2), *extent.b_ratio)
        by_d0.append({"d0_ratio": d0, "b_ratio": b} | middle)
    by_b = [{"d0_ratio": 0, "b_ratio": b} | middle for b in _round_values(extent.b_ratio)]
    return {"d0_ratio": by_b, "b_ratio": by_d0, "re": by_d0, "rounding": by_d0}


def _round_values(limits: Range) -> list[float]:
    low, high = limits
    if math.isclose(low, high):
        return [low]
    ticks = MaxNLocator(_MOST_CURVES + 1, steps=[1, 2, 2.5, 4, 5, 10]).tick_values(low, high)
    inside = [round(float(tick), 9) for tick in ticks if low - 1e-9 <= tick <= high + 1e-9]
    return inside[: len(DASHES)]


def _chart(correlation: Correlation, name: str, curves: list[Point]) -> DesignChart | None:
    surface = correlation.surface
    low, high = getattr(surface.extent, name)
    if math.isclose(low, high):
        return None
    along = (np.geomspace if name == "re" else np.linspace)(low, high, 121)
    drawn = []
    for point in curves:
        inputs = point | {name: along}
        inside = ~np.broadcast_to(surface.extent.excludes(**inputs), along.shape)
        if inside.sum() > 5:
            drawn.append((point, along[inside], surface.zeta(**inputs)[inside]))
    if not drawn:
        return None
    others = [key for key in _SYMBOLS if key != name]
    varied = [key for key in others if len({point[key] for point, _, _ in drawn}) > 1]
    columns = {1: 3, 2: 2}.get(len(varied), 1)
    legend = 0.21 * math.ceil(len(drawn) / columns) if varied else 0
    figure, axes = new_chart(_AXES[name], ZETA, height=3.5 + legend, top=0.3 + legend)
    for (point, x, zeta), dashes in zip(drawn, DASHES, strict=False):
        axes.plot(x, zeta, linestyle=dashes, linewidth=1.8, label=_inputs_text(point, varied))
    axes.set_yscale("log")
    plain_log_ticks(axes.yaxis)
    if name == "re":
        axes.set_xscale("log")
        plain_log_ticks(axes.xaxis)
    if name == "rounding" and low <= (effective := correlation.measured.rounding) <= high:
        axes.axvline(effective, color=GREY, linewidth=1)
        axes.text(effective, 1.01, "effective", transform=axes.get_xaxis_transform(), size=9)
    if varied:
        figure.legend(loc="upper center", ncols=columns, columnspacing=1.2, fontsize=9)
    file = f"design-{name.removesuffix('_ratio')}.svg"
    held = _inputs_text(drawn[0][0], [key for key in others if key not in varied])
    return DesignChart(Picture.of(figure, file, f"ζ against {_SYMBOLS[name]}"), held)


def _inputs_text(point: Point, keys: list[str]) -> str:
    return ", ".join(f"{_SYMBOLS[key]} {short(float(f'{point[key]:.3g}'))}" for key in keys)
