"""Read a solution on any mesh of the pipe, in any of OpenFOAM's formats.

Everything is scaled by the bore and the mean velocity at the inlet, whatever a user made them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
import scipy

from beadloss.arrays import Floats
from beadloss.cases.case import Case
from beadloss.cases.kinds import kind_of
from beadloss.cases.openfoam.fields import Fields
from beadloss.cases.solved import SolvedFields
from beadloss.errors import InputError
from beadloss.geometry.mesh.revolved import from_cell_order
from beadloss.geometry.profile import Points

# In pipe diameters.
_SAME_PLACE = 2e-5
# VTK holds points in single precision, and a few roundings add up.
_SINGLE_PRECISION = 4e-7
_POWERS_OF_SPEED = {"U": 1, "p": 2, "k": 2}


@dataclass(frozen=True)
class WallFaces:
    """The faces of the pipe's wall, and the cell on each."""

    centres: Floats
    areas: Floats
    normals: Floats
    cells: Any
    eddy_viscosity: Floats

    def by_ring(self, values: Floats) -> tuple[Floats, Floats]:
        """Return each x, and the mean of `values` round the pipe there, as by a piezometer ring."""
        order = np.argsort(self.centres[:, 0], kind="stable")
        x, areas = self.centres[order, 0], self.areas[order]
        starts = np.flatnonzero(np.diff(x, prepend=-np.inf) > _SAME_PLACE)
        along, mean = (
            np.add.reduceat(each * areas, starts) / np.add.reduceat(areas, starts)
            for each in (x, values[order])
        )
        return along, mean


class AnyMesh:
    """A case's latest solution, and the wall pressure of its earlier ones."""

    def __init__(self, folder: Path, case: Case, time: float) -> None:
        self._folder, self._case = folder, case
        with _quietly():
            self._reader = pyvista.OpenFOAMReader(str(folder / "system" / "controlDict"))
        self._reader.cell_to_point_creation = False
        blocks = self._read(time)
        inlet, wall, cells = (self._part(blocks, name, time) for name in ("inlet", "pipeWall", ""))
        faces = np.asarray(wall.cell_centers().points)
        # In all our meshes, the wall's flat faces are as far from the axis as a wedge's.
        to_face = np.hypot(*faces[faces[:, 0].argmin(), 1:])
        self.bore = float(2 * to_face / np.cos(np.radians(case.setup.wedge_degrees / 2)))
        self.speed = float(np.average(inlet.cell_data["U"][:, 0], weights=_areas(inlet)))
        if self.speed <= 0:
            raise InputError(f"{folder}: nothing flows in through `inlet`, along x, at {time:g}.")
        self.centres = np.asarray(cells.cell_centers().points) / self.bore
        self.fields: Fields = {
            name: np.asarray(cells.cell_data[name], dtype=float) / self.speed**power
            for name, power in _POWERS_OF_SPEED.items()
            if name in cells.cell_data
        }
        self._nearest = scipy.spatial.KDTree(self.centres)
        faces = faces / self.bore
        eddy = np.asarray(wall.cell_data.get("nut", np.zeros(len(faces))), dtype=float)
        self.wall = WallFaces(
            faces,
            _areas(wall),
            np.asarray(wall.cell_normals),
            # The cells on a wall are thin, so the nearest to a face is its own.
            self._nearest.query(faces)[1],
            eddy / (self.speed * self.bore),
        )
        self._reader.disable_all_cell_arrays()
        self._reader.enable_cell_array("p")

    def wall_pressure(self, time: float) -> tuple[Floats, Floats] | None:
        """Return x and the pressure along the wall. None if that time's is not of this mesh."""
        wall = _block(self._read(time), "pipeWall")
        if wall is None or len(wall.cell_data.get("p", ())) != len(self.wall.centres):
            return None
        return self.wall.by_ring(np.asarray(wall.cell_data["p"], dtype=float) / self.speed**2)

    def y_plus(self, re: float) -> Floats:
        """Return y+ of the cell on each face of the wall."""
        wall, velocity = self.wall, self.fields["U"][self.wall.cells]
        distance = np.abs(np.vecdot(self.centres[wall.cells] - wall.centres, wall.normals))
        along = np.linalg.norm(np.cross(velocity, wall.normals), axis=1)
        return re * np.sqrt(np.abs(1 / re + wall.eddy_viscosity) * along * distance)

    def on_own_grid(self, nodes: Points, re: float) -> SolvedFields | None:
        """Arrange the fields as beadloss does, in any order of cells. None on another mesh."""
        case, grid = self._case, kind_of(self._case).grid(nodes)
        points, *corners = grid.cells()
        centres = np.concatenate([points[each].mean(axis=1) for each in corners])
        gaps, found = self._nearest.query(centres)
        slack = _SAME_PLACE + _SINGLE_PRECISION * np.abs(centres[:, 0])
        if len(centres) != len(self.centres) or (gaps > slack).any():
            return None
        cells = from_cell_order(found, *grid.shape[:2]).astype(int)
        # A change of the fluid's own viscosity counts here too, since the case keeps its Re.
        added = np.zeros(len(centres))
        added[self.wall.cells] = self.wall.eddy_viscosity + 1 / re - 1 / case.re
        fields = {name: values[cells] for name, values in self.fields.items()}
        return SolvedFields(case, nodes, grid, fields, added[cells[..., 0]])

    def _read(self, time: float) -> Any:
        with _quietly():
            if time not in self._reader.time_values:
                return pyvista.MultiBlock()
            self._reader.set_active_time_value(time)
            return self._reader.read()

    def _part(self, blocks: Any, patch: str, time: float) -> Any:
        """Return a patch, or with no name the cells, in double precision."""
        part = _block(blocks, patch)
        if part is None and patch and _block(blocks, "") is not None:
            raise InputError(
                f"{self._folder}: the mesh has no patch `{patch}`. Name its patches `inlet`, "
                "`outlet` and `pipeWall`."
            )
        if part is None or any(len(part.cell_data.get(n, ())) != part.n_cells for n in ("p", "U")):
            raise InputError(
                f"{self._folder}: p and U at {time:g} cannot be read. They may be cut short, still "
                "being written, or of another mesh. Delete that time, or run the case again."
            )
        part = part.copy()
        part.points = np.asarray(part.points, dtype=float)
        return part


def _block(blocks: Any, patch: str) -> Any:
    for name in ("boundary", patch) if patch else ("internalMesh",):
        names = blocks.keys() if blocks is not None else ()
        blocks = blocks[name] if name in names else None
    return blocks


def _areas(patch: Any) -> Floats:
    return np.asarray(patch.compute_cell_sizes(length=False, volume=False).cell_data["Area"])


@contextmanager
def _quietly() -> Iterator[None]:
    """Keep VTK's complaints from the terminal. What it could not read is then found missing."""
    with pyvista.vtk_verbosity("off"), pyvista.VtkErrorCatcher(send_to_logging=False):
        yield
