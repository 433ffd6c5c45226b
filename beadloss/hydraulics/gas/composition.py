"""What a gas is made of, from its name, its relative density or its mole fractions."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from beadloss.errors import InputError, named
from beadloss.notes import assume

Composition = tuple[tuple[str, float], ...]
"""Keys of `GASES`, each with its mole fraction."""


class PureGas(NamedTuple):
    cas: str
    formula: str


GASES = {
    "methane": PureGas("74-82-8", "CH4"),
    "hydrogen": PureGas("1333-74-0", "H2"),
    "air": PureGas("132259-10-0", ""),
    "nitrogen": PureGas("7727-37-9", "N2"),
    "ethane": PureGas("74-84-0", "C2H6"),
    "propane": PureGas("74-98-6", "C3H8"),
    "butane": PureGas("106-97-8", "C4H10"),
    "isobutane": PureGas("75-28-5", "C4H10"),
    "pentane": PureGas("109-66-0", "C5H12"),
    "hexane": PureGas("110-54-3", "C6H14"),
    "co2": PureGas("124-38-9", "CO2"),
    "oxygen": PureGas("7782-44-7", "O2"),
}
NATURAL_GAS = "natural-gas"
RELATIVE_DENSITIES = (0.55, 0.8)
# The Amarillo reference gas, as CoolProp lists it, rounded. Propane stands for the
# heavier hydrocarbons too. Another relative density scales all but the methane.
_BESIDE_METHANE = {"ethane": 0.045, "nitrogen": 0.031, "propane": 0.013, "co2": 0.005}
_SPELLINGS = {
    **{gas.formula.lower(): name for name, gas in reversed(GASES.items()) if gas.formula},
    **{name: name for name in (*GASES, NATURAL_GAS)},
    **dict.fromkeys(("natural", "naturalgas", "ng"), NATURAL_GAS),
    **{f"n-{name}": name for name in ("butane", "pentane", "hexane")},
    "i-butane": "isobutane",
    "carbon-dioxide": "co2",
}


def gas_name(gas: str | Mapping[str, object]) -> str:
    """A gas or a mixture in one spelling, with shares in mole per cent.

    >>> gas_name("CH4"), gas_name("Natural gas: 0.8, H2: 0.2")
    ('methane', 'natural-gas:80,hydrogen:20')
    """
    if isinstance(gas, Mapping):
        gas = ",".join(f"{name}:{share}" for name, share in gas.items())
    text = unicodedata.normalize("NFKC", gas).strip().lower()
    if ":" not in text and "=" not in text:
        return _known(text)
    shares: dict[str, float] = {}
    for item in re.split(r"\s*[,;+]\s*", text):
        parts = re.fullmatch(r"([^:=]+)[:=]\s*(\d+\.?\d*|\.\d+)(e-\d+)?\s*%?", item)
        if not parts:
            raise InputError(
                f"{item!r} is not a gas and its mole per cent. Write methane:80,hydrogen:20, "
                "with decimal points."
            )
        if (name := _known(parts[1])) in shares:
            raise InputError(f"{name} is listed twice. Give it once.")
        shares[name] = float(parts[2] + (parts[3] or ""))
    total = sum(shares.values())
    if not (99 <= total <= 101 or (0.99 <= total <= 1.01 and "%" not in text)):
        raise InputError(f"The shares add up to {total:g}. Give mole per cent that add up to 100.")
    shares = {name: 100 * share / total for name, share in shares.items() if share}
    if len(shares) == 1:
        return next(iter(shares))
    return ",".join(f"{name}:{share:.8g}" for name, share in shares.items())


def composition(name: str, relative_density: float | None = None) -> Composition:
    """The pure gases in a gas from `gas_name`. `relative_density` is that of its natural gas."""
    fractions: dict[str, float] = defaultdict(float)
    for item in name.split(","):
        part, _, percent = item.partition(":")
        inner = _natural_gas(relative_density) if part == NATURAL_GAS else ((part, 1.0),)
        for pure, fraction in inner:
            fractions[pure] += fraction * float(percent or 100) / 100
    return tuple(fractions.items())


def state_composition(name: str, relative_density: float | None) -> None:
    """Say what was taken for natural gas, and how a mixture's shares were read."""
    if NATURAL_GAS in name:
        gas = _natural_gas(relative_density)
        listed = ", ".join(f"{pure} {100 * fraction:.1f}" for pure, fraction in gas)
        other = f" For another gas, give {named('relative_density')} or its composition."
        assume(
            f"Natural gas is taken as {listed} mole per cent, with a relative density of "
            f"{_relative_density(gas):.3f}.{other if relative_density is None else ''}"
        )
    if ":" in name:
        assume("The gas's shares are taken by mole, which is by volume, and not by mass.")


@cache
def molar_mass(gas: Composition) -> float:
    """The molar mass in g/mol."""
    from chemicals.air import lemmon2000_air_MW
    from chemicals.elements import molecular_weight, simple_formula_parser

    def of_pure(formula: str) -> float:
        return molecular_weight(simple_formula_parser(formula)) if formula else lemmon2000_air_MW

    return sum(share * of_pure(GASES[name].formula) for name, share in gas)


def _relative_density(gas: Composition) -> float:
    return molar_mass(gas) / molar_mass((("air", 1.0),))


def _natural_gas(relative_density: float | None) -> Composition:
    def scaled(scale: float) -> Composition:
        others = [(name, scale * share) for name, share in _BESIDE_METHANE.items() if scale]
        return (("methane", 1 - sum(share for _, share in others)), *others)

    if relative_density is None:
        return scaled(1.0)
    lightest, usual = _relative_density(scaled(0.0)), _relative_density(scaled(1.0))
    return scaled(max((relative_density - lightest) / (usual - lightest), 0.0))


def _known(text: str) -> str:
    if name := _SPELLINGS.get("-".join(text.replace("_", " ").split())):
        return name
    raise InputError(
        f"There is no gas {text!r}. Choose from: {NATURAL_GAS}, {', '.join(GASES)}. Give a "
        "mixture by mole per cent, such as methane:60,co2:40 for a biogas."
    )
