"""The pressure along a gas main, and the flow that a fall in pressure drives."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from beadloss.hydraulics.gas.isothermal import fall, rise
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.properties import GasState
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.pipes import System
from beadloss.hydraulics.lines.system import BeadModel, route_system
from beadloss.hydraulics.lines.system_curve import flow_where
from beadloss.hydraulics.water import Liquid

# Picks the joints' loss to calculate with: the best estimate, a limit of its interval, or none.
JointsLoss = Callable[[LineLosses], float]


@dataclass(frozen=True)
class Reach:
    """One segment at one flow: the pressure [Pa] at which it chokes, and the parts of its K."""

    choke: float
    friction: float
    joints: float
    fittings: float

    @property
    def resistance(self) -> float:
        return self.friction + self.joints + self.fittings


@dataclass(frozen=True)
class Main:
    """`system` carries a liquid with the inlet's density and viscosity.

    That liquid has the gas's Re in every segment, so also its λ, its ζ and their interval.
    """

    line: GasLine
    inlet: GasState
    system: System

    @classmethod
    def of(cls, line: GasLine, beads: BeadModel) -> "Main":
        GasLine.expect(line)
        inlet = line.inlet()
        system = route_system(line, Liquid(inlet.density, inlet.viscosity), beads)
        return cls(line, inlet, replace(system, cavitation_velocity=math.inf))

    def as_liquid(self, mass_flow: float) -> LineLosses:
        return line_losses(self.system, mass_flow / self.inlet.density)

    def reaches(self, at: LineLosses, joints_pa: float) -> list[Reach]:
        """The segments, with every ζ scaled alike so that the liquid's joints lose `joints_pa`."""
        scale = joints_pa / at.joints_pa if at.joints_pa else 0.0
        reaches = []
        for part in at.segments:
            flux = at.density * part.velocity_m_s
            losses = part.friction_pa, scale * part.joints_pa, part.fittings_pa
            coefficients = (2 * pa / (flux * part.velocity_m_s) for pa in losses)
            reaches.append(Reach(flux * self.inlet.limiting_speed, *coefficients))
        return reaches

    def falls(self, reaches: list[Reach]) -> list[float] | None:
        """Each segment's fall in pressure, or None if the line cannot pass the flow."""
        falls: list[float] = []
        pressure = self.inlet.pressure
        for reach in reaches:
            step = fall(pressure, reach.choke, reach.resistance)
            if step is None:
                return None
            falls.append(step)
            pressure -= step
        return falls

    def mass_flow(self, drop: float, joints_pa: JointsLoss) -> float:
        """The flow [kg/s] into a space at `drop` [Pa] below the inlet, choked or not."""
        outlet = self.inlet.pressure - drop

        def needed_share(flow: float) -> float:
            at, needed = line_losses(self.system, flow), 0.0
            for reach in reversed(self.reaches(at, joints_pa(at))):
                needed = max(needed, reach.choke - outlet)
                needed += rise(outlet + needed, min(reach.choke, outlet + needed), reach.resistance)
            return needed / drop

        return self.inlet.density * flow_where(self.system, needed_share)

    def largest_flow(self) -> float:
        return self.mass_flow(self.inlet.pressure, lambda at: at.joints_pa)
