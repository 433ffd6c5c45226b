"""Data checked against a pydantic model, with its faults told in the user's terms."""

import re
import unicodedata
from copy import deepcopy
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from beadloss.errors import InputError, errors_at, named
from beadloss.readers.keys import models_of, unknown_key, with_own_keys
from beadloss.readers.tables.sheet import quoted

Model = TypeVar("Model", bound=BaseModel)

_FAULTS_SHOWN = 8
_COLLECTIONS: dict[type, str] = {list: "a list", dict: "keys and values"}
# What a value must be, by the start of pydantic's name for the fault.
_EXPECTED = {
    "float_": "a number",
    "int_": "a whole number",
    "finite_": "a finite number",
    "bool_": "true or false",
    "string_": "text",
    "path_": "a path",
    "literal_": "{expected}",
    "enum": "{expected}",
    "greater_than_equal": "{ge:g} or more",
    "greater_than": "above {gt:g}",
    "less_than_equal": "{le:g} or less",
    "less_than": "below {lt:g}",
}
_NOT_A_MAPPING = {"model_type", "dict_type", "model_attributes_type"}


def validate(model: type[Model], data: object, place: str) -> Model:
    """`data` as a `model`, or one InputError that lists each fault under `place`.

    With no `place` the values came from flags, and a fault is told by its own field alone.
    """
    with errors_at(place):
        data = with_own_keys(model, plain_value(data))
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


def plain_value(value: Any) -> Any:
    """NumPy and pandas values as Python's own. A data frame gives its rows, without empty cells."""
    if hasattr(value, "iterrows"):
        filled = zip(value.to_dict("records"), value.notna().to_dict("records"), strict=True)
        return [{key: row[key] for key in row if has[key]} for row, has in filled]
    if isinstance(value, dict):
        return {key: plain_value(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain_value(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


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
        return f"unknown key. {unknown_key(str(fault['loc'][-1]), _models_at(model, fault))}"
    if kind == "missing":
        return "this key is missing. Add it."
    if kind in ("value_error", "assertion_error"):
        return str(fault["ctx"]["error"])
    if value is None:
        return "no value is given. Fill it in, or remove the key."
    shown = _COLLECTIONS.get(type(value)) or quoted(str(value))
    if kind in _NOT_A_MAPPING:
        return f"expected 'key: value' lines, with a space after each ':', not {shown}."
    if kind in ("list_type", "tuple_type", "sequence_str", "is_instance_of"):
        return f"expected a list, not {shown}. Put the values in brackets: [a, b]."
    limits = fault.get("ctx", {})
    if kind == "too_short":
        return f"the list is too short. Give at least {limits['min_length']}."
    if kind == "too_long":
        return f"the list is too long. Give at most {limits['max_length']}."
    if kind == "string_type" and isinstance(value, int | float):
        return f"must be text, not the number {value}. Put it in quotes."
    expected = next((text for start, text in _EXPECTED.items() if kind.startswith(start)), None)
    if expected is None:
        return f"{shown} does not fit here."
    comma = kind.endswith("_parsing") and re.fullmatch(r"[-+\d. ]+,[\d,.eE+-]+", str(value))
    way_out = " Write a decimal point and no thousands mark." if comma else ""
    return f"must be {expected.format(**limits)}, not {shown}.{way_out}"


def _models_at(model: type[BaseModel], fault: Any) -> list[type[BaseModel]]:
    """The models that the mapping with an unknown key may be."""
    models = [model]
    for step in fault["loc"][:-1]:
        inner = [found for outer in models for found in models_of(outer, step)]
        models = inner or [outer for outer in models if outer.__name__ == step] or models
    return models
