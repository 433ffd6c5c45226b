"""`beadloss gas`: a gas main."""

from dataclasses import asdict
from typing import Annotated, Any

from beadloss.cli.flags import Given, model_flags, option
from beadloss.cli.interval_options import EvidenceOptions, print_advice
from beadloss.cli.lines import shared
from beadloss.cli.lines.described import DescribedLine, LineFile, SegmentFlags
from beadloss.cli.lines.losses_text import print_losses
from beadloss.cli.lines.text import print_sizing
from beadloss.cli.options import AsTyped, OutputOptions, given
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError, fields_spelt
from beadloss.gas_mains import gas_capacity, gas_main, smallest_gas_size
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.lines.segment import FLUID
from beadloss.output.terminal import print_json

_OUTLET = "Absolute. Gives the main's capacity; with a flow and no size, chooses the size."


def gas(
    line: LineFile = None,
    *,
    segment: SegmentFlags,
    fluid: Annotated[Given, model_flags(GasLine)],
    outlet_pressure_bar: Annotated[AsTyped, option("BAR", _OUTLET, FLUID)] = None,
    max_velocity: shared.MaxVelocity = None,
    evidence: EvidenceOptions,
    output: OutputOptions,
    reading: TableOptions,
) -> None:
    """The pressures along a level gas main, its size, and the capacity that its beads cost.

    Any value may carry its unit: --length 3000ft --inlet-pressure 60psig.
    """
    output.check({"the line": line, "the tested welds": evidence.measured}, None)
    described, sizing = DescribedLine(line, segment, fluid), None
    if not described.is_gas:
        raise InputError("There is no gas. Name one with --gas, such as natural-gas.", field="gas")
    outlet: Any = outlet_pressure_bar
    choice = given(max_velocity=max_velocity) | described.any_size
    with fields_spelt(described.spelling):
        zeta_from = evidence.arguments(reading.files(*evidence.measured or ()), segment.get("zeta"))
        main = described.line(GasLine)
        if choice or (outlet is not None and main.needs_size):
            sizing = smallest_gas_size(main, outlet, **choice, **zeta_from)
            main = sizing.line
        losses = gas_main(main, None if main.has_flow else outlet, **zeta_from)
        capacity = gas_capacity(main, outlet, **zeta_from)
        output.write(shared.segment_records(losses.segments, "tested_welds", "warnings"))
    if output.as_json:
        print_json(asdict(losses) | shared.sizing_json(sizing) | {"capacity": asdict(capacity)})
        return
    if sizing:
        print_sizing(sizing, output.units)
    print_losses(losses, None, capacity, output.units)
    print_advice(losses.budget if evidence.budget else None, losses.advice)
