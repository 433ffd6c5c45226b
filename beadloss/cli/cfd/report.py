"""`beadloss report`: a results folder's report, made anew with no solving."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from beadloss.cli.design_options import option
from beadloss.errors import InputError

if TYPE_CHECKING:
    from beadloss.analysis.results.folder import CaseResult, Results

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")]


def report(
    folder: Folder,
    case: Annotated[
        list[str] | None, option("ID", "Draw this case, by the start of its id. Repeatable.")
    ] = None,
) -> None:
    """Rebuild a results folder's fit, gate, report and figures from its solved cases."""
    from beadloss.analysis.results.folder import read_results
    from beadloss.workflow.folder import check_folder, write_outputs
    from beadloss.workflow.jobs.summaries import SUMMARIES
    from beadloss.workflow.running.lock import lock_folder

    results = read_results(folder)
    drawn = {found.id: found for found in (solved_case(results, start) for start in case or ())}
    check_folder(folder)
    with lock_folder(folder):
        for name, summary in SUMMARIES.items():
            if name == "report" and drawn:
                from beadloss.report.page.document import report_files

                files = report_files(results, list(drawn.values()))
                write_outputs(folder, files, replacing="figures/")
            else:
                summary(folder)
    print(f"Report: {folder / 'report.html'}")


def solved_case(results: Results, start: str) -> CaseResult:
    """The one case whose id starts so."""
    found = [case for case_id, case in results.cases.items() if case_id.startswith(start)]
    if len(found) != 1:
        raise InputError(
            f"--case: {len(found) or 'no'} cases in {results.folder} have an id that starts with "
            f"{start!r}. Take one from the report's table of cases, or from cases.csv."
        )
    if found[0].zeta is None:
        raise InputError(
            f"--case: {found[0].id} has no solution ({found[0].status}). "
            "Run the study again, or choose another case."
        )
    return found[0]
