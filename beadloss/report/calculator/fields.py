"""The page's fields and units. Each field is a flag of `beadloss pipeline`, with its rules."""

import inspect
from dataclasses import dataclass
from typing import Any

from beadloss.constants import DEFAULT_TEMPERATURE_C
from beadloss.hydraulics import quantities as q
from beadloss.hydraulics.lines.debeading import debeading
from beadloss.hydraulics.lines.segment import PLASTIC_ROUGHNESS_MM
from beadloss.readers.quantity import LARGEST, SMALLEST, Quantity
from beadloss.readers.unit_system import UnitSystem
from beadloss.readers.units import Unit, spellings, unit_named
from beadloss.report.calculator.flow_tables import TEMPERATURES_C
from beadloss.report.calculator.zeta_tables import JOINT_COUNTS

# The SI units of the results, which `UnitSystem` converts.
_RESULT_UNITS = ("mm", "m", "m/s", "L/s", "kPa", "°C", "kg/m³", "Pa s")
_PUMPING = {name: each.default for name, each in inspect.signature(debeading).parameters.items()}


@dataclass(frozen=True)
class FormField:
    """A number that the user types.

    `shown_in` are the units of a bare number in the form, in SI and in US units. An empty field
    takes its `default`, and is asked for if it has none, unless it is `optional`.
    """

    label: str
    quantity: Quantity
    shown_in: tuple[str, str] = ("", "")
    default: float | None = None
    limits: tuple[float, float] | None = None
    optional: bool = False
    per: str = ""
    """Words that follow the unit."""


FIELDS = {
    "length": FormField("Length", q.LENGTH, ("m", "ft")),
    "spacing": FormField("Section length", q.SPACING, ("m", "ft")),
    "joints": FormField(
        "Number of joints", Quantity(sign="not negative", whole=True), limits=(0, max(JOINT_COUNTS))
    ),
    "flow": FormField("Flow", q.FLOW, ("l/s", "gpm")),
    "temperature": FormField(
        "Temperature", q.TEMPERATURE, ("C", "F"), DEFAULT_TEMPERATURE_C, TEMPERATURES_C
    ),
    "static-head": FormField("Static head", q.STATIC_HEAD, ("m", "ft"), 0),
    "roughness": FormField("Wall roughness", q.ROUGHNESS, ("mm", "in"), PLASTIC_ROUGHNESS_MM),
    "price": FormField("Energy price", q.PRICE, optional=True, per=" per kWh"),
    "hours": FormField(
        "Running time",
        q.HOURS,
        ("h", "h"),
        _PUMPING["hours_per_year"],
        (0, q.HOURS.usual[1]),
        per=" a year",
    ),
    "efficiency": FormField(
        "Efficiency", Quantity("fraction"), ("%", "%"), _PUMPING["efficiency"], (0.01, 1)
    ),
    "years": FormField("Period", q.YEARS, ("years", "years"), _PUMPING["years"]),
    # The form takes per cent, where a fraction is the likely slip.
    "discount": FormField(
        "Discount rate",
        Quantity("fraction", "not negative", usual=(0.002, 0.5)),
        ("%", "%"),
        _PUMPING["discount"],
        (0, 0.99),
    ),
}


def field_rules() -> dict[str, Any]:
    """Describe each field to the page's script."""
    return {name: _rules(field) for name, field in FIELDS.items()}


def result_units() -> dict[str, Any]:
    """Give each SI unit's symbol, factor and offset in each system of units."""
    return {
        system: {unit: _conversion(system, unit) for unit in _RESULT_UNITS} for system in UnitSystem
    }


def _rules(field: FormField) -> dict[str, Any]:
    quantity = field.quantity
    kind, own = unit_named(quantity.unit)
    units = spellings(kind) if quantity.unit else {}
    return {
        "label": field.label,
        "sign": quantity.sign,
        "whole": quantity.whole,
        "usual": [max(-LARGEST, min(limit, LARGEST)) for limit in quantity.usual],
        "sizes": [SMALLEST, LARGEST],
        "limits": field.limits,
        "default": field.default,
        "per": field.per,
        "isPrice": quantity is q.PRICE,
        "optional": field.optional,
        "shownIn": dict(zip(UnitSystem, field.shown_in, strict=True)),
        "units": {_typed_symbol(unit): _to_own_unit(unit, own) for unit in units.values()},
        "spellings": {spelling: _typed_symbol(unit) for spelling, unit in units.items()},
    }


def _typed_symbol(unit: Unit) -> str:
    """Spell a unit so that it serves in an address and in a shell."""
    return unit.symbol.replace("°", "").replace("µ", "u")


def _to_own_unit(unit: Unit, own: Unit) -> dict[str, float]:
    return {"factor": unit.factor / own.factor, "offset": unit.convert(0, own)}


def _conversion(system: UnitSystem, unit: str) -> dict[str, Any]:
    offset = system.convert(0.0, unit)
    factor = system.convert(1.0, unit) - offset
    return {"symbol": system.symbol(unit), "factor": factor, "offset": offset}
