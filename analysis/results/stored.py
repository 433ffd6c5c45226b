"""The JSON files that beadloss keeps: their format version, and what is said of a damaged one."""

import json
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar, cast, overload

from pydantic import TypeAdapter, ValidationError

from beadloss.cases.settings import SETTINGS
from beadloss.errors import InputError

T = TypeVar("T")
Content = dict[str, Any]

FORMAT = 1
SHIPPED = Path(__file__).parents[1] / "data"
"""Holds a folder for each built-in study whose results ship."""

_WAY_OUT = "Move it away, and run the study again."


class DamagedError(InputError):
    """A file of ours that cannot be used."""


@overload
def read_stored(path: Path) -> Content: ...
@overload
def read_stored(path: Path, build: Callable[[Content], T]) -> T: ...
def read_stored(path: Path, build: Callable[[Content], Any] = dict) -> Any:
    """What `build` makes of a stored file. Any fault that it meets is told as the file's damage.

    So `build` must take what it reads through `typed`, and raise ValueError on what makes no sense.
    """
    data = path.read_bytes()
    try:
        content = json.loads(data, parse_constant=_refuse_constant)
    except (ValueError, RecursionError):
        raise _damaged(path, "it is cut short, or is not JSON") from None
    version = content.pop("format", None) if isinstance(content, dict) else None
    if type(version) is not int:
        raise InputError(f"{path} is damaged, or is not a file that beadloss wrote. {_WAY_OUT}")
    if version > FORMAT:
        raise InputError(
            f"{path} is in format {version}, and this beadloss reads up to {FORMAT}. Upgrade it."
        )
    try:
        return build(content)
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise _damaged(path, _fault(error)) from None


def read_whole(path: Path, build: Callable[[Content], T]) -> T | None:
    """None if the file is missing or damaged, for one that a run can make again."""
    try:
        return read_stored(path, build)
    except (FileNotFoundError, DamagedError):
        return None


def typed(kind: type[T], content: object) -> T:
    """JSON content as a `kind`, such as a dataclass. Unknown keys are ignored.

    >>> typed(list[tuple[float, str]], [[1, "a"]])
    [(1.0, 'a')]
    """
    adapter: TypeAdapter[T] = _adapter(cast(Hashable, kind))
    return adapter.validate_json(json.dumps(content, allow_nan=False), strict=True)


def check_settings(each_inputs: Iterable[Mapping[str, Any]]) -> None:
    """Raise ValueError on a case setting that is not of its declared type."""
    for inputs in each_inputs:
        for name in inputs.keys() & SETTINGS.keys():
            if inputs[name] is not None or not SETTINGS[name].optional:
                try:
                    typed(SETTINGS[name].kind, inputs[name])
                except ValueError:
                    raise ValueError(f"{name} has a wrong value") from None


def stored_bytes(content: dict[str, Any], *, indent: int | None = 1) -> bytes:
    return f"{json.dumps({'format': FORMAT, **content}, indent=indent, allow_nan=False)}\n".encode()


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


def _damaged(path: Path, fault: str) -> DamagedError:
    return DamagedError(f"{path} is damaged: {fault}. {_WAY_OUT}")


def _fault(error: Exception) -> str:
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"])) or "an entry"
        return f"{key} is missing" if first["type"] == "missing" else f"{key} has a wrong value"
    if isinstance(error, KeyError):
        return f"{error.args[0]} is missing"
    return str(error) if type(error) is ValueError else "an entry has a wrong value"
