"""Design questions about a gas main, with the correlation behind any joint that has no ζ."""

from __future__ import annotations

from typing import TYPE_CHECKING

from beadloss.bead_model import Source, bead_model
from beadloss.hydraulics.gas.capacity import Capacity, capacity, losses_to
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.losses import GasLosses, gas_losses
from beadloss.hydraulics.gas.main import Main
from beadloss.hydraulics.gas.sizing import choose_gas_size
from beadloss.hydraulics.lines.sizing import Sizing, size_series

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.welds import Measured


def gas_main(
    line: GasLine,
    outlet_pressure_bar: float | None = None,
    *,
    source: Source = None,
    measured: Measured = None,
) -> GasLosses:
    """Pressures and losses at the line's own flow, or at the flow that an outlet pressure draws.

    >>> from beadloss import Segment
    >>> pipe = Segment(bore_mm=90, length_m=2000, spacing_m=12, zeta=0.3)
    >>> line = GasLine(segments=[pipe], gas="methane", inlet_pressure_bar=5, normal_flow_m3_h=1500)
    >>> round(gas_main(line).outlet_pressure_bar, 1)
    3.6
    """
    main = Main.of(line, bead_model(source, measured))
    if outlet_pressure_bar is None:
        return gas_losses(main, line.mass_flow())
    return losses_to(main, outlet_pressure_bar)


def gas_capacity(
    line: GasLine,
    outlet_pressure_bar: float | None = None,
    *,
    source: Source = None,
    measured: Measured = None,
) -> Capacity:
    """The flow with and without beads at an outlet pressure, by default that of the line's flow."""
    return capacity(Main.of(line, bead_model(source, measured)), outlet_pressure_bar)


def smallest_gas_size(
    line: GasLine,
    outlet_pressure_bar: float | None = None,
    *,
    max_velocity: float | None = None,
    ips: bool = False,
    dips: bool = False,
    source: Source = None,
    measured: Measured = None,
) -> Sizing[GasLine]:
    """The smallest size that keeps the outlet at or above a pressure, or within a velocity."""
    return choose_gas_size(
        line,
        bead_model(source, measured),
        outlet_bar=outlet_pressure_bar,
        max_velocity=max_velocity,
        series=size_series(ips=ips, dips=dips),
    )
