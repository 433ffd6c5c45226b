"""One length of pipe in a line, with its joints and fittings."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from beadloss.constants import DEFAULT_SDR
from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.bores import match_bore, pipe_of_bore
from beadloss.hydraulics.lines.fittings import Resistance, named_resistance
from beadloss.hydraulics.lines.joints import joint_count
from beadloss.hydraulics.ratings import Grade, sdr_of_class
from beadloss.hydraulics.sizes import (
    PipeSize,
    dips_size,
    dn_sizes,
    ips_size,
    metric_size,
    with_wall,
)
from beadloss.readers.declared import declare
from beadloss.readers.input_model import Count, InputModel, NotedInput, NotNegative
from beadloss.readers.quantity import refused
from beadloss.readers.unit_system import amount

PLASTIC_ROUGHNESS_MM = 0.0015
SMALLEST_BORE_MM = 1.0
# The headings of a line's options in the help.
PIPE, JOINTS, FLUID = "The pipe", "The joints", "The flow and the fluid"
SIZE_KEYS = ("bore_mm", "od_mm", "dn", "ips", "dips")
Name = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | float) else v)]


class Fitting(InputModel):
    """One or more equal fittings or valves. Give a name from the catalogue, or one kind of loss.

    Examples
    --------
    >>> Fitting(name="elbow-90", count=4).resistance().zeta
    1.2
    """

    name: Name | None = declare(None, "A fitting such as elbow-90. Beside a loss, only a label.")
    zeta: NotNegative | None = declare(None, "The loss coefficient.")
    l_d: NotNegative | None = declare(None, "The equivalent length in pipe diameters.")
    kvs: Annotated[float, q.KVS] | None = declare(None, "A valve's Kvs.")
    count: Count = declare(1, "How many there are.")

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _one_loss(self) -> Self:
        self.at_most_one("zeta", "l_d", "kvs", why="the fitting's loss")
        self.resistance()
        return self

    def resistance(self) -> Resistance:
        if (self.zeta, self.l_d, self.kvs) != (None, None, None):
            return Resistance(self.zeta or 0.0, self.l_d or 0.0, self.kvs, self.count)
        if self.name is None:
            raise InputError("a fitting needs one of name, zeta, l_d and kvs.")
        return named_resistance(self.name, self.count)


def _counted(item: object) -> list[object]:
    if isinstance(item, dict) and item and not item.keys() & Fitting.model_fields.keys():
        return [{"name": name, "count": count} for name, count in item.items()]
    return [item]


class Segment(NotedInput):
    """A length of one pipe, with its joints and fittings. Any number may be text such as "40 ft".

    Give the size by one of its diameters, or leave it out to have it chosen. In `fittings`, a name
    alone stands for one of that kind, and ``{"elbow-90": 4}`` gives the number of each.

    Examples
    --------
    >>> Segment(od_mm=110, sdr=11, length_m=100, spacing_m=5).joint_count()
    19
    """

    other_names: ClassVar = {"dr": "sdr"}

    length_m: Annotated[float, q.LENGTH] = declare(..., "Length of the pipe.", PIPE)
    name: Name | None = declare(None, "A label for the answer and its warnings.")
    bore_mm: Annotated[float, q.BORE] | None = declare(
        None, "Inside diameter. With no wall, that of the standard pipe is taken.", PIPE
    )
    od_mm: Annotated[float, q.OUTSIDE_DIAMETER] | None = declare(None, "Outside diameter.", PIPE)
    dn: Annotated[float, q.DN] | None = declare(
        None, "Flange size: DN 80 is OD 90.", PIPE, metavar="N"
    )
    ips: Annotated[float, q.NOMINAL_INCHES] | None = declare(None, "IPS size.", PIPE)
    dips: Annotated[float, q.NOMINAL_INCHES] | None = declare(None, "DIPS size.", PIPE, rare=True)
    sdr: Annotated[float, Field(gt=2), q.SDR] | None = declare(
        None, "SDR or DR: the outside diameter over the wall.", PIPE
    )
    pn: Annotated[float, q.PN] | None = declare(None, "Pressure class, in place of `sdr`.", PIPE)
    grade: Grade | None = declare(
        None, "The material of `pn`. Default PE100, or PE4710 in inch sizes.", PIPE, rare=True
    )
    wall_mm: Annotated[float, q.WALL] | None = declare(None, "Wall, in place of `sdr`.", PIPE)
    roughness_mm: Annotated[float, q.ROUGHNESS] = declare(
        PLASTIC_ROUGHNESS_MM, "Wall roughness.", PIPE
    )
    c_factor: Annotated[float, q.C_FACTOR] | None = declare(
        None, "Hazen-Williams C, which asks for that law. Default 150.", PIPE
    )
    deposit_mm: Annotated[float, q.DEPOSIT] = declare(
        0.0, "Thickness of a layer that coats wall and bead alike.", PIPE, rare=True
    )
    joints: Count | None = declare(None, "Number of joints. Default: none.", JOINTS)
    spacing_m: Annotated[float, q.SPACING] | None = declare(
        None, "Length of a pipe section, in place of `joints`.", JOINTS
    )
    zeta: Annotated[float, q.JOINT_ZETA] | None = declare(
        None, "ζ of one joint, taken as exact. Default: the correlation's.", JOINTS
    )
    d0_mm: Annotated[float, q.BEAD_BORE] | None = declare(
        None, "Smallest bore at the bead, in place of `height_mm`.", JOINTS, rare=True
    )
    height_mm: Annotated[float, q.BEAD_HEIGHT] | None = declare(
        None, "Bead height. Default: from the wall.", JOINTS
    )
    b_mm: Annotated[float, q.BEAD_WIDTH] | None = declare(
        None, "Bead width. Default: from the wall.", JOINTS
    )
    fittings: Sequence[Fitting] = declare(
        (), "Fittings and valves, each by its name or its zeta, l_d or kvs, with a count.", PIPE
    )

    @field_validator("fittings", mode="before")
    @classmethod
    def _as_list(cls, value: object) -> object:
        """Take one fitting for a list of one, and `{name: count}` for so many of each."""
        items = [value] if isinstance(value, str | dict | Fitting) else value
        if not items or not isinstance(items, list | tuple):
            return items
        return [fitting for item in items for fitting in _counted(item)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one(*SIZE_KEYS, why="the pipe's size")
        self.at_most_one("sdr", "pn", "wall_mm", why="the wall")
        self.at_most_one("joints", "spacing_m", why="the number of welds")
        self.at_most_one("zeta", "d0_mm", "height_mm", why="the bead's loss")
        self.at_most_one("zeta", "b_mm", why="the bead's loss")
        if not self.has_wall and self.size_key not in (None, "bore_mm"):
            raise InputError(
                f"{named(str(self.size_key))} needs {named('sdr')} as well, such as 11, "
                f"or else {named('pn')} or {named('wall_mm')}.",
                field="sdr",
            )
        if self.bore_mm and self.bore_mm < SMALLEST_BORE_MM:
            raise refused("bore_mm", self.bore_mm, "is under 1 mm. Give it in millimetres.")
        if self.size_key:
            bore = self.size().d_mm
            if 2 * (self.deposit_mm + (self.height_mm or 0)) >= bore:
                keys = [key for key in ("deposit_mm", "height_mm") if getattr(self, key)]
                raise InputError(
                    f"{' and '.join(map(named, keys))} would close the bore "
                    f"({amount(bore, 'mm')}). Give less.",
                    field=keys[0],
                )
            if self.d0_mm and self.d0_mm >= bore:
                raise refused(
                    "d0_mm",
                    self.d0_mm,
                    f"must be smaller than the bore ({amount(bore, 'mm')}). "
                    "It is the smallest bore at the bead.",
                )
        return self

    @property
    def size_key(self) -> str | None:
        """The key that gives the size, if any does."""
        return next((key for key in SIZE_KEYS if getattr(self, key)), None)

    @property
    def has_wall(self) -> bool:
        return bool(self.sdr or self.pn or self.wall_mm)

    def stated_sdr(self, *, inches: bool) -> float | None:
        """The SDR as it was given, or as the pressure class has it in metric or in inch sizes."""
        return sdr_of_class(self.pn, self.grade, inches=inches) if self.pn else self.sdr

    def size(self) -> PipeSize:
        if self.wall_mm and self.bore_mm:
            od_mm = self.bore_mm + 2 * self.wall_mm
            return with_wall(PipeSize(od_mm, self.wall_mm, DEFAULT_SDR), self.wall_mm)
        if self.wall_mm:
            # Between them, these two series have every IPS size.
            return with_wall(
                self._size_in(DEFAULT_SDR if (self.ips or 0) <= 36 else 26), self.wall_mm
            )
        sdr = self.stated_sdr(inches=bool(self.ips or self.dips))
        return self._size_in(sdr or match_bore(self.bore_mm or 0.0).sdr)

    def _size_in(self, sdr: float) -> PipeSize:
        if self.od_mm:
            return metric_size(self.od_mm, sdr)
        if self.ips:
            return ips_size(self.ips, sdr)
        if self.dips:
            return dips_size(self.dips, sdr)
        if self.dn:
            return _only_size(self.dn, sdr)
        if self.bore_mm is None:
            raise InputError(
                f"The pipe has no size. Give {named('bore_mm')}, "
                f"or {named('sdr')} with one of {', '.join(map(named, SIZE_KEYS[1:]))}.",
                field="bore_mm",
            )
        return pipe_of_bore(round(self.bore_mm, 9), sdr)

    def joint_count(self) -> int:
        return joint_count(self.length_m, self.spacing_m) if self.spacing_m else self.joints or 0


def _only_size(dn: float, sdr: float) -> PipeSize:
    first, *others = sizes = dn_sizes(dn, sdr)
    if others:
        choices = " or ".join(
            f"OD {size.od_mm:g} (bore {amount(size.d_mm, 'mm')})" for size in sizes
        )
        raise InputError(f"DN {dn:g} is {choices}. Give {named('od_mm')} instead.", field="dn")
    return first
