"""The smallest standard pipe that keeps a gas main's outlet pressure or velocity within a limit."""

import math

from beadloss.errors import InputError, named
from beadloss.hydraulics.gas.capacity import checked_outlet
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.losses import gas_losses, gas_segments
from beadloss.hydraulics.gas.main import Main
from beadloss.hydraulics.lines.sizing import Sizing, Trial, smallest_passing
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.quantities import GAS_VELOCITY
from beadloss.readers.unit_system import amount


def choose_gas_size(
    line: GasLine,
    beads: BeadModel,
    *,
    outlet_bar: float | None,
    max_velocity: float | None,
    series: str,
) -> Sizing[GasLine]:
    """The smallest size for a gas. The velocity is taken at the outlet, where it is highest."""
    GasLine.expect(line)
    if outlet_bar is None and max_velocity is None:
        raise InputError(
            f"Choosing a size needs {named('outlet_pressure_bar')}, "
            f"{named('max_velocity')} or both.",
            field="outlet_pressure_bar",
        )
    lowest = 0.0 if outlet_bar is None else checked_outlet(outlet_bar, line.inlet().pressure)
    fastest = math.inf if max_velocity is None else GAS_VELOCITY.read("max_velocity", max_velocity)
    mass_flow = line.mass_flow()

    def trial(sized: GasLine) -> Trial:
        main = Main.of(sized, beads)
        at = main.as_liquid(mass_flow)

        def passes(joints_pa: float) -> bool:
            if not (parts := gas_segments(main, at, joints_pa)):
                return False
            end = parts[-1]
            return end.outlet_pressure_bar >= lowest and end.outlet_velocity_m_s <= fastest

        outcome = "chokes"
        if parts := gas_segments(main, at, at.joints_pa):
            bar, velocity = parts[-1].outlet_pressure_bar, parts[-1].outlet_velocity_m_s
            outcome = f"ends at {amount(bar, 'bar', 4)} and {amount(velocity, 'm/s', 3)}"
        return Trial(passes(0.0), passes(at.joints_pa), passes(at.joints_high_pa), outcome)

    sizing = smallest_passing(line, trial, series)
    gas_losses(Main.of(sizing.line, beads), mass_flow)
    return sizing
