"""`beadloss test-plan`: what each kind of measurement would need, and the interval to expect."""

from dataclasses import asdict, replace
from typing import Annotated, Any

from beadloss.analysis.plans.trials import USUAL_LINE_JOINTS, USUAL_SPACING_M
from beadloss.analysis.sizes.request import SizeRequest
from beadloss.cli import options
from beadloss.cli.flags import Given, model_flags
from beadloss.cli.interval_options import Measured, tested_welds
from beadloss.cli.lines.described import SEGMENT_FLAGS, DescribedLine, LineFile
from beadloss.cli.lines.line_test import ErrorFlags, error_limits
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError, fields_spelt
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.segment import SIZE_KEYS
from beadloss.hydraulics.quantities import SPACING
from beadloss.line_tests import plan_tests
from beadloss.notes import assume
from beadloss.output.terminal import print_json
from beadloss.readers.schema import validate
from beadloss.readers.unit_system import UnitSystem, amount
from beadloss.report.plans import print_plan

_OF_A_SIZE = {"od_mm", "dn", "ips", "dips", "sdr", "dr", "pn", "grade", "wall_mm", "spacing_m"}
_OF_A_SEGMENT = {*_OF_A_SIZE, "bore_mm", "length_m", "joints", "fittings"}


def test_plan(
    line: LineFile = None,
    *,
    segment: Annotated[Given, tuple(each for each in SEGMENT_FLAGS if each.key in _OF_A_SEGMENT)],
    water: Annotated[Given, model_flags(Line, "flow_l_s", "static_head_m", "temperature_c")],
    errors: ErrorFlags,
    measured: Measured = None,
    source: options.Source = None,
    units: options.Units = UnitSystem.SI,
    as_json: options.JsonFlag = False,
    reading: TableOptions,
) -> None:
    """What a rig test, a line test and measured beads would each need, and the interval to expect.

    Give a pipe size, or a line as for `pipeline`. Unless you say otherwise, the line has 100 joints
    12 m apart, and water at 2 m/s.
    """
    if not (line or segment.keys() & set(SIZE_KEYS)):
        raise InputError("There is no pipe. Give --od and --sdr, or a line's YAML file.")
    described = DescribedLine(line, segment, water)
    with fields_spelt(described.spelling):
        tested = tested_welds(reading.files(*measured or ()))
        plan = plan_tests(_subject(described), error_limits(errors), source=source, measured=tested)
    if as_json:
        print_json(asdict(plan))
    else:
        print_plan(plan, units)


def _subject(described: DescribedLine) -> SizeRequest | Line:
    if described.is_gas:
        raise InputError(
            "Tests are planned with water. Give the gas main's --od and --sdr instead."
        )
    flags = described.segment | described.whole
    if not described.path and flags.keys() <= {*_OF_A_SIZE, "temperature_c"}:
        return validate(SizeRequest, flags, "")
    usual: dict[str, Any] = {}
    if not described.path and not flags.keys() & {"spacing_m", "joints"}:
        usual["spacing_m"] = USUAL_SPACING_M
        assume(f"The joints are {amount(USUAL_SPACING_M, 'm')} apart. Give --spacing.")
    if not described.path and "length_m" not in flags:
        spacing = SPACING.read("spacing_m", flags.get("spacing_m", USUAL_SPACING_M))
        usual["length_m"] = (flags.get("joints", USUAL_LINE_JOINTS) + 1) * spacing
        assume(f"The line is {amount(usual['length_m'], 'm')} long. Give --length.")
    return replace(described, segment=described.segment | usual).liquid_line()
