"""`beadloss fit-curve`: a system curve through measured points."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from beadloss.cli.flags import RARE, argument, option
from beadloss.cli.interval_options import EvidenceOptions
from beadloss.cli.lines.described import DescribedLine, LiquidFlags, SegmentFlags, line_and_tables
from beadloss.cli.lines.duty import Curve, Duty, LiquidAnswer, SizeLimits, noted_records
from beadloss.cli.lines.text import print_fit
from beadloss.cli.options import OutputOptions, Plot
from beadloss.cli.table_options import TableOptions
from beadloss.constants import GRAVITY
from beadloss.errors import InputError, errors_at, fields_spelt
from beadloss.hydraulics.lines.system_curve import fit_system_curve
from beadloss.notes import repeat, warn
from beadloss.output.files import all_or_none
from beadloss.output.terminal import print_json
from beadloss.readers.formats.design_tables import read_curve_points

_FILES = "A table of flows with pressures or heads, and perhaps a line's YAML file to compare."


def fit_curve(
    files: Annotated[list[Path] | None, argument("FILE...", _FILES)] = None,
    *,
    liquid: LiquidFlags,
    fit: Annotated[Path | None, option("FILE", "The points.", listed=False)] = None,
    segment: Annotated[SegmentFlags, RARE],
    limits: Annotated[SizeLimits, RARE],
    duty: Annotated[Duty, RARE],
    curve: Curve = False,
    evidence: Annotated[EvidenceOptions, RARE],
    plot: Plot = None,
    output: OutputOptions,
    reading: TableOptions,
) -> None:
    """Fit a system curve, Δp = Cs Q² + static pressure, to measured points.

    A head is in metres of the liquid. With a line, given as for `pipeline`, its losses come too.
    """
    line, tables = line_and_tables(files or [], [fit] if fit else [])
    if len(tables) != 1:
        raise InputError(f"Give one table of measured points, not {len(tables)}.")
    inputs = {"the line": line, "the measured points": tables[0]}
    output.check({**inputs, "the tested welds": evidence.measured}, plot)
    table, *welds = reading.files(tables[0], *evidence.measured or ())
    assert table
    described, answer = DescribedLine(line, segment, liquid), None
    of_pipe = curve or evidence.measured or evidence.source or "flow_l_s" in liquid

    with fields_spelt(described.spelling), all_or_none():
        if described.has_pipe or of_pipe or (limits, duty) != (SizeLimits(), Duty()):
            zeta_from = evidence.arguments(welds, segment.get("zeta"))
            answer = LiquidAnswer.begin(described, zeta_from, duty, limits)
        # The fit needs only the liquid and the static head, so any pipe will do.
        filled = (
            answer.line if answer else replace(described, segment={"length_m": 1}).liquid_line()
        )
        repeat(filled)
        if not answer and (evidence.budget or "friction" in liquid):
            warn("--friction and --budget are not used, since there is no pipe.")
        points = read_curve_points(table, filled.liquid().density * GRAVITY)
        with errors_at(str(table)):
            found = fit_system_curve(*points, static_pa=filled.static_pa)
        if answer:
            answer.calculate(points[0], curve=curve)
        records = [
            {"flow_l_s": q, "dp_pa": dp, "fitted_pa": found.cs * (q / 1e3) ** 2 + found.static_pa}
            for q, dp in zip(*points, strict=True)
        ]
        output.write(noted_records(answer.curve) if answer and curve else records)
        if plot:
            from beadloss.report.figures.pipeline import fit_figure

            output.draw(
                plot, (answer.figure if answer else fit_figure)(found, points, output.units)
            )
    if output.as_json:
        print_json((answer.as_json() if answer else {}) | {"fit": asdict(found)})
        return
    if answer:
        answer.print(output.units, budget=evidence.budget)
        print()
    print_fit(found, output.units)
