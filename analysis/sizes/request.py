"""Which pipe sizes a table is to hold, and the bead and Re of each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, field_validator, model_validator

from beadloss.analysis.bead_rule import BeadSize, bead_size
from beadloss.constants import DEFAULT_SDR, DEFAULT_TEMPERATURE_C, DEFAULT_VELOCITY, TURBULENT_RE
from beadloss.errors import InputError, named
from beadloss.hydraulics.sizes import (
    PipeSize,
    dips_size,
    dips_sizes,
    dn_sizes,
    ips_size,
    ips_sizes,
    metric_size,
    metric_sizes,
)
from beadloss.hydraulics.water import water
from beadloss.notes import warn
from beadloss.readers.formats.design_tables import read_bead_rows
from beadloss.readers.input_model import InputModel, NotedInput, Number, Positive
from beadloss.readers.schema import validate

_GRADES = {
    "PE": r"[HML]D-?PE|PE[ -]?([HML]D|\d{2,3}([ -]?RC)?)?",
    "PP": r"PP[ -]?([HBR]|RCT)?",
}


def _polymer(name: object) -> object:
    """PE for HDPE or PE 100, and PP for PP-R: nothing here tells grades apart."""
    typed = str(name).strip().rstrip(".").upper()
    return next((key for key, grades in _GRADES.items() if re.fullmatch(grades, typed)), name)


Material = Annotated[Literal["PE", "PP"], BeforeValidator(_polymer)]


class OwnBead(InputModel):
    """The user's bead in one size. Without `sdr`, `wall_mm` or `material`, it holds for any."""

    od_mm: Positive | None = None
    ips: Positive | None = None
    dips: Positive | None = None
    sdr: Positive | None = None
    wall_mm: Positive | None = None
    material: Material | None = None
    d0_mm: Positive | None = None
    height_mm: Positive | None = None
    b_mm: Positive | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.at_most_one("d0_mm", "height_mm", why="the bead's height")
        if not (self.od_mm or self.ips or self.dips):
            raise ValueError("the bead's pipe is not named. Give od_mm, ips or dips.")
        if not (self.d0_mm or self.height_mm or self.b_mm):
            raise ValueError("the bead has no size. Give d0_mm or height_mm, and b_mm.")
        return self

    @property
    def pipe(self) -> str:
        series = "IPS" if self.ips else "DIPS" if self.dips else "OD"
        return f"{series} {self.ips or self.dips or self.od_mm:g}"

    def fits(self, size: PipeSize, material: str) -> bool:
        inches = (self.ips, self.dips)
        return (
            (
                inches == (size.ips, size.dips)
                if any(inches)
                else abs(size.od_mm - (self.od_mm or 0)) < 0.1
            )
            and self.sdr in (None, size.sdr)
            and self.material in (None, material)
            and (self.wall_mm is None or same_wall(self.wall_mm, size.wall_mm))
        )


class SizeRequest(NotedInput):
    """The pipe sizes of a table, and their flow. Sizes are in millimetres.

    Parameters
    ----------
    material : {"PE", "PP"}, default "PE"
        It selects the measurements shown and the rows of `beads`, and does not change ζ.
    sdr : float or array_like, default 11
        Every size is listed in each of these series.
    od_mm, dn, ips, dips : float or array_like, optional
        Outside diameters, flange sizes, or nominal inches or "all". Default: the metric series.
    velocity, temperature_c : float, optional
        The flow of water, by default 2 m/s at 20 °C.
    re : float, optional
        One Reynolds number for all sizes, in place of those two.
    d0_mm, height_mm, b_mm : float, optional
        The smallest bore at the bead or its height, and its width. Default: from the wall.
    beads : list of dict, optional
        Beads for single sizes, with the keys of a bead table. They come before the above.

    Examples
    --------
    >>> [size.name for size in SizeRequest(sdr=17, dn=100).sizes()]
    ['OD 110 SDR 17', 'OD 125 SDR 17']
    """

    material: Material = "PE"
    sdr: Sequence[Positive] = (DEFAULT_SDR,)
    od_mm: Sequence[Positive] = ()
    dn: Sequence[Positive] = ()
    ips: Sequence[Positive] | Literal["all"] = ()
    dips: Sequence[Positive] | Literal["all"] = ()
    velocity: Positive | None = None
    temperature_c: Number | None = None
    re: Positive | None = None
    d0_mm: Positive | None = None
    height_mm: Positive | None = None
    b_mm: Positive | None = None
    beads: Sequence[OwnBead] = ()

    @field_validator("sdr", "od_mm", "dn", "ips", "dips", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object) -> object:
        return [value] if isinstance(value, int | float | str) and value != "all" else value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one("re", "velocity", why="Re")
        self.at_most_one("re", "temperature_c", why="Re")
        self.at_most_one("d0_mm", "height_mm", why="the bead's height")
        if not self.sdr:
            raise InputError(
                f"{named('sdr')} is empty. Give at least one, such as 11.", field="sdr"
            )
        if self.d0_mm and len(self.sizes()) > 1:
            raise InputError(
                f"{named('d0_mm')} fits only one size. For several, give {named('height_mm')}.",
                field="d0_mm",
            )
        self.sizes()
        self.reynolds(1.0)
        return self

    def sizes(self) -> list[PipeSize]:
        sizes = []
        for sdr in self.sdr:
            if not (self.od_mm or self.dn or self.ips or self.dips):
                sizes += metric_sizes(sdr)
            sizes += [metric_size(od, sdr) for od in self.od_mm]
            sizes += [size for dn in self.dn for size in dn_sizes(dn, sdr)]
            for inches, one, every in (
                (self.ips, ips_size, ips_sizes),
                (self.dips, dips_size, dips_sizes),
            ):
                sizes += every(sdr) if isinstance(inches, str) else [one(n, sdr) for n in inches]
        return list(dict.fromkeys(sizes))

    def reynolds(self, d_mm: float) -> float:
        liquid = water(DEFAULT_TEMPERATURE_C if self.temperature_c is None else self.temperature_c)
        velocity = self.velocity or DEFAULT_VELOCITY
        return self.re or velocity * d_mm / 1e3 / liquid.kinematic_viscosity


@dataclass(frozen=True)
class SizedBead:
    """One row of a table before its ζ is known."""

    material: str
    size: PipeSize
    bead: BeadSize
    re: float

    @property
    def d0_ratio(self) -> float:
        return self.bead.d0_ratio

    @property
    def b_ratio(self) -> float:
        return self.bead.b_ratio


def sized_beads(request: SizeRequest) -> list[SizedBead]:
    sizes = request.sizes()
    unused = []
    for own in request.beads:
        fitted = [size.name for size in sizes if own.fits(size, request.material)]
        unused += [] if fitted else [own.pipe]
        if own.d0_mm and len(fitted) > 1:
            raise InputError(
                f"One d0 ({own.d0_mm:g} mm) cannot hold for both {fitted[0]} and {fitted[1]}. "
                "Give that bead's SDR, or its height in place of d0."
            )
    if unused:
        warn(
            f"{len(unused)} of your {len(request.beads)} beads fit no size, SDR and material of "
            f"this table, and are not used ({', '.join(dict.fromkeys(unused))})."
        )
    rows = []
    for size in sizes:
        try:
            rows.append(_sized_bead(request, size))
        except InputError as error:
            raise error.at(size.name) from error
    return rows


def read_beads(path: str | Path) -> list[OwnBead]:
    """The user's beads from a table of `od_mm`, `ips` or `dips`, and the beads' sizes."""
    return [validate(OwnBead, cells, place) for place, cells in read_bead_rows(path)]


def same_wall(one_mm: float, other_mm: float) -> bool:
    """Standards and makers round a wall differently, by up to 0.1 mm."""
    return abs(one_mm - other_mm) < 0.15


def _sized_bead(request: SizeRequest, size: PipeSize) -> SizedBead:
    own = list(dict.fromkeys(b for b in request.beads if b.fits(size, request.material)))
    if len(own) > 1:
        raise InputError(
            f"{len(own)} of your beads fit this size. Keep one, or tell them apart by their SDR "
            "or material."
        )
    given = own[0] if own else request
    d0_mm = given.d0_mm
    if d0_mm and own and own[0].wall_mm:
        # It is the bead's height that carries over to a wall rounded another way.
        d0_mm += 2 * (own[0].wall_mm - size.wall_mm)
    bead = bead_size(
        size.d_mm, size.wall_mm, d0_mm=d0_mm, height_mm=given.height_mm, b_mm=given.b_mm
    )
    reynolds = request.reynolds(size.d_mm)
    if reynolds < TURBULENT_RE:
        raise InputError(
            f"Re {reynolds:.0f} is not turbulent, and bead ζ is unsupported below Re 4000. "
            "Ask for a faster flow."
        )
    return SizedBead(request.material, size, bead, reynolds)
