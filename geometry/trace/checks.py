"""A prepared bead checked against the points that it came from, and against real beads."""

from collections.abc import Iterator

import numpy as np

from beadloss.errors import named
from beadloss.geometry.profile import Points
from beadloss.geometry.trace.cleaning import Cleaned
from beadloss.geometry.trace.polyline import scan_pitch

# The share by which preparing may change a size. Points set by hand are less exact at the feet.
_SCAN_TOLERANCE, _SKETCH_TOLERANCE = 0.03, 0.05
_LONGEST_TOE = 0.25

# The measured beads are 0.06 to 0.12 d high, 0.08 to 0.2 d wide, and 1.2 to 2.4 times as wide as
# high. Large pipes have lower and flatter ones. These limits leave room around all of that.
_HIGHEST_MM, _LOWEST_MM = 20.0, 0.2
_HIGHEST_RATIO, _WIDEST_RATIO = 0.16, 0.35
_WIDTH_OVER_HEIGHT = 0.7, 12.0


def size_warnings(cleaned: Cleaned, prepared: Points) -> Iterator[str]:
    """Warn if preparing the outline moved its height or width, or if a gap hides its crest."""
    height, width = prepared.imag.max(), np.ptp(prepared.real)
    sizes = ("high", height, _traced_height(cleaned)), ("wide", width, _traced_width(cleaned))
    pitch = scan_pitch(cleaned.levelled.line)
    for word, size, traced in sizes:
        if abs(size / traced - 1) > (_SCAN_TOLERANCE if pitch else _SKETCH_TOLERANCE):
            way_out = f", or lower {named('trace_tolerance_mm')}" if word == "high" else ""
            yield (
                f"the prepared bead is {size:.3g} mm {word}, but its traced points are "
                f"{traced:.3g} mm {word}. Compare the two in the picture{way_out}."
            )
    bead = cleaned.bead[1:-1]
    if pitch and len(bead) > 1:
        is_high = np.maximum(bead.imag[1:], bead.imag[:-1]) > 0.6 * height
        gap = np.diff(bead.real)[is_high].max(initial=0)
        if gap > max(2.5 * pitch, 0.1 * width):
            yield (
                f"{gap:.2g} mm of the bead's top has no points, and was bridged by a straight "
                "line. The bead may be higher."
            )


def plausibility_warning(height_mm: float, b_mm: float, bore_mm: float) -> str | None:
    """Warn of sizes that no butt weld in this bore is likely to have."""
    flatness = b_mm / height_mm
    doubts = {
        "very high": height_mm > min(_HIGHEST_MM, _HIGHEST_RATIO * bore_mm),
        "very low": height_mm < _LOWEST_MM,
        "very wide": b_mm > _WIDEST_RATIO * bore_mm or flatness > _WIDTH_OVER_HEIGHT[1],
        "very narrow": flatness < _WIDTH_OVER_HEIGHT[0],
    }
    if not any(doubts.values()):
        return None
    return (
        f"a bead {height_mm:.3g} mm high and {b_mm:.3g} mm wide is "
        f"{' and '.join(word for word, holds in doubts.items() if holds)} for a weld in a bore of "
        f"{bore_mm:g} mm. Check the bore, the columns and their units, and look at the picture."
    )


def _traced_height(cleaned: Cleaned) -> float:
    """The highest point, after a running mean that is just long enough to quieten the noise."""
    heights = cleaned.bead.imag
    count = int(np.clip((cleaned.noise / (0.004 * heights.max())) ** 2, 1, len(heights) // 12 + 1))
    total = np.cumsum(np.append(0, heights))
    return float((total[count:] - total[:-count]).max() / count)


def _traced_width(cleaned: Cleaned) -> float:
    """The width with the low toes that run on beyond the feet, as far as they reach a wall."""
    line, bead = cleaned.levelled.line, cleaned.bead
    if not scan_pitch(line):
        return float(np.ptp(bead.real))
    least = max(0.008 * bead.imag.max(), cleaned.noise)
    waves = 3 * np.sqrt(max(cleaned.wall_scatter**2 - cleaned.noise**2, 0))
    ends, width = [bead[0].real, bead[-1].real], np.ptp(bead.real)
    for side, direction in enumerate((-1, 1)):
        beyond = direction * (line.real - ends[side]) / width
        toe = line[(beyond >= 0) & (beyond < _LONGEST_TOE)][::direction]
        wall = line[(beyond > _LONGEST_TOE / 2) & (beyond < 2 * _LONGEST_TOE)]
        if len(toe) > 4 and len(wall) > 4:
            # The wall may still slope here, and may carry a speck.
            sloping = np.polyval(np.polyfit(wall.real, wall.imag, 1), toe.real)
            above = toe.imag - np.maximum(sloping, wall.imag.min())
            is_high = np.convolve(above, np.ones(3) / 3, "valid") > least
            if above[:3].mean() > max(least + cleaned.noise / 2, waves):
                ends[side] = toe[np.cumprod(is_high).sum() + 1].real
    return float(ends[1] - ends[0])
