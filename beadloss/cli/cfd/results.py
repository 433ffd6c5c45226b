"""`beadloss status`, `report` and `export`: the commands that read a results folder."""

from pathlib import Path
from typing import Annotated

from beadloss.analysis.results.file_names import REPORT_NAME, SOLVED_NAME
from beadloss.cli.flags import argument, flag, option
from beadloss.cli.options import Force, JsonFlag
from beadloss.errors import fields_spelt
from beadloss.output.terminal import print_json

Folder = Annotated[Path, argument("DIR", "A results folder.")]


def report(
    folder: Folder,
    case: Annotated[
        list[str] | None, option("ID", "Draw this case, by the start of its id. Repeatable.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Rebuild a results folder's fit, gate, report and figures from its solved cases."""
    from beadloss.analysis.results.folder import read_results
    from beadloss.workflow.folder import check_folder
    from beadloss.workflow.jobs.summaries import write_summaries
    from beadloss.workflow.running.lock import lock_folder

    results = read_results(folder)
    with fields_spelt(flag):
        drawn = {found.id: found for found in map(results.solved_case, case or ())}
    check_folder(folder)
    with lock_folder(folder):
        write_summaries(folder, list(drawn.values()))
    if as_json:
        print_json({"report": str(folder / REPORT_NAME)})
    else:
        print(f"Report: {folder / REPORT_NAME}")


def status(folder: Folder, as_json: JsonFlag = False) -> None:
    """Show how far the study in a results folder has got, and whether it is running."""
    from beadloss.analysis.results.folder import read_results
    from beadloss.analysis.validation.gate import read_validation
    from beadloss.report.verdict import print_state, summary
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
        print(f"Of the pending cases, {unread} are solved and wait for the rest of their batch.")
    if runner:
        print(f"Running: {runner}.")
    elif state["pending"] or state["failed"] or not (folder / REPORT_NAME).exists():
        print("Not running. The same `beadloss run` command resumes it.")
    elif state["passed"] is not None:
        print(f"The gate {'passed' if state['passed'] else 'FAILED'}.")


def export(
    folder: Folder,
    # As text, since a Path would lose the final slash.
    out: Annotated[str, argument("OUT", "A file (.vtu, .vtk, .dat or .msh), or a folder/.")],
    case: Annotated[str | None, option("ID", "The start of its id, if DIR has several.")] = None,
    force: Force = False,
    as_json: JsonFlag = False,
) -> None:
    """Write a solved case's mesh and fields, for ParaView, pyvista, Tecplot or gmsh.

    If OUT ends in /, it gets an OpenFOAM case that you can change, run and `evaluate`.
    """
    from beadloss.cases.settings import describe
    from beadloss.report import exports

    with fields_spelt(flag):
        chosen = exports.export(folder, out, case=case, force=force)
    if as_json:
        print_json({"file": str(Path(out)), "id": chosen.id, "case": describe(chosen.inputs)})
    else:
        print(f"Wrote {out}: {describe(chosen.inputs)}.")
