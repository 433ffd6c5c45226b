"""The wedge: the grid of an axisymmetric joint, swept through one thin sector."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.check import check_grid
from beadloss.geometry.mesh.grid import Domain, grid_nodes
from beadloss.geometry.mesh.msh import write_msh
from beadloss.geometry.mesh.revolved import Revolved
from beadloss.geometry.profile import Points


def write_meshes(bead: Bead, domains: Sequence[Domain], folder: Path) -> None:
    """Write `<level>.msh`, and its nodes as `<level>.npy`, for each domain."""
    folder.mkdir(parents=True, exist_ok=True)
    for domain in domains:
        nodes = grid_nodes(bead, domain)
        if domain is domains[-1]:
            check_grid(nodes, bead)
        np.save(folder / f"{domain.level}.npy", nodes)
        write_wedge(nodes, domain.wedge_degrees, folder / f"{domain.level}.msh")


def wedge(nodes: Points, wedge_degrees: float) -> Revolved:
    """It straddles the plane z = 0."""
    return Revolved(nodes, np.zeros(nodes.shape), np.radians(wedge_degrees) * np.array([-0.5, 0.5]))


def write_wedge(nodes: Points, wedge_degrees: float, path: Path) -> None:
    write_msh(wedge(nodes, wedge_degrees), path)
