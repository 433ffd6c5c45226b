"""The CFD against known answers, and against itself on finer meshes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from fluids.friction import Prandtl_von_Karman_Nikuradse

from beadloss.analysis.results.study_results import LevelIds, Results
from beadloss.analysis.validation.verification import ORIFICE_LIMIT, TURBULENT_LIMIT, iso_5167_zeta
from beadloss.constants import LAMINAR_RE, TURBULENT_RE
from beadloss.report.figures.style import (
    BLACK,
    BLUE,
    GREY,
    MARKERS,
    ZETA,
    Picture,
    new_chart,
    plain_log_ticks,
)

CheckRows = Sequence[dict[str, Any]]

_BAND: dict[str, Any] = {"color": GREY, "alpha": 0.25, "linewidth": 0}
_CELL_SIZES = (4, 2, 1)


def friction_chart(rows: CheckRows) -> Picture:
    figure, axes = new_chart("Reynolds number Re [–]", "friction factor λ [–]")
    laminar, turbulent = np.geomspace(300, LAMINAR_RE, 2), np.geomspace(TURBULENT_RE, 3e6, 40)
    prandtl = np.array([Prandtl_von_Karman_Nikuradse(re) for re in turbulent])
    axes.loglog(laminar, 64 / laminar, "--", color=BLACK, linewidth=1, label="64/Re")
    axes.plot(turbulent, prandtl, color=BLACK, linewidth=1, label="Prandtl, ±5 %")
    axes.fill_between(turbulent, *_within(prandtl, TURBULENT_LIMIT), **_BAND)
    points = [[row[key] for row in rows] for key in ("re", "friction_factor")]
    axes.plot(*points, "o", color=BLUE, label="CFD")
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis)
    axes.legend(loc="upper right")
    return Picture.of(figure, "friction.svg", "Friction factor of the straight pipe")


def orifice_chart(rows: CheckRows, re: float) -> Picture:
    figure, axes = new_chart("orifice bore d0/d [–]", ZETA)
    ratios = np.linspace(0.55, 0.75, 21)
    standard = np.array([iso_5167_zeta(ratio, re) for ratio in ratios])
    axes.semilogy(ratios, standard, color=BLACK, linewidth=1, label="ISO 5167, ±10 %")
    axes.fill_between(ratios, *_within(standard, ORIFICE_LIMIT), **_BAND)
    points = [[row[key] for row in rows] for key in ("d0_ratio", "zeta")]
    axes.plot(*points, "o", color=BLUE, label="CFD")
    axes.set_xticks(ratios[::5])
    plain_log_ticks(axes.yaxis)
    axes.legend(loc="upper right")
    return Picture.of(figure, "orifice.svg", "Loss of a thin sharp orifice")


def grid_chart(results: Results, triples: Sequence[LevelIds]) -> Picture | None:
    """Draw the first few converged grid studies, each labelled with its medium case's id."""
    studies = [
        (triple, study.extrapolated)
        for triple in triples
        if (study := results.grid_convergence(triple))
        and results.cases[triple[0]].inputs["d0_ratio"] < 1
    ][: len(MARKERS)]
    if not studies:
        return None
    figure, axes = new_chart("cell size over the fine level's [–]", "ζ / extrapolated ζ − 1 [%]")
    axes.axhline(0, color=BLACK, linewidth=0.8)
    for (triple, extrapolated), marker in zip(studies, MARKERS, strict=False):
        errors = [100 * ((results.cases[i].zeta or 0) / extrapolated - 1) for i in triple]
        label = f"{triple[1][:8]}, rounding {results.cases[triple[1]].inputs['rounding']:.2g}"
        axes.plot(_CELL_SIZES, errors, marker=marker, linewidth=1.2, label=label)
    axes.set_xticks([0, *_CELL_SIZES], ["0", "4, coarse", "2, medium", "1, fine"])
    axes.set_xlim(0, 4.4)
    axes.legend()
    return Picture.of(figure, "grid.svg", "ζ on three meshes")


def _within(values: Any, limit: float) -> tuple[Any, Any]:
    return values * (1 - limit), values * (1 + limit)
