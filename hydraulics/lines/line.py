"""A pipeline as its designer describes it, in a YAML file, in flags or in Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from beadloss.errors import InputError, named
from beadloss.hydraulics.friction import find_law
from beadloss.hydraulics.lines.fittings import Resistance, named_resistance
from beadloss.hydraulics.lines.losses import GRAVITY, joint_count
from beadloss.hydraulics.quantities import positive, refused
from beadloss.hydraulics.settings import Count, NotNegative, Number, Positive, Settings
from beadloss.hydraulics.sizes import PipeSize, ips_size, metric_size
from beadloss.hydraulics.water import Liquid, water
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.schema import validate

# The SDR of all the measured joints, taken where only a bore is known.
USUAL_SDR = 11.0
SMALLEST_BORE_MM = 1.0
Name = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | float) else v)]


class Fitting(Settings):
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


class Segment(Settings):
    """A length of one pipe: `bore_mm`, or `od_mm` or `ips` with `sdr`.

    Its joints come as `joints` or `spacing_m`. Their ζ is `zeta`, or else the correlation's for
    the bead (`d0_mm` or `height_mm`, and `b_mm`), whose missing sizes follow from the wall.
    """

    length_m: Positive
    name: Name | None = None
    bore_mm: Positive | None = None
    od_mm: Positive | None = None
    ips: Positive | None = None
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
        self.at_most_one("bore_mm", "od_mm", "ips", why="the pipe's size")
        self.at_most_one("joints", "spacing_m", why="the number of welds")
        self.at_most_one("zeta", "d0_mm", "height_mm", why="the bead's loss")
        self.at_most_one("zeta", "b_mm", why="the bead's loss")
        if self.sdr is None and (self.od_mm or self.ips):
            size = named("od_mm" if self.od_mm else "ips")
            raise InputError(f"{size} needs {named('sdr')} as well, such as 11.", field="sdr")
        if self.bore_mm and self.bore_mm < SMALLEST_BORE_MM:
            raise refused("bore_mm", self.bore_mm, "is under 1 mm. Give it in millimetres.")
        if self.sized:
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
    def sized(self) -> bool:
        return bool(self.bore_mm or self.od_mm or self.ips)

    def size(self) -> PipeSize:
        sdr = self.sdr or USUAL_SDR
        if self.od_mm:
            return metric_size(self.od_mm, sdr)
        if self.ips:
            return ips_size(self.ips, sdr)
        if self.bore_mm is None:
            raise InputError(
                f"The pipe has no size. Give {named('bore_mm')}, "
                f"or {named('od_mm')} or {named('ips')} with {named('sdr')}.",
                field="bore_mm",
            )
        wall = self.bore_mm / (sdr - 2)
        return PipeSize(self.bore_mm + 2 * wall, wall, sdr)

    def joint_count(self) -> int:
        return joint_count(self.length_m, self.spacing_m) if self.spacing_m else self.joints or 0


class Route(Settings):
    """Segments in series and their friction law: what a liquid's line and a gas main share."""

    segments: Sequence[Segment]
    temperature_c: Number | None = None
    friction: str = "colebrook"

    @field_validator("segments")
    @classmethod
    def _not_empty(cls, segments: Sequence[Segment]) -> Sequence[Segment]:
        if not segments:
            raise ValueError("the list is empty. Give at least one segment.")
        return segments

    @field_validator("friction")
    @classmethod
    def _known_law(cls, name: str) -> str:
        find_law(name.strip().lower())
        return name.strip().lower()

    @property
    def celsius(self) -> float:
        return 20.0 if self.temperature_c is None else self.temperature_c

    @property
    def needs_size(self) -> bool:
        return not all(segment.sized for segment in self.segments)


class Line(Route):
    """Segments in series, carrying water at `temperature_c` (20 if not given) or another liquid.

    `density` is in kg/m³ and `viscosity` in Pa s. `static_head_m` is the rise from start to end.
    """

    flow_l_s: Positive | None = None
    static_head_m: Number = 0.0
    density: Positive | None = None
    viscosity: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _no_gas(cls, values: object) -> object:
        if isinstance(values, dict) and "gas" in values:
            raise InputError(
                "A gas main is a GasLine. Read its file with read_gas_line.", field="gas"
            )
        return values

    @model_validator(mode="after")
    def _one_liquid(self) -> Self:
        if (self.density is None) != (self.viscosity is None):
            raise InputError(
                f"Another liquid needs both {named('density')} [kg/m³] "
                f"and {named('viscosity')} [Pa s].",
                field="density" if self.density is None else "viscosity",
            )
        self.at_most_one("temperature_c", "density", why="the liquid")
        self.liquid()
        return self

    def flow(self, flow_l_s: float | None = None) -> float:
        """`flow_l_s`, by default the line's own, in m³/s."""
        flow = self.flow_l_s if flow_l_s is None else flow_l_s
        if flow is None:
            raise InputError(f"The line has no flow. Give {named('flow_l_s')}.", field="flow_l_s")
        return positive("flow_l_s", flow) / 1e3

    @property
    def static_pa(self) -> float:
        return self.static_head_m * self.liquid().density * GRAVITY

    def liquid(self) -> Liquid:
        if self.density and self.viscosity:
            return Liquid(self.density, self.viscosity)
        return water(self.celsius)


def read_line(path: str | Path) -> Line:
    """A line from a YAML file, whose keys are the fields of `Line`, `Segment` and `Fitting`."""
    return validate(Line, read_yaml(Path(path)), str(path))
