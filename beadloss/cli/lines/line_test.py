"""`beadloss line-test`: the mean ζ of a built line's joints, from its log."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from beadloss.cli import options
from beadloss.cli.flags import RARE, Given, argument, model_flags, option
from beadloss.cli.interval_options import EvidenceOptions
from beadloss.cli.lines.described import DescribedLine, LiquidFlags, SegmentFlags, line_and_tables
from beadloss.cli.lines.duty import Duty, LiquidAnswer, SizeLimits
from beadloss.cli.options import OutputOptions, Plot
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError, fields_spelt
from beadloss.hydraulics.line_tests.errors import LineTestErrors
from beadloss.output.files import all_or_none
from beadloss.output.terminal import print_json
from beadloss.readers.schema import validate

ErrorFlags = Annotated[Given, model_flags(LineTestErrors)]
_FILES = "The line's YAML file, unless flags describe it, and its log. Several are joined by time."
_UPPER_LIMIT = "The line is old, fouled or holds air: its ζ is only an upper limit."


def line_test(
    files: Annotated[list[Path] | None, argument("FILE...", _FILES)] = None,
    *,
    segment: SegmentFlags,
    liquid: LiquidFlags,
    errors: ErrorFlags,
    test: Annotated[list[Path] | None, option("FILE", "The log.", listed=False)] = None,
    upper_limit: Annotated[bool, option("", _UPPER_LIMIT, options.SAVING)] = False,
    save: Annotated[
        Path | None, option("FILE", "Add it to this CSV table.", options.SAVING)
    ] = None,
    name: options.Name = None,
    replace_row: options.Replace = False,
    duty: Annotated[Duty, RARE],
    evidence: EvidenceOptions,
    plot: Plot = None,
    output: OutputOptions,
    reading: TableOptions,
) -> None:
    """Find the mean ζ of a built line's joints from a log of its flow and pressures.

    The limit of the bore or of the gauges may be a share, as in --bore-error 0.2%.
    """
    from beadloss.analysis.saved_welds import save_line_record
    from beadloss.cli.lines.line_test_text import print_line_test
    from beadloss.line_tests import check_saving, reduce_line_log, tested_line

    line, logs = line_and_tables(files or [], test or [])
    if not logs:
        raise InputError("There are no readings. Give the log of the line's flow and pressures.")
    inputs = {"the line": line, "the test's readings": logs}
    options.refuse_clashes(inputs, {"--save": save})
    output.check(
        inputs | {"the tested welds": evidence.measured, "the table of --save": save}, plot
    )
    log, *welds = reading.files(logs[0], *evidence.measured or ())
    assert log
    described, limits = DescribedLine(line, segment, liquid), error_limits(errors)

    with fields_spelt(described.spelling), all_or_none():
        check_saving(save, name, replace=replace_row)
        zeta_from = evidence.arguments(welds, segment.get("zeta"))
        answer = LiquidAnswer.begin(described, zeta_from, duty, SizeLimits())
        log = replace(log, joined_with=logs[1:])
        result, history = reduce_line_log(
            answer.line, answer.system, log, limits, upper_limit=upper_limit
        )
        answer.calculate([point.flow_l_s for point in result.points])
        output.write([asdict(point) for point in result.points])
        if plot:
            from beadloss.report.figures.line_test import line_test_figure as figure_of

            output.draw(plot, figure_of(answer.line, answer.system, result, history, output.units))
        if save:
            record = tested_line(answer.system, result, logs[0].stem if name is None else name)
            save_line_record(save, record, replacing=replace_row)
    if output.as_json:
        print_json(answer.as_json() | {"test": asdict(result)})
        return
    print_line_test(result, save, output.units)
    if evidence.budget or duty != Duty() or "flow_l_s" in liquid:
        print("\nThe line as it was predicted before this test:\n")
        answer.print(output.units, budget=evidence.budget)


def error_limits(typed: Given) -> LineTestErrors:
    """Read the error flags. A limit in per cent goes to its own key, where it has one."""
    values = {}
    for key, text in typed.items():
        in_percent = f"{key.rpartition('_')[0]}_percent"
        is_share = text.strip().endswith("%") and in_percent in LineTestErrors.model_fields
        values[in_percent if is_share else key] = text
    return validate(LineTestErrors, values, "")
