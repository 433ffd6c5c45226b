"""Density, viscosity and speed of sound of a dry gas, from the data in `chemicals`.

Viscosity is that at low pressure (Perry's handbook, 8th edition, table 2-312). The compressibility
factor Z comes from the second virial coefficient by Tsonopoulos, and the heat capacity is that of
the ideal gas at 25 °C (Poling). Air has Lemmon's molar mass and the heat capacity of nitrogen.
"""

import math
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from fluids.constants import R, atm, zero_Celsius

from beadloss.errors import InputError

NORMAL_CONDITIONS = "0 °C and 1.01325 bar"
# Each gas's CAS number and formula.
GASES = {
    "methane": ("74-82-8", "CH4"),
    "hydrogen": ("1333-74-0", "H2"),
    "air": ("132259-10-0", None),
    "nitrogen": ("7727-37-9", "N2"),
}


@dataclass(frozen=True)
class GasState:
    """SI units. `normal_density` is at 0 °C and 101,325 Pa."""

    pressure: float
    density: float
    viscosity: float
    compressibility: float
    sound_speed: float
    normal_density: float

    @property
    def limiting_speed(self) -> float:
        """√(p/ρ), at which isothermal flow chokes."""
        return math.sqrt(self.pressure / self.density)

    def normal_flow_m3_h(self, mass_flow: float) -> float:
        return 3600 * mass_flow / self.normal_density


def gas_name(text: str) -> str:
    """The key of `GASES` for a name or a formula, in any case."""
    wanted = unicodedata.normalize("NFKC", text).strip().lower()
    for name, (_, formula) in GASES.items():
        if wanted in (name, (formula or name).lower()):
            return name
    raise InputError(
        f"There is no gas {text!r}. Choose from: {', '.join(GASES)}. "
        "Methane is the nearest to natural gas.",
        field="gas",
    )


@lru_cache(maxsize=64)
def gas_state(name: str, temperature_c: float, pressure: float) -> GasState:
    """The gas at an absolute `pressure` [Pa].

    >>> methane = gas_state("methane", 20, 5e5)
    >>> round(methane.normal_density, 3), round(methane.compressibility, 2)
    (0.717, 0.99)
    """
    # Imported here: the tables take a second to load, which a liquid's line need not wait for.
    from chemicals import acentric, air, critical, dippr, elements, heat_capacity, virial, viscosity

    cas, formula = GASES[name]
    grams = air.lemmon2000_air_MW
    if formula:
        grams = elements.molecular_weight(elements.simple_formula_parser(formula))
    constants = critical.Tc(cas), critical.Pc(cas), acentric.omega(cas)

    def compressibility(kelvin: float, pascals: float) -> float:
        return float(virial.B_to_Z(virial.BVirial_Tsonopoulos(kelvin, *constants), kelvin, pascals))

    def density(kelvin: float, pascals: float) -> float:
        return float(pascals * grams / 1e3 / (compressibility(kelvin, pascals) * R * kelvin))

    kelvin = temperature_c + zero_Celsius
    fit = viscosity.mu_data_Perrys_8E_2_312.loc[cas]
    cp = heat_capacity.Cp_data_Poling.loc[cas if formula else GASES["nitrogen"][0], "Cpg"]
    return GasState(
        pressure=pressure,
        density=density(kelvin, pressure),
        viscosity=float(dippr.EQ102(kelvin, fit.C1, fit.C2, fit.C3, fit.C4)),
        compressibility=compressibility(kelvin, pressure),
        sound_speed=math.sqrt(cp / (cp - R) * R * kelvin / (grams / 1e3)),
        normal_density=density(zero_Celsius, atm),
    )
