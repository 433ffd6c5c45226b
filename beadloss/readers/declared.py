"""How an option of a line is declared: once, as a field of its model.

Its key in a file, its argument in Python, its flag and its entry in the reference follow from that.
"""

import inspect
import re
import textwrap
from dataclasses import dataclass
from typing import Any, get_type_hints

from pydantic import BaseModel, Field

from beadloss.readers.keys import quantities_of


@dataclass(frozen=True)
class Declared:
    """What users are told about an option. Its unit and usual range are its `Quantity`."""

    help: str
    """One or more sentences. Another option's key stands in backticks."""
    heading: str = ""
    """The heading in a command's help. Without one, the option has no flag."""
    rare: bool = False
    """Whether a long help leaves it to --help-all."""
    metavar: str = ""
    """The flag's placeholder, if that is not its unit."""


def declare(default: Any, help: str, heading: str = "", *, alias: Any = None, **shown: Any) -> Any:
    """Declare a model's field as an option. `...` as the default makes it required."""
    field = Field(default, alias=alias, description=help)
    field.metadata.append(Declared(help, heading, **shown))
    return field


def declared_options(model: type[BaseModel]) -> dict[str, tuple[Declared, Any]]:
    """Return each declared option by its key, with its default, or None if it has none."""
    return {
        field.alias or name: (each, None if field.is_required() else field.default)
        for name, field in model.model_fields.items()
        for each in field.metadata
        if isinstance(each, Declared)
    }


def model_signature(model: type[BaseModel]) -> inspect.Signature:
    """Return the keyword arguments that build a model, with their plain types."""
    types, keyword = get_type_hints(model), inspect.Parameter.KEYWORD_ONLY
    return inspect.Signature(
        [
            inspect.Parameter(
                field.alias or name,
                keyword,
                default=inspect.Parameter.empty if field.is_required() else field.get_default(),
                annotation=types[name],
            )
            for name, field in model.model_fields.items()
        ]
    )


def with_parameters(model: type[BaseModel], docstring: str) -> str:
    """Return a model's docstring with a section on its declared options, before its examples."""
    parameters, quantities, entries = model_signature(model).parameters, quantities_of(model), []
    for key, (option, default) in declared_options(model).items():
        kind = inspect.formatannotation(parameters[key].annotation)
        kind = re.sub(r"\w+\.", "", kind).removesuffix(" | None")
        kind = re.sub(r"^Optional\[(.*)\]$", r"\1", kind)
        if parameters[key].default is not inspect.Parameter.empty:
            kind += ", optional" if default in (None, ()) else f", default {default!r}"
        unit = quantities[key].unit if key in quantities and not option.metavar else ""
        text = f"[{unit}] {option.help}" if unit else option.help
        entries.append(f"{key} : {kind}\n{textwrap.indent(textwrap.fill(text, 92), '    ')}\n")
    section = f"Parameters\n----------\n{''.join(entries)}\n" if entries else ""
    return inspect.cleandoc(docstring).replace("Examples\n-", f"{section}Examples\n-", 1)
