"""Pockets of dead water, filled so that a mesh can follow the outline."""

from itertools import pairwise

import numpy as np
import shapely

from beadloss.geometry.mesh.conformal import CORNER_ANGLE, wall_turns
from beadloss.geometry.profile import STEEPEST_GROOVE, Points
from beadloss.geometry.trace.polyline import from_shape


def fill_overhangs(line: Points) -> Points:
    """The top of everything that lies between the outline and the wall."""
    x = np.round(line.real, 9)
    forward = np.flatnonzero(np.diff(x) > 0)
    top = x + 1j * line.imag
    if len(forward) < len(line) - 1:
        left, right = top[forward], top[forward + 1]
        corners = np.column_stack([left.real - 1j, left, right, right.real - 1j])
        solid = shapely.union_all(shapely.polygons(np.dstack([corners.real, corners.imag])))
        ring = from_shape(shapely.orient_polygons(solid, exterior_cw=True).exterior)[:-1]
        ring = np.roll(ring, -int(np.flatnonzero(ring == x.min() - 1j)[0]))
        top = ring[ring.imag > -1]
    wall = np.concatenate([[x.min()], top, [x.max()]])
    return wall[np.abs(np.diff(wall, prepend=np.inf)) > 1e-9]


def fill_grooves(wall: Points) -> Points:
    """Raise the floor of each groove until its flanks are no steeper than a mesh can follow."""
    x, y = wall.real, wall.imag
    brim = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1])
    slope = STEEPEST_GROOVE * x
    from_upstream = np.maximum.accumulate(y + slope) - slope
    from_downstream = np.maximum.accumulate((y - slope)[::-1])[::-1] + slope
    filled = x + 1j * np.maximum(y, np.minimum(brim, np.maximum(from_upstream, from_downstream)))
    return filled[np.abs(np.diff(filled, prepend=np.inf)) > 1e-9]


def without_nooks(wall: Points, reach: float) -> Points:
    """Fill in between corners that huddle at a foot or in a groove.

    They stand in dead water, where the cells are too large to give each a node.
    """
    while True:
        turns = wall_turns(wall.conj())
        corners = np.flatnonzero(np.abs(turns) > CORNER_ANGLE / 3)
        pairs = [
            (a, b)
            for a, b in pairwise(corners)
            if abs(wall[a] - wall[b]) < reach and min(turns[a], turns[b]) < -CORNER_ANGLE
        ]
        if not pairs:
            return wall
        a, b = pairs[0]
        if a == 0:
            wall = np.concatenate([[wall[b].real], wall[b + 1 :]])
        elif b == len(wall) - 1:
            wall = np.concatenate([wall[:a], [wall[a].real]])
        else:
            wall = np.delete(wall, np.arange(a + (turns[a] > 0), b + (turns[b] < 0)))
