"""The files that sum up a study. They are made anew on every run, from the cases' own results."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from beadloss.analysis.correlation.fitted import study_correlation
from beadloss.analysis.results.case_table import table_bytes
from beadloss.analysis.results.file_names import (
    CASES_NAME,
    CORRELATION_NAME,
    LITERATURE_NAME,
    SIZES_NAME,
    VALIDATION_NAME,
    WELDS_NAME,
)
from beadloss.analysis.results.folder import read_results
from beadloss.analysis.results.stored import Content, stored_bytes
from beadloss.analysis.results.study_results import CaseResult, Design, Results
from beadloss.version import version_entry
from beadloss.workflow.folder import write_outputs


def write_table(folder: Path) -> None:
    from beadloss.analysis.saved_welds import welds_table
    from beadloss.analysis.uncertainty.study_source import study_welds

    results, welds = read_results(folder), study_welds(folder)
    own = {WELDS_NAME: welds_table(welds)} if welds or results.tests else {}
    write_outputs(folder, {CASES_NAME: table_bytes(results)} | own)


def write_fit(folder: Path) -> None:
    from beadloss.analysis.correlation.study_fit import fit_study
    from beadloss.output.tables import csv_bytes

    results = read_results(folder)
    correlation = fit_study(results)
    # First, since the table of sizes weighs the study's welds by it.
    write_outputs(folder, {CORRELATION_NAME: _json(correlation.stored()) if correlation else None})
    files = {}
    if results.design.sizes:
        from beadloss.analysis.sizes.solved import design_values
        from beadloss.analysis.sizes.table import table_cells

        files[SIZES_NAME] = csv_bytes(*table_cells(design_values(results).rows))
    if results.design.literature:
        from beadloss.analysis.literature.references import compare_study

        files[LITERATURE_NAME] = _json(compare_study(results).stored())
    write_outputs(folder, files)


def _json(content: Content) -> bytes:
    """Its provenance is that of the run, but `report` may write it with a later version."""
    return stored_bytes(content | version_entry())


def has_gate(design: Design) -> bool:
    return bool(design.joints or design.straight_check)


def write_validation(folder: Path) -> None:
    results = read_results(folder)
    if has_gate(results.design):
        from beadloss.analysis.validation.gate import validate_study

        validation = validate_study(results, study_correlation(folder))
        write_outputs(folder, {VALIDATION_NAME: _json(validation.stored())})


def write_report(folder: Path, drawn: Sequence[CaseResult] = ()) -> None:
    from beadloss.report.page.document import report_files

    write_outputs(folder, report_files(read_results(folder), drawn), replacing="figures/")


SUMMARIES: dict[str, Callable[[Path], None]] = {
    "table": write_table,
    "fit": write_fit,
    "validate": write_validation,
    "report": write_report,
}


def write_summaries(folder: Path, drawn: Sequence[CaseResult] = ()) -> None:
    """Write every summary. `drawn` names the cases to draw, in place of the typical ones."""
    for write in (SUMMARIES | {"report": partial(write_report, drawn=drawn)}).values():
        write(folder)


def summarised_results(folder: Path) -> Results:
    """Read the results, and write the summaries again if one has arrived since the table was made.

    So the closing message and the exit code never say more than the files do.
    """
    table = folder / CASES_NAME
    while table_bytes(results := read_results(folder)) != (table.is_file() and table.read_bytes()):
        write_summaries(folder)
    return results
