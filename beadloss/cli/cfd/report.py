"""`beadloss report`: a results folder's report, made anew with no solving."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.options import flag, option
from beadloss.errors import fields_spelt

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
    with fields_spelt(flag):
        drawn = {found.id: found for found in map(results.solved_case, case or ())}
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
