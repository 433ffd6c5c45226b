"""`beadloss pipeline`: a liquid's line."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from beadloss import lines
from beadloss.cli.flags import option
from beadloss.cli.interval_options import EvidenceOptions
from beadloss.cli.lines import duty as at_duty
from beadloss.cli.lines.described import DescribedLine, LineFile, LiquidFlags, SegmentFlags
from beadloss.cli.lines.text import print_laws, print_loss_table
from beadloss.cli.options import OutputOptions, Plot
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError, fields_spelt
from beadloss.hydraulics.lines.law_comparison import LossTable, compare_laws
from beadloss.output.files import all_or_none
from beadloss.output.terminal import print_json
from beadloss.readers.unit_system import UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LOSS_TABLE = option("FILE", "Compare them with a maker's table.", at_duty.CURVES)


def pipeline(
    line: LineFile = None,
    *,
    segment: SegmentFlags,
    liquid: LiquidFlags,
    limits: at_duty.SizeLimits,
    duty: at_duty.Duty,
    curve: at_duty.Curve = False,
    compare: Annotated[bool, option("", "Compare the friction laws.", at_duty.CURVES)] = False,
    loss_table: Annotated[Path | None, _LOSS_TABLE] = None,
    evidence: EvidenceOptions,
    plot: Plot = None,
    output: OutputOptions,
    reading: TableOptions,
) -> None:
    """The losses of a liquid's line, its size and what its beads cost.

    Any value may carry its unit: --length 3000ft --flow 43.2m3/h --head 3bar.
    """
    if curve and (compare or loss_table):
        raise InputError(
            "The laws and the system curve are two tables and plots. Ask for one at a time."
        )
    inputs = {"the line": line, "the loss table": loss_table}
    output.check({**inputs, "the tested welds": evidence.measured}, plot)
    tabled, *welds = reading.files(loss_table, *evidence.measured or ())
    described, units = DescribedLine(line, segment, liquid), output.units
    with fields_spelt(described.spelling), all_or_none():
        zeta_from = evidence.arguments(welds, segment.get("zeta"))
        answer = at_duty.LiquidAnswer.begin(described, zeta_from, duty, limits)
        table = lines.compare_loss_table(answer.line, tabled, **zeta_from) if tabled else None
        answer.calculate(table.flows_l_s if table else (), curve=curve)
        laws = lines.friction_laws(answer.line, **zeta_from) if compare or table else []
        output.write(table.rows if table else at_duty.noted_records(laws) or answer.records())
        if plot and laws:
            output.draw(plot, _laws_figure(answer, table, units))
        elif plot:
            output.draw(plot, answer.figure(None, None, units))
    if output.as_json:
        found = answer.as_json() | ({"laws": [asdict(law) for law in laws]} if laws else {})
        if table:
            found["loss_table"] = {"rows": table.rows, "mean_deviation": table.mean_deviation}
        print_json(found)
        return
    answer.print(units, budget=evidence.budget)
    if laws:
        print_laws(laws, units)
    if table:
        print_loss_table(table, units)


def _laws_figure(
    answer: at_duty.LiquidAnswer, table: LossTable | None, units: UnitSystem
) -> "Figure":
    from beadloss.report.figures.pipeline import laws_figure

    flow = answer.losses.flow_l_s
    span = table.flows_l_s if table else [0.1 * flow, at_duty.CURVE_STEPS[-1] * flow]
    flows = np.geomspace(0.95 * min(span), 1.05 * max(span), at_duty.PLOTTED_POINTS) / 1e3
    points = (table.flows_l_s, table.gradients_kpa_m) if table else None
    return laws_figure(compare_laws(answer.system, flows.tolist()), points, units)
