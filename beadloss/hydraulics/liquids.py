"""Liquids: water by IAPWS, antifreeze by Melinder's fits, and any other by its two properties."""

import re
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from typing import Annotated

from chemicals.iapws import iapws95_Psat, iapws95_rho
from chemicals.viscosity import mu_IAPWS
from pydantic import AfterValidator

from beadloss.constants import ATMOSPHERE, DEFAULT_TEMPERATURE_C, ZERO_CELSIUS
from beadloss.errors import InputError, named
from beadloss.notes import assume
from beadloss.readers.unit_system import amount

# Each additive's module in SecondaryCoolantProps, and its other names.
ANTIFREEZES = {
    "propylene-glycol": ("propylene_glycol", "pg mpg monopropylene-glycol propyleneglycol"),
    "ethylene-glycol": ("ethylene_glycol", "eg meg monoethylene-glycol ethyleneglycol"),
    "ethanol": ("ethyl_alcohol", "ethyl-alcohol"),
    "methanol": ("methyl_alcohol", "methyl-alcohol"),
}
_MOST_PERCENT = 60


@dataclass(frozen=True)
class Liquid:
    """Density [kg/m³] and dynamic viscosity [Pa s]."""

    density: float
    viscosity: float

    @property
    def kinematic_viscosity(self) -> float:
        """ν [m²/s]."""
        return self.viscosity / self.density


@lru_cache(maxsize=1024)
def water(temperature_c: float) -> Liquid:
    """Liquid water at atmospheric pressure, 0 to 100 °C (IAPWS-95, IAPWS 2008 viscosity).

    >>> round(water(20).density, 1), round(water(20).viscosity * 1e3, 3)
    (998.2, 1.002)
    """
    # Water boils at 99.97 °C under one atmosphere: stay on the liquid side.
    pressure = max(ATMOSPHERE, 1.01 * vapour_pressure(temperature_c))
    density = iapws95_rho(temperature_c + ZERO_CELSIUS, pressure)
    return Liquid(float(density), float(mu_IAPWS(temperature_c + ZERO_CELSIUS, density)))


def vapour_pressure(temperature_c: float) -> float:
    """Saturation pressure of water [Pa] (IAPWS-95).

    >>> round(vapour_pressure(20))
    2339
    """
    if not 0 <= temperature_c <= 100:
        hint = " Is it in kelvin?" if 273 <= temperature_c <= 374 else ""
        raise InputError(
            f"temperature ({temperature_c:g}) must be from 0 to 100 °C for liquid water.{hint}",
            field="temperature_c",
        )
    return float(iapws95_Psat(temperature_c + ZERO_CELSIUS))


def liquid_name(text: str) -> str:
    """`water`, or an antifreeze and its mass per cent in water.

    >>> liquid_name("Propylene glycol 30 %"), liquid_name("MEG:25")
    ('propylene-glycol:30', 'ethylene-glycol:25')
    """
    parts = re.fullmatch(r"(.*?)[\s:=-]*(\d+(?:\.\d*)?)?\s*%?", text.strip().lower(), re.DOTALL)
    assert parts
    typed, percent = "-".join(parts[1].replace("_", " ").split()), float(parts[2] or 0)
    if typed == "water" and not parts[2]:
        return typed
    for name, (_, others) in ANTIFREEZES.items():
        if typed in (name, *others.split()):
            if not 1 <= percent <= _MOST_PERCENT:
                raise InputError(
                    f"{name} needs its share of the mass, from 1 to {_MOST_PERCENT} per cent, "
                    f"as in {name}:30."
                )
            return f"{name}:{percent:g}"
    raise InputError(
        f"There is no liquid {text!r}. Choose from: water, {', '.join(ANTIFREEZES)}, as in "
        f"propylene-glycol:30. Any other needs {named('density')} and {named('viscosity')}."
    )


LiquidName = Annotated[str, AfterValidator(liquid_name)]


@lru_cache(maxsize=64)
def named_liquid(name: str | None, temperature_c: float | None) -> Liquid:
    """A liquid from `liquid_name`, by default water, and by default at 20 °C.

    >>> round(named_liquid("propylene-glycol:30", 0).viscosity * 1e3, 1)
    7.1
    """
    celsius = DEFAULT_TEMPERATURE_C if temperature_c is None else temperature_c
    if name in (None, "water"):
        return water(celsius)
    additive, percent = str(name).split(":")
    module = ANTIFREEZES[additive][0]
    kind = getattr(import_module(f"scp.{module}"), module.title().replace("_", ""))
    mixture = kind(float(percent) / 100)
    # Outside these limits the library would answer for the nearest temperature inside them.
    if not mixture.t_min <= celsius <= mixture.t_max:
        raise InputError(
            f"{percent} % {additive} freezes at {amount(mixture.t_min, '°C', 3)}, and its "
            f"properties are known from there to {amount(mixture.t_max, '°C')}, not at "
            f"{amount(celsius, '°C')}.",
            field="temperature_c",
        )
    return Liquid(mixture.density(celsius), mixture.viscosity(celsius))


def state_liquid(name: str | None, temperature_c: float | None) -> None:
    """Say how an antifreeze was read. Its viscosity depends strongly on share and temperature."""
    additive, _, percent = (name or "").partition(":")
    if percent:
        assume(f"The {percent} % of {additive} in water are taken by mass, not by volume.")
        if temperature_c is None:
            assume(
                f"The liquid is at {amount(DEFAULT_TEMPERATURE_C, '°C')}. It is much thicker when "
                f"cold: give {named('temperature_c')}."
            )
