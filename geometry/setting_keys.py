"""Declared settings as the keys of a validated input model."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import Field

from beadloss.geometry.setting import Setting
from beadloss.readers.input_model import Count, Number, Positive


def key_type(setting: Setting) -> Any:
    """The type that pydantic checks a setting's value against."""
    if setting.choices:
        return Literal[setting.choices]
    number = Positive if setting.name.endswith("_mm") else Number
    text = Annotated[str, Field(coerce_numbers_to_str=True)]
    return {float: number, int: Count, str: text}.get(setting.kind, setting.kind)


def optional_keys(settings: Iterable[Setting]) -> dict[str, Any]:
    """Fields for `pydantic.create_model`: each setting takes one value, or is left out."""
    return {each.name: (key_type(each) | None, None) for each in settings}
