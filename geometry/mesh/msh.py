"""Write a grid as a gmsh mesh: revolve a transfinite block, and move its nodes onto the grid."""

from pathlib import Path

import numpy as np

from beadloss.errors import ToolError
from beadloss.geometry.mesh.revolved import RevolvedGrid

PATCHES = ("inlet", "outlet", "pipeWall", "front", "back")

_BLOCK_ANGLE = 0.1


def write_msh(grid: RevolvedGrid, path: Path) -> None:
    """Write ASCII MSH 2.2, with the pipe along x. `back` is the first plane, `front` the last."""
    try:
        import gmsh
    except OSError as error:
        raise ToolError(f"gmsh cannot load: {error}. Run `beadloss doctor` for the fix.") from error

    columns, sectors, rows = grid.shape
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
        swept = geo.revolve([(2, back)], 0, 0, 0, 1, 0, 0, _BLOCK_ANGLE, [sectors], recombine=True)
        front, fluid, outlet, wall, inlet = (tag for _, tag in swept)
        geo.synchronize()
        for name, tag in zip(PATCHES, (inlet, outlet, wall, front, back), strict=True):
            gmsh.model.addPhysicalGroup(2, [tag], name=name)
        gmsh.model.addPhysicalGroup(3, [fluid], name="fluid")
        mesh.generate(3)

        tags, flat, _ = mesh.getNodes(returnParametricCoord=False)
        x, y, z = flat.reshape(-1, 3).T
        column, row = np.rint(x).astype(int), rows - np.rint(np.hypot(y, z)).astype(int)
        turned = np.rint(np.arctan2(z, y) / _BLOCK_ANGLE * sectors).astype(int)
        # The sectors share the axis. On the last plane, it gives no prism a rank out of turn.
        plane = np.where(row == rows, sectors, turned)
        moved = grid.points()[column, plane, row]
        entities = [*((2, tag) for tag in (inlet, outlet, wall, front, back)), (3, fluid)]
        elements = [mesh.getElements(*entity) for entity in entities]
        mesh.clear()
        mesh.addNodes(3, fluid, tags, moved.ravel())
        # Column by column and from the wall inwards, so that the incomplete factorisations of
        # the linear solvers are nearly exact across the thin cells at the wall.
        rank = np.zeros(tags.max() + 1)
        rank[tags] = (column * (sectors + 1) + plane) * (rows + 1) + row
        for (_, tag), members in zip(entities, elements, strict=True):
            for kind, names, flat_corners in zip(*members, strict=True):
                cells = flat_corners.reshape(len(names), -1)
                ordered = cells[np.argsort(rank[cells].min(axis=1))]
                mesh.addElementsByType(tag, kind, np.sort(names), ordered.ravel())
        gmsh.write(str(path))
    finally:
        gmsh.finalize()
