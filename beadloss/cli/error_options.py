"""The options that replace the default errors of a line test."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from beadloss.cli.options import AsTyped, flag, option, with_options
from beadloss.errors import fields_spelt

if TYPE_CHECKING:
    from beadloss.hydraulics.line_tests.errors import LineTestErrors

_BORE = "A line test's error limits: the bore's, or as in 0.2%. Default: from the tolerances."
# Each flag's key in Python, and its key where the value is written in per cent.
_KEYS = {
    "bore_error": ("bore_error_mm", "bore_error_percent"),
    "flow_error": ("flow_error_percent",),
    "dp_error": ("dp_error_pa", "dp_error_percent"),
    "friction_error": ("friction_error_percent",),
    "roughness_error": ("roughness_error_mm",),
    "fittings_error": ("fittings_error_percent",),
    "static_head_error": ("static_head_error_m",),
    "temperature_error": ("temperature_error_c",),
}


@dataclass(frozen=True)
class ErrorOptions:
    """The flags as they were typed."""

    bore_error: Annotated[AsTyped, option("MM", _BORE)] = None
    flow_error: Annotated[AsTyped, option("PERCENT", "... the flowmeter's. Default 1.")] = None
    dp_error: Annotated[AsTyped, option("PA", "... each gauge's. Default 0.25% of its range.")] = (
        None
    )
    friction_error: Annotated[AsTyped, option("PERCENT", "... the friction law's. Default 2.")] = (
        None
    )
    roughness_error: Annotated[AsTyped, option("MM", "... the roughness's. Default 0.0055.")] = None
    fittings_error: Annotated[AsTyped, option("PERCENT", "... the fittings'. Default 30.")] = None
    static_head_error: Annotated[AsTyped, option("M", "... the static head's. Default 0.2.")] = None
    temperature_error: Annotated[
        AsTyped, option("X", "... the temperature's in °C. Default 1, or 10 if it is not given.")
    ] = None

    @property
    def typed(self) -> dict[str, str]:
        return {name: text for name, text in vars(self).items() if text is not None}

    def errors(self) -> "LineTestErrors":
        from beadloss.hydraulics.line_tests.errors import LineTestErrors
        from beadloss.readers.schema import validate

        values = {
            _KEYS[name][-text.strip().endswith("%")]: text for name, text in self.typed.items()
        }
        with fields_spelt(flag):
            return validate(LineTestErrors, values, "")


with_error_options = with_options("limits", ErrorOptions)
