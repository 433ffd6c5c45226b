"""From raw points to the bead alone, standing on a level wall. Every correction is reported."""

from dataclasses import dataclass, field, replace

import numpy as np

from beadloss.arrays import Mask
from beadloss.errors import InputError, named
from beadloss.geometry.bead import B_RATIO_RANGE, SMALLEST_HEIGHT
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.levelling import (
    BORE_TOLERANCE,
    ON_WALL,
    Levelled,
    bumps,
    foot_to_foot,
    level,
    open_outline,
)
from beadloss.geometry.trace.order import order_along
from beadloss.geometry.trace.polyline import Indices, scan_pitch
from beadloss.geometry.trace.strays import error_codes, lone_peak, spikes
from beadloss.geometry.trace.survey import Survey, survey, upward_share
from beadloss.geometry.trace.wall import Walls, find_walls
from beadloss.readers.formats.ordinate import Ordinate
from beadloss.readers.tables.sheet import listed_rows

_FARTHEST_MM = 1e9
_HIDDEN_FOOT = 0.03
"""A gap at a foot matters from this share of the bead's width."""


@dataclass(frozen=True)
class Cleaned:
    bead: Points
    """The outline from foot to foot, as x + i·height in mm, with x along the flow."""
    y: Ordinate
    levelled: Levelled
    """The whole trace above its wall, without error codes and spikes."""
    wall_scatter: float
    scatter: float
    """The wall's scatter or, where too little wall is traced, the noise from point to point."""
    noise: float
    """The standard deviation from point to point."""
    left_out: Indices
    """The indices of the raw points that were left out."""
    warnings: list[str]


@dataclass
class PointsInUse:
    """The raw points that are still in use, in their order along the outline."""

    raw: Points
    rows: Indices
    used: Indices
    left_out: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def line(self) -> Points:
        return self.raw[self.used]

    def report(self, positions: Indices, what: str) -> None:
        if len(positions):
            self.left_out += self.used[positions].tolist()
            rows = np.sort(self.rows[self.used[positions]]).tolist()
            self.warnings.append(f"left out {listed_rows(rows)} as {what}")

    def drop(self, positions: Indices, what: str) -> None:
        self.report(positions, what)
        self.used = np.delete(self.used, positions)


def usable_points(raw: Points, rows: Indices, coded: Mask | None) -> PointsInUse:
    """Put `raw`, x + i·y in mm with x along the flow, in order. Messages name its `rows`.

    With `coded`, which marks the y that are spelt like error codes, such codes are left out.
    """
    points = PointsInUse(raw, rows, np.flatnonzero(np.abs(np.diff(raw, prepend=np.inf)) > 0))
    if raw[0] == raw[-1]:
        # A closed polygon repeats its first point.
        points.used = points.used[:-1]
    if coded is not None:
        codes = points.line[error_codes(points.line, coded[points.used])]
        # A code in both columns repeats one point, and each of its rows is named.
        points.used = np.union1d(points.used, np.flatnonzero(np.isin(raw, codes)))
        points.drop(
            np.flatnonzero(np.isin(points.line, codes)),
            f"an error code, far off all the rest. If it is real, set {named('keep_all')}.",
        )
    _put_in_order(points)
    return points


def clean(given: PointsInUse, bore_mm: float, y: Ordinate | None, *, keep_spikes: bool) -> Cleaned:
    """Isolate the bead among the points, and set it on a level wall."""
    points = replace(given, left_out=list(given.left_out), warnings=list(given.warnings))
    raw, rows = points.raw, points.rows
    y = y or _ordinate_from_shape(points, bore_mm)
    heights = {"radius": bore_mm / 2 - raw.imag, "diameter": (bore_mm - raw.imag) / 2}
    points.raw = raw.real + 1j * (heights | {"height": raw.imag, "depth": -raw.imag})[y]
    sizes = _checked_survey(points.line, y, bore_mm)

    if_real = f"If it is real, set {named('trace_keep_spikes')}."
    if not keep_spikes:
        points.drop(spikes(points.line, sizes), f"stray: a spike or a speck. {if_real}")
        sizes = _checked_survey(points.line, y, bore_mm)
    walls = find_walls(points.line, sizes)
    levelled = level(points.line, walls, sizes, bore_mm if y in heights else None)
    _refuse_short_of_wall(levelled, walls, sizes, bore_mm)
    points.warnings += levelled.warnings

    raised, specks = bumps(levelled.line, walls.scatter)
    if keep_spikes:
        raised = np.sort(np.concatenate([raised, specks]), axis=0)
    elif len(specks):
        positions = np.concatenate([np.arange(*span) for span in specks])
        points.report(positions, f"a speck on the wall, separate from the bead. {if_real}")
    x = levelled.line.real
    if (gap := (x[raised[1:, 0] - 1] - x[raised[:-1, 1]]).max(initial=0)) > sizes.height:
        points.warnings.append(
            f"separate bumps, with {gap:.3g} mm of wall between them, were taken as one bead. "
            "If one is no part of it, delete its points."
        )
    bead = foot_to_foot(levelled.line, raised)
    for side in ("upstream", "downstream"):
        bead = _with_hidden_foot(bead, scan_pitch(levelled.line), side, points.warnings)[::-1]
    if not keep_spikes and (peak := lone_peak(bead, walls.scatter)):
        row = rows[points.used[np.abs(levelled.line - peak).argmin()]]
        points.warnings.append(
            f"the one point in row {row} sets the bead's height, and was kept. "
            "If it is a stray, delete it."
        )
    scatter = walls.scatter or sizes.scatter
    return Cleaned(
        bead,
        y,
        levelled,
        walls.scatter,
        scatter,
        sizes.scatter,
        np.array(points.left_out, np.intp),
        points.warnings,
    )


def _with_hidden_foot(bead: Points, pitch: float, side: str, warnings: list[str]) -> Points:
    """Where a scan has a gap at the first foot, carry the flank on down and do not bridge it."""
    flank = int(np.argmax(bead.imag > ON_WALL * bead.imag.max()))
    gap, least = bead[flank].real - bead[flank - 1].real, _HIDDEN_FOOT * np.ptp(bead.real)
    if not pitch or len(bead) < flank + 3 or abs(gap) < max(1.5 * pitch, 0.8 * least):
        return bead
    warnings.append(
        f"the {side} foot lies in a gap of {abs(gap):.2g} mm with no points, so the bead's width "
        "is an estimate."
    )
    rise = bead[flank + 1] - bead[flank]
    reach = bead[flank].imag * abs(rise.real) / rise.imag if rise.imag > 0 else np.inf
    if reach > abs(gap) - least:
        return bead
    # A straight flank comes down at the tangent's end, and a round one at half that distance.
    return np.concatenate([[bead[flank].real - np.sign(gap) * 0.75 * reach], bead[flank:]])


def _put_in_order(points: PointsInUse) -> None:
    line = points.line
    if len(line) < 3 or not np.ptp(line.real) or not np.abs(line).max() < _FARTHEST_MM:
        raise InputError("its points make no outline. Check the columns and their unit.")
    if (order := order_along(line)) is not None:
        # A point that was clicked twice now follows itself.
        points.used = points.used[order][np.abs(np.diff(line[order], prepend=np.inf)) > 0]
        points.warnings.append(
            "the points are out of order, and were joined by the shortest path through them. "
            "Check the outline with `beadloss trace`."
        )
    if points.line[0].real > points.line[-1].real:
        points.used = points.used[::-1]


def _ordinate_from_shape(points: PointsInUse, bore_mm: float) -> Ordinate:
    """Tell what y measures from the side of the wall that the bead stands on."""
    wall = points.line.imag[[0, -1]].mean()
    y: Ordinate = "height" if upward_share(points.line) > 0.5 else "depth"
    if y == "depth" and abs(wall / bore_mm - 1) < BORE_TOLERANCE:
        raise InputError(
            f"y is {wall:.4g} mm at the wall, so it may be a diameter. "
            f"Set {named('trace_y')} to diameter or to depth."
        )
    return "radius" if y == "depth" and abs(2 * wall / bore_mm - 1) < BORE_TOLERANCE else y


def _checked_survey(line: Points, y: Ordinate, bore_mm: float) -> Survey:
    if upward_share(line) < 0.1:
        if abs(line[-1].imag - line[0].imag) > np.ptp(line.imag) / 2:
            raise open_outline(line)
        raise InputError(
            f"with y as a {y}, the outline is a groove in the wall and not a bead. "
            f"Set {named('trace_y')} to {'depth' if y == 'height' else 'height'}."
        )
    sizes = survey(line)
    # Only what is out by a wide margin: the finished bead is held to the exact limits.
    high, wide = sizes.height / bore_mm, sizes.width / bore_mm
    if not (SMALLEST_HEIGHT / 4 < high < 0.5 and 0 < wide < 2 * B_RATIO_RANGE[1]):
        raise InputError(
            f"a bead about {sizes.height:.3g} mm high and {sizes.width:.3g} mm wide does not suit "
            f"a bore of {bore_mm:g} mm. Check the bore, the columns, and their unit or scale."
        )
    return sizes


def _refuse_short_of_wall(levelled: Levelled, walls: Walls, sizes: Survey, bore_mm: float) -> None:
    traced = levelled.traced_bore_mm or bore_mm
    short = (bore_mm - traced) / 2 > ON_WALL * sizes.height
    if short and not (walls.upstream.is_traced or walls.downstream.is_traced):
        raise InputError(
            f"the outline is open: it ends at r = {traced / 2:.4g} mm, not on the wall at "
            f"r = {bore_mm / 2:g} mm. Trace some wall on each side, and check the bore."
        )
