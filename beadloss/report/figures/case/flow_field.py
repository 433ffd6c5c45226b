"""A solved case's mean flow on the half section, with its stream function."""

from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.solved import SolvedFields
from beadloss.geometry.profile import Points


@dataclass(frozen=True)
class FlowField:
    """The flow in one plane, in pipe diameters and mean velocities.

    Arrays are indexed [column, row], and row 0 is the wall. The values are at `points`: mid-way
    along each column, on the lines between its rows.
    """

    nodes: Points
    points: Points
    speed: Floats
    cp: Floats
    axial: Floats
    """The velocity along the pipe."""
    stream: Floats
    """The share of the flow that passes between the point and the wall: negative in a bubble."""
    wall_velocity: Floats
    """The velocity along the wall, in each column's first cell."""
    lowest: complex
    """The point where the pressure is lowest."""

    def reattachment(self, start: float, end: float = np.inf) -> float | None:
        """The x at which the last backflow between `start` and `end` stops, if it does."""
        x, velocity = self.points[:, 0].real, self.wall_velocity
        turns = (velocity[:-1] < 0) & (velocity[1:] >= 0) & (x[:-1] > start) & (x[1:] < end)
        if not turns.any():
            return None
        last = np.flatnonzero(turns)[-1]
        return float(np.interp(0, velocity[last : last + 2], x[last : last + 2]))


def sector_flow(solved: SolvedFields, sector: int = 0) -> FlowField:
    """Return the flow in one sector's own plane. Its stream function holds only for a wedge."""
    nodes = solved.grid.sections()[:, sector]
    return flow_field(nodes, solved.velocity[:, sector], solved.cp[:, sector])


def flow_field(nodes: Points, velocity: Points, cp: Floats) -> FlowField:
    """Build the flow field from the cells' velocity u + i·v and their pressure coefficient."""
    points = (nodes[1:] + nodes[:-1]) / 2
    centres = (points[:, 1:] + points[:, :-1]) / 2
    flux = centres.imag * (velocity * np.diff(points).conj()).imag
    stream = np.pad(np.cumsum(flux, axis=1), ((0, 0), (1, 0)))
    speed = _between_rows(np.abs(velocity))
    speed[:, 0] = 0
    tangent = np.diff(nodes[:, 0])
    return FlowField(
        nodes,
        points,
        speed,
        _between_rows(cp),
        _between_rows(velocity.real),
        stream / stream[:, -1:],
        (velocity[:, 0] * tangent.conj()).real / np.abs(tangent),
        complex(centres.flat[cp.argmin()]),
    )


def _between_rows(values: Floats) -> Floats:
    padded = np.pad(values, ((0, 0), (1, 1)), mode="edge")
    return (padded[:, 1:] + padded[:, :-1]) / 2
