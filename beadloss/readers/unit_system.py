"""The units in which an answer is printed, drawn or written to a table."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from typing import Any

from beadloss.output.numbers import figures
from beadloss.readers.units import unit_named

# Each SI unit as it is printed, with its own symbol and the US one in the vocabulary of units.
_US = {
    "mm": ("mm", "in"),
    "m": ("m", "ft"),
    "m/s": ("m/s", "ft/s"),
    "L/s": ("l/s", "gpm"),
    "Pa": ("Pa", "psi"),
    "kPa": ("kPa", "psi"),
    "bar": ("bar", "psi"),
    "kPa/m": ("kPa/m", "psi/100ft"),
    "°C": ("°C", "°F"),
    "kg/m³": ("kg/m3", "lb/ft3"),
    "Pa s": ("Pa s", "mPa s"),
    "kg/s": ("kg/s", "lb/h"),
    "m³/h": ("Nm3/h", "scfh"),
}
_PRINTED = {"lb/ft3": "lb/ft³", "mPa s": "cP"}
# The endings of columns' keys, with the unit of each and its US ending.
_ENDINGS = {
    "kpa_m": ("kPa/m", "psi_100ft"),
    "mm": ("mm", "in"),
    "m": ("m", "ft"),
    "m_s": ("m/s", "ft_s"),
    "l_s": ("L/s", "gpm"),
    "pa": ("Pa", "psi"),
    "bar": ("bar", "psia"),
}
_KEY = re.compile(rf"(.+?)_({'|'.join(_ENDINGS)})")


class UnitSystem(StrEnum):
    """Its methods take a value in the SI unit that they are given.

    >>> UnitSystem.US.text(10, "m"), UnitSystem.US.heading("Bore", "mm")
    ('32.8 ft', 'Bore [in]')
    """

    SI = "si"
    US = "us"

    def symbol(self, unit: str) -> str:
        return unit if self is UnitSystem.SI else _PRINTED.get(_US[unit][1], _US[unit][1])

    def convert(self, value: Any, unit: str) -> Any:
        """A number or an array in this system's unit."""
        if self is UnitSystem.SI:
            return value
        (_, own), (_, us) = map(unit_named, _US[unit])
        return own.convert(value, us)

    def number(self, value: float, unit: str, digits: int = 3) -> str:
        return figures(self.convert(value, unit), digits)

    def text(self, value: float, unit: str, digits: int = 3) -> str:
        return f"{self.number(value, unit, digits)} {self.symbol(unit)}"

    def short(self, value: float, unit: str, digits: int = 5) -> str:
        """An input, without trailing zeros."""
        # 0 °F comes back from °C with rounding noise.
        number = round(self.convert(value, unit), 9)
        return f"{float(f'{number:.{digits}g}'):zg} {self.symbol(unit)}"

    def size(self, mm: float) -> str:
        """A diameter or a wall, to the digit that catalogues give."""
        return f"{self.convert(mm, 'mm'):.{1 if self is UnitSystem.SI else 3}f}"

    def heading(self, name: str, unit: str) -> str:
        return f"{name} [{self.symbol(unit)}]"

    def record(self, record: Mapping[str, Any]) -> dict[str, Any]:
        """A table's row, with the unit in each key and value converted.

        >>> UnitSystem.US.record({"length_m": 30.48, "joints": 2})
        {'length_ft': 100.0, 'joints': 2}
        """
        converted = {}
        for key, value in record.items():
            if self is UnitSystem.US and (parts := _KEY.fullmatch(key)):
                unit, ending = _ENDINGS[parts[2]]
                key = f"{parts[1]}_{ending}"
                value = None if value is None else float(f"{self.convert(value, unit):.12g}")
            converted[key] = value
        return converted


_OF_MESSAGES = ContextVar("units of messages", default=UnitSystem.SI)


@contextmanager
def messages_in(units: UnitSystem) -> Iterator[None]:
    """Within this, `amount` writes in these units."""
    token = _OF_MESSAGES.set(units)
    try:
        yield
    finally:
        _OF_MESSAGES.reset(token)


def message_units() -> UnitSystem:
    return _OF_MESSAGES.get()


def amount(value: float, unit: str, digits: int = 5) -> str:
    """A value in an SI `unit` as a message says it: in the units that the user asked for.

    >>> with messages_in(UnitSystem.US):
    ...     amount(20, "°C"), amount(4.3, "m/s")
    ('68 °F', '14.11 ft/s')
    """
    units = message_units()
    return units.short(value, unit, digits if units is UnitSystem.SI else min(digits, 4))
