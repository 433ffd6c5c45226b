"""A command's options as plain declarations: written in its signature, or taken from a model."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, replace
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, Union, get_args, get_origin

if TYPE_CHECKING:
    from beadloss.geometry.setting import Setting
    from beadloss.readers.input_model import InputModel

# A key's flag is its name without its unit, but for these.
_FLAGS = {
    **{"source": "--from", "as_json": "--json", "columns": "--column", "units": "--unit"},
    **{"ranges": "--range", "signals": "--signal", "pipes": "--pipe", "tags": "--tag"},
    "fittings": "--fitting",
    # Without the unit, it is a setting in pipe diameters.
    "residual_height_mm": "--residual-height-mm",
}
_UNIT_SUFFIX = re.compile(r"_(mm|m|l_s|c|bar|kg_s|m3_h|pa|percent|per_kwh|per_year)$")
# The placeholder of a number in the help, and the unit that it stands for.
_UNITS = {
    **{"MM": "mm", "M": "m", "INCHES": "in", "M/S": "m/s", "L/S": "l/s", "C": "°C", "BAR": "bar"},
    **{"KG/S": "kg/s", "M3/H": "Nm3/h", "KG/M3": "kg/m3", "PA_S": "Pa s", "PA": "Pa", "H": "h"},
    **{"N": "", "PER_KWH": "", "X": "", "PERCENT": "%"},
}
_PLACEHOLDERS = {unit: placeholder for placeholder, unit in _UNITS.items()}
RARE = "In an annotation, this marks a whole group of options as rarely used."

Given = dict[str, Any]
"""The values of the flags that were given, by their keys."""


@dataclass(frozen=True)
class Flag:
    """An option or an argument. `key`, `kind` and `default` follow from what it annotates."""

    metavar: str
    help: str
    heading: str = "Options"
    name: str = ""
    """With its dashes, if it does not follow from the key."""
    unit: str | None = None
    """The unit of a bare number, or None if the value is no number."""
    rare: bool = False
    listed: bool = True
    positional: bool = False
    key: str = ""
    kind: Any = str
    repeatable: bool = False
    default: Any = None

    @property
    def spelling(self) -> str:
        return self.metavar if self.positional else self.name or flag(self.key)


def option(metavar: str, help: str, heading: str = "Options", **details: Any) -> Flag:
    """Declare an option. One that takes no value has no `metavar`."""
    return Flag(metavar, help, heading, unit=_UNITS.get(metavar), **details)


def argument(metavar: str, help: str) -> Flag:
    return Flag(metavar, help, "Arguments", positional=True)


def flag(key: str) -> str:
    """The flag that gives a key of a file or an argument in Python.

    >>> flag("d0_mm"), flag("static_head_m"), flag("source")
    ('--d0', '--static-head', '--from')
    """
    return _FLAGS.get(key) or f"--{_UNIT_SUFFIX.sub('', key).replace('_', '-')}"


def model_flags(model: "type[InputModel]", *only: str) -> tuple[Flag, ...]:
    """The flags of a model's declared options. Their values stay text, for the model to read."""
    from beadloss.readers.declared import declared_options
    from beadloss.readers.keys import models_of, quantities_of

    flags = {}
    for key, (declared, default) in declared_options(model).items():
        if not declared.heading or (only and key not in only):
            continue
        quantity = quantities_of(model).get(key)
        is_count, is_list = bool(quantity and quantity.whole), declared.metavar == "LIST"
        metavar = _PLACEHOLDERS.get(quantity.unit, quantity.unit) if quantity else "NAME"
        flags[key] = Flag(
            declared.metavar or ("N" if is_count else metavar),
            re.sub(r"`(\w+)`", lambda other: flag(other[1]), declared.help),
            declared.heading,
            unit=quantity.unit if quantity and not is_list else None,
            rare=declared.rare,
            key=key,
            kind=int if is_count else str,
            repeatable=is_list or bool(models_of(model, key)),
            default=default,
        )
    other_names = (
        replace(flags[key], key=name, help=f"Another name for {flag(key)}.", rare=True)
        for name, key in model.other_names.items()
        if key in flags
    )
    return (*flags.values(), *other_names)


def setting_flags(settings: "Iterable[Setting]", heading: str) -> Iterator[Flag]:
    """The flags of a case's declared settings."""
    for each in (each for each in settings if each.help):
        text, metavar = each.help, "MM" if each.name.endswith("_mm") else each.metavar
        if choices := each.choices or get_args(each.kind):
            marked = (f"{name} (default)" if name == each.default else name for name in choices)
            text, metavar = f"{text} One of {', '.join(marked)}.", "NAME"
        default = None if each.default is MISSING else each.default
        kind = str if choices else each.kind
        yield option(metavar, text, heading, key=each.name, kind=kind, default=default)
        if each.in_mm:
            yield option("MM", each.in_mm[1], heading, key=each.in_mm[0], kind=float)


def flags_of(command: Callable[..., Any]) -> Iterator[Flag]:
    """Every flag in a command's signature.

    A parameter is one flag, a dataclass of such parameters, or a tuple of flags that arrives as
    `Given`.
    """
    for parameter, kind, declared in _parameters(command):
        if isinstance(declared, Flag):
            repeatable = get_origin(kind) is list
            kind = get_args(kind)[0] if repeatable else kind
            details = {"kind": kind, "repeatable": repeatable, "default": parameter.default}
            yield replace(declared, key=parameter.name, **details)
            continue
        group = declared[0] if get_origin(kind) is dict else flags_of(kind)
        yield from (replace(each, rare=each.rare or RARE in declared) for each in group)


def called_with(command: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    """Call a command, or build a dataclass of options, from the values of its flags."""
    arguments = {}
    for parameter, kind, declared in _parameters(command):
        if isinstance(declared, Flag):
            if parameter.name in values:
                arguments[parameter.name] = values[parameter.name]
        elif get_origin(kind) is dict:
            keys = (each.key for each in declared[0])
            arguments[parameter.name] = {key: values[key] for key in keys if key in values}
        else:
            arguments[parameter.name] = called_with(kind, values)
    return command(**arguments)


def _parameters(command: Callable[..., Any]) -> Iterator[tuple[inspect.Parameter, Any, Any]]:
    """Each parameter with its type, without None, and its one flag or else all its remarks."""
    for parameter in inspect.signature(command).parameters.values():
        kind, *remarks = get_args(parameter.annotation) or (parameter.annotation,)
        if get_origin(kind) in (Union, UnionType):
            (kind,) = (each for each in get_args(kind) if each is not NoneType)
        yield parameter, kind, remarks[0] if remarks and isinstance(remarks[0], Flag) else remarks
