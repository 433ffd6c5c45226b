"""A plan of measurements, for the terminal."""

import re
import textwrap

from beadloss.analysis.plans.plan import MeasurementPlan, PlannedTest
from beadloss.output.numbers import counted, figures, percent
from beadloss.output.terminal import print_table
from beadloss.readers.unit_system import UnitSystem

_BEADS = (
    "Have the crew make trial welds of this pipe, cut them open, and measure each inner bead's "
    "height and width, averaged round the pipe. Write them to a table for --measured."
)


def print_plan(plan: MeasurementPlan, units: UnitSystem) -> None:
    size = plan.size[0].upper() + plan.size[1:]
    print(f"{size}: ζ = {figures(plan.zeta, 2)}. The 90 % interval's upper limit over its lower:\n")
    rows = [["Now", "", figures(plan.weld_ratio, 2), figures(plan.line_ratio, 2), ""]]
    rows += [
        [
            _name(test),
            f"±{percent(test.uncertainty, 0)}" if test.uncertainty else "",
            figures(test.weld_ratio, 2),
            figures(test.line_ratio, 2),
            "" if test.practical else "too much flow for a rig",
        ]
        for test in plan.tests
    ]
    header = ["After", "Test's 95 %", "One weld", f"Line of {counted(plan.joints, 'joint')}", ""]
    print_table(header, rows, text_columns=(0, 4))
    first = {test.kind: test for test in reversed(plan.tests)}
    print()
    _print_needs("Rig test", _needs(first["rig"], "A differential sensor on each section", units))
    _print_needs("Line test", _needs(first["line"], "A gauge at each end", units))
    if "beads" in first:
        _print_needs("Beads", _BEADS)
    print(f"\n{plan.advice}")


def _name(test: PlannedTest) -> str:
    if test.kind == "line":
        return f"Line test, bore known to {test.bore_error_percent:.2g} %"
    what = "Rig test of {}" if test.kind == "rig" else "Measuring {}"
    return what.format(counted(test.joints, "weld" if test.kind == "rig" else "bead"))


def _needs(test: PlannedTest, sensors: str, units: UnitSystem) -> str:
    def pressure(pa: float | None) -> str:
        large = (pa or 0) >= 1000
        return units.short((pa or 0) / (1000 if large else 1), "kPa" if large else "Pa", 2)

    *lower, top = (units.number(flow, "L/s") for flow in test.flows_l_s)
    lose = "joint loses" if test.kind == "rig" else "joints lose"
    return (
        f"{units.text(test.pipe_length_m or 0, 'm', 2)} of pipe, at {', '.join(lower)} and {top} "
        f"{units.symbol('L/s')}. At the last, the {lose} {pressure(test.signal_pa)} of "
        f"{pressure(test.loss_pa)}. {sensors}: range {pressure(test.sensor_range_pa)}, class "
        f"{test.sensor_class_percent:.2g}. A flowmeter good to {test.flow_error_percent:g} %, "
        "and a thermometer."
    )


def _print_needs(title: str, text: str) -> None:
    # A number stays on one line with its unit.
    tied = re.sub(r"(?<=\d) (?!and)", "\N{NBSP}", text)
    lines = textwrap.fill(tied, 100, initial_indent=f"{title + ':':11}", subsequent_indent=" " * 11)
    print(lines.replace("\N{NBSP}", " "))
