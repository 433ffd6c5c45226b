"""A gas main as its designer describes it, in a YAML file, in flags or in Python."""

from pathlib import Path
from typing import Self

from pydantic import field_validator, model_validator

from beadloss.constants import BAR
from beadloss.errors import InputError, named
from beadloss.hydraulics.gas.properties import GasState, gas_name, gas_state
from beadloss.hydraulics.lines.line import Route
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.input_model import Positive
from beadloss.readers.limits import refused
from beadloss.readers.schema import validate

# Within these, none of the gases condenses and the virial equation keeps Z above 0.6.
_TEMPERATURES_C = (-40.0, 100.0)
_PRESSURES_BAR = (0.01, 100.0)


class GasLine(Route):
    """Level segments in series, carrying `gas` at `temperature_c` (20 if not given).

    `inlet_pressure_bar` is absolute. `normal_flow_m3_h` is at 0 °C and 1.01325 bar.
    """

    gas: str
    inlet_pressure_bar: Positive | None = None
    mass_flow_kg_s: Positive | None = None
    normal_flow_m3_h: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _no_liquid(cls, values: object) -> object:
        reasons = {
            "flow_l_s": f"Its volume changes along the line: {_give_a_flow()}",
            "static_head_m": "The line is taken as level.",
            "density": "It follows from the pressure and the temperature.",
            "viscosity": "It follows from the temperature.",
        }
        for key, reason in reasons.items():
            if isinstance(values, dict) and key in values:
                raise InputError(f"{named(key)} does not apply to a gas. {reason}", field=key)
        return values

    @field_validator("gas")
    @classmethod
    def _known_gas(cls, text: str) -> str:
        return gas_name(text)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one("mass_flow_kg_s", "normal_flow_m3_h", why="the flow")
        for key, (low, high), unit in (
            ("temperature_c", _TEMPERATURES_C, "°C"),
            ("inlet_pressure_bar", _PRESSURES_BAR, "bar"),
        ):
            if (value := getattr(self, key)) is not None and not low <= value <= high:
                raise refused(key, value, f"must be from {low:g} to {high:g}. Is it in {unit}?")
        return self

    @property
    def has_flow(self) -> bool:
        return bool(self.mass_flow_kg_s or self.normal_flow_m3_h)

    def inlet(self) -> GasState:
        if self.inlet_pressure_bar is None:
            raise InputError(
                f"The gas has no pressure. Give {named('inlet_pressure_bar')} in bar, absolute.",
                field="inlet_pressure_bar",
            )
        return gas_state(self.gas, self.celsius, self.inlet_pressure_bar * BAR)

    def mass_flow(self) -> float:
        """In kg/s, whichever way the flow was given."""
        if self.normal_flow_m3_h:
            return self.normal_flow_m3_h / 3600 * self.inlet().normal_density
        if self.mass_flow_kg_s is None:
            raise InputError(f"The line has no flow: {_give_a_flow()}", field="mass_flow_kg_s")
        return self.mass_flow_kg_s


def read_gas_line(path: str | Path) -> GasLine:
    """A gas main from a YAML file, whose keys are those of `GasLine`, `Segment` and `Fitting`."""
    return validate(GasLine, read_yaml(Path(path)), str(path))


def _give_a_flow() -> str:
    return f"give {named('mass_flow_kg_s')} or {named('normal_flow_m3_h')}."
