"""`report.html`: one file that holds its own figures, style and script, and fetches nothing."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import is_dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from beadloss.analysis.correlation.correction import CorrectedSurface
from beadloss.analysis.correlation.fitted import Correlation, study_correlation
from beadloss.analysis.literature.evidence import FAMILIES
from beadloss.analysis.literature.references import compare_study
from beadloss.analysis.results.case_files import changed_case_notes
from beadloss.analysis.results.file_names import DATASHEET_NAME, REPORT_NAME
from beadloss.analysis.results.solution import CAVITATION_CAVEAT
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.solved import DesignValues, design_values
from beadloss.analysis.sizes.table import SizeRow, size_table
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.own_evidence import evidence_text
from beadloss.analysis.validation.gate import Validation, read_validation
from beadloss.analysis.validation.joints import PREDICTORS
from beadloss.geometry.bead import SINGLE_JOINT
from beadloss.output.numbers import typeset
from beadloss.report import comparisons, wording
from beadloss.report.figures.design import design_charts
from beadloss.report.figures.joint import joint_figure
from beadloss.report.figures.literature import development_chart, difference_chart
from beadloss.report.figures.measured import MOST_NAMED, parity_charts, range_chart
from beadloss.report.figures.sizes import size_chart
from beadloss.report.figures.style import Picture, report_style
from beadloss.report.figures.verification import friction_chart, grid_chart, orifice_chart
from beadloss.report.intervals import EXTRAPOLATION_LEGEND
from beadloss.report.page import tables
from beadloss.report.page.datasheet import datasheet
from beadloss.report.page.drawn_cases import choose_cases, draw_case, unsettled_cases
from beadloss.report.page.own_welds import own_welds_section
from beadloss.report.page.tables import PageTable
from beadloss.report.page.templating import TEMPLATES, render_page

Section = dict[str, Any]

_FILE_KEYS = ("measured", "trace", "file", "line")
_QUALITY = ("y_plus_pipe", "y_plus_max", "non_orthogonality", "skewness", "mass_imbalance")


def report_files(results: Results, drawn: Sequence[CaseResult] = ()) -> dict[str, bytes]:
    """Make the page, its figures and the data sheet, keyed by their names in the results folder.

    `drawn` names solved cases to draw in place of the typical ones.
    """
    validation = read_validation(results.folder)
    correlation, values = _as_looked_up(results), design_values(results)
    drawn = drawn or choose_cases(results, validation.effective_rounding if validation else None)
    with report_style():
        sections = {
            "joint": Picture.of(joint_figure(), "terms.svg", "A joint, its sizes and its taps"),
            "unsettled": unsettled_cases(results, drawn),
            "measured": _measured(validation),
            "literature": literature_section(results),
            "own": own_welds_section(results, validation, values.welds),
            "design": _design(results, correlation, values),
            "drawn": [draw_case(results, case) for case in drawn],
            "verification": _verification(results, validation),
        }
        sheet = {DATASHEET_NAME: datasheet(results, validation, values)} if values.tables else {}
    page = _render(
        results=results,
        validation=validation,
        correlation=correlation,
        notes=[*results.notes, *values.warnings, *changed_case_notes(results)],
        cases=_cases(results),
        study=_study_text(results.settings),
        **sections,
    )
    figures = {f"figures/{picture.name}": picture.data for picture in _pictures(sections)}
    return {REPORT_NAME: page, **sheet, **figures}


def _as_looked_up(results: Results) -> Correlation | None:
    """Return the correlation that `--from` gives, over the range of the study's own cases."""
    if study_correlation(results.folder) is None:
        return None
    correlation = error_model(results.folder, for_lookup=False).correlation
    return replace(correlation, surface=correlation.surface.over_own_cases())


def _measured(validation: Validation | None) -> Section | None:
    if not validation or not validation.joints:
        return None
    return {
        "parity": parity_charts(validation.joints),
        "ranges": range_chart(validation.joints),
        "most_named": MOST_NAMED,
        "table": tables.joint_table(validation.joints),
        "misses": tables.miss_table(validation.joints),
        "predictors": PREDICTORS,
    }


def _design(
    results: Results, correlation: Correlation | None, values: DesignValues
) -> Section | None:
    if not correlation and not results.design.sizes:
        return None
    fitted = results.cases[results.design.fit[0]].inputs if results.design.fit else None
    sizes = values.rows
    own: list[float | None] = []
    if (
        correlation
        and fitted
        and not (sizes or fitted["second_joint"] or fitted["residual_height"])
    ):
        sizes, own = _usual_sizes(results, correlation, values)
    model = error_model(results.folder, for_lookup=False) if correlation else None
    return {
        "features": wording.features(fitted) if fitted else [],
        "factor": model.measured_factor() if model else None,
        "charts": design_charts(results, correlation) if correlation else [],
        "sizes": tables.sizes_table(sizes, own),
        "size_chart": size_chart(sizes, values.welds),
        "evidence": evidence_text(values.welds),
        "is_correction": correlation and isinstance(correlation.surface, CorrectedSurface),
        "extrapolations": EXTRAPOLATION_LEGEND,
    }


def _usual_sizes(
    results: Results, correlation: Correlation, values: DesignValues
) -> tuple[list[SizeRow], list[float | None]]:
    """Return the rows of `beadloss table`, and ζ with `--from` where the study's cases cover it."""
    beads, extent = sized_beads(SizeRequest()), correlation.surface.extent
    sizes, rounding = size_table(beads, error_model()), correlation.measured.rounding
    own = [
        None if extent.excludes(row.d0_ratio, row.b_ratio, row.re, rounding) else row.zeta
        for row in size_table(beads, error_model(results.folder, for_lookup=False), values.weighed)
    ]
    return (sizes, own) if any(own) else ([], [])


def _verification(results: Results, validation: Validation | None) -> Section:
    rows = {check.name: check.rows for check in validation.checks} if validation else {}
    straight, orifices = rows.get("Straight pipe", []), rows.get("Orifice", [])
    triples = [*results.design.mesh_check, *results.design.grid_studies]
    plate = results.cases[orifices[0]["id"]] if orifices else None
    solved = [case for case in results.cases.values() if case.zeta is not None]
    return {
        "friction_chart": friction_chart(straight) if straight else None,
        "friction": tables.friction_table(straight),
        "orifice_chart": orifice_chart(orifices, plate.inputs["re"]) if plate else None,
        "orifice": tables.orifice_table(orifices),
        "grid_chart": grid_chart(results, triples),
        "grid": tables.grid_table(results, triples),
        "grid_count": len(triples),
        "solved": len(solved),
        "retried": sum(case.numerics != "standard" for case in solved),
        "largest": {
            name: max((getattr(case, name) or 0 for case in solved), default=0) for name in _QUALITY
        },
    }


def _cases(results: Results) -> Section:
    cases = list(results.cases.values())
    first, level = cases[0], cases[0].inputs["level"]
    # `beadloss solve` adds to its case only the other levels, and the single joint.
    added = {"level": None, **SINGLE_JOINT}
    alone = all(
        case.inputs | added == first.inputs | added
        and (not case.inputs["second_joint"] or case.inputs | {"level": level} == first.inputs)
        for case in cases
    )
    triples = results.design.grid_studies
    return {
        "counts": Counter(case.status for case in cases),
        "only": first if alone else None,
        "only_grid": results.grid_convergence(triples[0]) if alone and triples else None,
        "zetas": [case.zeta for case in cases if case.converged and case.inputs["d0_ratio"] < 1],
        "problems": [case for case in cases if case.status in ("failed", "unconverged")],
        "joints": results.design.joint_names(),
        "models": sorted({case.inputs["model"] for case in cases}),
        "pairs": tables.train_table(results),
        "table": tables.case_table(results),
    }


def _study_text(settings: dict[str, Any]) -> str:
    """Write the study as YAML, without its cluster and its files' folders."""

    def portable(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {own: portable(item, own) for own, item in value.items() if own != "cluster"}
        if isinstance(value, list):
            return [portable(item, key) for item in value]
        return Path(value).name if key in _FILE_KEYS and isinstance(value, str) else value

    return yaml.safe_dump(
        portable(settings), sort_keys=False, default_flow_style=None, allow_unicode=True
    )


def _pictures(content: Any) -> Iterator[Picture]:
    if isinstance(content, Picture):
        yield content
    elif isinstance(content, dict | list | tuple):
        for item in content.values() if isinstance(content, dict) else content:
            yield from _pictures(item)
    elif is_dataclass(content) and not isinstance(content, tables.PageTable | CaseResult):
        yield from _pictures(vars(content))


def _render(**content: Any) -> bytes:
    script = (TEMPLATES / "sort.js").read_text("utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return render_page(
        "report.html", script=script, script_digest=digest, caveat=CAVITATION_CAVEAT, **content
    )


def literature_section(results: Results) -> dict[str, Any] | None:
    evidence = compare_study(results)
    if not evidence.comparisons:
        return None
    return {
        "headline": comparisons.headline(evidence),
        "differences": difference_chart(evidence),
        "development": development_chart(results, evidence),
        "errors": _typeset_table(comparisons.error_rows(evidence)),
        "families": [
            (family, title, _typeset_table(rows))
            for family, title in FAMILIES.items()
            if (rows := comparisons.family_rows(evidence, family))
        ],
        "undeveloped": any(each.developed is False for each in evidence.comparisons)
        and comparisons.UNDEVELOPED,
    }


def _typeset_table(rows: comparisons.TextRows) -> PageTable:
    return PageTable.of(
        ({name: typeset(cell) for name, cell in row.items()}, False) for row in rows
    )
