"""Read a solved case with pyvista: ζ from the wall taps, and the figures that vouch for it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyvista

from beadloss.cases.case import FOAM_NAME, Case
from beadloss.errors import ToolError
from beadloss.geometry.mesh.conformal import Floats


@dataclass(frozen=True)
class Reading:
    zeta: float
    lowest_cp: float
    """The lowest (p − p at the upstream tap) / (ρ c² / 2) in the field."""
    x: Floats
    wall_cp: Floats
    """The same coefficient along the wall, at `x`."""


def open_case(folder: Path) -> Any:
    """The last time step: blocks `internalMesh` and `boundary`."""
    reader = pyvista.OpenFOAMReader(str(folder / FOAM_NAME))
    if not any(reader.time_values):
        raise ToolError(f"{folder} holds no solution.")
    reader.set_active_time_value(reader.time_values[-1])
    reader.cell_to_point_creation = False
    return reader.read()


def read_taps(folder: Path, case: Case, friction_factor: float) -> Reading:
    blocks = open_case(folder)
    wall, cells = blocks["boundary"]["pipeWall"], blocks["internalMesh"].cell_data
    if "p" not in wall.cell_data or "p" not in cells:
        raise ToolError(f"The pressure in {folder} cannot be read.")
    x = np.asarray(wall.cell_centers().points[:, 0], dtype=float)
    pressure = np.asarray(wall.cell_data["p"], dtype=float)
    order = np.argsort(x, kind="stable")
    at_tap = np.interp(case.taps[0], x[order], pressure[order])
    # The solver's p holds the normal stress 2k/3 too. That is 0 only on the wall.
    static = cells["p"] - 2 / 3 * cells["k"] if "k" in cells else cells["p"]
    return Reading(
        zeta=case.zeta(x[order], pressure[order], friction_factor),
        lowest_cp=float(2 * (static.min() - at_tap)),
        x=x,
        wall_cp=2 * (pressure - at_tap),
    )
