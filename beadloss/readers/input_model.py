"""The base of the models that describe studies, lines and size tables, and their numbers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, model_validator

from beadloss.errors import InputError, named
from beadloss.notes import Notes, collect, repeat
from beadloss.readers.declared import model_signature, with_parameters
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.quantity import Quantity
from beadloss.readers.schema import validate

Number = Annotated[float, Quantity(sign="any")]
Positive = Annotated[float, Quantity()]
Millimetres = Annotated[float, Quantity("mm")]
NotNegative = Annotated[float, Quantity(sign="not negative")]
Count = Annotated[int, Quantity(sign="not negative", whole=True), Field(le=10**9)]

if TYPE_CHECKING:
    _Checked = BaseModel
else:

    class _RaisesInputError(type(BaseModel)):
        # Not __init__: pydantic would call that for nested models too, and lose their place.
        def __call__(cls, **values: Any) -> Any:
            return validate(cls, values, cls.__name__)

        # Both are made when they are asked for, which no command does. pydantic's own signature
        # comes only with the validator, which is built late, so it is not kept.
        __signature__ = property(model_signature, lambda cls, pydantics: None)
        __doc__ = property(lambda cls: with_parameters(cls, vars(cls)["__doc__"] or ""))

    class _Checked(BaseModel, metaclass=_RaisesInputError):
        pass


class InputModel(_Checked):
    """Frozen, with no unknown keys. Building one from bad values raises InputError."""

    # A command builds the validators of only those models that it uses.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    other_names: ClassVar[dict[str, str]] = {}
    """Further names of keys, each with the key that it stands for."""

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
