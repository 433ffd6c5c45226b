"""Density, viscosity and speed of sound of a dry gas, from the data in `chemicals`.

Viscosity is that at low pressure (Perry's handbook, 8th edition, table 2-312), mixed by the rule of
Herning and Zipperer. The heat capacity is that of the ideal gas at 25 °C (Poling). Air has Lemmon's
molar mass and the heat capacity of nitrogen. The compressibility factor Z comes from virial
coefficients: the second by Tsonopoulos and the third by Orbey and Vera, at a mixture's mean
critical point.

`chemicals` is imported late: its tables take a second to load, which a liquid need not wait for.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from fluids.constants import R
from fluids.numerics import brenth

from beadloss.constants import ATMOSPHERE, BAR, ZERO_CELSIUS
from beadloss.errors import InputError, named
from beadloss.hydraulics.gas.composition import GASES, Composition, molar_mass
from beadloss.readers.unit_system import amount

NORMAL_CONDITIONS = "0 °C and 1.01325 bar"
# For these, pure, the second virial coefficient is enough, and Z is held at the inlet's value.
_NEARLY_IDEAL = ("methane", "hydrogen", "air", "nitrogen")
# Below this Z a fluid is too dense for three terms of the virial series.
_DENSEST = 0.65


@dataclass(frozen=True)
class GasState:
    """A gas at one pressure and temperature, in SI units."""

    pressure: float
    density: float
    viscosity: float
    compressibility: float
    sound_speed: float
    normal_density: float
    """The density at 0 °C and 101,325 Pa."""
    z_slope: float
    """How much Z / `compressibility` rises for each pascal by which the pressure falls."""
    dew_pressure: float

    @property
    def limiting_speed(self) -> float:
        """√(p/ρ), at which isothermal flow chokes."""
        return math.sqrt(self.pressure / self.density)

    def relative_z(self, pressure: float) -> float:
        """Z at a lower pressure, over Z at this state."""
        return 1 + self.z_slope * max(self.pressure - pressure, 0.0)

    def normal_flow_m3_h(self, mass_flow: float) -> float:
        return 3600 * mass_flow / self.normal_density


class _CriticalPoint(NamedTuple):
    kelvin: float
    pascals: float
    acentric_factor: float


@lru_cache(maxsize=64)
def gas_state(gas: Composition, temperature_c: float, pressure: float) -> GasState:
    """The gas at an absolute `pressure` [Pa]. One that would condense is refused.

    >>> methane = gas_state((("methane", 1.0),), 20, 5e5)
    >>> round(methane.normal_density, 3), round(methane.compressibility, 2)
    (0.717, 0.99)
    """
    from chemicals import dippr, heat_capacity, viscosity

    kelvin, grams = temperature_c + ZERO_CELSIUS, molar_mass(gas)
    dew_pressure = _dew_pressure(gas, kelvin)
    if pressure >= dew_pressure:
        raise InputError(
            f"At {amount(temperature_c, '°C')} this gas condenses from "
            f"{amount(dew_pressure / BAR, 'bar', 3)} (absolute), and the inlet has "
            f"{amount(pressure / BAR, 'bar', 4)}. Give a lower {named('inlet_pressure_bar')} or a "
            f"higher {named('temperature_c')}.",
            field="inlet_pressure_bar",
        )
    z = _compressibility(gas, kelvin, pressure)
    viscosities, cp = [], 0.0
    for name, share in gas:
        fit = viscosity.mu_data_Perrys_8E_2_312.loc[GASES[name].cas]
        viscosities.append(float(dippr.EQ102(kelvin, fit.C1, fit.C2, fit.C3, fit.C4)))
        like = "nitrogen" if name == "air" else name
        cp += share * heat_capacity.Cp_data_Poling.loc[GASES[like].cas, "Cpg"]
    masses = [molar_mass(((name, 1.0),)) for name, _ in gas]
    normal_z = _compressibility(gas, ZERO_CELSIUS, ATMOSPHERE)
    return GasState(
        pressure=pressure,
        density=pressure * grams / 1e3 / (z * R * kelvin),
        viscosity=float(
            viscosity.Herning_Zipperer([share for _, share in gas], viscosities, masses)
        ),
        compressibility=z,
        sound_speed=math.sqrt(cp / (cp - R) * R * kelvin / (grams / 1e3)),
        normal_density=ATMOSPHERE * grams / 1e3 / (normal_z * R * ZERO_CELSIUS),
        z_slope=0.0 if _is_nearly_ideal(gas) else _z_slope(gas, kelvin, pressure),
        dew_pressure=dew_pressure,
    )


def _is_nearly_ideal(gas: Composition) -> bool:
    return len(gas) == 1 and gas[0][0] in _NEARLY_IDEAL


def _z_slope(gas: Composition, kelvin: float, pressure: float) -> float:
    """The chord to two thirds of the pressure, since a line's mean pressure is never lower."""
    ratio = _compressibility(gas, kelvin, 2 * pressure / 3) / _compressibility(
        gas, kelvin, pressure
    )
    return (ratio - 1) / (pressure / 3)


def _compressibility(gas: Composition, kelvin: float, pressure: float) -> float:
    from chemicals import virial

    points = [[share * value for value in _critical_point(name)] for name, share in gas]
    mean_point = [sum(values) for values in zip(*points, strict=True)]
    second = float(virial.BVirial_Tsonopoulos(kelvin, *mean_point))
    if _is_nearly_ideal(gas):
        return float(virial.B_to_Z(second, kelvin, pressure))
    third = float(virial.CVirial_Orbey_Vera(kelvin, *mean_point)[0])

    def excess(z: float) -> float:
        moles = pressure / (z * R * kelvin)
        return z - (1 + second * moles + third * moles**2)

    if excess(_DENSEST) > 0:
        raise InputError(
            f"At {amount(pressure / BAR, 'bar', 4)} this fluid is too dense to be calculated as a "
            f"gas. Give a lower {named('inlet_pressure_bar')}.",
            field="inlet_pressure_bar",
        )
    return float(brenth(excess, _DENSEST, 1.5, xtol=1e-14))


def _dew_pressure(gas: Composition, kelvin: float) -> float:
    """The pressure at which the first drop forms, by Raoult's law. Infinite if none can."""
    from chemicals.vapor_pressure import Ambrose_Walton

    saturation_per_pa = sum(
        share / Ambrose_Walton(kelvin, *point)
        for name, share in gas
        if kelvin < (point := _critical_point(name)).kelvin
    )
    return 1 / saturation_per_pa if saturation_per_pa else math.inf


@cache
def _critical_point(name: str) -> _CriticalPoint:
    from chemicals import acentric, critical

    cas = GASES[name].cas
    return _CriticalPoint(critical.Tc(cas), critical.Pc(cas), acentric.omega(cas))
