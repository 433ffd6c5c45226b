"""The base of the models that describe lines and size tables, and their kinds of number."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from beadloss.errors import InputError, named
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

    def at_most_one(self, *names: str, why: str) -> None:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) > 1:
            raise InputError(
                f"{' and '.join(map(named, given))} each set {why}. Give only one.", field=given[1]
            )
