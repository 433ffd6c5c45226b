"""`beadloss status`: how far a study has got."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.options import JsonFlag
from beadloss.output.terminal import print_json


def status(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")],
    as_json: JsonFlag = False,
) -> None:
    """How far the study in a results folder has got, and whether it is running."""
    from beadloss.analysis.results.folder import read_results
    from beadloss.analysis.validation.gate import read_validation
    from beadloss.report.verdict import print_state, summary
    from beadloss.workflow.jobs.context import SOLVED_NAME
    from beadloss.workflow.running.lock import live_run

    results, runner = read_results(folder), live_run(folder)
    state = summary(results, read_validation(folder))
    pending = (case.id for case in results.cases.values() if case.status == "pending")
    unread = sum((results.case_folder(each) / SOLVED_NAME).exists() for each in pending)
    if as_json:
        print_json(state | {"running": runner is not None, "awaiting_taps": unread})
        return
    print_state(results)
    if unread:
        print(f"Solved, and waiting for the rest of their batch: {unread} of the pending.")
    if runner:
        print(f"Running: {runner}.")
    elif state["pending"] or state["failed"] or not (folder / "report.html").exists():
        print("Not running. The same `beadloss run` command resumes it.")
    elif state["passed"] is not None:
        print(f"The gate {'passed' if state['passed'] else 'FAILED'}.")
