"""A traced outline made fit to mesh: cleaned, levelled, smoothed, and with its pockets filled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from beadloss.arrays import Mask
from beadloss.errors import InputError, named
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.checks import size_warnings
from beadloss.geometry.trace.cleaning import Cleaned, PointsInUse, clean, usable_points
from beadloss.geometry.trace.curved_wall import WallCurve, wall_curve
from beadloss.geometry.trace.levelling import NOISE_BAND, ON_WALL
from beadloss.geometry.trace.polyline import area, from_shape, to_shape, turning
from beadloss.geometry.trace.smoothing import (
    averaged,
    fill_between_close_corners,
    fill_grooves,
    fill_overhangs,
    smoothed,
)
from beadloss.readers.formats.ordinate import Ordinate
from beadloss.readers.tables.screening import spelt_as_code

DEFAULT_TOLERANCE = 0.02
"""How far smoothing may move the outline, as a share of the bead's height."""

_MATTERS = 0.03
_CLOSE_CORNERS = 0.15
# Two lobes with a groove turn through about 600° in all; more than this is noise.
_MOST_TURNING = np.radians(1500)
_POINTS_PER_HEIGHT = 15
_DENSEST_LINE = 5000


@dataclass(frozen=True)
class Trace:
    """A prepared outline. `points` are (x from the upstream foot, height), in pipe diameters."""

    points: tuple[tuple[float, float], ...]
    d0_ratio: float
    b_ratio: float
    moved_mm: float
    """The farthest that smoothing moved the outline."""
    filled_share: float
    """The pockets that were filled, as a share of the bead's section."""
    notes: list[str] = field(compare=False)
    foot_mm: float = field(compare=False)
    """The x of the upstream foot in `cleaned`."""
    cleaned: Cleaned = field(compare=False, repr=False)


def prepare_trace(
    points_mm: ArrayLike,
    bore_mm: float,
    *,
    y: Ordinate | None = "radius",
    rows: Sequence[int] | None = None,
    tolerance_mm: float | None = None,
    reverse_flow: bool = False,
    keep_spikes: bool = False,
    keep_all: bool = False,
    coded: Mask | None = None,
) -> Trace:
    """Prepare points (x, y) in any order. The flow goes towards larger x unless reversed.

    `coded` marks the y that the file spelt like error codes; by default, those that are so in mm.
    """
    along, across = np.array(points_mm, dtype=float).T
    numbers = np.arange(1, len(along) + 1) if rows is None else np.array(rows, np.intp)
    raw = (-along if reverse_flow else along) + 1j * across
    coded = spelt_as_code(across) if coded is None else coded
    points = usable_points(raw, numbers, None if keep_all else coded)

    def prepared(points: PointsInUse) -> Trace:
        cleaned = clean(points, bore_mm, y, keep_spikes=keep_spikes or keep_all)
        return _finished(cleaned, bore_mm, tolerance_mm)

    if (curve := wall_curve(points.line)) is None:
        return prepared(points)
    try:
        straightened = prepared(_straightened(points, curve))
    except InputError:
        straightened = None
    try:
        as_it_is = prepared(points)
    except InputError:
        if straightened is None or keep_all:
            raise
        return straightened
    # The points are changed only if that matters.
    change = _change_in_size(as_it_is, straightened) if straightened else np.inf
    waves = curve.waves / as_it_is.cleaned.bead.imag.max()
    if straightened and change > _MATTERS and not (curve.may_be_straight or keep_all):
        return straightened
    is_told = curve.may_be_straight and as_it_is.cleaned.levelled.is_kinked
    if (change > 2 / 3 * _MATTERS or waves > _MATTERS) and not is_told:
        by = f" by {100 * max(change, waves):.0f} %" if straightened else ""
        as_it_is.cleaned.warnings.append(
            f"the wall seems curved, and was taken as straight. The sizes are uncertain{by}."
        )
    return as_it_is


def _straightened(points: PointsInUse, curve: WallCurve) -> PointsInUse:
    raw = points.raw.copy()
    raw[points.used] -= 1j * curve.offsets
    warning = (
        f"the wall waves by ±{curve.waves:.2g} mm. It was straightened, and the bead's "
        "height is uncertain by about as much."
        if curve.waves > np.ptp(curve.offsets) / 20
        else f"the wall is bowed by {np.ptp(curve.offsets):.2g} mm. It was straightened, and the "
        "bead is measured from the wall beside it."
    )
    return replace(points, raw=raw, warnings=[*points.warnings, warning])


def _change_in_size(one: Trace, other: Trace) -> float:
    heights, widths = (1 - one.d0_ratio) / (1 - other.d0_ratio), one.b_ratio / other.b_ratio
    return max(abs(heights - 1), abs(widths - 1))


def _finished(cleaned: Cleaned, bore_mm: float, tolerance_mm: float | None) -> Trace:
    height = cleaned.bead.imag.max()
    if tolerance_mm is not None and not 0 < tolerance_mm <= height / 4:
        raise InputError(
            f"the tolerance ({tolerance_mm:g} mm) must be above 0 and at most a quarter of the "
            f"bead's height ({height:.3g} mm)."
        )
    wall, smooth, moved, notes = _meshable(cleaned, tolerance_mm)
    wall = fill_between_close_corners(wall, _CLOSE_CORNERS * height)
    if len(wall) < 3 or min(area(wall), area(smooth)) <= 0:
        raise InputError("the bead is too thin to mesh. Check the columns and their units.")
    cleaned.warnings.extend(size_warnings(cleaned, wall))
    filled = max(0.0, area(wall) / area(smooth) - 1)
    notes.append(f"smoothing moved the outline by up to {moved:.3f} mm.")
    if filled > 0.001:
        notes[-1] += (
            " Pockets under an overhang or in a narrow groove were filled, which adds "
            f"{100 * filled:.1f} % to the bead's section."
        )
    scaled = (wall - wall[0]) / bore_mm
    points = tuple((round(float(p.real), 9), round(float(p.imag), 9)) for p in scaled)
    d0_ratio = 1 - 2 * max(y for _, y in points)
    return Trace(points, d0_ratio, points[-1][0], moved, filled, notes, wall[0].real, cleaned)


def _meshable(cleaned: Cleaned, given: float | None) -> tuple[Points, Points, float, list[str]]:
    """The outline filled and unfilled, how far smoothing moved it, and what else it took."""
    height, cause = cleaned.bead.imag.max(), ""
    for line, tolerance, notes in _attempts(cleaned, given):
        if line[0].real == line[-1].real or not to_shape(line).is_simple:
            cause = "crosses itself. List its points in order, from one foot to the other."
            continue
        smooth, moved = smoothed(line if line[0].real < line[-1].real else line[::-1], tolerance)
        wall = fill_grooves(fill_overhangs(smooth))
        wall = from_shape(to_shape(wall).simplify(5e-5 * height))
        if turning(wall) <= _MOST_TURNING:
            return wall, smooth, moved, notes
        cause = (
            f"is too rough to smooth within {tolerance:.3g} mm. Set "
            f"{named('trace_tolerance_mm')} above the scatter of its points."
        )
    raise InputError(f"the outline {cause}")


def _attempts(cleaned: Cleaned, given: float | None) -> Iterator[tuple[Points, float, list[str]]]:
    """The points as they are, and then ever stronger ways to remove their noise."""
    bead, scatter, height = cleaned.bead, cleaned.scatter, cleaned.bead.imag.max()
    tolerance = given or DEFAULT_TOLERANCE * height
    spacing = (np.ptp(bead.real) + 2 * height) / len(bead)
    is_cloud = len(bead) > _DENSEST_LINE and scatter > spacing
    if not is_cloud and (given or NOISE_BAND * cleaned.wall_scatter < ON_WALL * height):
        yield bead, tolerance, []
    least = max(1, int(height / _POINTS_PER_HEIGHT / spacing))
    for group in (least, 2 * least) if not given and len(bead) > 40 * least else (least,):
        wider = given or min(max(tolerance, 5 * scatter / np.sqrt(group)), height / 4)
        how = f", and were averaged in groups of {group}" if group > 1 else ""
        note = f"the points scatter by {scatter:.2g} mm{how}. The tolerance is {wider:.2g} mm."
        yield averaged(bead, group), wider, [note]
