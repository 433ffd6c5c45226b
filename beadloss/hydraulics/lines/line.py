"""A pipeline as its designer describes it, in a YAML file, in flags or in Python."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Self

from pydantic import (
    ConfigDict,
    Field,
    ValidationInfo,
    field_serializer,
    field_validator,
    model_validator,
)

from beadloss.constants import DEFAULT_TEMPERATURE_C, GRAVITY
from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.friction import HAZEN_WILLIAMS, LINE_LAWS
from beadloss.hydraulics.lines.segment import FLUID, Segment
from beadloss.hydraulics.liquids import Liquid, LiquidName, named_liquid
from beadloss.readers.declared import declare
from beadloss.readers.input_model import NotedInput
from beadloss.readers.quantity import Quantity


class _UnstatedHead(float):
    """The static head of a line that gives none: 0 in sums, and None in a dump of the line.

    It is not None itself, because released programs calculate with `Line.static_head_m`.
    """


class Route(NotedInput):
    """Segments in series and their friction law: what a liquid's line and a gas main share."""

    segments: Annotated[Sequence[Segment], Field(min_length=1)] = declare(..., "From the inlet on.")
    temperature_c: Annotated[float, q.TEMPERATURE] | None = declare(
        None, f"The fluid's temperature. Default {DEFAULT_TEMPERATURE_C:g}.", FLUID
    )
    friction: Annotated[str, Field(validate_default=True)] = declare(
        None,
        f"The friction law: {', '.join(LINE_LAWS)}. Default: colebrook, unless a C is given.",
        FLUID,
    )

    @field_validator("friction", mode="before")
    @classmethod
    def _known_law(cls, name: object, info: ValidationInfo) -> object:
        if name is None:
            has_c = any(segment.c_factor for segment in info.data.get("segments", ()))
            return HAZEN_WILLIAMS if has_c else "colebrook"
        if not isinstance(name, str):
            return name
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
        """Another name for `friction`."""
        return self.friction

    @property
    def celsius(self) -> float:
        return DEFAULT_TEMPERATURE_C if self.temperature_c is None else self.temperature_c

    @property
    def needs_size(self) -> bool:
        return not all(segment.size_key for segment in self.segments)


class Line(Route):
    """Segments of pipe in series that carry a liquid.

    Examples
    --------
    >>> Line(segments=[Segment(od_mm=110, sdr=11, length_m=800)], flow_l_s=12).flow_l_s
    12.0
    """

    model_config = ConfigDict(populate_by_name=True)

    flow_l_s: Annotated[float, q.FLOW] | None = declare(None, "The flow.", FLUID)
    static_head_m: Annotated[float, q.STATIC_HEAD] = declare(
        _UnstatedHead(), "Rise from start to end, negative for a fall.", FLUID
    )
    liquid_name: LiquidName | None = declare(
        None, "Water, or antifreeze by mass per cent: propylene-glycol:30.", FLUID, alias="liquid"
    )
    density: Annotated[float, q.DENSITY] | None = declare(
        None, "Another liquid's density, with `viscosity`.", FLUID
    )
    viscosity: Annotated[float, q.VISCOSITY] | None = declare(None, "Its viscosity.", FLUID)

    @field_validator("static_head_m", mode="wrap")
    @classmethod
    def _unstated_stays_so(cls, head: object, read: Callable[[object], float]) -> float:
        return _UnstatedHead() if head is None or isinstance(head, _UnstatedHead) else read(head)

    @field_serializer("static_head_m")
    def _stated_head_m(self, head: float) -> float | None:
        return head if self.states_static_head else None

    @property
    def states_static_head(self) -> bool:
        """Whether the rise is known. If not, losses take it as 0, and a line test measures it."""
        return not isinstance(self.static_head_m, _UnstatedHead)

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
