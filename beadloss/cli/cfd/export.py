"""`beadloss export`: one solved case as a file for other programs."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.cfd.report import Folder, solved_case
from beadloss.cli.design_options import Force, option
from beadloss.errors import InputError


def export(
    folder: Folder,
    out: Annotated[
        Path, typer.Argument(metavar="OUT", help="The file to write: .vtu, .vtk, .dat or .msh.")
    ],
    case: Annotated[str | None, option("ID", "The start of its id, if DIR has several.")] = None,
    force: Force = False,
) -> None:
    """Write a solved case's mesh and fields, for ParaView, pyvista, Tecplot or gmsh."""
    from beadloss.analysis.results.folder import describe, read_results
    from beadloss.cli.output import warn
    from beadloss.report.exports import check_export_name, export_case

    check_export_name(out)
    results = read_results(folder)
    if case is None and len(results.cases) > 1:
        raise InputError(
            f"{folder} has {len(results.cases)} cases. Choose one with --case, such as "
            f"--case {next(iter(results.cases))[:8]}; the report and cases.csv list them."
        )
    chosen = solved_case(results, case or "")
    export_case(results, chosen, out, force=force)
    if not chosen.converged:
        warn(chosen.cause)
    print(f"Wrote {out}: {describe(chosen.inputs)}.")
