"""The base of the models that describe studies, lines and size tables, and their numbers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    model_validator,
)

from beadloss.errors import InputError, named
from beadloss.notes import Notes, collect, repeat
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.limits import LARGEST, SMALLEST
from beadloss.readers.schema import validate


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"should be a number, not {str(value).lower()}.")
    return value


def _sane(value: float) -> float:
    if value and not SMALLEST <= abs(value) <= LARGEST:
        raise ValueError(f"{value:g} is out of all proportion. Check its unit.")
    return value


# No least size: a difference of two levels may be rounding noise.
Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST), BeforeValidator(_not_a_switch)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_a_switch), AfterValidator(_sane)]
NotNegative = Annotated[float, Field(ge=0), BeforeValidator(_not_a_switch), AfterValidator(_sane)]
Count = Annotated[int, Field(ge=0, le=10**9), BeforeValidator(_not_a_switch)]


def plain_value(value: Any) -> Any:
    """A NumPy or pandas value as Python's own. A data frame gives its rows, without empty cells."""
    if hasattr(value, "iterrows"):
        filled = zip(value.to_dict("records"), value.notna().to_dict("records"), strict=True)
        return [{key: row[key] for key in row if has[key]} for row, has in filled]
    if isinstance(value, list):
        return [plain_value(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


if TYPE_CHECKING:
    _Checked = BaseModel
else:

    class _RaisesInputError(type(BaseModel)):
        # Not __init__: pydantic would call that for nested models too, and lose their place.
        def __call__(cls, **values: Any) -> Any:
            return validate(cls, values, cls.__name__)

    class _Checked(BaseModel, metaclass=_RaisesInputError):
        pass


class InputModel(_Checked):
    """Frozen, with no unknown keys. Building one from bad values raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _plain_values(cls, values: object) -> object:
        if not isinstance(values, dict):
            return values
        return {key: plain_value(value) for key, value in values.items()}

    def at_most_one(self, *names: str, why: str) -> None:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) > 1:
            raise InputError(
                f"{' and '.join(map(named, given))} each set {why}. Give only one.", field=given[1]
            )


@dataclass(frozen=True)
class _Kept:
    """Notes that take no part when two models are compared."""

    notes: Notes = field(default_factory=Notes, compare=False)


class NotedInput(InputModel):
    """An input that keeps what was said as it was read, for every result that is made from it."""

    _kept: _Kept = PrivateAttr(default_factory=_Kept)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_notes(cls, values: object, build: Callable[[object], Self]) -> Self:
        with collect(pass_on=False) as notes:
            model = build(values)
        if model is not values:
            model._kept = _Kept(notes)
        return model

    @classmethod
    def from_file(cls, path: str | Path) -> Self:
        with collect(pass_on=False) as notes:
            model = validate(cls, read_yaml(Path(path)), str(path))
            repeat(model._kept.notes)
        model._kept = _Kept(notes)
        return model

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self._kept.notes.warnings)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(self._kept.notes.assumptions)
