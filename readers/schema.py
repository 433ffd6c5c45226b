"""Data checked against a pydantic model, with its faults told in the user's terms."""

import difflib
import re
import unicodedata
from collections.abc import Iterator
from copy import deepcopy
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from beadloss.errors import InputError, named
from beadloss.readers.tables.sheet import quoted

Model = TypeVar("Model", bound=BaseModel)

_FAULTS_SHOWN = 8
_COLLECTIONS: dict[type, str] = {list: "a list", dict: "keys and values"}
_NOT_A_MAPPING = {"model_type", "dict_type", "model_attributes_type"}


def validate(model: type[Model], data: object, place: str) -> Model:
    """`data` as a `model`, or one InputError that lists each fault under `place`.

    With no `place` the values came from flags, and a fault is told by its own field alone.
    """
    try:
        return model.model_validate(data)
    except ValidationError as error:
        respelt = _with_keywords_respelt(data, error.errors())
        if respelt is not None:
            return validate(model, respelt, place)
        faults: dict[str, str] = {}
        fields: dict[str, str] = {}
        blamed: dict[str, str | None] = {}
        # A misspelt key comes first: it explains the missing one that follows from it.
        for fault in sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden"):
            # Each member of a union reports on the same value; one report is enough.
            faults.setdefault(path := _key_path(fault, data), _cause(fault, model))
            fields.setdefault(path, _field(fault, data))
            # A check of several keys together may say which one it blames.
            blamed.setdefault(path, getattr(fault.get("ctx", {}).get("error"), "field", None))
    paths = list(faults)[: 10 * _FAULTS_SHOWN]
    lines = [
        _line(place, path, fields[path], faults[path])
        for path in paths
        if not path or not any(other.startswith((f"{path}.", f"{path}, item")) for other in paths)
    ][:_FAULTS_SHOWN]
    if len(faults) > len(lines) == _FAULTS_SHOWN:
        lines.append(f"... and {len(faults) - _FAULTS_SHOWN} more.")
    raise InputError("\n".join(lines), field=fields[paths[0]] or blamed[paths[0]])


def _line(place: str, path: str, field: str, cause: str) -> str:
    where = ", ".join(filter(None, (place, path))) if place else field and named(field)
    return f"{where}: {cause}" if where else cause


def _field(fault: Any, data: object) -> str:
    """The key whose value is at fault. A fault of a whole mapping has none."""
    if fault["type"] == "value_error" and isinstance(fault["input"], dict):
        return ""
    return re.split(r"\.|, ", re.sub(r"(, item \d+)+$", "", _key_path(fault, data)))[-1]


def _with_keywords_respelt(data: object, faults: list[Any]) -> object | None:
    """A copy in which a choice such as `Medium` has the model's spelling; None if there is none."""
    copy, changed = deepcopy(data), False
    for fault in faults:
        if fault["type"] not in ("literal_error", "enum") or not isinstance(fault["input"], str):
            continue
        typed = unicodedata.normalize("NFKC", fault["input"]).strip().casefold()
        choices = re.findall(r"'([^']*)'", fault["ctx"]["expected"])
        matches = [c for c in choices if c.casefold() == typed and c != fault["input"]]
        parent: Any = None
        value: Any = copy
        for step in fault["loc"]:
            if (isinstance(value, dict) and step in value) or (
                isinstance(value, list) and isinstance(step, int) and step < len(value)
            ):
                parent, key, value = value, step, value[step]
        if len(matches) == 1 and parent is not None and value == fault["input"]:
            parent[key], changed = matches[0], True
    return copy if changed else None


def _key_path(fault: Any, data: object) -> str:
    """The keys that lead to the fault, without the names pydantic gives to members of unions."""
    path = ""
    for position, step in enumerate(fault["loc"], start=1):
        if isinstance(data, list | tuple) and isinstance(step, int) and step < len(data):
            path, data = f"{path}, item {step + 1}", data[step]
        elif isinstance(data, dict) and step in data:
            path, data = _with_key(path, step), data[step]
        elif fault["type"] == "missing" and position == len(fault["loc"]):
            path = _with_key(path, step)
    return path.removeprefix(", ")


def _with_key(path: str, key: object) -> str:
    joint = ", " if re.search(r"item \d+$", path) else "." if path else ""
    return path + joint + quoted(str(key))[1:-1]


def _cause(fault: Any, model: type[BaseModel]) -> str:
    kind, value = fault["type"], fault["input"]
    if kind == "extra_forbidden":
        keys = _keys_at(model, fault["loc"][:-1])
        close = difflib.get_close_matches(str(fault["loc"][-1]).lower()[:100], keys, n=1)
        way_out = f"Did you mean '{close[0]}'?" if close else f"Known keys: {', '.join(keys)}."
        return f"unknown key. {way_out}"
    if kind == "missing":
        return "this key is missing. Add it."
    if kind in ("value_error", "assertion_error"):
        return str(fault["ctx"]["error"])
    if value is None:
        return "no value is given. Fill it in, or remove the key."
    shown = _COLLECTIONS.get(type(value)) or quoted(str(value))
    if kind in _NOT_A_MAPPING:
        return f"expected 'key: value' lines, with a space after each ':', not {shown}."
    if kind in ("list_type", "tuple_type"):
        return f"expected a list, not {shown}. Put the values in brackets: [a, b]."
    if kind in ("too_short", "too_long"):
        return f"{fault['msg'].replace(' after validation', '')}."
    expected = fault["msg"].removeprefix("Input ").split(", unable to")[0]
    if kind.endswith("_parsing") and re.fullmatch(r"[-+\d. ]+,[\d,.eE+-]+", str(value)):
        return f"{expected}, not {shown}. Write a decimal point and no thousands mark."
    if kind == "string_type" and isinstance(value, int | float):
        return f"should be text, not the number {value}. Put it in quotes."
    return f"{expected}, not {shown}."


def _keys_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    models = [model]
    for step in location:
        inner = [
            found
            for outer in models
            for name, field in outer.model_fields.items()
            if step in (name, field.alias)
            for found in _models_in(field.annotation)
        ]
        models = inner or [outer for outer in models if outer.__name__ == step] or models
    keys = (field.alias or name for m in models for name, field in m.model_fields.items())
    return list(dict.fromkeys(keys))


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
