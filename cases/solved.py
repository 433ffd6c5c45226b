"""A solved case's mesh and fields as arrays, for whatever draws, exports or taps them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.kinds import kind_of
from beadloss.cases.models import MODELS
from beadloss.cases.openfoam.fields import Fields, field_names, read_fields
from beadloss.cases.openfoam.layout import NODES_NAME, last_time
from beadloss.errors import ToolError
from beadloss.geometry.mesh.revolved import Revolved
from beadloss.geometry.profile import Points


@dataclass(frozen=True)
class Solved:
    """In bores and mean velocities. Fields are indexed [column, sector, row]; row 0 is the wall."""

    case: Case
    nodes: Points
    """The half section of the aligned joint."""
    grid: Revolved
    fields: Fields

    @property
    def static_pressure(self) -> Floats:
        """Over ρ c², and 0 at the outlet's wall."""
        return static_pressure(self.fields)

    @property
    def cp(self) -> Floats:
        """The static pressure against the upstream tap, over ρ c² / 2."""
        return 2 * (self.static_pressure - self.at_tap)

    @property
    def at_tap(self) -> float:
        return float(np.interp(self.case.taps[0], *ring_pressure(self.nodes, self.fields["p"])))

    @property
    def velocity(self) -> Points:
        """In each sector's own plane: axial + i·radial."""
        u, v, w = np.moveaxis(self.fields["U"], -1, 0)
        angles = self.grid.angles[:, None]
        return u + 1j * (v * np.cos(angles) + w * np.sin(angles))


def static_pressure(fields: Fields) -> Floats:
    """The solver's p holds the normal stress 2k/3 too. That is 0 only on the wall."""
    return fields["p"] - 2 / 3 * fields["k"] if "k" in fields else fields["p"]


def ring_pressure(nodes: Points, pressure: Floats) -> tuple[Floats, Floats]:
    """Each column's x, and its wall pressure averaged round the pipe, as by a piezometer ring."""
    return (nodes[1:, 0] + nodes[:-1, 0]).real / 2, pressure[..., 0].mean(axis=1)


def read_solved(folder: Path, case: Case) -> Solved:
    """The last iteration."""
    try:
        nodes = np.load(folder / NODES_NAME)
        grid, names = kind_of(case).grid(nodes), field_names(MODELS[case.model])
        fields = read_fields(last_time(folder), names, *grid.shape[:2])
        if any(values.shape[:3] != grid.shape for values in fields.values()):
            raise ValueError("The fields are not of this mesh.")
    except (OSError, ValueError, KeyError, EOFError) as error:
        raise ToolError(
            f"The solution in {folder} is missing or damaged. Delete that folder, and solve the "
            "case again."
        ) from error
    return Solved(case, nodes, grid, fields)
