"""The wedge: the grid of an axisymmetric joint, swept through one thin sector."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from beadloss.errors import ToolError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import Domain, grid_nodes
from beadloss.geometry.mesh.msh import write_msh
from beadloss.geometry.mesh.revolved import RevolvedGrid
from beadloss.geometry.profile import RADIUS, Points, displaced_volume, outline


def write_meshes(bead: Bead, domains: Sequence[Domain], folder: Path) -> None:
    """Write `<level>.msh`, and its nodes as `<level>.npy`, for each domain."""
    folder.mkdir(parents=True, exist_ok=True)
    for domain in domains:
        nodes = grid_nodes(bead, domain)
        if domain is domains[-1]:
            check_grid(nodes, bead)
        np.save(folder / f"{domain.level}.npy", nodes)
        write_wedge(nodes, domain.wedge_degrees, folder / f"{domain.level}.msh")


def wedge(nodes: Points, wedge_degrees: float) -> RevolvedGrid:
    """Sweep the nodes through one sector, centred on the plane z = 0."""
    return RevolvedGrid(
        nodes, np.zeros(nodes.shape), np.radians(wedge_degrees) * np.array([-0.5, 0.5])
    )


def write_wedge(nodes: Points, wedge_degrees: float, path: Path) -> None:
    write_msh(wedge(nodes, wedge_degrees), path)


def check_grid(nodes: Points, bead: Bead) -> None:
    """Refuse folded cells, and a wall that misses the profile's throat or volume."""
    corners = [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]
    areas = ((corners[2] - corners[0]).conj() * (corners[3] - corners[1])).imag
    if not np.all(areas > 0):
        raise ToolError(f"The mesh has {np.count_nonzero(~(areas > 0))} folded cells.")
    if bead.is_plain:
        return
    wall = nodes[:, 0]
    misses = {
        "height": (RADIUS - wall.imag.min()) / bead.height - 1,
        "volume": displaced_volume(wall) / displaced_volume(outline(bead)) - 1,
    }
    for name, miss in misses.items():
        if abs(miss) > 0.03:
            raise ToolError(f"The meshed bead's {name} is off by {miss:.1%}.")
