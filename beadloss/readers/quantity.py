"""A number as a user gives it, with its unit and its plausible range.

Flags, YAML keys, Python arguments and a network's columns are all read by `Quantity`.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from beadloss.constants import ATMOSPHERE
from beadloss.errors import InputError, named
from beadloss.notes import assume, warn
from beadloss.readers.tables.numerals import FRACTION, fraction_value, with_plain_fractions
from beadloss.readers.tables.sheet import quoted
from beadloss.readers.units import Unit, find_unit, quantity_of, symbols, unit_named

# Far outside any pipeline, yet safe to raise to the fifth power.
SMALLEST, LARGEST = 1e-9, 1e12

_DECIMAL = r"(?P<decimal>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
_VALUE = re.compile(rf"(?:{FRACTION}|{_DECIMAL}) *(?P<unit>(?![\d.,/-]).*)")
_SEPARATED = re.compile(r"[-+]?[\d.]+[, '][\d,. ']*\d")


@dataclass(frozen=True)
class Quantity:
    """A kind of number. In a model, it is the annotation of a float.

    Parameters
    ----------
    unit : str
        The unit of a bare number, and of the result.
    usual : tuple of float
        A bare number outside these limits gets a warning. Writing its unit confirms it.
    if_low, if_high : str
        The slip that such a number suggests. `{}` stands for the number.
    prefixes : tuple of str
        Words that may stand before the number, as in SDR11.
    absolute : bool
        Whether it is a pressure above vacuum, to which a gauge pressure is converted.
    difference : bool
        Whether it is a difference of temperatures, so that 1 K is 1 °C.

    Examples
    --------
    >>> [Quantity("mm").read("wall_mm", value) for value in (9.5, "0.95 cm", '3/8"')]
    [9.5, 9.5, 9.525]
    """

    unit: str = ""
    sign: Literal["positive", "not negative", "any"] = "positive"
    usual: tuple[float, float] = (-math.inf, math.inf)
    if_low: str = ""
    if_high: str = ""
    prefixes: tuple[str, ...] = ()
    absolute: bool = False
    whole: bool = False
    difference: bool = False

    @property
    def kind(self) -> str:
        """What it measures, such as `length`."""
        return unit_named(self.unit)[0]

    def read(self, field: str, value: object, also: Mapping[str, float] | None = None) -> float:
        """The value of an argument or flag, in `unit`.

        `also` admits other kinds of unit, each with the factor from its SI unit to this kind's.
        """
        try:
            return self.checked(field, value, also)
        except InputError as error:
            raise InputError(f"{named(field)}: {error}", field=field) from None

    def read_each(self, field: str, values: Any) -> list[float]:
        """The values of a list. One number, or one text such as "12", is a list of one."""
        is_one = isinstance(values, str | bytes) or not isinstance(values, Iterable)
        return [self.read(field, value) for value in ([values] if is_one else values)]

    def checked(self, field: str, value: object, also: Mapping[str, float] | None = None) -> float:
        """As `read`, but an error does not name the field, because a model's check will."""
        number, unit = self._split(value)
        shown = quoted(str(value)) if unit else f"{number:g}"
        if unit:
            number = float(f"{self._converted(field, shown, number, unit, also or {}):.12g}")
        if not math.isfinite(number):
            raise InputError(f"must be a finite number, not {shown}.")
        if (number < 0 and self.sign != "any") or (number == 0 and self.sign == "positive"):
            least = "above 0" if self.sign == "positive" else "0 or more"
            absolute = ", absolute" if self.absolute else ""
            raise InputError(f"must be {least}{absolute}, not {shown}.")
        # A number of either sign may be a difference, and as small as rounding noise.
        if abs(number) > LARGEST or (0 < number < SMALLEST and self.sign != "any"):
            raise InputError(f"{shown} is out of all proportion. Check its unit.")
        if self.whole and not number.is_integer():
            raise InputError(f"must be a whole number, not {shown}.")
        if not unit and (doubt := self.doubt(number)):
            warn(f"{named(field)}: {doubt}")
        if not unit and self.absolute:
            assume(
                f"{shown} {self.unit} is absolute. For gauge pressure, write {shown}{self.unit}g."
            )
        return int(number) if self.whole else number

    def doubt(self, number: float, *, of: str = "") -> str | None:
        """Why the number is unlikely to be in this unit, or None. `of` names it in the text."""
        low, high = self.usual
        if low <= number <= high or (number == 0 and self.sign != "positive"):
            return None
        side, slip = ("low", self.if_low) if number < low else ("high", self.if_high)
        amount = f"{of} {number:g} {self.unit.replace('m3', 'm³')}".strip()
        return f"{amount} is unusually {side}. {slip.format(f'{number:g}') or 'Check its unit.'}"

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.with_info_before_validator_function(
            lambda value, info: self.checked(info.field_name or "", value), handler(source)
        )

    def _split(self, value: Any) -> tuple[float, str]:
        """The number, and the text of its unit."""
        if isinstance(value, bool):
            raise InputError(f"must be a number, not {str(value).lower()}.")
        if value is None:
            raise InputError("no value is given. Fill it in, or remove the key.")
        try:
            return float(value), ""
        except OverflowError:
            raise InputError("the number is out of all proportion. Check its unit.") from None
        except (TypeError, ValueError):
            if not isinstance(value, str):
                found = "a list" if isinstance(value, list | tuple) else quoted(str(value))
                raise InputError(f"must be one number, not {found}.") from None
        text = with_plain_fractions(value)
        for prefix in self.prefixes:
            text = re.sub(rf"(?i)^{prefix}[ =:-]*(?=[\d.])", "", text)
        parts = _VALUE.fullmatch(text)
        if parts and parts["decimal"]:
            if not _SEPARATED.match(text):
                return float(parts["decimal"]), parts["unit"]
        elif parts and (inches := fraction_value(parts)) is not None:
            if not parts["unit"] and self.unit not in ("in", ""):
                raise InputError(f"{quoted(value)} is a fraction. Add its unit, as in {text}in.")
            return inches, parts["unit"]
        way_out = " Write a decimal point and no thousands mark." if _SEPARATED.match(text) else ""
        if word := re.match(r"(?i)(DN|OD|IPS|DIPS|S?DR|PN) ?\d", text):
            key = "od_mm" if word[1].lower() == "od" else word[1].lower()
            way_out = f" For that, give {named(key)}."
        raise InputError(f"must be a number, not {quoted(value)}.{way_out}")

    def _converted(
        self, field: str, shown: str, number: float, text: str, also: Mapping[str, float]
    ) -> float:
        kind, own = unit_named(self.unit)
        for admitted, factor in {kind: 1.0, **also}.items():
            if unit := find_unit(text, admitted):
                if self.difference:
                    return number * unit.factor * factor / own.factor
                si = (number * unit.factor + unit.offset) * factor
                return (si + self._zero_pa(field, shown, unit) - own.offset) / own.factor
        if not self.unit:
            raise InputError(f"must be a number with no unit, not {shown}.")
        other = quantity_of(text, in_titles=False)
        cause = f"is a {other}, not a {kind}" if other else "has a unit that is not known"
        raise InputError(f"{shown} {cause}. Use one of {', '.join(symbols(kind))}.")

    def _zero_pa(self, field: str, shown: str, unit: Unit) -> float:
        """The pressure from which `unit` counts, on this quantity's own scale."""
        if not self.absolute:
            if unit.reference == "absolute":
                raise InputError(f"{shown} is absolute, but a difference of pressures is needed.")
            return 0.0
        if unit.reference:
            return ATMOSPHERE if unit.reference == "gauge" else 0.0
        if unit.symbol.endswith("H2O"):
            assume(f"{named(field)}: {shown} is taken as gauge pressure, like any water column.")
            return ATMOSPHERE
        gauge = f"{unit.symbol}g" if find_unit(f"{unit.symbol}g", "pressure") else "barg"
        warn(f"{named(field)}: {shown} is taken as absolute. For gauge pressure, write {gauge}.")
        return 0.0


def refused(field: str, value: float, rule: str) -> InputError:
    """The error for a value that breaks `rule`, which reads on from "field (value)"."""
    return InputError(f"{named(field)} ({value:g}) {rule}", field=field)
