"""Which standard pipe a bore belongs to, where only the bore is known."""

import math
from functools import cache
from typing import NamedTuple

from beadloss.constants import DEFAULT_SDR
from beadloss.errors import named
from beadloss.hydraulics.sizes import (
    IPS_SDR,
    METRIC_OD_MM,
    SERIES,
    PipeSize,
    dips_sizes,
    ips_sizes,
    metric_sizes,
)
from beadloss.readers.unit_system import amount

# Most pressure pipe is of these series, so a bore that fits one of them is taken to be it.
_COMMON_SDR = (11, 17)
# Catalogues list the bore of the least wall, or of an average wall that is 6 % thicker.
_AVERAGE_WALL = 1.06
# Tables round a wall before they work out the bore.
_TABLE_ROUNDING_MM = 0.02
_SAME_OD_MM = 0.051
# Successive sizes of a series differ by up to twice this, in the logarithm of the bore.
_NEIGHBOUR = 0.13


class BoreMatch(NamedTuple):
    """The standard pipes that have a bore, the likeliest first."""

    pipes: tuple[PipeSize, ...]
    is_outside_diameter: bool
    """Whether the number is a standard outside diameter, and no common pipe's bore."""

    @property
    def sdr(self) -> float:
        return self.pipes[0].sdr if self.pipes else DEFAULT_SDR


@cache
def match_bore(d_mm: float, *, inches: bool = False) -> BoreMatch:
    """Look up a bore that was written in millimetres, or with `inches` in those.

    Any series in its own unit may match to the last digit. SDR 11 and 17 also match in the other
    unit, when rounded to a whole millimetre, and anywhere between the least and the average wall.

    >>> [match_bore(d_mm).pipes[0].name for d_mm in (96.8, 97, 92.28)]
    ['OD 110 SDR 17', 'OD 110 SDR 17', 'IPS 4 SDR 11']
    >>> match_bore(110)
    BoreMatch(pipes=(), is_outside_diameter=True)
    """
    outside = is_standard_od(d_mm)
    # A multiple of 25 mm or of an inch is a nominal size, which fits a real bore only by chance.
    nominal = outside or _is_multiple(d_mm, 25) or _is_multiple(d_mm, 25.4)
    whole_mm = _is_multiple(d_mm, 1) and not inches
    last_digit = (0.254 if _is_multiple(d_mm, 0.254) else 0.0254) if inches else 0.1
    ranked = []
    for size in _standard_pipes():
        in_inches, common = bool(size.ips or size.dips), size.sdr in _COMMON_SDR
        least, average = size.d_mm, size.od_mm - 2 * _AVERAGE_WALL * size.wall_mm
        miss = min(abs(d_mm - bore) for bore in ((least, average) if in_inches else (least,)))
        exact = miss <= last_digit / 2 + _TABLE_ROUNDING_MM
        near = average - 0.5 * whole_mm <= d_mm <= least + 0.5 * whole_mm
        if in_inches != inches:
            fits = common and exact and not (nominal or whole_mm)
        else:
            fits = common and exact if nominal else exact or (common and near)
        if fits:
            rank = (not common, not exact) if whole_mm else (not exact, not common)
            ranked.append(((*rank, in_inches != inches, miss), size))
    pipes = tuple(size for _, size in sorted(ranked, key=lambda pair: pair[0]))
    return BoreMatch(pipes, outside and not pipes)


def pipe_of_bore(d_mm: float, sdr: float) -> PipeSize:
    """A pipe with this bore. Its wall is that of the series' own pipe, if one has the bore.

    >>> pipe_of_bore(26, 11).wall_mm, pipe_of_bore(45, 11).wall_mm
    (3.0, 5.0)
    """
    matches = (pipe for inches in (False, True) for pipe in match_bore(d_mm, inches=inches).pipes)
    wall = next((pipe.wall_mm for pipe in matches if pipe.sdr == sdr), d_mm / (sdr - 2))
    return PipeSize(d_mm + 2 * wall, wall, sdr)


def other_series(d_mm: float) -> list[PipeSize]:
    """The standard pipes, of other series than the one taken, that a bore may well belong to.

    They have that bore. If no pipe has, it is the nearest one of SDR 17, the other common series.

    >>> [pipe.name for pipe in other_series(556)], other_series(555.2)
    (['OD 630 SDR 17'], [])
    """
    match = match_bore(d_mm)
    if match.pipes:
        by_series = {pipe.sdr: pipe for pipe in reversed(match.pipes) if pipe.sdr != match.sdr}
        return list(by_series.values())[::-1]
    nearest = min(metric_sizes(_COMMON_SDR[1]), key=lambda pipe: abs(math.log(pipe.d_mm / d_mm)))
    return [nearest] if abs(math.log(nearest.d_mm / d_mm)) < _NEIGHBOUR else []


def sdr_assumption(d_mm: float, match: BoreMatch) -> str:
    """The sentence that says which series was taken for a bore, and which others have it."""
    if not match.pipes:
        return (
            f"No standard pipe has a bore of {amount(d_mm, 'mm')}, so its bead is that of SDR "
            f"{DEFAULT_SDR:g} pipe. For another, give {named('sdr')}."
        )
    taken = f"A bore of {amount(d_mm, 'mm')} is taken as {match.pipes[0].name}"
    if others := [pipe.name for pipe in match.pipes if pipe.sdr != match.sdr]:
        return f"{taken}. If it is {' or '.join(others)}, give {named('sdr')}."
    return f"{taken}."


def is_standard_od(od_mm: float) -> bool:
    return any(abs(od_mm - od) <= _SAME_OD_MM for od in _outside_diameters())


def _is_multiple(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-6


@cache
def _outside_diameters() -> frozenset[float]:
    return frozenset({16, *METRIC_OD_MM, 1400, 1600, *(size.od_mm for size in _standard_pipes())})


@cache
def _standard_pipes() -> tuple[PipeSize, ...]:
    metric = (size for sdr in SERIES for size in metric_sizes(sdr))
    return (*metric, *(size for sdr in IPS_SDR for size in (*ips_sizes(sdr), *dips_sizes(sdr))))
