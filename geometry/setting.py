"""How a setting is declared: once, as a field of the dataclass that uses it.

Its study key, flag, column in `cases.csv`, label in the report and range check follow from that.
"""

from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from beadloss.errors import InputError, named


@dataclass(frozen=True)
class Setting:
    """The declaration of one case setting."""

    help: str
    """The help text of its flag. It is empty if users do not set it directly."""
    label: str = ""
    """How a value other than the default is shown: a format such as `taps {:g} d`."""
    limits: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    """The values that users may give, if they are fewer than its type allows."""
    in_mm: tuple[str, str] | None = None
    """For a length in pipe diameters, the key that gives it in millimetres, and its help."""
    study_wide: bool = True
    """Whether a study may set it for all its cases, besides in a sweep."""
    only_for_shape: str = ""
    metavar: str = "X"
    name: str = ""
    kind: Any = None
    """Its type, without None."""
    optional: bool = False
    default: Any = None


def setting(default: Any = MISSING, help: str = "", **details: Any) -> Any:
    """Declare a dataclass field as a setting. `details` are fields of `Setting`."""
    return field(default=default, metadata={"setting": {"help": help, **details}})


@cache
def declared(owner: type) -> dict[str, Setting]:
    """The settings of a dataclass, in its order."""
    found = {}
    for each in fields(owner):
        if details := each.metadata.get("setting"):
            is_union = get_origin(each.type) in (Union, UnionType)
            kinds = get_args(each.type) if is_union else (each.type,)
            found[each.name] = Setting(
                **details,
                name=each.name,
                kind=next(kind for kind in kinds if kind is not NoneType),
                optional=NoneType in kinds,
                default=each.default,
            )
    return found


def check_limits(values: Any) -> None:
    """Refuse a dataclass that holds a setting outside its declared limits."""
    owner: type = type(values)
    for name, each in declared(owner).items():
        if each.limits and (value := getattr(values, name)) is not None:
            require_within(name, value, *each.limits)


def require_within(field: str, value: float, low: float, high: float, what: str = "") -> None:
    """Refuse a value outside its limits. `what` names it, if the user may have used another key."""
    if not low <= value <= high:
        raise InputError(
            f"{what or named(field)} must be from {low:g} to {high:g}, not {value:g}.", field=field
        )
