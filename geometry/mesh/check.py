"""Check a grid against the bead that it is meant to hold, before any time is spent solving it."""

import numpy as np

from beadloss.errors import ToolError
from beadloss.geometry.bead import Bead
from beadloss.geometry.profile import RADIUS, Points, displaced_volume, outline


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
