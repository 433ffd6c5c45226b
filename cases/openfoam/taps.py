"""Read a solved wedge with pyvista: ζ from the wall taps, and the figures that vouch for it."""

from pathlib import Path
from typing import Any

import numpy as np
import pyvista

from beadloss.cases.case import Case
from beadloss.cases.openfoam.layout import FOAM_NAME
from beadloss.cases.openfoam.solved import Reading, static_pressure
from beadloss.errors import ToolError


def _open_case(folder: Path) -> Any:
    """The last time step: blocks `internalMesh` and `boundary`."""
    reader = pyvista.OpenFOAMReader(str(folder / FOAM_NAME))
    if not any(reader.time_values):
        raise ToolError(f"{folder} holds no solution.")
    reader.set_active_time_value(reader.time_values[-1])
    reader.cell_to_point_creation = False
    return reader.read()


def read_taps(folder: Path, case: Case, friction_factor: float) -> Reading:
    blocks = _open_case(folder)
    wall, cells = blocks["boundary"]["pipeWall"], blocks["internalMesh"].cell_data
    if "p" not in wall.cell_data or "p" not in cells:
        raise ToolError(f"The pressure in {folder} cannot be read.")
    x = np.asarray(wall.cell_centers().points[:, 0], dtype=float)
    pressure = np.asarray(wall.cell_data["p"], dtype=float)
    order = np.argsort(x, kind="stable")
    at_tap = np.interp(case.taps[0], x[order], pressure[order])
    return Reading(
        zeta=case.zeta(x[order], pressure[order], friction_factor),
        lowest_cp=float(2 * (static_pressure(cells).min() - at_tap)),
        x=x,
        wall_cp=2 * (pressure - at_tap),
    )
