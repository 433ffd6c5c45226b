"""`beadloss status`: how far a study has got."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.output import JsonFlag, print_json


def status(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")],
    as_json: JsonFlag = False,
) -> None:
    """How far the study in a results folder has got, and whether it is running."""
    from beadloss.analysis.gate import read_validation
    from beadloss.analysis.results import read_results
    from beadloss.cli.verdict import print_state, summary
    from beadloss.workflow.lock import live_run

    results, runner = read_results(folder), live_run(folder)
    state = summary(results, read_validation(folder))
    if as_json:
        print_json(state | {"running": runner is not None})
        return
    print_state(results)
    if runner:
        print(f"Running: {runner}.")
    elif state["pending"] or state["failed"] or not (folder / "report.html").exists():
        print("Not running. The same `beadloss run` command resumes it.")
    elif state["passed"] is not None:
        print(f"The gate {'passed' if state['passed'] else 'FAILED'}.")
