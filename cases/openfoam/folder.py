"""An OpenFOAM case folder: its dictionaries, and its mesh converted from gmsh and checked."""

import re
import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from foamlib import FoamFile

from beadloss.cases.models import MODELS, ModelName
from beadloss.cases.numerics import Numerics
from beadloss.cases.openfoam.install import run_tool
from beadloss.cases.openfoam.layout import FOAM_NAME, SOLVER_LOG_NAME
from beadloss.errors import ToolError
from beadloss.geometry.mesh.msh import PATCHES

_TEMPLATES = Path(__file__).parent / "templates"
_DICTIONARIES = {
    "system": ("controlDict", "fvSchemes", "fvSolution"),
    "constant": ("transportProperties", "turbulenceProperties"),
}
# Normal in a wall-resolved mesh, whose wall cells are long and thin.
_HARMLESS = ("High aspect ratio",)


@dataclass(frozen=True)
class MeshQuality:
    """A mesh's size and its worst cells, as checkMesh measures them."""

    cells: int
    non_orthogonality: float
    skewness: float


def write_dictionaries(
    folder: Path, re: float, model: ModelName, numerics: Numerics, *, standalone: bool = False
) -> None:
    """Write the dictionaries of a run that beadloss watches, or of one that stands alone."""
    values = {"re": re, "model": MODELS[model], "numerics": numerics, "standalone": standalone}
    for parent, names in _DICTIONARIES.items():
        for name in names:
            write_dictionary(folder / parent / name, name, **values)


def write_dictionary(path: Path, template: str = "", /, **values: object) -> None:
    """Fill in a template. The default is the one that has the file's name."""
    found = _templates().get_template(f"{template or path.name}.j2")
    text = found.render(name=path.name, **values)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def convert_mesh(folder: Path, msh: Path, sides: str = "wedge") -> None:
    """Turn a gmsh file into the polyMesh of a scratch folder that has its dictionaries."""
    link = folder / "pipe-link.msh"
    link.symlink_to(msh.resolve())
    run_tool(["gmshToFoam", link.name], folder)
    link.unlink()
    mesh = folder / "constant" / "polyMesh"
    boundary: Any = FoamFile(mesh / "boundary")
    patches = boundary[None]
    if (names := {name for name, _ in patches}) != set(PATCHES):
        raise ToolError(f"gmshToFoam made the patches {sorted(names)}, not {sorted(PATCHES)}.")
    # gmshToFoam gives every patch the type `patch`.
    types = {"pipeWall": "wall", "front": sides, "back": sides}
    boundary[None] = [
        (
            name,
            {"type": types.get(name, "patch")} | {k: old[k] for k in ("nFaces", "startFace")},
        )
        for name, old in patches
    ]


def finish_case(folder: Path) -> None:
    """Mark a solved case for ParaView, thin out its log, and delete what OpenFOAM can remake."""
    (folder / FOAM_NAME).touch()
    mesh = folder / "constant" / "polyMesh"
    # The solver writes the state of its function objects after it has logged the iteration, so
    # one that is killed may leave that half written. No function object is used.
    for needless in (mesh / "sets", *folder.glob("[1-9]*/uniform/functionObjects")):
        shutil.rmtree(needless, ignore_errors=True)
    for path in (*folder.glob("[1-9]*/phi"), *mesh.glob("*Zones")):
        path.unlink()
    head, *steps = re.split(r"(?m)^(?=Time = )", (folder / SOLVER_LOG_NAME).read_text("utf-8"))
    kept = [step for n, step in enumerate(steps, 1) if n % 10 == 0 or not 10 < n < len(steps) - 20]
    (folder / SOLVER_LOG_NAME).write_text(head + "".join(kept), encoding="utf-8")


def check_mesh(folder: Path) -> MeshQuality:
    return parse_mesh_check(run_tool(["checkMesh", "-constant"], folder))


def parse_mesh_check(log: str) -> MeshQuality:
    """Read checkMesh's findings from its log, since it exits with 0 whatever it finds."""
    faults = [
        fault.strip()
        for fault in re.findall(r"^ *\*\*\*(.*)", log, re.MULTILINE)
        if not fault.strip().startswith(_HARMLESS)
    ]
    if faults:
        raise ToolError(f"The mesh failed its check: {' '.join(faults)}")
    patterns = (r"cells: +(\d+)", r"non-orthogonality Max: (\S+)", r"Max skewness = (\S+)")
    found = [match[1] for pattern in patterns if (match := re.search(pattern, log))]
    if len(found) < len(patterns):
        raise ToolError(f"checkMesh did not finish.\n{log[-2000:]}")
    return MeshQuality(int(found[0]), float(found[1]), float(found[2]))


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
