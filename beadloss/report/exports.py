"""A solved case's mesh and fields as one file for other programs, written by meshio."""

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.analysis.results.case_files import changed_case_text, fields_changed
from beadloss.analysis.results.folder import read_results
from beadloss.analysis.results.study_results import CaseResult
from beadloss.cases.case import Case
from beadloss.cases.openfoam.layout import has_fields
from beadloss.errors import InputError, named
from beadloss.geometry.mesh.revolved import to_cell_order
from beadloss.notes import warn, with_notes
from beadloss.output.files import blank_mark, sealed, write_output
from beadloss.report.case_export import export_case


@dataclass(frozen=True)
class _Format:
    """A file format, and where beadloss's seal goes in it."""

    name: str
    """The name that meshio gives the format."""
    remark: str
    """The format's syntax for a comment, which carries the seal."""
    replaces: bytes = b""
    """The text that the comment replaces. If it is empty, the comment goes at the end."""
    tags: tuple[str, ...] = ()
    """The names of the cell groups that the format requires."""
    prism_order: tuple[int, ...] = (0, 2, 1, 3, 5, 4)
    """The order in which meshio must be given a prism's corners, counted in gmsh's order.

    meshio 5.3 writes a prism inside out for Tecplot, and for VTK 9.7, which reversed its rule.
    """


# Those of meshio's formats that keep hexahedra, prisms and cell data, and need no other library.
_FORMATS = {
    ".vtu": _Format("vtu", "\n<!-- {} -->\n"),
    ".vtk": _Format("vtk42", "{}, written by meshio", b"written by meshio"),
    ".dat": _Format("tecplot", "{}, written by meshio", b"Written by meshio"),
    ".msh": _Format(
        "gmsh22",
        "$Comments\n{}\n$EndComments\n",
        tags=("gmsh:physical", "gmsh:geometrical"),
        prism_order=(0, 1, 2, 3, 4, 5),
    ),
}


@with_notes
def export(
    folder: str | Path, out: str | Path, *, case: str | None = None, force: bool = False
) -> CaseResult:
    """Write a solved case as an OpenFOAM case that stands alone, or as one file for a viewer.

    Lengths are in pipe diameters and velocities in mean velocities.

    Parameters
    ----------
    folder : str or Path
        A results folder whose study kept its fields.
    out : str or Path
        A file, whose suffix chooses the format: `.vtu`, `.vtk`, `.dat` or `.msh`. An empty folder,
        or a `str` that ends in `/`, gets a case to run by hand and to `evaluate`.
    case : str, optional
        The start of the case's id. It is needed if the folder holds several cases.
    force : bool, optional
        Replace a file even if beadloss did not write it, or it has been edited since. A folder
        is never replaced.

    Returns
    -------
    CaseResult
        The case that was written. Its `warnings` say if it had not converged.

    Examples
    --------
    >>> export("results/solve", "bead.vtu").status  # doctest: +SKIP
    'converged'
    """
    suffix = Path(out).suffix.lower()
    as_case = str(out).endswith(("/", os.sep)) or Path(out).is_dir()
    if not as_case and suffix not in _FORMATS:
        *others, last = _FORMATS
        raise InputError(
            f"{out}: the name tells the format. End it in {', '.join(others)} or {last}, "
            "or in / for an OpenFOAM case."
        )
    results = read_results(folder)
    if case is None and len(results.cases) > 1:
        raise InputError(
            f"{folder} has {len(results.cases)} cases. Choose one with {named('case')}, such as "
            f"{next(iter(results.cases))[:8]}; the report and cases.csv list them.",
            field="case",
        )
    result = results.solved_case(case or "")
    folder = results.case_folder(result.id)
    if not has_fields(folder):
        raise InputError(
            f"The fields of case {result.id} were not kept. Solve it again with `keep: fields`, "
            "or with `beadloss solve`."
        )
    if as_case:
        export_case(folder, Path(out))
    else:
        if fields_changed(folder):
            warn(f"{changed_case_text(result.id)} The file is made from the new ones.")
        write_output(out, _file_bytes(folder, result, suffix), force=force)
    if not result.converged:
        warn(f"{result.cause} The {'case' if as_case else 'file'} holds its last iteration.")
    return result


def _file_bytes(folder: Path, result: CaseResult, suffix: str) -> bytes:
    kind = _FORMATS[suffix]
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"case{suffix}")
        _mesh(folder, Case.from_inputs(result.inputs), kind).write(path, kind.name)
        data, seal = path.read_bytes(), kind.remark.format(blank_mark()).encode()
    return sealed(data.replace(kind.replaces, seal, 1) if kind.replaces else data + seal)


def _mesh(folder: Path, case: Case, kind: _Format) -> Any:
    import meshio

    from beadloss.cases.solved import read_solved

    solved = read_solved(folder, case)
    points, hexahedra, prisms = solved.grid.cells()
    fields = solved.fields | {"static_pressure": solved.static_pressure}
    fields |= {tag: np.ones(solved.grid.shape) for tag in kind.tags}
    cell_data = {
        name: np.split(to_cell_order(values, sectors=True), [len(hexahedra)])
        for name, values in fields.items()
    }
    cells = [("hexahedron", hexahedra), ("wedge", prisms[:, kind.prism_order])]
    return meshio.Mesh(points, cells, cell_data=cell_data)
