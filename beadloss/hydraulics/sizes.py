"""Standard sizes of plastic pipe: the metric SDR series, IPS and DIPS."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from beadloss.errors import InputError, named
from beadloss.readers.unit_system import amount

# The DN of the flange that each metric OD [mm] takes. It is not ISO 4427's DN/OD, which is the OD.
DN_OF_OD: dict[float, int] = {
    **{20: 15, 25: 20, 32: 25, 40: 32, 50: 40, 63: 50, 75: 65, 90: 80, 110: 100, 125: 100},
    **{140: 125, 160: 150, 180: 150, 200: 200, 225: 200, 250: 250, 280: 250, 315: 300, 355: 350},
    **{400: 400, 450: 450, 500: 500, 560: 600, 630: 600},
    **{710: 700, 800: 800, 900: 900, 1000: 1000, 1200: 1200},
}
METRIC_OD_MM = tuple(DN_OF_OD)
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
# By SDR and OD, the walls [mm] that ISO 4427-2 tabulates otherwise than S and rounding up give.
_TABULATED_WALLS: dict[float, dict[float, float]] = {
    6: {50: 8.3, 200: 33.2, 250: 41.5},
    7.4: {20: 3.0, 63: 8.6},
    9: {25: 3.0},
    11: {75: 6.8, 355: 32.2},
    17: {125: 7.4, 250: 14.8},
    21: {250: 11.9, 355: 16.9},
    26: {110: 4.2},
    33: {180: 5.5},
    41: {90: 2.2, 180: 4.4, 225: 5.5, 315: 7.7, 450: 11.0, 630: 15.4, 900: 22.0},
}
IPS_SDR = (7, 7.3, 9, 9.3, 10, 11, 13.5, 15.5, 17, 21, 26, 32.5)
DIPS_OD_INCH: dict[float, float] = {
    **{3: 3.96, 4: 4.8, 6: 6.9, 8: 9.05, 10: 11.1, 12: 13.2, 14: 15.3, 16: 17.4, 18: 19.5},
    **{20: 21.6, 24: 25.8, 30: 32.0, 36: 38.3, 42: 44.5, 48: 50.8},
}
MINIMUM_WALL_MM = 2.0
# No pipe in ASTM F2619's tables has a thinner wall.
_THINNEST_IPS_WALL_INCH = 0.062

# From 4 inches up, DN is 25 times the inches.
_DN_OF_INCHES = {0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80}


@dataclass(frozen=True)
class PipeSize:
    """A pipe's size.

    Attributes
    ----------
    od_mm, wall_mm, d_mm : float
        The outside diameter, the least wall and the bore.
    sdr : float
        The outside diameter over the wall, as the series names it.
    ips, dips : float or None
        The nominal inches, in those series.
    dn : int or None
        The flange size.
    name : str
        The size as text, such as "OD 110 SDR 11".
    """

    od_mm: float
    wall_mm: float
    sdr: float
    ips: float | None = None
    dips: float | None = None

    @property
    def d_mm(self) -> float:
        """The bore."""
        return round(self.od_mm - 2 * self.wall_mm, 6)

    @property
    def dn(self) -> int | None:
        """The flange size. None for a metric OD outside the series."""
        if inches := self.ips or self.dips:
            return _DN_OF_INCHES.get(inches, round(25 * inches))
        return DN_OF_OD.get(self.od_mm)

    @property
    def name(self) -> str:
        series = "IPS" if self.ips else "DIPS" if self.dips else "OD"
        return f"{series} {self.ips or self.dips or self.od_mm:g} SDR {self.sdr:g}"


def metric_size(od_mm: float, sdr: float) -> PipeSize:
    """A metric pipe, whose wall is ISO 4427-2's or else OD / (2S + 1), rounded up to 0.1 mm.

    >>> metric_size(110, 11).wall_mm, metric_size(110, 11).d_mm
    (10.0, 90.0)
    """
    if not 10 <= od_mm <= 4000:
        raise InputError(
            f"OD ({od_mm:g}) must be from 10 to 4000. Is it in millimetres? "
            f"For nominal inches, give {named('ips')}."
        )
    # A standard size that was converted from inches must still find its tabulated wall.
    od_mm = next((od for od in METRIC_OD_MM if abs(od - od_mm) < 0.013), od_mm)
    return PipeSize(float(od_mm), max(_series_wall(od_mm, sdr), MINIMUM_WALL_MM), float(sdr))


def metric_sizes(sdr: float) -> list[PipeSize]:
    """The series from small to large, without the sizes whose wall would be too thin to make."""
    return [metric_size(od, sdr) for od in METRIC_OD_MM if _series_wall(od, sdr) >= 1.9]


def dn_sizes(dn: float, sdr: float) -> list[PipeSize]:
    """Every metric size that takes a flange of this DN.

    >>> [size.od_mm for size in dn_sizes(100, 11)]
    [110.0, 125.0]
    """
    sizes = [metric_size(od, sdr) for od, flange in DN_OF_OD.items() if flange == dn]
    if not sizes:
        hint = f" For OD {dn:g}, give {named('od_mm')}." if dn in DN_OF_OD else ""
        raise InputError(
            f"There is no DN {dn:g}. DN is the flange size here: "
            f"{_listed(dict.fromkeys(DN_OF_OD.values()))}.{hint}"
        )
    return sizes


def ips_size(ips: float, sdr: float) -> PipeSize:
    """An IPS size by its nominal inches.

    >>> ips_size(4, 11).od_mm
    114.3
    """
    return _by_inches("IPS", ips, ips_sizes(sdr))


def ips_sizes(sdr: float) -> list[PipeSize]:
    """ASTM F2619's sizes, from `fluids`. In a ratio that it lacks, the wall is OD / DR."""
    # Imported here, so that a look-up in metric pipe does not wait for it.
    from fluids.piping import schedule_lookup

    _check_sdr(sdr, IPS_SDR, "IPS")
    listed = schedule_lookup.get(f"DR{sdr:g}F2619IPS".replace(".", ""))
    nominal, _, outside, walls = listed or schedule_lookup["DR11F2619IPS"]
    if not listed:
        thinnest = _THINNEST_IPS_WALL_INCH
        walls = [round(25.4 * max(round(od / 25.4 / sdr, 3), thinnest), 4) for od in outside]
    return [
        PipeSize(od, wall, float(sdr), ips)
        for ips, od, wall in zip(nominal, outside, walls, strict=True)
    ]


def dn_assumption(dn: float, sizes: Iterable[PipeSize]) -> str:
    """The sentence that says how a DN was read, since catalogues use it in two ways."""
    taken = " and ".join(dict.fromkeys(f"OD {size.od_mm:g}" for size in sizes))
    other = f" For OD {dn:g}, give {named('od_mm')} {dn:g}."
    ambiguous = dn in DN_OF_OD and DN_OF_OD[dn] != dn
    return f"DN {dn:g} is taken as the flange size: {taken}.{other * ambiguous}"


def dips_size(dips: float, sdr: float) -> PipeSize:
    """A size with the outside diameter of ductile iron pipe, by its nominal inches.

    >>> dips_size(6, 11).od_mm, dips_size(6, 11).wall_mm
    (175.26, 15.93)
    """
    return _by_inches("DIPS", dips, dips_sizes(sdr))


def dips_sizes(sdr: float) -> list[PipeSize]:
    """The wall is OD / DR, to a thousandth of an inch."""
    _check_sdr(sdr, IPS_SDR, "DIPS")
    return [
        PipeSize(_mm(od), _mm(round(od / sdr, 3)), float(sdr), dips=float(dips))
        for dips, od in DIPS_OD_INCH.items()
    ]


def with_wall(size: PipeSize, wall_mm: float) -> PipeSize:
    """A pipe of the same outside diameter with another wall, and the SDR that follows from it.

    >>> with_wall(metric_size(110, 11), 6.6).name, with_wall(metric_size(110, 11), 7.3).name
    ('OD 110 SDR 17', 'OD 110 SDR 15.1')
    """
    if 2 * wall_mm >= size.od_mm:
        raise InputError(
            f"A wall of {amount(wall_mm, 'mm')} leaves no bore in an outside diameter of "
            f"{amount(size.od_mm, 'mm')}.",
            field="wall_mm",
        )
    if size.ips or size.dips:
        standard = {sdr: size.od_mm / sdr for sdr in IPS_SDR}
    else:
        standard = {sdr: _series_wall(size.od_mm, sdr) for sdr in SERIES}
    same = [sdr for sdr, wall in standard.items() if abs(wall - wall_mm) < 0.05]
    return replace(
        size, wall_mm=wall_mm, sdr=float(same[0]) if same else round(size.od_mm / wall_mm, 1)
    )


def _by_inches(series: str, inches: float, sizes: list[PipeSize]) -> PipeSize:
    known = {size.ips or size.dips or 0.0: size for size in sizes}
    if inches not in known:
        raise InputError(
            f"There is no {series} {inches:g} in SDR {sizes[0].sdr:g}. "
            f"Choose from: {_listed(known)}."
        )
    return known[inches]


def _series_wall(od_mm: float, sdr: float) -> float:
    _check_sdr(sdr, SERIES, "metric")
    by_formula = math.ceil(round(10 * od_mm / (2 * SERIES[sdr] + 1), 6)) / 10
    return _TABULATED_WALLS.get(sdr, {}).get(od_mm, by_formula)


def _check_sdr(sdr: float, known: Collection[float], series: str) -> None:
    if sdr not in known:
        inches = f" For a size in inches, give {named('ips')} or {named('dips')}."
        raise InputError(
            f"There is no SDR {sdr:g} in {series} pipe. Choose from: {_listed(known)}."
            + (inches if sdr in IPS_SDR else "")
        )


def _listed(numbers: Iterable[float]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)


def _mm(inches: float) -> float:
    return round(25.4 * inches, 2)
