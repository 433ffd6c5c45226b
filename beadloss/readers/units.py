"""The units that values and column titles may use, and conversion between them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

from beadloss.constants import ATMOSPHERE, WATER_COLUMN, ZERO_CELSIUS

_US_GALLON = 3.785411784e-3
_SIGNALS = ("current", "voltage", "frequency", "raw signal")
SIGNAL_UNITS = ("mA", "V", "Hz", "counts", "%")
_SPAN = re.compile(r"^[\[(]?[\d.,]+ ?(-|–|\.\.\.?|…|to) ?[\d.,]+ ?")  # as in 4-20 mA
_POUND = 0.45359237
_PSI = 6894.757293168
_KG_PER_CM2 = 98066.5
# A cubic foot of ideal gas at 60 °F and 14.73 psia, in m³ at 0 °C and 1.01325 bar.
_STANDARD_CUBIC_FOOT = 0.3048**3 * 14.73 * _PSI / ATMOSPHERE * ZERO_CELSIUS / 288.7056
_REFERENCES: dict[Literal["gauge", "absolute"], tuple[str, ...]] = {
    "gauge": ("gauge", "gage"),
    "absolute": ("abs", "absolute"),
}


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value * factor + offset` in the quantity's base unit."""

    symbol: str
    factor: float
    offset: float = 0.0
    reference: Literal["", "gauge", "absolute"] = ""
    """What a pressure is measured from, if the unit says. `convert` takes no account of it."""

    def convert(self, value: float, target: "Unit") -> float:
        if self == target:
            return value
        return (value * self.factor + self.offset - target.offset) / target.factor


# Each quantity's units, with their other spellings.
_UNITS: dict[str, dict[Unit, str]] = {
    "length": {
        Unit("mm", 1e-3): "millimetres millimeters",
        Unit("cm", 1e-2): "",
        Unit("m", 1.0): "metres meters metre meter",
        Unit("µm", 1e-6): "um",
        Unit("nm", 1e-9): "nanometres nanometers",
        Unit("Å", 1e-10): "angstrom angstroms",
        Unit("km", 1e3): "",
        Unit("in", 0.0254): 'inch inches "',
        Unit("ft", 0.3048): "feet foot '",
        Unit("yd", 0.9144): "yards",
        Unit("mi", 1609.344): "mile miles",
    },
    "flow": {
        Unit("l/s", 1e-3): "ls lps l/sec dm3/s ls-1 dm3s-1",
        Unit("l/min", 1e-3 / 60): "lmin lpm dm3/min lmin-1",
        Unit("l/h", 1e-3 / 3600): "lh lph l/hr l/hod dm3/h lh-1",
        Unit("m3/s", 1.0): "m3s m3/sec m3s-1 cumecs",
        Unit("m3/min", 1 / 60): "m3min",
        Unit("m3/h", 1 / 3600): "m3h m3hr m3/hr m3/hod cmh m3h-1",
        Unit("m3/d", 1 / 86400): "m3d m3/day",
        Unit("kl/min", 1 / 60): "",
        Unit("kl/h", 1 / 3600): "klh kl/hr",
        Unit("kl/d", 1 / 86400): "kld kl/day",
        Unit("Ml/d", 1e3 / 86400): "mld ml/day",
        Unit("ml/s", 1e-6): "cm3/s",
        Unit("ml/min", 1e-6 / 60): "cm3/min",
        Unit("gpm", _US_GALLON / 60): "usgpm gal/min usgal/min",
        Unit("gph", _US_GALLON / 3600): "gal/h gal/hr",
        Unit("gpd", _US_GALLON / 86400): "gal/d gal/day",
        Unit("mgd", 1e6 * _US_GALLON / 86400): "",
        Unit("igpm", 4.54609e-3 / 60): "ukgpm impgpm",
        Unit("cfs", 0.3048**3): "ft3/s",
        Unit("cfm", 0.3048**3 / 60): "ft3/min",
    },
    "pressure": {
        Unit("Pa", 1.0): "n/m2",
        Unit("hPa", 1e2): "",
        Unit("kPa", 1e3): "kn/m2 kpad",
        Unit("MPa", 1e6): "",
        Unit("mbar", 1e2): "",
        Unit("bar", 1e5): "",
        Unit("mmH2O", WATER_COLUMN / 1000): "mmwc mmws mmwg mmvs",
        Unit("cmH2O", WATER_COLUMN / 100): "cmwc",
        Unit("mH2O", WATER_COLUMN): "mwc mws mvs",
        Unit("inH2O", WATER_COLUMN * 0.0254): "inwc inwg",
        Unit("ftH2O", WATER_COLUMN * 0.3048): "ftwc",
        Unit("mmHg", 133.322387415): "",
        Unit("cmHg", 1333.22387415): "",
        Unit("inHg", 133.322387415 * 25.4): "",
        Unit("psi", _PSI): "psid",
        Unit("kg/cm2", _KG_PER_CM2): "kgf/cm2 kp/cm2 kgcm2 ksc",
        **{
            Unit(f"{symbol}{reference[0]}", factor, reference=reference): " ".join(
                symbol + ending for ending in endings
            )
            for symbol, factor in (
                ("kPa", 1e3),
                ("MPa", 1e6),
                ("mbar", 1e2),
                ("bar", 1e5),
                ("psi", _PSI),
                ("kg/cm2", _KG_PER_CM2),
            )
            for reference, endings in _REFERENCES.items()
        },
    },
    "temperature": {
        Unit("°C", 1.0): "c degc celsius oc degreesc degreescelsius",
        Unit("K", 1.0, -273.15): "kelvin",
        Unit("°F", 5 / 9, -160 / 9): "f degf fahrenheit degreesf",
    },
    "velocity": {Unit("m/s", 1.0): "m/sec ms-1", Unit("ft/s", 0.3048): "fps"},
    "pressure gradient": {
        Unit("Pa/m", 1.0): "kpa/km pam-1",
        Unit("kPa/m", 1e3): "",
        Unit("mbar/m", 1e2): "hpa/m",
        Unit("kPa/100m", 10.0): "",
        Unit("bar/100m", 1e3): "",
        Unit("bar/km", 1e2): "",
        Unit("m/m", WATER_COLUMN): "",
        Unit("m/100m", WATER_COLUMN / 100): "ft/100ft",
        Unit("m/km", WATER_COLUMN / 1000): "mm/m mmh2o/m ‰",
        Unit("psi/100ft", _PSI / 30.48): "",
    },
    "mass flow": {
        Unit("kg/s", 1.0): "kgs kg/sec kgs-1",
        Unit("kg/min", 1 / 60): "",
        Unit("kg/h", 1 / 3600): "kgh kg/hr kgh-1",
        Unit("t/h", 1 / 3.6): "t/hr",
        Unit("g/s", 1e-3): "",
        Unit("lb/s", _POUND): "",
        Unit("lb/min", _POUND / 60): "",
        Unit("lb/h", _POUND / 3600): "lb/hr",
    },
    "volume": {
        Unit("l", 1e-3): "litre litres liter liters dm3",
        Unit("m3", 1.0): "kl",
        Unit("ml", 1e-6): "cm3",
        Unit("gal", _US_GALLON): "usgal",
        Unit("ft3", 0.3048**3): "",
    },
    "mass": {Unit("kg", 1.0): "", Unit("lb", _POUND): "lbs"},
    "time": {Unit("s", 1.0): "sec secs seconds", Unit("min", 60.0): "minutes"},
    "current": {Unit("mA", 1.0): "madc"},
    "voltage": {Unit("V", 1.0): "volt volts vdc", Unit("mV", 1e-3): "millivolts"},
    "frequency": {Unit("Hz", 1.0): "", Unit("kHz", 1e3): ""},
    "raw signal": {Unit("counts", 1.0): "adc raw digits"},
    "plain number": {Unit("-", 1.0): "1 – — / none dimensionless"},
    "fraction": {Unit("fraction", 1.0): "- 1 – — relative", Unit("%", 0.01): "percent pct"},
}
# In a table's title, short symbols such as h, a and cP are more often names than these units.
_IN_VALUES_ONLY: dict[str, dict[Unit, str]] = {
    "density": {
        Unit("kg/m3", 1.0): "kgm-3 g/l",
        Unit("g/cm3", 1e3): "kg/l kg/dm3 g/ml t/m3",
        Unit("lb/ft3", _POUND / 0.3048**3): "pcf",
        Unit("lb/gal", _POUND / _US_GALLON): "ppg",
    },
    "dynamic viscosity": {
        Unit("Pa s", 1.0): "ns/m2 kg/ms kg/m/s",
        Unit("mPa s", 1e-3): "cp cps centipoise",
        Unit("lb/(ft s)", _POUND / 0.3048): "lb/ft/s",
    },
    "kinematic viscosity": {
        Unit("m2/s", 1.0): "",
        Unit("mm2/s", 1e-6): "cst centistokes",
        Unit("ft2/s", 0.3048**2): "",
    },
    "gas flow": {
        Unit("Nm3/h", 1.0): "m3/h m3h m3/hr nm3h nm3/hr m3n/h",
        Unit("Nm3/min", 60.0): "m3/min",
        Unit("Nm3/s", 3600.0): "m3/s",
        Unit("Nm3/d", 1 / 24): "m3/d m3/day nm3/day",
        Unit("Nl/min", 0.06): "l/min",
        Unit("Sm3/h", ZERO_CELSIUS / (ZERO_CELSIUS + 15)): "scmh sm3h sm3/hr",
        Unit("scfh", _STANDARD_CUBIC_FOOT): "cfh ft3/h scf/h",
        Unit("scfm", 60 * _STANDARD_CUBIC_FOOT): "cfm",
        Unit("Mcfh", 1e3 * _STANDARD_CUBIC_FOOT): "mscfh",
        Unit("MMscfd", 1e6 / 24 * _STANDARD_CUBIC_FOOT): "mmcfd",
    },
    "number of hours": {
        Unit("h", 1.0): "hr hrs hours h/a h/yr h/year",
        Unit("h/d", 365.0): "h/day",
    },
    "number of years": {Unit("years", 1.0): "a y yr yrs year"},
}
_ALL_UNITS = _UNITS | _IN_VALUES_ONLY
# Where the letter case alone tells milli from mega, it counts.
_BY_CASE = {
    "pressure": {"mPa": Unit("mPa", 1e-3)},
    "flow": {
        f"M{litre}/{time}": Unit(f"Ml/{time}", 1e3 / seconds)
        for litre in "lL"
        for time, seconds in (("s", 1), ("min", 60), ("h", 3600))
    },
    "volume": dict.fromkeys(("Ml", "ML"), Unit("Ml", 1e3)),
}


@lru_cache(maxsize=64)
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
    for quantity, units in _ALL_UNITS.items()
}


@lru_cache(maxsize=8192)
def find_unit(text: str, quantity: str) -> Unit | None:
    """The unit that `text` spells, in any letter case: `m³/h`, `M3/H`, `m3_h`, `m3.h-1`.

    >>> [find_unit(text, "pressure").factor for text in ("MPa", "MPA", "mpa", "mPa")]
    [1000000.0, 1000000.0, 1000000.0, 0.001]
    """
    as_written = "/".join(re.findall(r"[A-Za-z]+", re.sub(r"[ _]per[ _]", "/", text)))
    if unit := _BY_CASE.get(quantity, {}).get(as_written):
        return unit
    if quantity in _SIGNALS:
        text = _SPAN.sub("", text)
    known, spelling = _BY_SPELLING[quantity], _spelling(text)
    words = _spelling("/".join(text.replace("_", " ").split()))
    return known.get(spelling) or known.get(words) or known.get(spelling.replace("_", ""))


@lru_cache(maxsize=8192)
def quantity_of(text: str, *, in_titles: bool = True) -> str | None:
    quantities = _UNITS if in_titles else _ALL_UNITS
    return next((quantity for quantity in quantities if find_unit(text, quantity)), None)


def is_unit(text: str) -> bool:
    return quantity_of(text) is not None


@cache
def unit_named(symbol: str) -> tuple[str, Unit]:
    """The quantity and the unit of a symbol as the code writes it. "" is a plain number."""
    for quantity, units in _ALL_UNITS.items():
        for unit in units:
            if unit.symbol == (symbol or "-"):
                return quantity, unit
    raise KeyError(symbol)


def spellings(quantity: str) -> dict[str, Unit]:
    """Every spelling of a quantity's units, in lower case and without spaces or marks."""
    return dict(_BY_SPELLING[quantity])


def symbols(quantity: str) -> list[str]:
    return [unit.symbol for unit in _ALL_UNITS[quantity] if not unit.reference]
