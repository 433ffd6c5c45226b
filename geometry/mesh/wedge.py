"""The wedge: gmsh meshes and revolves a transfinite block, whose nodes then move to the grid."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from beadloss.errors import ToolError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.check import check_grid
from beadloss.geometry.mesh.grid import Domain, grid_nodes
from beadloss.geometry.profile import Points

PATCHES = ("inlet", "outlet", "pipeWall", "front", "back")

_BLOCK_ANGLE = 0.1


def write_meshes(bead: Bead, domains: Sequence[Domain], folder: Path) -> None:
    """Write `<level>.msh`, and its nodes as `<level>.npy`, for each domain."""
    folder.mkdir(parents=True, exist_ok=True)
    for domain in domains:
        nodes = grid_nodes(bead, domain)
        if domain is domains[-1]:
            check_grid(nodes, bead)
        np.save(folder / f"{domain.level}.npy", nodes)
        write_wedge(nodes, domain.wedge_degrees, folder / f"{domain.level}.msh")


def write_wedge(nodes: Points, wedge_degrees: float, path: Path) -> None:
    """Write ASCII MSH 2.2 for a wedge that straddles the plane z = 0, with its axis along x."""
    try:
        import gmsh
    except OSError as error:
        raise ToolError(
            f"gmsh cannot load: {error}. Run `beadloss doctor` for the cure."
        ) from error

    columns, rows = nodes.shape[0] - 1, nodes.shape[1] - 1
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
        gmsh.option.setNumber("Mesh.Smoothing", 0)
        geo, mesh = gmsh.model.geo, gmsh.model.mesh

        # In the block a node's coordinates are its column and row, so no cell is small enough to
        # fall foul of gmsh's tolerances.
        corners = [
            geo.addPoint(x, y, 0) for x, y in ((0, 0), (columns, 0), (columns, rows), (0, rows))
        ]
        edges = [geo.addLine(corners[k], corners[(k + 1) % 4]) for k in range(4)]
        for edge, cells in zip(edges, (columns, rows) * 2, strict=True):
            geo.mesh.setTransfiniteCurve(edge, cells + 1)
        back = geo.addPlaneSurface([geo.addCurveLoop(edges)])
        geo.mesh.setTransfiniteSurface(back)
        geo.mesh.setRecombine(2, back)
        swept = geo.revolve([(2, back)], 0, 0, 0, 1, 0, 0, _BLOCK_ANGLE, [1], recombine=True)
        front, fluid, outlet, wall, inlet = (tag for _, tag in swept)
        geo.synchronize()
        for name, tag in zip(PATCHES, (inlet, outlet, wall, front, back), strict=True):
            gmsh.model.addPhysicalGroup(2, [tag], name=name)
        gmsh.model.addPhysicalGroup(3, [fluid], name="fluid")
        mesh.generate(3)

        tags, flat, _ = mesh.getNodes(returnParametricCoord=False)
        x, y, z = flat.reshape(-1, 3).T
        column, row = np.rint(x).astype(int), rows - np.rint(np.hypot(y, z)).astype(int)
        target = nodes[column, row]
        angle = np.radians(wedge_degrees) * np.where(z > _BLOCK_ANGLE / 2, 0.5, -0.5)
        moved = np.column_stack(
            [target.real, target.imag * np.cos(angle), target.imag * np.sin(angle)]
        )
        entities = [*((2, tag) for tag in (inlet, outlet, wall, front, back)), (3, fluid)]
        elements = [mesh.getElements(*entity) for entity in entities]
        mesh.clear()
        mesh.addNodes(3, fluid, tags, moved.ravel())
        # Column by column and from the wall inwards, so that the incomplete factorisations of
        # the linear solvers are nearly exact across the thin cells at the wall.
        rank = np.zeros(tags.max() + 1)
        rank[tags] = column * (rows + 1) + row
        for (_, tag), members in zip(entities, elements, strict=True):
            for kind, names, flat_corners in zip(*members, strict=True):
                cells = flat_corners.reshape(len(names), -1)
                ordered = cells[np.argsort(rank[cells].min(axis=1))]
                mesh.addElementsByType(tag, kind, np.sort(names), ordered.ravel())
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def to_cell_order(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Values indexed [column, row, ...] in the file's order: hexahedra, then the axis prisms."""
    return np.concatenate([values[:, :-1].reshape(-1, *values.shape[2:]), values[:, -1]])


def from_cell_order(values: NDArray[np.float64], columns: int) -> NDArray[np.float64]:
    """The inverse of `to_cell_order`."""
    hexahedra = values[:-columns].reshape(columns, -1, *values.shape[1:])
    return np.concatenate([hexahedra, values[-columns:, None]], axis=1)
