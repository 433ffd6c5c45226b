"""Keys as users spell them: in another unit, by another name, or with a slip."""

import difflib
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, TypeVar, get_args

from pydantic import BaseModel

from beadloss.errors import InputError, named
from beadloss.readers.quantity import Quantity
from beadloss.readers.units import find_unit, quantity_of, symbols

_Found = TypeVar("_Found")
_OF_NETWORKS = re.compile(
    r"branch|off[-_]?take|take[-_]?off|lateral|demand|elevation|profile|node|junction|loop"
)


def with_own_keys(model: type[BaseModel], data: Any) -> Any:
    """`data` in the model's own keys. A unit in a key moves into its value."""
    if isinstance(data, list):
        return [with_own_keys(model, item) for item in data]
    if not isinstance(data, dict):
        return data
    result: dict[Any, Any] = {}
    typed: dict[Any, Any] = {}
    for key, value in data.items():
        own, value = (key, value) if key in own_keys(model) else _translated(model, key, value)
        if own in result:
            raise InputError(
                f"{named(typed[own])} and {named(key)} set the same thing. Give only one.",
                field=key,
            )
        inner = models_of(model, own)
        result[own], typed[own] = with_own_keys(inner[0], value) if inner else value, key
    return result


def unknown_key(key: str, models: Sequence[type[BaseModel]]) -> str:
    """The way out for a key that none of the models has. It never offers another unit."""
    known = list(dict.fromkeys(name for model in models for name in own_keys(model)))
    if {"length_m", "segments"} & {*known} and (advice := network_advice(key)):
        return advice
    key = key.lower()[:100]
    if key in known:
        return f"Did you mean '{key}'?"
    quantities = {name: each for model in models for name, each in quantities_of(model).items()}
    stem, unit = split_unit(key)
    stems = {split_unit(name)[0]: name for name in known}
    for own_stem, name in stems.items():
        if key.startswith(f"{own_stem}_") and name in quantities and quantities[name].unit:
            return f"The {own_stem} may be in {', '.join(symbols(quantities[name].kind))}."
    for close_stem in difflib.get_close_matches(stem, stems):
        name = stems[close_stem]
        own_unit = split_unit(name)[1]
        # A word beyond the key's own may be a unit that is not known.
        unitless = not unit and (not own_unit or key.count("_") <= close_stem.count("_"))
        if unitless or unit == own_unit:
            return f"Did you mean '{name}'?"
        if name in quantities and find_unit(unit, quantities[name].kind):
            return f"Did you mean '{close_stem}_{unit}'?"
        if not own_unit and name not in quantities:
            return f"Did you mean '{name}'?"
    return f"Known keys: {', '.join(known)}."


def network_advice(name: str) -> str:
    """What to tell a user whose key or flag asks for more than pipes in series, or else ""."""
    if not _OF_NETWORKS.search(name.lower()):
        return ""
    return (
        "Branches, offtakes and elevation profiles belong to network programs. Use `beadloss "
        "epanet`, or enter a pipe's effective C or roughness in yours. A line here is pipes in "
        f"series, and {named('static_head_m')} is a liquid's rise from start to end."
    )


def split_unit(key: str) -> tuple[str, str]:
    """A key's name and the unit that it ends in, if any.

    >>> split_unit("normal_flow_m3_h"), split_unit("joint_roundings")
    (('normal_flow', 'm3_h'), ('joint_roundings', ''))
    """
    for underscore in re.finditer("_", key):
        if quantity_of(unit := key[underscore.end() :], in_titles=False):
            return key[: underscore.start()], unit
    return key, ""


@cache
def own_keys(model: type[BaseModel]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in model.model_fields.items())


@cache
def models_of(model: type[BaseModel], key: object) -> tuple[type[BaseModel], ...]:
    """The models that the value of `key` may be, or be a list of."""
    fields = [field for name, field in model.model_fields.items() if key in (name, field.alias)]
    classes = (each for field in fields for each in _inside(field.annotation, type))
    return tuple(each for each in classes if issubclass(each, BaseModel))


def _translated(model: type[BaseModel], key: Any, value: Any) -> tuple[Any, Any]:
    if key in (other_names := getattr(model, "other_names", {})):
        return other_names[key], value
    items = value if isinstance(value, list) else [value]
    for name, quantity in quantities_of(model).items():
        stem = split_unit(name)[0]
        if key == stem and all(re.search(r"[^\d\s.eE+-]", str(item)) for item in items):
            return name, value
        unit = str(key).removeprefix(f"{stem}_")
        if quantity.unit and unit != key and (found := find_unit(unit, quantity.kind)):
            texts = [item if item is None else f"{item} {found.symbol}" for item in items]
            return name, texts if isinstance(value, list) else texts[0]
    return key, value


@cache
def quantities_of(model: type[BaseModel]) -> dict[str, Quantity]:
    """Return the quantity of each of a model's numeric fields."""
    return {
        name: quantity
        for name, field in model.model_fields.items()
        for annotation in (field.annotation, *field.metadata)
        for quantity in _inside(annotation, Quantity)
    }


def _inside(annotation: object, kind: type[_Found]) -> Iterator[_Found]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _inside(argument, kind)
    elif isinstance(annotation, kind):
        yield annotation
