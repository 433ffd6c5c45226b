"""The result of `beadloss line-test`, for the terminal."""

import math
from pathlib import Path

from beadloss.cli.flags import flag
from beadloss.cli.lines.losses_text import interval
from beadloss.hydraulics.line_tests.result import LineTest
from beadloss.output.numbers import counted, figures, percent
from beadloss.output.terminal import print_table
from beadloss.readers.unit_system import UnitSystem

# Each part of the budget, with its name, the key of its limit, and that limit's unit.
_ERRORS = {
    "bore": ("Bore", "bore_error_percent", "%"),
    "flowmeter": ("Flowmeter", "flow_error_percent", "%"),
    "gauges": ("Gauges", "dp_error_pa", "Pa"),
    "friction_law": ("Friction law", "friction_error_percent", "%"),
    "roughness": ("Roughness", "roughness_error_mm", "mm"),
    "temperature": ("Temperature", "temperature_error_c", "°C"),
    "fittings": ("Fittings", "fittings_error_percent", "%"),
    "static_head": ("Static head", "static_head_error_m", "m"),
}


def print_line_test(test: LineTest, saved: Path | None, units: UnitSystem) -> None:
    digits = min(max(1 - math.floor(math.log10(test.uncertainty or 1e-3)), 2), 5)
    origin = "from the readings" if test.static_head_fitted else "as described"
    print(
        f"Line test: {counted(test.readings, 'reading')} at "
        f"{units.short(test.temperature_c, '°C', 3)}; static head "
        f"{units.convert(test.static_head_m, 'm'):z.2f} {units.symbol('m')}, {origin}.\n"
    )
    reading = f"{test.zeta:.{digits}f} ± {test.uncertainty:.{digits}f} (95 %)"
    joints = f"The mean ζ of the {counted(test.joints, 'joint')}"
    if test.misfit:
        print(f"The log reads ζ = {reading}, but is no sound test: see the warning.")
    elif test.above_zero:
        print(f"{joints} is {reading}, or {percent(test.joints_share, 0)} of the loss.")
    elif test.high > 0:
        print(f"{joints} is at most {test.high:.{digits}f}. The test reads {reading}.")
    else:
        print(f"The test reads ζ = {reading}, which no joint can have.")
    limits = interval(test.predicted_low, test.predicted_high, lambda zeta: figures(zeta, 2))
    print(f"Before this test, ζ was {figures(test.predicted, 2)}{limits}.\n")
    rows = [
        [name, _limit(test.limits[key], unit, units), f"{test.budget[part]:.{digits}f}", flag(key)]
        for part, (name, key, unit) in _ERRORS.items()
    ]
    for part, name in (("bore_with_roughness", "Bore with roughness"), ("scatter", "Scatter")):
        rows.append([name, "", f"{test.budget[part]:.{digits}f}", ""])
    print_table(["Error", "Limit", "± ζ (95 %)", "Change it with"], rows, text_columns=(0, 3))
    if saved:
        print(f"\nSaved in {saved}. Give that file to --measured.")


def _limit(value: float, unit: str, units: UnitSystem) -> str:
    if unit == "°C":
        # A difference of temperatures has no offset.
        return f"±{units.convert(value, unit) - units.convert(0, unit):.2g} {units.symbol(unit)}"
    return f"±{value:.2g} %" if unit == "%" else f"±{units.short(value, unit, 2)}"
