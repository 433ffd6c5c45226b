"""The units that tables may use, and conversion between them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_WATER_COLUMN = 9806.65  # Pa per metre, conventional
_US_GALLON = 3.785411784e-3
_PSI = 6894.757293168


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value * factor + offset` in the quantity's base unit."""

    symbol: str
    factor: float
    offset: float = 0.0

    def convert(self, value: float, target: "Unit") -> float:
        if self == target:
            return value
        return (value * self.factor + self.offset - target.offset) / target.factor


# Each quantity's units, with their other spellings.
_UNITS: dict[str, dict[Unit, str]] = {
    "length": {
        Unit("mm", 1e-3): "millimetres millimeters",
        Unit("cm", 1e-2): "",
        Unit("m", 1.0): "metres meters",
        Unit("µm", 1e-6): "um",
        Unit("km", 1e3): "",
        Unit("in", 0.0254): 'inch inches "',
        Unit("ft", 0.3048): "feet",
    },
    "flow": {
        Unit("l/s", 1e-3): "lps l/sec dm3/s ls-1 dm3s-1",
        Unit("l/min", 1e-3 / 60): "lpm dm3/min lmin-1",
        Unit("l/h", 1e-3 / 3600): "lph l/hr l/hod dm3/h lh-1",
        Unit("m3/s", 1.0): "m3/sec m3s-1",
        Unit("m3/min", 1 / 60): "",
        Unit("m3/h", 1 / 3600): "m3/hr m3/hod cmh m3h-1",
        Unit("ml/s", 1e-6): "cm3/s",
        Unit("gpm", _US_GALLON / 60): "usgpm gal/min usgal/min",
        Unit("igpm", 4.54609e-3 / 60): "ukgpm impgpm",
        Unit("cfs", 0.3048**3): "ft3/s",
    },
    "pressure": {
        Unit("Pa", 1.0): "n/m2",
        Unit("hPa", 1e2): "",
        Unit("kPa", 1e3): "",
        Unit("MPa", 1e6): "",
        Unit("mbar", 1e2): "",
        Unit("bar", 1e5): "",
        Unit("mmH2O", _WATER_COLUMN / 1000): "mmwc mmws mmwg mmvs",
        Unit("cmH2O", _WATER_COLUMN / 100): "cmwc",
        Unit("mH2O", _WATER_COLUMN): "mwc mws mvs m",
        Unit("inH2O", _WATER_COLUMN * 0.0254): "inwc inwg",
        Unit("ftH2O", _WATER_COLUMN * 0.3048): "ftwc ft",
        Unit("mmHg", 133.322387415): "",
        Unit("psi", _PSI): "psid",
    },
    "temperature": {
        Unit("°C", 1.0): "c degc celsius oc",
        Unit("K", 1.0, -273.15): "kelvin",
        Unit("°F", 5 / 9, -160 / 9): "f degf fahrenheit",
    },
    "velocity": {Unit("m/s", 1.0): "m/sec ms-1", Unit("ft/s", 0.3048): "fps"},
    "pressure gradient": {
        Unit("Pa/m", 1.0): "kpa/km pam-1",
        Unit("kPa/m", 1e3): "",
        Unit("mbar/m", 1e2): "hpa/m",
        Unit("kPa/100m", 10.0): "",
        Unit("bar/100m", 1e3): "",
        Unit("bar/km", 1e2): "",
        Unit("m/m", _WATER_COLUMN): "",
        Unit("m/100m", _WATER_COLUMN / 100): "ft/100ft",
        Unit("m/km", _WATER_COLUMN / 1000): "mm/m mmh2o/m ‰",
        Unit("psi/100ft", _PSI / 30.48): "",
    },
    "plain number": {Unit("-", 1.0): "1 – — / none dimensionless"},
    "fraction": {Unit("fraction", 1.0): "- 1 – — relative", Unit("%", 0.01): "percent pct"},
}


def _spelling(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().replace(" per ", "/")
    # "ł" is "³" of cp1252 read as cp1250, and "â" is left by UTF-8 read as cp1252.
    plain = plain.replace("ł", "3").replace("−", "-").replace("_per_", "/")
    return re.sub(r"[\s\[\](){}^.·⋅*°â\u030a]", "", plain)


_BY_SPELLING = {
    quantity: {
        _spelling(spelling): unit
        for unit, others in units.items()
        for spelling in (unit.symbol, *others.split())
    }
    for quantity, units in _UNITS.items()
}


@lru_cache(maxsize=1024)
def find_unit(text: str, quantity: str) -> Unit | None:
    """The unit that `text` spells, in any letter case: `m³/h`, `M3/H`, `m3_h`, `m3.h-1`."""
    known, spelling = _BY_SPELLING[quantity], _spelling(text)
    words = _spelling("/".join(text.replace("_", " ").split()))
    return known.get(spelling) or known.get(words) or known.get(spelling.replace("_", ""))


def is_unit(text: str) -> bool:
    return any(find_unit(text, quantity) for quantity in _UNITS)


def unit_named(symbol: str) -> tuple[str, Unit]:
    """The quantity and the unit of a symbol as the code writes it. "" is a plain number."""
    for quantity, units in _UNITS.items():
        for unit in units:
            if unit.symbol == (symbol or "-"):
                return quantity, unit
    raise KeyError(symbol)


def symbols(quantity: str) -> list[str]:
    return [unit.symbol for unit in _UNITS[quantity]]
