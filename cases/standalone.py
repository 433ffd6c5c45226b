"""Write a stored case again as one that runs with nothing but OpenFOAM."""

import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.first_guess import cell_centres
from beadloss.cases.kinds import kind_of
from beadloss.cases.models import MODELS
from beadloss.cases.numerics import for_fork
from beadloss.cases.openfoam.changes import FileList
from beadloss.cases.openfoam.fields import field_as_text, field_names, read_patch
from beadloss.cases.openfoam.folder import write_dictionaries, write_dictionary
from beadloss.cases.openfoam.install import DEBIAN_HOME
from beadloss.cases.openfoam.layout import FOAM_NAME, MESH_FOLDER, NODES_NAME, SOLVER_LOG_NAME
from beadloss.cases.settings import describe, for_shape
from beadloss.cases.solve import final_numerics
from beadloss.geometry.mesh.msh import write_msh
from beadloss.geometry.mesh.revolved import from_cell_order

# With no watcher, the run ends at a fixed iteration. It leaves room for a changed scheme, another
# fork, and the stopping rule's window.
_TIMES_AS_LONG, _LEAST_ITERATIONS = 3, 500


def files_to_copy(written: FileList) -> list[str]:
    """List those of a stored case's files that its copy is made from."""
    start = [name for name in written.files if name.startswith(("0/", MESH_FOLDER))]
    return [*start, *written.solution, NODES_NAME]


def write_standalone(
    source: Path, written: FileList, stored: Mapping[str, Any], folder: Path
) -> None:
    """Fill an empty folder from the stored case `source`, whose result is `stored`."""
    case = Case.from_inputs(stored["inputs"])
    kind, nodes = kind_of(case), np.load(source / NODES_NAME)
    for name in files_to_copy(written):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / name, folder / name)
    for name in field_names(MODELS[case.model]):
        write_dictionary(folder / "0" / name, "field", **field_as_text(source / "0" / name))
    _write_inlet(source, case, cell_centres(nodes)[0].imag, folder / "inlet.csv")
    write_msh(kind.grid(nodes), folder / "mesh.msh")

    solved_with = final_numerics(case, stored["numerics"], stored["provenance"]["openfoam_fork"])
    (numerics,) = for_fork([solved_with], "openfoam.org")
    end = max(_TIMES_AS_LONG * stored["iterations"], _LEAST_ITERATIONS)
    numerics = replace(numerics, max_iterations=end)
    write_dictionaries(folder, case.re, case.model, numerics, standalone=True)
    for script in ("Allrun", "Allclean"):
        write_dictionary(folder / script, log=SOLVER_LOG_NAME, debian_home=DEBIAN_HOME)
        (folder / script).chmod(0o755)
    write_dictionary(
        folder / "README.md",
        case=case,
        stored=stored,
        description=describe(case.inputs()),
        shown=for_shape(case.inputs()),
        sides=kind.sides,
        end=end,
        debian_home=DEBIAN_HOME,
    )
    (folder / FOAM_NAME).touch()


def _write_inlet(source: Path, case: Case, radii: Floats, path: Path) -> None:
    columns = {"r": radii}
    for name in field_names(MODELS[case.model]):
        if name not in ("p", "nut"):
            faces = read_patch(source / "0" / name, "inlet")
            rows = from_cell_order(faces, kind_of(case).sectors)[0]
            columns |= {"Ux": rows[:, 0]} if name == "U" else {name: rows}
    table = np.column_stack(list(columns.values()))[::-1]
    np.savetxt(path, table, "%.12g", ",", header=",".join(columns), comments="")
