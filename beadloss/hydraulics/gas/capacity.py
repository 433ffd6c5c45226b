"""The flow that a gas main passes between two pressures, and how much of it the beads cost."""

from contextlib import suppress
from dataclasses import dataclass

from beadloss.constants import BAR
from beadloss.errors import InputError, named
from beadloss.hydraulics.gas.losses import MAY_CHOKE, GasLosses, gas_losses
from beadloss.hydraulics.gas.main import Main
from beadloss.hydraulics.quantities import GAS_PRESSURE
from beadloss.notes import Noted, assume, collect, warn
from beadloss.readers.quantity import refused
from beadloss.readers.unit_system import amount


@dataclass(frozen=True)
class Capacity(Noted):
    """The flow that a gas main passes between two pressures, with and without its beads.

    Attributes
    ----------
    outlet_pressure_bar : float
        The absolute pressure at the outlet.
    mass_flow_kg_s, low_kg_s, high_kg_s, without_beads_kg_s : float
        The flow, its 90 % interval, and the flow if the beads were removed.
    normal_flow_m3_h, low_m3_h, high_m3_h, without_beads_m3_h : float
        The same at 0 °C and 1.01325 bar.
    lost_share, lost_share_low, lost_share_high : float
        The fraction of the flow without beads that the beads cost, and its 90 % interval.
    """

    outlet_pressure_bar: float
    mass_flow_kg_s: float
    low_kg_s: float
    high_kg_s: float
    without_beads_kg_s: float
    normal_flow_m3_h: float
    low_m3_h: float
    high_m3_h: float
    without_beads_m3_h: float
    lost_share: float
    lost_share_low: float
    lost_share_high: float


def capacity(main: Main, outlet_bar: float | None) -> Capacity:
    """The capacity at `outlet_bar`, by default the outlet pressure of the line's own flow."""
    if outlet_bar is None:
        with collect(pass_on=False):
            drop = gas_losses(main, main.line.mass_flow()).total_pa
    else:
        outlet_bar = checked_outlet(outlet_bar, main.inlet.pressure)
        drop = main.inlet.pressure - outlet_bar * BAR
    best, low, high, bare = flows = (
        main.mass_flow(drop, lambda at: at.joints_pa),
        main.mass_flow(drop, lambda at: at.joints_high_pa),
        main.mass_flow(drop, lambda at: at.joints_low_pa),
        main.mass_flow(drop, lambda at: 0.0),
    )
    _check_capacity(main, best, drop)
    normal = [main.inlet.normal_flow_m3_h(flow) for flow in flows]
    return Capacity(
        outlet_pressure_bar=outlet_bar or (main.inlet.pressure - drop) / BAR,
        mass_flow_kg_s=best,
        low_kg_s=low,
        high_kg_s=high,
        without_beads_kg_s=bare,
        normal_flow_m3_h=normal[0],
        low_m3_h=normal[1],
        high_m3_h=normal[2],
        without_beads_m3_h=normal[3],
        lost_share=1 - best / bare,
        lost_share_low=1 - high / bare,
        lost_share_high=1 - low / bare,
    )


def losses_to(main: Main, outlet_bar: float) -> GasLosses:
    """The losses at the flow that leaves `outlet_bar` at the outlet."""
    drop = main.inlet.pressure - checked_outlet(outlet_bar, main.inlet.pressure) * BAR
    return _drawn(main, main.mass_flow(drop, lambda at: at.joints_pa), drop)


def checked_outlet(outlet_bar: float, inlet_pa: float) -> float:
    """An outlet pressure as the user gave it, in bar."""
    outlet_bar = GAS_PRESSURE.read("outlet_pressure_bar", outlet_bar)
    if outlet_bar * BAR >= inlet_pa * (1 - 1e-9):
        raise refused(
            "outlet_pressure_bar",
            outlet_bar,
            f"must be below {named('inlet_pressure_bar')} ({inlet_pa / BAR:g}). Both are absolute.",
        )
    return outlet_bar


def _drawn(main: Main, mass_flow: float, drop: float) -> GasLosses:
    # A choked flow, found to within rounding, may lie a hair above what the line can pass.
    at = gas_losses(main, mass_flow * (1 - 1e-10))
    if at.total_pa < drop * (1 - 1e-3):
        warn(
            f"The flow chokes: an outlet below {amount(at.outlet_pressure_bar, 'bar', 4)} draws "
            "no more."
        )
    return at


def _check_capacity(main: Main, mass_flow: float, drop: float) -> None:
    """Say the notes at the capacity, and mark those that do not hold at the line's own flow."""
    with collect(pass_on=False) as at_capacity:
        _drawn(main, mass_flow, drop)
    with collect(pass_on=False) as at_own_flow, suppress(InputError):
        gas_losses(main, main.line.mass_flow())
    for text in at_capacity.warnings:
        if text != MAY_CHOKE:
            differs = main.line.has_flow and text not in at_own_flow.warnings
            warn(f"At the capacity: {text}" if differs else text)
    for text in at_capacity.assumptions:
        assume(text)
