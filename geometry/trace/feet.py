"""The bead among the points of a levelled outline."""

import numpy as np

from beadloss.errors import InputError
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import Indices, run_areas, runs
from beadloss.geometry.trace.wall import PART_OF_BEAD

ON_WALL = 0.05
"""A point lower than this share of the bead's height belongs to the wall."""
NOISE_BAND = 4
"""So does one within this many standard deviations of the wall's scatter."""


def bumps(line: Points, scatter: float) -> tuple[Indices, Indices]:
    """The runs of points that stand off the wall: those of the bead, and the specks beside it."""
    spans = runs(line.imag > NOISE_BAND * scatter)
    if not len(spans):
        raise InputError("no bead stands out of the wall's scatter. Check the columns and units.")
    height = line.imag[slice(*spans[run_areas(line, spans).argmax()])].max()
    spans = runs(line.imag > max(ON_WALL * height, NOISE_BAND * scatter))
    sections = run_areas(line, spans)
    large = np.flatnonzero(sections >= PART_OF_BEAD * sections.max())
    # A bump that no stretch of wall parts from the bead is a ripple on its flank.
    on_wall = np.cumsum(line.imag <= max(ON_WALL / 5 * height, scatter))[spans[:, 0]]
    of_bead = (on_wall[large[0]] <= on_wall) & (on_wall <= on_wall[large[-1]])
    above_noise = np.maximum.reduceat(line.imag, spans[:, 0]) > 6 * scatter
    return spans[of_bead], spans[~of_bead & above_noise]


def foot_to_foot(line: Points, raised: Indices) -> Points:
    """The part of the outline that holds the `raised` runs, with both ends on the wall."""
    first, last = raised[0, 0] - 1, raised[-1, 1]
    if first < 0 or last == len(line):
        end = line[0 if first < 0 else -1]
        raise InputError(
            f"the outline is open: it ends {end.imag:.3g} mm above the wall. List its points in "
            "order from foot to foot, and check the bore."
        )
    height, dip = line.imag[first + 1 : last].max(), -line.imag[first + 1 : last].min()
    if dip > height / 4:
        raise InputError(
            f"within the bead, the outline dips {dip:.3g} mm into the wall. Delete those points."
        )
    # Follow each flank on down, but not along the wall.
    while first > 0 and _falls_steeply(line[first], line[first - 1]):
        first -= 1
    while last < len(line) - 1 and _falls_steeply(line[last], line[last + 1]):
        last += 1
    bead = line[first : last + 1].real + 1j * np.maximum(line[first : last + 1].imag, 0)
    bead[[0, -1]] = bead[[0, -1]].real
    return bead[np.abs(np.diff(bead, prepend=np.inf)) > 0]


def _falls_steeply(start: complex, end: complex) -> bool:
    return start.imag > 0 and start.imag - end.imag > 0.5 * abs(start.real - end.real)
