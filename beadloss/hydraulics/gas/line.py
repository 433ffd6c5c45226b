"""A gas main as its designer describes it, in a YAML file, in flags or in Python."""

from pathlib import Path
from typing import Annotated, ClassVar, Self

from pydantic import field_validator, model_validator

from beadloss.constants import BAR
from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.friction import HAZEN_WILLIAMS
from beadloss.hydraulics.gas.composition import (
    NATURAL_GAS,
    RELATIVE_DENSITIES,
    composition,
    gas_name,
)
from beadloss.hydraulics.gas.properties import GasState, gas_state
from beadloss.hydraulics.lines.line import Route
from beadloss.hydraulics.lines.segment import FLUID
from beadloss.readers.declared import declare
from beadloss.readers.input_model import Positive
from beadloss.readers.quantity import refused

# Within these, the virial equation keeps the Z of methane, hydrogen, air and nitrogen above 0.6.
_TEMPERATURES_C = (-40.0, 100.0)
_PRESSURES_BAR = (0.01, 100.0)


class GasLine(Route):
    """Level segments of pipe in series that carry a gas.

    Examples
    --------
    >>> from beadloss import Segment
    >>> pipe = Segment(od_mm=110, sdr=11, length_m=800)
    >>> GasLine(segments=[pipe], gas="CH4", inlet_pressure_bar=5).gas
    'methane'
    """

    other_names: ClassVar = {"specific_gravity": "relative_density"}

    gas: str = declare(
        ..., "natural-gas, propane, co2, air, ... or by mole per cent: ch4:80,h2:20.", FLUID
    )
    relative_density: Positive | None = declare(
        None, "Natural gas's density over that of air. Alone, it stands for natural-gas.", FLUID
    )
    inlet_pressure_bar: Annotated[float, q.GAS_PRESSURE] | None = declare(
        None, "The pressure at the inlet: absolute, or gauge as in 4barg.", FLUID
    )
    mass_flow_kg_s: Annotated[float, q.MASS_FLOW] | None = declare(None, "The flow.", FLUID)
    normal_flow_m3_h: Annotated[float, q.NORMAL_FLOW] | None = declare(
        None, "The flow at 0 °C and 1.01325 bar, in place of `mass_flow_kg_s`.", FLUID
    )

    @model_validator(mode="before")
    @classmethod
    def _no_liquid(cls, values: object) -> object:
        reasons = {
            "flow_l_s": f"Its volume changes along the line: {_give_a_flow()}",
            "static_head_m": "The line is taken as level.",
            "density": "It follows from the pressure and the temperature.",
            "liquid": "A line carries one or the other.",
            "viscosity": "It follows from the temperature.",
        }
        for key, reason in reasons.items():
            if isinstance(values, dict) and key in values:
                raise InputError(f"{named(key)} does not apply to a gas. {reason}", field=key)
        if isinstance(values, dict) and values.get("relative_density"):
            return {"gas": NATURAL_GAS} | values
        return values

    @field_validator("gas", mode="before")
    @classmethod
    def _known_gas(cls, gas: object) -> object:
        return gas_name(gas) if isinstance(gas, str | dict) else gas

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.at_most_one("mass_flow_kg_s", "normal_flow_m3_h", why="the flow")
        for key, (low, high), unit in (
            ("temperature_c", _TEMPERATURES_C, "°C"),
            ("inlet_pressure_bar", _PRESSURES_BAR, "bar"),
        ):
            if (value := getattr(self, key)) is not None and not low <= value <= high:
                raise refused(key, value, f"must be from {low:g} to {high:g}. Is it in {unit}?")
        if self.friction == HAZEN_WILLIAMS:
            raise InputError(
                f"Hazen-Williams is for water. For a gas, give {named('roughness_mm')}.",
                field="friction",
            )
        if self.relative_density is not None:
            low, high = RELATIVE_DENSITIES
            if NATURAL_GAS not in self.gas or not low <= self.relative_density <= high:
                raise refused(
                    "relative_density",
                    self.relative_density,
                    f"describes only {NATURAL_GAS}, from {low} to {high}. Give any other gas, "
                    f"such as propane, by its name or composition in {named('gas')} alone.",
                )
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
        gas = composition(self.gas, self.relative_density)
        return gas_state(gas, self.celsius, self.inlet_pressure_bar * BAR)

    def mass_flow(self) -> float:
        """The flow in kg/s, whichever way it was given."""
        if self.normal_flow_m3_h:
            return self.normal_flow_m3_h / 3600 * self.inlet().normal_density
        if self.mass_flow_kg_s is None:
            raise InputError(f"The line has no flow: {_give_a_flow()}", field="mass_flow_kg_s")
        return self.mass_flow_kg_s


def read_gas_line(path: str | Path) -> GasLine:
    """Read a gas main from a YAML file.

    Parameters
    ----------
    path : path
        A file whose keys are the parameters of `GasLine`, `Segment` and `Fitting`.

    Returns
    -------
    GasLine
        The main, for `gas_main` and the like.

    Examples
    --------
    >>> read_gas_line("examples/pipeline/gas_main.yaml").gas
    'methane'
    """
    return GasLine.from_file(path)


def _give_a_flow() -> str:
    return f"give {named('mass_flow_kg_s')} or {named('normal_flow_m3_h')}."
