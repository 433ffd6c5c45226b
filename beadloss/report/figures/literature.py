"""The CFD against the published references, and how the flow develops along the ribbed tubes."""

import numpy as np

from beadloss.analysis.literature.evidence import LiteratureResults
from beadloss.analysis.results.study_results import Results
from beadloss.output.numbers import short
from beadloss.report.figures.style import (
    BLACK,
    COLOURS,
    DASHES,
    GREY,
    MARKERS,
    Picture,
    new_chart,
    plain_log_ticks,
)

_OBSTACLES = ("ribs", "Arie ridge", "RAE ridge", "thick plate", "thin plate")


def difference_chart(evidence: LiteratureResults) -> Picture | None:
    if not any(each.family in _OBSTACLES for each in evidence.comparisons):
        return None
    figure, axes = new_chart("height h/d [–]", "CFD / reference − 1 [%]", top=0.72)
    axes.axhline(0, color=BLACK, linewidth=0.8)
    for model, colour in zip(evidence.models, COLOURS, strict=False):
        axes.plot([], [], color=colour, linewidth=5, label=model)
        for family, marker in zip(_OBSTACLES, MARKERS, strict=False):
            points = [(each.height, 100 * each.difference) for each in evidence.of(family, model)]
            axes.semilogx(*np.reshape(points, (-1, 2)).T, marker, color=colour, mfc="none", mew=1.4)
    for family, marker in zip(_OBSTACLES, MARKERS, strict=False):
        axes.plot([], [], marker, color=GREY, mfc="none", mew=1.4, label=family)
    plain_log_ticks(axes.xaxis)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return Picture.of(figure, "literature.svg", "Loss against the references")


def development_chart(results: Results, evidence: LiteratureResults) -> Picture | None:
    """Draw λ along each ribbed tube, for the first turbulence model."""
    ribs = evidence.of("ribs", evidence.models[0])[: len(COLOURS)]
    if not (trains := [each for each in ribs if results.cases[each.id].spacing_friction_factors]):
        return None
    figure, axes = new_chart("from the first rib, x/d [–]", "λ / developed λ [–]")
    axes.axhline(1, color=BLACK, linewidth=0.8)
    for n, each in enumerate(trains):
        case, spacing = results.cases[each.id], each.spacing or 0.0
        local = np.array(case.spacing_friction_factors) / (case.developed_friction_factor or 1)
        label = f"h/d {short(each.height)}, p/h {short(spacing / each.height)}, {each.level}"
        x = spacing * (np.arange(len(local)) + 0.5)
        axes.plot(x, local, linestyle=DASHES[n % len(DASHES)], linewidth=1.3, label=label)
    axes.set_ylim(0.8, 1.6)
    axes.legend(loc="upper right", title=evidence.models[0])
    return Picture.of(figure, "development.svg", "Friction factor along the ribbed tubes")
