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
    """One or more equal fittings or valves. Give a name from the catalogue, or one kind of loss.

    Parameters
    ----------
    name : str, optional
        A fitting of the catalogue, such as `elbow-90`. Beside a loss, it is only a label.
    zeta, l_d, kvs : float, optional
        The loss coefficient, the equivalent length in pipe diameters, or the Kvs in m³/h.
    count : int, default 1

    Examples
    --------
    >>> Fitting(name="elbow-90", count=4).resistance().zeta
    1.2
    """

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
    """A length of one pipe, with its joints and fittings. Sizes are in millimetres.

    Parameters
    ----------
    length_m : float
    name : str, optional
    bore_mm, od_mm, dn, ips, dips : float, optional
        The size, by one of: the bore, the outside diameter, the flange size, or nominal inches.
        All but the bore need `sdr`. Leave the size out to have it chosen.
    sdr : float, optional
        The outside diameter over the wall.
    roughness_mm : float, default 0.0015
    deposit_mm : float, default 0
        The thickness of a layer that coats wall and bead alike.
    joints, spacing_m : optional
        The number of joints, or the length of a pipe section in metres. Default: no joints.
    zeta : float, optional
        The loss coefficient of one joint, taken as exact. Default: the correlation's.
    d0_mm, height_mm, b_mm : float, optional
        The smallest bore at the bead or its height, and its width. Default: from the wall.
    fittings : list of Fitting or str

    Examples
    --------
    >>> Segment(od_mm=110, sdr=11, length_m=100, spacing_m=5).joint_count()
    19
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
