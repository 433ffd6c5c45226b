"""A case's fields as arrays by [column, row] or [column, sector, row], and their files."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFieldFile, FoamFile

from beadloss.arrays import Floats
from beadloss.cases.models import FlowModel
from beadloss.geometry.mesh.revolved import from_cell_order, to_cell_order

Fields = dict[str, Floats]

_DIMENSIONS = {
    "U": (1, -1),
    "p": (2, -2),
    "k": (2, -2),
    "omega": (0, -1),
    "epsilon": (2, -3),
    "nut": (2, -1),
}
# At exactly zero, the solver would spend time bounding k in every iteration.
_NEARLY_ZERO = 1e-14
_BINARY_SCALARS = re.compile(
    rb"format\s+binary;.*?internalField\s+nonuniform List<scalar>\s*(\d+)\s*\(", re.DOTALL
)


def field_names(model: FlowModel) -> list[str]:
    return ["U", "p", *model.wall_conditions]


def read_fields(time_folder: Path, names: list[str], *counts: int) -> Fields:
    """Read fields as arrays. `counts` is the number of columns, then optionally of sectors."""
    return {
        name: from_cell_order(np.asarray(FoamFieldFile(time_folder / name).internal_field), *counts)
        for name in names
    }


def read_patch(path: Path, patch: str) -> Floats:
    """Read a field's values on a patch, in the order of its cells. A uniform one has one value."""
    compressed = path.with_name(f"{path.name}.gz")
    patches: Any = FoamFieldFile(compressed if compressed.exists() else path).boundary_field
    return np.asarray(patches[patch].value)


def mass_imbalance(time_folder: Path) -> float:
    inflow, outflow = (read_patch(time_folder / "phi", end).sum() for end in ("inlet", "outlet"))
    return float(abs(1 + outflow / inflow))


def read_pressure(time_folder: Path) -> Floats:
    """Read the pressure in the cells' own order, twenty times as fast as by parsing the file."""
    data = (time_folder / "p").read_bytes()
    if found := _BINARY_SCALARS.search(data[:2000]):
        count = int(found[1])
        if data.startswith(b")", found.end() + 8 * count):
            return np.frombuffer(data, "<f8", count, found.end())
    return np.asarray(FoamFieldFile(time_folder / "p").internal_field)


def write_fields(
    time_folder: Path, fields: Fields, inlet: Fields, model: FlowModel, sides: str = "wedge"
) -> None:
    """Write a run's initial fields. `inlet` gives the fixed values at the inlet, by row."""
    time_folder.mkdir(exist_ok=True)
    by_sector = fields["p"].ndim == 3
    sectors = fields["p"].shape[1] if by_sector else 1
    inlet = {name: to_cell_order(np.stack([rows] * sectors)) for name, rows in inlet.items()}
    for name in field_names(model):
        length, time = _DIMENSIONS[name]
        kind = "volVectorField" if name == "U" else "volScalarField"
        content: Any = {
            "FoamFile": {"version": 2.0, "format": "binary", "class": kind, "object": name},
            "dimensions": FoamFile.DimensionSet(length=length, time=time),
            "internalField": to_cell_order(fields[name], by_sector),
            "boundaryField": {
                **_ends(name, inlet),
                "pipeWall": _wall(name, fields[name], model),
                "front": {"type": sides},
                "back": {"type": sides},
            },
        }
        (time_folder / name).write_bytes(FoamFile.dumps(content))


def field_as_text(path: Path) -> dict[str, Any]:
    """Read a file of `write_fields`, as the values of the template that makes it readable."""
    content: Any = FoamFieldFile(path).as_dict(include_header=True)
    length, time = _DIMENSIONS[path.name]
    patches = {
        patch: {key: _entry_text(value) for key, value in entries.items()}
        for patch, entries in content["boundaryField"].items()
    }
    return {
        "kind": content["FoamFile"]["class"],
        "length": length,
        "time": time,
        "patches": patches,
        "cells": _entry_text(content["internalField"]),
    }


def _entry_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if np.ndim(value) == 0:
        return f"uniform {value:.12g}"
    if value.ndim == 1:
        kind, lines = "scalar", [f"{each:.12g}" for each in value]
    else:
        kind, lines = "vector", [f"({x:.12g} {y:.12g} {z:.12g})" for x, y, z in value]
    return "\n".join([f"nonuniform List<{kind}> {len(value)}", "(", *lines, ")"])


def _ends(name: str, inlet: Fields) -> dict[str, Any]:
    free = {"type": "zeroGradient"}
    if name == "p":
        # A zero gradient at the inlet would contradict the friction gradient, and send a ripple
        # of pressure along the long cells there to the upstream tap.
        extrapolated = {"type": "fixedFluxExtrapolatedPressure"}
        return {"inlet": extrapolated, "outlet": {"type": "fixedValue", "value": 0.0}}
    if name == "nut":
        return {end: {"type": "calculated", "value": 0.0} for end in ("inlet", "outlet")}
    return {"inlet": {"type": "fixedValue", "value": inlet[name]}, "outlet": free}


def _wall(name: str, field: Floats, model: FlowModel) -> dict[str, Any]:
    if name in ("U", "p"):
        return {"type": "noSlip" if name == "U" else "zeroGradient"}
    kind = model.wall_conditions[name]
    vanishes = kind in ("fixedValue", "nutLowReWallFunction")
    wall = {"type": kind, "value": _NEARLY_ZERO if vanishes else float(field.flat[0])}
    # openfoam.org blends the viscous and the log value only when told to; openfoam.com always.
    return {**wall, "blended": True} if name == "omega" else wall
