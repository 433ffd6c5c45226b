"""`beadloss export`: one solved case as a VTU file."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli.cfd.report import Folder, solved_case
from beadloss.cli.design_options import Force, option
from beadloss.errors import InputError


def export(
    folder: Folder,
    out: Annotated[Path, typer.Argument(metavar="OUT.vtu", help="The file to write.")],
    case: Annotated[str | None, option("ID", "The start of its id, if DIR has several.")] = None,
    force: Force = False,
) -> None:
    """Write a solved case's mesh and fields as VTU, for ParaView, pyvista or meshio."""
    from beadloss.analysis.results.folder import describe, read_results
    from beadloss.cases.case import FOAM_NAME
    from beadloss.cli.output import warn
    from beadloss.output.files import write_output

    if out.suffix.lower() != ".vtu":
        raise InputError(f"{out}: the export is a VTU file. End its name in .vtu.")
    results = read_results(folder)
    if case is None and len(results.cases) > 1:
        raise InputError(
            f"{folder} has {len(results.cases)} cases. Choose one with --case, such as "
            f"--case {next(iter(results.cases))[:8]}; the report and cases.csv list them."
        )
    chosen = solved_case(results, case or "")
    if not (results.case_folder(chosen.id) / FOAM_NAME).is_file():
        raise InputError(
            f"The fields of case {chosen.id} were not kept. Solve it again with `keep: fields`, "
            "or with `beadloss solve`."
        )
    if not chosen.converged:
        warn(chosen.cause)

    from beadloss.report.exports import vtu_bytes

    write_output(out, vtu_bytes(results.case_folder(chosen.id)), force=force)
    print(f"Wrote {out}: {describe(chosen.inputs)}.")
