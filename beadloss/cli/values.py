"""Flags' values as people type them: with a unit, a decimal comma, or several in a list."""

import difflib
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from beadloss.cli.flags import Flag, flag
from beadloss.errors import InputError, fields_spelt
from beadloss.notes import assume, warn
from beadloss.readers.quantity import Quantity
from beadloss.readers.unit_system import UnitSystem

_WITH_COMMA = re.compile(r"([A-Za-z ]*[-+]?)(\d+),(\d+)([^,.]*|e[-+]?\d+)")


def read_value(option: Flag, typed: Any) -> Any:
    """Read what was typed for a flag. Every number may have a unit and a decimal comma.

    A flag that is declared as a number becomes one, in its placeholder's unit. One that is
    declared as text is left for the model that knows its range.
    """
    name = option.spelling
    if isinstance(typed, tuple):
        return [read_value(option, item) for item in typed]
    if option.kind in (float, int):
        quantity = Quantity(option.unit or "", "any", whole=option.kind is int)
        return quantity.read(name, _with_decimal_point(name, typed))
    if option.kind is UnitSystem:
        return _unit_system(name, typed)
    if option.kind is Path:
        return Path(typed)
    return typed if option.unit is None or option.kind is bool else _with_decimal_point(name, typed)


def listed(key: str, lists: list[str], standard: Collection[float] = ()) -> list[str]:
    """The items of a list flag. `standard` values show where a comma may be a decimal one.

    >>> listed("ips", ["1 1/4, 2 in", "3;4"])
    ['1 1/4', '2 in', '3', '4']
    """
    name = flag(key)

    def one_or_two(pair: re.Match[str]) -> str:
        first, second, decimal = pair[1], pair[2], f"{pair[1]}.{pair[2]}"
        if float(decimal) not in standard or second.endswith("0"):
            return f"{first},"
        if float(first) in standard and float(second) in standard:
            warn(
                f"{name}: {first},{second} is read as two values. For one, write {decimal}. "
                f"For two, write {name} {first} {name} {second}."
            )
            return f"{first},"
        assume(f"{name}: {first},{second} is read as {decimal}.")
        return f"{first}."

    text = re.sub(r"(?<![\d./])(\d+),(?=(\d+)(?![\d./-]))", one_or_two, ";".join(lists))
    # A space parts two values, but not a value from its unit, its prefix or its fraction.
    between = r"\s*[,;][,;\s]*|(?<=\d)\s+(?=[\d.]+(?![\d/])|(?i:dn|od|s?dr|pn))"
    return re.split(between, text.strip(",; "))


def unknown_flag(typed: str, flags: list[str], command: str) -> InputError:
    """The error for a flag that a command lacks. It never offers a flag in another unit."""
    # Imported here, because it loads pydantic.
    from beadloss.readers.keys import network_advice, split_unit

    stem, unit = split_unit(typed.removeprefix("--").replace("-", "_"))
    close = difflib.get_close_matches(f"--{stem.replace('_', '-')}", flags, n=1, cutoff=0.75)
    way_out = f"`beadloss {command} --help` lists them."
    if close:
        way_out = f"Did you mean {close[0]}?"
    if close and unit:
        way_out += f" A unit goes in the value, as in {close[0]} 12{unit.replace('_', '/')}."
    with fields_spelt(flag):
        advice = network_advice(typed) if command in ("pipeline", "gas") else ""
    return InputError(f"There is no option {typed}. {advice or way_out}")


def _unit_system(name: str, text: str) -> UnitSystem:
    systems = {"si": UnitSystem.SI, "metric": UnitSystem.SI, "us": UnitSystem.US}
    if text.lower() not in systems:
        raise InputError(f"{name}: there is no system of units {text!r}. Choose si or us.")
    return systems[text.lower()]


def _with_decimal_point(name: str, text: str) -> str:
    parts = _WITH_COMMA.fullmatch(str(text).strip())
    if not parts:
        return text
    before, whole, decimals, after = parts.groups()
    number = f"{before}{whole}.{decimals}{after}"
    if len(decimals) == 3 and len(whole) <= 3 and not whole.startswith("0"):
        raise InputError(
            f"{name}: {text} may be {number} or {before}{whole}{decimals}{after}. "
            "Write a decimal point and no thousands mark."
        )
    assume(f"{name}: {text} is read as {number}.")
    return number
