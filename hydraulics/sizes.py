"""Standard sizes of plastic pipe: the metric SDR series, and IPS."""

import math
from dataclasses import dataclass

from fluids.piping import schedule_lookup

from beadloss.errors import InputError

METRIC_OD_MM = (
    *(20, 25, 32, 40, 50, 63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315),
    *(355, 400, 450, 500, 560, 630, 710, 800, 900, 1000, 1200),
)
# The series number S of each SDR. The SDR itself is a rounded name: OD/SDR is up to 0.4 mm thin.
SERIES: dict[float, float] = {
    6: 10**0.4,
    7.4: 10**0.5,
    9: 10**0.6,
    11: 10**0.7,
    13.6: 10**0.8,
    17: 10**0.9,
    17.6: 25 / 3,
    21: 10.0,
    26: 10**1.1,
    33: 10**1.2,
    41: 10**1.3,
}
IPS_SDR = (7, 7.3, 9, 11, 13.5, 17, 21, 26, 32.5)
MINIMUM_WALL_MM = 2.0


@dataclass(frozen=True)
class PipeSize:
    """A pipe by its outside diameter and least wall. `ips` is the nominal size in inches."""

    od_mm: float
    wall_mm: float
    sdr: float
    ips: float | None = None

    @property
    def d_mm(self) -> float:
        """The bore."""
        return round(self.od_mm - 2 * self.wall_mm, 6)

    @property
    def name(self) -> str:
        size = f"OD {self.od_mm:g}" if self.ips is None else f"IPS {self.ips:g}"
        return f"{size} SDR {self.sdr:g}"


def metric_size(od_mm: float, sdr: float) -> PipeSize:
    """Wall = OD / (2S + 1), rounded up to 0.1 mm and at least 2 mm.

    >>> metric_size(110, 11).wall_mm, metric_size(110, 11).d_mm
    (10.0, 90.0)
    """
    if not 10 <= od_mm <= 4000:
        raise InputError(f"OD ({od_mm:g}) must be from 10 to 4000. Is it in millimetres?")
    return PipeSize(float(od_mm), max(_series_wall(od_mm, sdr), MINIMUM_WALL_MM), float(sdr))


def metric_sizes(sdr: float) -> list[PipeSize]:
    """The series from small to large, without the sizes whose wall would be too thin to make."""
    return [metric_size(od, sdr) for od in METRIC_OD_MM if _series_wall(od, sdr) >= 1.9]


def ips_size(ips: float, sdr: float) -> PipeSize:
    """An IPS size (ASTM F2619, from `fluids`) by its nominal inches.

    >>> ips_size(4, 11).od_mm
    114.3
    """
    sizes = {size.ips: size for size in ips_sizes(sdr)}
    if ips not in sizes:
        raise InputError(
            f"There is no IPS {ips:g} in SDR {sdr:g}. "
            f"Choose from: {', '.join(f'{size:g}' for size in sizes)}."
        )
    return sizes[ips]


def ips_sizes(sdr: float) -> list[PipeSize]:
    if sdr not in IPS_SDR:
        raise InputError(
            f"There is no SDR {sdr:g} in IPS pipe. Choose from: {', '.join(map(str, IPS_SDR))}."
        )
    nominal, _, outside, walls = schedule_lookup[f"DR{sdr:g}F2619IPS".replace(".", "")]
    return [
        PipeSize(od, wall, float(sdr), ips)
        for ips, od, wall in zip(nominal, outside, walls, strict=True)
    ]


def _series_wall(od_mm: float, sdr: float) -> float:
    if sdr not in SERIES:
        raise InputError(
            f"There is no SDR {sdr:g} in metric pipe. Choose from: {', '.join(map(str, SERIES))}."
        )
    return math.ceil(round(10 * od_mm / (2 * SERIES[sdr] + 1), 6)) / 10
