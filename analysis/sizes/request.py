"""Which pipe sizes a table is to hold, and the bead and Re of each."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import field_validator, model_validator

from beadloss.analysis.bead_rule import BeadSize, bead_size
from beadloss.analysis.sizes.own_beads import Material, OwnBead
from beadloss.constants import DEFAULT_SDR, DEFAULT_VELOCITY, TURBULENT_RE
from beadloss.errors import InputError, errors_at, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.bores import is_standard_od
from beadloss.hydraulics.lines.segment import FLUID, JOINTS, PIPE
from beadloss.hydraulics.liquids import Liquid, LiquidName, named_liquid, state_liquid
from beadloss.hydraulics.ratings import Grade, class_assumption, grade_name, sdr_of_class
from beadloss.hydraulics.sizes import (
    DN_OF_OD,
    PipeSize,
    dips_size,
    dips_sizes,
    dn_assumption,
    dn_sizes,
    ips_size,
    ips_sizes,
    metric_size,
    metric_sizes,
    with_wall,
)
from beadloss.notes import assume, repeat, warn
from beadloss.readers.declared import declare
from beadloss.readers.input_model import NotedInput, Positive
from beadloss.readers.unit_system import amount

_Diameters = Sequence[Annotated[float, q.OUTSIDE_DIAMETER]]
_Inches = Sequence[Annotated[float, q.NOMINAL_INCHES]] | Literal["all"]
_list = partial(declare, heading=PIPE, metavar="LIST")


class SizeRequest(NotedInput):
    """The pipe sizes of a table, and their flow. One value may stand for a list of one.

    Examples
    --------
    >>> [size.name for size in SizeRequest(sdr=17, dn=100).sizes()]
    ['OD 110 SDR 17', 'OD 125 SDR 17']
    """

    other_names: ClassVar = {"dr": "sdr"}

    material: Material = declare("PE", "PE or PP, for `beads` and the plot. ζ is the same.", PIPE)
    sdr: Sequence[Annotated[float, q.SDR]] = _list((DEFAULT_SDR,), "SDR or DR series. Default 11.")
    pn: Sequence[Annotated[float, q.PN]] | None = _list(None, "Classes in bar, in place of `sdr`.")
    grade: Grade | None = declare(None, "The material of `pn`. Default PE100 or PE4710.", PIPE)
    wall_mm: Sequence[Annotated[float, q.WALL]] | None = declare(
        None, "The wall of one size, in place of `sdr`.", PIPE
    )
    od_mm: _Diameters = _list((), "Outside diameters in mm. Default 20 to 1200.")
    dn: Sequence[Annotated[float, q.DN]] = _list((), "Flange sizes: 100 gives OD 110 and 125.")
    ips: _Inches = _list((), "IPS sizes in inches, or all.")
    dips: _Inches = _list((), "DIPS sizes in inches, or all.")
    velocity: Annotated[float, q.VELOCITY] | None = declare(None, "The mean. Default 2.", FLUID)
    temperature_c: Annotated[float, q.TEMPERATURE] | None = declare(None, "Default 20.", FLUID)
    liquid: LiquidName | None = declare(None, "Antifreeze by mass per cent: ethanol:30.", FLUID)
    re: Positive | None = declare(None, "One Re for all sizes, in place of those three.", FLUID)
    spacing_m: Annotated[float, q.SPACING] | None = declare(
        None, "Length of a pipe section. It adds the effective C and roughness.", JOINTS
    )
    d0_mm: Annotated[float, q.BEAD_BORE] | None = declare(None, "Least bore at the bead.", JOINTS)
    height_mm: Annotated[float, q.BEAD_HEIGHT] | None = declare(
        None, "Bead height. Default: from the wall.", JOINTS
    )
    b_mm: Annotated[float, q.BEAD_WIDTH] | None = declare(None, "Bead width, likewise.", JOINTS)
    beads: Sequence[OwnBead] = declare(
        (), "Beads for single sizes, with the keys of a bead table. They override the three above."
    )

    @model_validator(mode="before")
    @classmethod
    def _wall_by_another_name(cls, values: Any) -> Any:
        """A class or a wall replaces the default SDR, and a material may name the class's grade."""
        if not isinstance(values, dict) or not (values.get("pn") or values.get("wall_mm")):
            return values
        with suppress(InputError):
            values = {"grade": grade_name(str(values.get("material")))} | values
        return {"sdr": ()} | values

    @field_validator("sdr", "pn", "wall_mm", "od_mm", "dn", "ips", "dips", mode="before")
    @classmethod
    def _one_is_a_list(cls, value: object) -> object:
        return [value] if isinstance(value, int | float | str) and value != "all" else value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one("re", "velocity", why="Re")
        self.at_most_one("re", "temperature_c", why="Re")
        self.at_most_one("d0_mm", "height_mm", why="the bead's height")
        self.at_most_one("re", "liquid", why="Re")
        walls = [key for key in ("sdr", "pn", "wall_mm") if getattr(self, key)]
        if walls[1:]:
            raise InputError(
                f"{' and '.join(map(named, walls))} each set the wall. Give only one.",
                field=walls[1],
            )
        if not walls:
            raise InputError(
                f"{named('sdr')} is empty. Give at least one, such as 11.", field="sdr"
            )
        if self.d0_mm and len(self.sizes()) > 1:
            raise InputError(
                f"{named('d0_mm')} fits only one size. For several, give {named('height_mm')}.",
                field="d0_mm",
            )
        self.sizes()
        self.fluid()
        return self

    def sizes(self) -> list[PipeSize]:
        if self.wall_mm:
            first, *others = self._in_series(DEFAULT_SDR, DEFAULT_SDR)
            if others:
                raise InputError(
                    f"{named('wall_mm')} fits only one outside diameter. For several, give "
                    f"{named('sdr')}.",
                    field="wall_mm",
                )
            return [with_wall(first, wall) for wall in self.wall_mm]
        sizes = [size for sdr in self.sdr for size in self._in_series(sdr, sdr)]
        for pn in self.pn or ():
            ratios = {kind: sdr_of_class(pn, self.grade, inches=kind) for kind in self.in_inches}
            sizes += self._in_series(ratios.get(False, 0), ratios.get(True, 0))
        return list(dict.fromkeys(sizes))

    @property
    def in_inches(self) -> list[bool]:
        """False if the table has metric sizes, and True if it has inch sizes."""
        if not (self.ips or self.dips):
            return [False]
        return [False, True] if self.od_mm or self.dn else [True]

    def fluid(self) -> Liquid:
        return named_liquid(self.liquid, self.temperature_c)

    def reynolds(self, d_mm: float) -> float:
        velocity = self.velocity or DEFAULT_VELOCITY
        return self.re or velocity * d_mm / 1e3 / self.fluid().kinematic_viscosity

    def _in_series(self, metric_sdr: float, inch_sdr: float) -> list[PipeSize]:
        if not (self.od_mm or self.dn or self.ips or self.dips):
            return metric_sizes(metric_sdr)
        sizes = [metric_size(od, metric_sdr) for od in self.od_mm]
        sizes += [size for dn in self.dn for size in dn_sizes(dn, metric_sdr)]
        for inches, one, every in (
            (self.ips, ips_size, ips_sizes),
            (self.dips, dips_size, dips_sizes),
        ):
            if isinstance(inches, str):
                sizes += every(inch_sdr)
            else:
                sizes += [one(nominal, inch_sdr) for nominal in inches]
        return sizes


@dataclass(frozen=True)
class SizedBead:
    """One row of a table before its ζ is known."""

    material: str
    size: PipeSize
    bead: BeadSize
    re: float
    velocity: float
    spacing_m: float | None

    @property
    def d0_ratio(self) -> float:
        return self.bead.d0_ratio

    @property
    def b_ratio(self) -> float:
        return self.bead.b_ratio


def sized_beads(request: SizeRequest) -> list[SizedBead]:
    _state_readings(request)
    sizes = request.sizes()
    unused = []
    for own in request.beads:
        fitted = [size.name for size in sizes if own.fits(size, request.material)]
        unused += [] if fitted else [own.pipe]
        if own.d0_mm and len(fitted) > 1:
            raise InputError(
                f"One d0 ({amount(own.d0_mm, 'mm')}) cannot hold for both {fitted[0]} and "
                f"{fitted[1]}. Give that bead's SDR, or its height in place of d0."
            )
    if unused:
        warn(
            f"{len(unused)} of your {len(request.beads)} beads fit no size, SDR and material of "
            f"this table, and are not used ({', '.join(dict.fromkeys(unused))})."
        )
    rows = []
    for size in sizes:
        with errors_at(size.name):
            rows.append(_sized_bead(request, size))
    return rows


def _state_readings(request: SizeRequest) -> None:
    """Say how the request was read, wherever it could have been meant another way."""
    repeat(request)
    state_liquid(request.liquid, request.temperature_c)
    for dn in request.dn:
        if DN_OF_OD.get(dn, dn) != dn:
            assume(dn_assumption(dn, dn_sizes(dn, DEFAULT_SDR)))
    if request.grade and not request.pn:
        warn(f"{named('grade')} is not used, since {named('pn')} is not given.")
    for pn, inches in product(request.pn or (), request.in_inches):
        assume(class_assumption(pn, request.grade, inches=inches))
    for od_mm in request.od_mm:
        if not request.wall_mm and not is_standard_od(od_mm):
            warn(f"{od_mm:g} mm is no standard outside diameter. For a flange, give {named('dn')}.")
    if request.spacing_m and not request.velocity:
        flow = f"Re {request.re:g} of water" if request.re else f"{amount(DEFAULT_VELOCITY, 'm/s')}"
        assume(f"The effective C and roughness are for {flow}, and change with the flow.")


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
    velocity = reynolds * request.fluid().kinematic_viscosity / (size.d_mm / 1e3)
    return SizedBead(request.material, size, bead, reynolds, velocity, request.spacing_m)
