"""Liquid water by the IAPWS formulations, and any other liquid by its two properties."""

import math
from dataclasses import dataclass
from functools import lru_cache

from chemicals.iapws import iapws95_Psat, iapws95_rho
from chemicals.viscosity import mu_IAPWS

from beadloss.constants import ATMOSPHERE, ZERO_CELSIUS
from beadloss.errors import InputError


@dataclass(frozen=True)
class Liquid:
    """Density [kg/m³] and dynamic viscosity [Pa s]."""

    density: float
    viscosity: float

    def __post_init__(self) -> None:
        for name, value, example in (
            ("density", self.density, "998 kg/m³"),
            ("viscosity", self.viscosity, "0.001 Pa s"),
        ):
            if not (math.isfinite(value) and value > 0):
                raise InputError(
                    f"{name} ({value:g}) must be a positive number. Water has about {example}."
                )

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
            f"temperature ({temperature_c:g}) must be from 0 to 100 °C for liquid water.{hint}"
        )
    return float(iapws95_Psat(temperature_c + ZERO_CELSIUS))
