"""A pipeline as its designer describes it, in a YAML file, in flags or in Python."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Self

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator

from beadloss.constants import DEFAULT_TEMPERATURE_C, GRAVITY
from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.friction import HAZEN_WILLIAMS, LINE_LAWS
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.liquids import Liquid, LiquidName, named_liquid
from beadloss.readers.input_model import NotedInput
from beadloss.readers.quantity import Quantity


class Route(NotedInput):
    """Segments in series and their friction law: what a liquid's line and a gas main share."""

    segments: Sequence[Segment]
    temperature_c: Annotated[float, q.TEMPERATURE] | None = None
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
        typed = "-".join(name.lower().replace("_", " ").split())
        law = HAZEN_WILLIAMS if typed in ("hw", "h-w", "hazen") else typed
        if law not in LINE_LAWS:
            raise InputError(
                f"There is no friction law {name!r}. Choose from: {', '.join(LINE_LAWS)}."
            )
        return law

    @classmethod
    def expect(cls, line: object) -> None:
        """Refuse a gas main where a liquid's line is needed, and the reverse."""
        if not isinstance(line, cls):
            raise InputError(
                f"This needs a {cls.__name__}, not a {type(line).__name__}. "
                "Give a Line to pipeline, and a GasLine to gas_main.",
                field="line",
            )

    @property
    def law(self) -> str:
        """The friction law. A C factor asks for Hazen-Williams, unless another law is named."""
        has_c = any(segment.c_factor for segment in self.segments)
        return (
            HAZEN_WILLIAMS if has_c and "friction" not in self.model_fields_set else self.friction
        )

    @property
    def celsius(self) -> float:
        return DEFAULT_TEMPERATURE_C if self.temperature_c is None else self.temperature_c

    @property
    def needs_size(self) -> bool:
        return not all(segment.size_key for segment in self.segments)


class Line(Route):
    """Segments of pipe in series that carry a liquid.

    Parameters
    ----------
    segments : list of Segment
        The segments, in the order of the flow.
    flow_l_s : float, optional
        The flow in L/s, for the functions that are not given one.
    static_head_m : float, default 0
        The rise from start to end in metres, negative for a fall.
    liquid : str, default "water"
        Water, or an antifreeze and its mass per cent, such as "propylene-glycol:30".
    temperature_c : float, default 20
        That liquid's temperature, in °C.
    density, viscosity : float, optional
        Another liquid, in kg/m³ and Pa s.
    friction : str, default "colebrook"
        The friction law.

    Examples
    --------
    >>> Line(segments=[Segment(od_mm=110, sdr=11, length_m=800)], flow_l_s=12).flow_l_s
    12.0
    """

    model_config = ConfigDict(populate_by_name=True)

    flow_l_s: Annotated[float, q.FLOW] | None = None
    static_head_m: Annotated[float, q.STATIC_HEAD] = 0.0
    liquid_name: LiquidName | None = Field(default=None, alias="liquid")
    density: Annotated[float, q.DENSITY] | None = None
    viscosity: Annotated[float, q.VISCOSITY] | None = None

    @field_validator("viscosity", mode="before")
    @classmethod
    def _from_kinematic(cls, value: object, info: ValidationInfo) -> object:
        if not isinstance(value, str) or not info.data.get("density"):
            return value
        kinematic = {"kinematic viscosity": info.data["density"]}
        return f"{q.VISCOSITY.checked('viscosity', value, kinematic)} Pa s"

    @model_validator(mode="before")
    @classmethod
    def _no_gas(cls, values: object) -> object:
        if isinstance(values, dict) and {"gas", "relative_density"} & values.keys():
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
        if self.liquid_name and self.density:
            raise InputError(
                f"{named('liquid')} and {named('density')} each set the liquid. Give only one.",
                field="density",
            )
        self.liquid()
        return self

    def flow(self, flow_l_s: float | None = None) -> float:
        """`flow_l_s`, by default the line's own, in m³/s."""
        flow = self.flow_l_s if flow_l_s is None else flow_l_s
        if flow is None:
            raise InputError(f"The line has no flow. Give {named('flow_l_s')}.", field="flow_l_s")
        return (flow if flow_l_s is None else q.FLOW.read("flow_l_s", flow)) / 1e3

    @property
    def static_pa(self) -> float:
        return self.static_head_m * self.liquid().density * GRAVITY

    def head_m(self, quantity: Quantity, field: str, value: object) -> float:
        """A head in metres of this liquid, from a length or from a pressure."""
        return quantity.read(field, value, {"pressure": 1 / (self.liquid().density * GRAVITY)})

    def liquid(self) -> Liquid:
        if self.density and self.viscosity:
            return Liquid(self.density, self.viscosity)
        return named_liquid(self.liquid_name, self.temperature_c)


def read_line(path: str | Path) -> Line:
    """Read a liquid's line from a YAML file.

    Parameters
    ----------
    path : path
        A file whose keys are the parameters of `Line`, `Segment` and `Fitting`.

    Returns
    -------
    Line
        The line, for `pipeline` and the like.

    Examples
    --------
    >>> read_line("examples/pipeline/rising_main.yaml").flow_l_s
    12.0
    """
    return Line.from_file(path)
