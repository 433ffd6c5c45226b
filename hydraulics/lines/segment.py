"""One length of pipe in a line, with its joints and fittings."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from beadloss.constants import DEFAULT_SDR
from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.fittings import Resistance, named_resistance
from beadloss.hydraulics.lines.joints import joint_count
from beadloss.hydraulics.sizes import PipeSize, dips_size, dn_sizes, ips_size, metric_size
from beadloss.readers.input_model import Count, InputModel, NotNegative, Positive
from beadloss.readers.limits import refused

SMALLEST_BORE_MM = 1.0
SIZE_KEYS = ("bore_mm", "od_mm", "dn", "ips", "dips")
Name = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | float) else v)]


class Fitting(InputModel):
    """By catalogue `name`, or by `zeta`, length in bores `l_d` or `kvs` [m³/h]."""

    name: Name | None = None
    zeta: NotNegative | None = None
    l_d: NotNegative | None = None
    kvs: Positive | None = None
    count: Count = 1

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


class Segment(InputModel):
    """A length of one pipe: `bore_mm`, or one of `od_mm`, `dn`, `ips` and `dips` with `sdr`.

    Its joints come as `joints` or `spacing_m`. Their ζ is `zeta`, or else the correlation's for
    the bead (`d0_mm` or `height_mm`, and `b_mm`), whose missing sizes follow from the wall.
    """

    length_m: Positive
    name: Name | None = None
    bore_mm: Positive | None = None
    od_mm: Positive | None = None
    dn: Positive | None = None
    ips: Positive | None = None
    dips: Positive | None = None
    sdr: Annotated[Positive, Field(gt=2)] | None = None
    roughness_mm: NotNegative = 0.0015
    deposit_mm: NotNegative = 0.0
    joints: Count | None = None
    spacing_m: Positive | None = None
    zeta: NotNegative | None = None
    d0_mm: Positive | None = None
    height_mm: Positive | None = None
    b_mm: Positive | None = None
    fittings: Sequence[Fitting] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one(*SIZE_KEYS, why="the pipe's size")
        self.at_most_one("joints", "spacing_m", why="the number of welds")
        self.at_most_one("zeta", "d0_mm", "height_mm", why="the bead's loss")
        self.at_most_one("zeta", "b_mm", why="the bead's loss")
        if self.sdr is None and self.size_key not in (None, "bore_mm"):
            raise InputError(
                f"{named(str(self.size_key))} needs {named('sdr')} as well, such as 11.",
                field="sdr",
            )
        if self.bore_mm and self.bore_mm < SMALLEST_BORE_MM:
            raise refused("bore_mm", self.bore_mm, "is under 1 mm. Give it in millimetres.")
        if self.size_key:
            bore = self.size().d_mm
            if 2 * (self.deposit_mm + (self.height_mm or 0)) >= bore:
                keys = [key for key in ("deposit_mm", "height_mm") if getattr(self, key)]
                raise InputError(
                    f"{' and '.join(map(named, keys))} would close the bore ({bore:g} mm). "
                    "Give less.",
                    field=keys[0],
                )
            if self.d0_mm and self.d0_mm >= bore:
                raise refused(
                    "d0_mm",
                    self.d0_mm,
                    f"must be smaller than the bore ({bore:g} mm). "
                    "It is the smallest bore at the bead.",
                )
        return self

    @property
    def size_key(self) -> str | None:
        """The key that gives the size, if any does."""
        return next((key for key in SIZE_KEYS if getattr(self, key)), None)

    def size(self) -> PipeSize:
        sdr = self.sdr or DEFAULT_SDR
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
        wall = self.bore_mm / (sdr - 2)
        return PipeSize(self.bore_mm + 2 * wall, wall, sdr)

    def joint_count(self) -> int:
        return joint_count(self.length_m, self.spacing_m) if self.spacing_m else self.joints or 0


def _only_size(dn: float, sdr: float) -> PipeSize:
    first, *others = sizes = dn_sizes(dn, sdr)
    if others:
        choices = " or ".join(f"OD {size.od_mm:g} (bore {size.d_mm:g} mm)" for size in sizes)
        raise InputError(f"DN {dn:g} is {choices}. Give {named('od_mm')} instead.", field="dn")
    return first
