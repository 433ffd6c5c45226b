"""Read ζ and the wall pressure of a solved case. pyvista reads a wedge's files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyvista

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.openfoam.layout import FOAM_NAME
from beadloss.cases.solved import read_solved, ring_pressure, static_pressure
from beadloss.errors import ToolError


@dataclass(frozen=True)
class TapReading:
    """What the wall pressure of a solved case gives."""

    zeta: float
    lowest_cp: float
    """The lowest (p − p at the upstream tap) / (ρ c² / 2) in the field."""
    x: Floats
    wall_cp: Floats
    """The pressure coefficient along the wall, at `x`, averaged round the pipe."""


def read_taps(folder: Path, case: Case, friction_factor: float) -> TapReading:
    """Read a solved case's wall pressure. On a half pipe it is averaged round the wall."""
    if case.bead.is_axisymmetric:
        return _read_wedge(folder, case, friction_factor)
    solved = read_solved(folder, case)
    x, pressure = ring_pressure(solved.nodes, solved.fields["p"])
    zeta = case.zeta(x, pressure, friction_factor)
    return TapReading(zeta, float(solved.cp.min()), x, 2 * (pressure - solved.at_tap))


def _open_case(folder: Path) -> Any:
    """Read the last time step, as the blocks `internalMesh` and `boundary`."""
    reader = pyvista.OpenFOAMReader(str(folder / FOAM_NAME))
    if not any(reader.time_values):
        raise ToolError(f"{folder} holds no solution.")
    reader.set_active_time_value(reader.time_values[-1])
    reader.cell_to_point_creation = False
    return reader.read()


def _read_wedge(folder: Path, case: Case, friction_factor: float) -> TapReading:
    blocks = _open_case(folder)
    wall, cells = blocks["boundary"]["pipeWall"], blocks["internalMesh"].cell_data
    if "p" not in wall.cell_data or "p" not in cells:
        raise ToolError(f"The pressure in {folder} cannot be read.")
    x = np.asarray(wall.cell_centers().points[:, 0], dtype=float)
    pressure = np.asarray(wall.cell_data["p"], dtype=float)
    order = np.argsort(x, kind="stable")
    at_tap = np.interp(case.taps[0], x[order], pressure[order])
    return TapReading(
        zeta=case.zeta(x[order], pressure[order], friction_factor),
        lowest_cp=float(2 * (static_pressure(cells).min() - at_tap)),
        x=x,
        wall_cp=2 * (pressure - at_tap),
    )
