"""`beadloss export`: one solved case as a file for other programs."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.cfd.report import Folder
from beadloss.cli.options import Force, flag, option
from beadloss.errors import fields_spelt


def export(
    folder: Folder,
    out: Annotated[
        Path, typer.Argument(metavar="OUT", help="The file to write: .vtu, .vtk, .dat or .msh.")
    ],
    case: Annotated[str | None, option("ID", "The start of its id, if DIR has several.")] = None,
    force: Force = False,
) -> None:
    """Write a solved case's mesh and fields, for ParaView, pyvista, Tecplot or gmsh."""
    from beadloss.analysis.results.folder import describe
    from beadloss.notes import warn
    from beadloss.report import exports

    with fields_spelt(flag):
        chosen = exports.export(folder, out, case=case, force=force)
    if not chosen.converged:
        warn(chosen.cause)
    print(f"Wrote {out}: {describe(chosen.inputs)}.")
