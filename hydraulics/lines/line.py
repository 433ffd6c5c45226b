"""A pipeline as its designer describes it, in a YAML file, in flags or in Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

from pydantic import field_validator, model_validator

from beadloss.constants import GRAVITY
from beadloss.errors import InputError, named
from beadloss.hydraulics.friction import find_law
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.water import Liquid, water
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.input_model import InputModel, Number, Positive
from beadloss.readers.limits import positive
from beadloss.readers.schema import validate


class Route(InputModel):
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

    @classmethod
    def expect(cls, line: object) -> None:
        """A liquid's line and a gas main each have their own functions."""
        if not isinstance(line, cls):
            raise InputError(
                f"This needs a {cls.__name__}, not a {type(line).__name__}. "
                "Give a Line to pipeline, and a GasLine to gas_main.",
                field="line",
            )

    @property
    def celsius(self) -> float:
        return 20.0 if self.temperature_c is None else self.temperature_c

    @property
    def needs_size(self) -> bool:
        return not all(segment.size_key for segment in self.segments)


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
