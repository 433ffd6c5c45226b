"""Flags' values as people type them: with a unit, a decimal comma, or several in a list."""

import difflib
import inspect
import re
from collections.abc import Callable, Collection
from functools import partial, wraps
from typing import Annotated, Any, get_args, get_origin

from beadloss.cli.options import flag, set_parameters
from beadloss.errors import InputError, fields_spelt
from beadloss.notes import assume, warn
from beadloss.readers.quantity import Quantity
from beadloss.report.unit_system import UnitSystem

# The placeholder of a numeric flag in the help, and the unit that it stands for.
_UNITS = {
    **{"MM": "mm", "M": "m", "INCHES": "in", "M/S": "m/s", "L/S": "l/s", "C": "°C", "BAR": "bar"},
    **{"KG/S": "kg/s", "M3/H": "m3/h", "KG/M3": "kg/m3", "PA_S": "Pa s", "PA": "Pa", "H": "h"},
    **{"X": "", "N": "", "PER_KWH": "", "PERCENT": "%"},
}
_WITH_COMMA = re.compile(r"([A-Za-z ]*[-+]?)(\d+),(\d+)([^,.]*|e[-+]?\d+)")


def reading_values(command: Callable[..., None]) -> Callable[..., None]:
    """Let every numeric flag of a command take a unit and a decimal comma.

    A flag that is declared as a number reaches the command as one, in its placeholder's unit. One
    that is declared as text is left for the model that knows its range.
    """
    signature = inspect.signature(command, eval_str=True)
    parameters, readers = [], {}
    for name, parameter in signature.parameters.items():
        kind, info = get_args(parameter.annotation)[:2] or (None, None)
        if reader := _reader(kind, getattr(info, "metavar", None)):
            readers[name] = partial(reader, _own_flag(name, info))
            parameter = parameter.replace(annotation=Annotated[str | None, info])
        parameters.append(parameter)

    @wraps(command)
    def reading(**options: Any) -> None:
        read = {
            name: read(options[name]) for name, read in readers.items() if options[name] is not None
        }
        command(**options | read)

    set_parameters(reading, parameters)
    return reading


def listed(
    name: str, lists: list[str] | None, standard: Collection[float] = ()
) -> list[str] | None:
    """The items of a list flag. `standard` values show where a comma may be a decimal one.

    >>> listed("--ips", ["1 1/4, 2 in", "3;4"])
    ['1 1/4', '2 in', '3', '4']
    """
    if not lists:
        return None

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
        in_value = f" A unit goes in the value, as in {close[0]} 12{unit.replace('_', '/')}."
        way_out = f"Did you mean {close[0]}?{in_value * bool(unit)}"
    with fields_spelt(flag):
        advice = network_advice(typed) if command == "pipeline" else ""
    return InputError(f"There is no option {typed}. {advice or way_out}")


def _own_flag(name: str, option: Any) -> str:
    # Inside Annotated, typer keeps an option's first name where its default would stand.
    return option.default if isinstance(option.default, str) else flag(name)


def _reader(kind: Any, metavar: str | None) -> Callable[[str, str], object] | None:
    """A function from a flag's name and text to its value, unless typer's own reading will do."""
    kinds = {kind} if get_origin(kind) is list else {kind, *get_args(kind)}
    if kinds & {float, int}:
        quantity = Quantity(_UNITS.get(metavar or "", ""), "any", whole=int in kinds)
        return lambda name, text: quantity.read(name, _with_decimal_point(name, text))
    if str in kinds and metavar in _UNITS:
        return _with_decimal_point
    return _unit_system if kind is UnitSystem else None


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
