"""A solved case's mesh and fields as arrays, for the figures, the exports and the taps."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.first_guess import cell_centres
from beadloss.cases.kinds import kind_of
from beadloss.cases.models import MODELS
from beadloss.cases.openfoam.fields import Fields, field_names, read_fields, read_patch
from beadloss.cases.openfoam.layout import NODES_NAME, last_time
from beadloss.errors import ToolError
from beadloss.geometry.mesh.revolved import RevolvedGrid
from beadloss.geometry.profile import Points


@dataclass(frozen=True)
class SolvedFields:
    """A case's mesh and last fields, in pipe diameters and mean velocities.

    Fields are indexed [column, sector, row], and row 0 is at the wall.
    """

    case: Case
    nodes: Points
    """The nodes of the aligned joint's half section."""
    grid: RevolvedGrid
    fields: Fields
    wall_eddy_viscosity: Floats | float = 0.0
    """By [column, sector]. It is 0 unless a wall function stands in for the viscous layer."""

    @property
    def static_pressure(self) -> Floats:
        """The static pressure over ρ c², which is 0 at the outlet's wall."""
        return static_pressure(self.fields)

    @property
    def cp(self) -> Floats:
        """The static pressure less that at the upstream tap, over ρ c² / 2."""
        return 2 * (self.static_pressure - self.at_tap)

    @property
    def at_tap(self) -> float:
        return float(np.interp(self.case.taps[0], *ring_pressure(self.nodes, self.fields["p"])))

    @property
    def velocity(self) -> Points:
        """The velocity in each sector's own plane, as axial + i·radial."""
        u, v, w = np.moveaxis(self.fields["U"], -1, 0)
        angles = self.grid.angles[:, None]
        return u + 1j * (v * np.cos(angles) + w * np.sin(angles))

    @property
    def wall_distance(self) -> Floats:
        """The distance from the wall to the centre of its cell, by [column, sector]."""
        nodes, tangent = self._wall_cells()
        centres = cell_centres(nodes.swapaxes(1, 2))[:, 0]
        return np.abs(((centres - nodes[:-1, :, 0]) / tangent).imag)

    @property
    def wall_shear(self) -> Floats:
        """The shear stress along the wall over ρ c², by [column, sector]. Backflow is negative."""
        speed = (self.velocity[..., 0] / self._wall_cells()[1]).real
        return (1 / self.case.re + self.wall_eddy_viscosity) * speed / self.wall_distance

    def _wall_cells(self) -> tuple[Points, Points]:
        """Return the first two rows of nodes in each sector, and the direction of the wall."""
        nodes = self.grid.sections()[..., :2]
        step = np.diff(nodes[..., 0], axis=0)
        return nodes, step / np.abs(step)


def static_pressure(fields: Fields) -> Floats:
    """Subtract the normal stress 2k/3 that the solver's p includes. It is 0 only on the wall."""
    return fields["p"] - 2 / 3 * fields["k"] if "k" in fields else fields["p"]


def ring_pressure(nodes: Points, pressure: Floats) -> tuple[Floats, Floats]:
    """Return each column's x and wall pressure, averaged round the pipe as by a piezometer ring."""
    return (nodes[1:, 0] + nodes[:-1, 0]).real / 2, pressure[..., 0].mean(axis=1)


def read_solved(folder: Path, case: Case) -> SolvedFields:
    """Read the mesh and the fields of a case's last iteration."""
    try:
        nodes = np.load(folder / NODES_NAME)
        grid, names = kind_of(case).grid(nodes), field_names(MODELS[case.model])
        fields = read_fields(last_time(folder), names, *grid.shape[:2])
        if any(values.shape[:3] != grid.shape for values in fields.values()):
            raise ValueError("The fields are not of this mesh.")
        eddy = read_patch(last_time(folder) / "nut", "pipeWall") if "nut" in names else 0.0
        on_wall = np.resize(eddy, grid.shape[:2])
    except (OSError, ValueError, KeyError, EOFError) as error:
        raise ToolError(
            f"The solution in {folder} is missing or damaged. Delete that folder, and solve the "
            "case again."
        ) from error
    return SolvedFields(case, nodes, grid, fields, on_wall)
