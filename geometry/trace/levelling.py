"""Heights above the traced wall, warnings about that wall, and the bead's two feet on it."""

from dataclasses import dataclass

import numpy as np

from beadloss.errors import InputError, named
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.polyline import Indices, run_areas, runs
from beadloss.geometry.trace.survey import Survey
from beadloss.geometry.trace.wall import PART_OF_BEAD, SAME_LEVEL, Side, Walls

BORE_TOLERANCE = 0.1
"""A traced wall that misses the bore by more than this share is not that pipe's."""

_STEEPEST_TILT = np.radians(15)
ON_WALL = 0.05
"""A point lower than this share of the bead's height belongs to the wall."""
NOISE_BAND = 4
"""A point within this many standard deviations of the wall's scatter belongs to it too."""


@dataclass(frozen=True)
class Levelled:
    line: Points
    tilt_degrees: float = 0.0
    step_mm: float = 0.0
    traced_bore_mm: float | None = None
    warnings: tuple[str, ...] = ()
    is_kinked: bool = False


def level(line: Points, walls: Walls, sizes: Survey, bore_mm: float | None) -> Levelled:
    """Level `line` on its walls. Its heights are from the wall of `bore_mm`, if that is given."""
    sides = walls.upstream, walls.downstream
    if bore_mm and all(_on_bore(line, side, walls, sizes) for side in sides):
        return Levelled(line)
    feet = [x + 1j * side.level(x) for side in sides for x in [line[side.foot].real]]
    turn = np.exp(-1j * walls.tilt)
    step = float(((feet[0] - feet[1]) * turn).imag)
    levelled = feet[0].real + (line - feet[0]) * turn
    # The bead is measured from the upstream wall, since its face there makes most of the loss.
    for side, part in zip(sides, (np.s_[: sides[0].foot], np.s_[sides[1].foot :]), strict=True):
        above = (line[part].imag - side.level(line[part].real)) * np.cos(side.angle)
        levelled[part] = levelled[part].real + 1j * above
    _refuse_open(line, walls, step, sizes.height, bore_mm)

    warnings = []
    tilt, close = float(np.degrees(walls.tilt)), SAME_LEVEL * sizes.height
    if abs(np.tan(walls.tilt)) * np.ptp(line.real) > close / 2:
        traced = any(side.is_traced for side in sides)
        warnings.append(
            f"the wall is tilted by {abs(tilt):.2f}°. The outline was levelled."
            if traced
            else f"no wall is traced, and the feet show a tilt of {abs(tilt):.2f}°. The outline "
            "was levelled on them. Trace some wall on each side to tell a tilt from a step."
        )
    if abs(step) > close:
        warnings.append(
            f"the two walls differ by {abs(step):.2f} mm, and this step is dropped: the bead is "
            "measured from the upstream wall. Misalignment can raise ζ by tens of percent. "
            f"To solve it in 3-D, give {named('offset_mm')} too."
        )
    else:
        step = 0.0
    if walls.kink:
        warnings.append(
            f"the two walls meet at {abs(np.degrees(walls.kink)):.1f}°, and were straightened. "
            f"The height is uncertain by about {abs(walls.kink) * sizes.width / 4:.1g} mm. "
            f"If the bore narrows towards the weld, give {named('d_star_mm')} too."
        )
    traced_bore = _traced_bore(line, sides[0], close, bore_mm) if bore_mm else None
    if traced_bore:
        warnings.append(
            f"the traced wall is at a bore of {traced_bore:.2f} mm, not {bore_mm:g} mm. The "
            f"bead keeps its height above that wall, and is set on the bore of {bore_mm:g} mm."
        )
    return Levelled(levelled, tilt, step, traced_bore, tuple(warnings), bool(walls.kink))


def _on_bore(line: Points, side: Side, walls: Walls, sizes: Survey) -> bool:
    """Whether this end of the trace lies on the given bore, as far as its points can tell."""
    outer = line.imag[side.points[: max(1, len(side.points) // 3)]]
    close = (SAME_LEVEL if side.is_traced else ON_WALL) * sizes.height
    return bool(abs(outer.mean()) <= max(close, 3 * walls.scatter / np.sqrt(len(outer))))


def _refuse_open(
    line: Points, walls: Walls, step: float, height: float, bore_mm: float | None
) -> None:
    higher = walls.upstream if step > 0 else walls.downstream
    off_bore = not bore_mm or line[higher.foot].imag > ON_WALL * height
    unfinished = abs(step) > ON_WALL * height and not higher.is_traced and off_bore
    if unfinished or abs(step) > height or abs(walls.tilt) > _STEEPEST_TILT:
        raise open_outline(line)


def open_outline(line: Points) -> InputError:
    return InputError(
        "the outline is open, or steeply tilted: its ends differ in height by "
        f"{abs(line[-1].imag - line[0].imag):.3g} mm. List its points in order from foot to "
        "foot, with some wall on each side and x along the pipe."
    )


def _traced_bore(line: Points, wall: Side, close: float, bore_mm: float) -> float | None:
    """The bore of the upstream wall, unless that wall meets the given bore within the trace."""
    ends = wall.level(line.real[[0, -1]])
    if ends.min() <= close and ends.max() >= -close:
        return None
    traced = float(bore_mm - 2 * wall.level(line[wall.foot].real))
    if abs(traced / bore_mm - 1) > BORE_TOLERANCE:
        raise InputError(
            f"the traced wall is at r = {traced / 2:.4g} mm, but the bore is {bore_mm:g} mm. Check "
            "the bore and the unit, and that r is a radius and not a diameter. If it is measured "
            f"from elsewhere, set {named('trace_y')} to diameter, height or depth."
        )
    return traced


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
