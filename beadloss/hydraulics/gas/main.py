"""The pressure along a gas main, and the flow that a pressure drop drives.

Isothermal flow through one bore obeys p1² − p2² = p*² (K + 2 ln(p1/p2)). K = λ L/d + n ζ + Σ ζ is
the same all along the bore, because Re is. p* = (ṁ/A) √(p/ρ) is the pressure at which the flow
chokes. It is solved for the difference p1 − p2 itself, so that a small one keeps its digits. p/ρ is
taken at the bore's mean pressure. References: Crane, Flow of Fluids, 2009, through `fluids`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from fluids.numerics import brenth

from beadloss.hydraulics.gas.composition import state_composition
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.properties import GasState
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.system import BeadModel, System, route_system
from beadloss.hydraulics.lines.system_curve import flow_where
from beadloss.hydraulics.liquids import Liquid

# Picks the joints' loss to calculate with: the best estimate, a limit of its interval, or none.
JointsLoss = Callable[[LineLosses], float]


@dataclass(frozen=True)
class Reach:
    """One segment at one flow: the pressure [Pa] at which it chokes, and the parts of its K."""

    choke: float
    friction: float
    joints: float
    fittings: float
    relative_z: Callable[[float], float] = lambda pressure: 1.0
    """Z at a pressure, over the Z for which `choke` holds."""

    @property
    def resistance(self) -> float:
        return self.friction + self.joints + self.fittings

    def pressure_drop_from_inlet(self, inlet: float) -> float | None:
        """p1 − p2 for a known p1, or None if the flow would choke before the end.

        >>> round(Reach(1e4, 900, 0, 0).pressure_drop_from_inlet(5e5))
        100056
        """
        ratio = (self.choke / inlet) ** 2

        def excess(share: float) -> float:
            z = self._mean_z(inlet, inlet * (1 - share))
            return share * (2 - share) - z * ratio * (self.resistance - 2 * math.log1p(-share))

        most = min(1 - self.choke / inlet, 1 - 1e-15)
        if most <= 0 or excess(most) < 0:
            return None
        return inlet * float(brenth(excess, 0, most, xtol=1e-13 * ratio * self.resistance))

    def pressure_drop_to_outlet(self, outlet: float) -> float:
        """p1 − p2 for a known p2, which must be at least `choke`.

        >>> round(Reach(1e4, 900, 0, 0).pressure_drop_to_outlet(5e5 - 100056))
        100056
        """
        ratio = min(self.choke / outlet, 1) ** 2

        def excess(share: float) -> float:
            z = self._mean_z(outlet * (1 + share), outlet)
            return share * (2 + share) - z * ratio * (self.resistance + 2 * math.log1p(share))

        most = 2 * math.sqrt(ratio * self.resistance)
        while excess(most) < 0:
            most *= 2
        return outlet * float(brenth(excess, 0, most, xtol=1e-13 * ratio * self.resistance))

    def _mean_z(self, first: float, last: float) -> float:
        return self.relative_z(2 / 3 * (first + last - first * last / (first + last)))


@dataclass(frozen=True)
class Main:
    """A gas main, ready to calculate.

    `system` carries a liquid with the inlet's density and viscosity. That liquid has the gas's Re
    in every segment, so also its λ, its ζ and their interval.
    """

    line: GasLine
    inlet: GasState
    system: System

    @classmethod
    def of(cls, line: GasLine, beads: BeadModel) -> "Main":
        GasLine.expect(line)
        inlet = line.inlet()
        state_composition(line.gas, line.relative_density)
        return cls(line, inlet, route_system(line, Liquid(inlet.density, inlet.viscosity), beads))

    def as_liquid(self, mass_flow: float) -> LineLosses:
        return line_losses(self.system, mass_flow / self.inlet.density)

    def reaches(self, at: LineLosses, joints_pa: float) -> list[Reach]:
        """The segments, with every ζ scaled alike so that the liquid's joints lose `joints_pa`."""
        scale = joints_pa / at.joints_pa if at.joints_pa else 0.0
        reaches = []
        for part in at.segments:
            flux = at.density * part.velocity_m_s
            losses = part.friction_pa, scale * part.joints_pa, part.fittings_pa
            friction, joints, fittings = (2 * pa / (flux * part.velocity_m_s) for pa in losses)
            choke = flux * self.inlet.limiting_speed
            reaches.append(Reach(choke, friction, joints, fittings, self.inlet.relative_z))
        return reaches

    def pressure_drops(self, reaches: list[Reach]) -> list[float] | None:
        """Each segment's pressure drop, or None if the line cannot pass the flow."""
        drops: list[float] = []
        pressure = self.inlet.pressure
        for reach in reaches:
            step = reach.pressure_drop_from_inlet(pressure)
            if step is None:
                return None
            drops.append(step)
            pressure -= step
        return drops

    def mass_flow(self, drop: float, joints_pa: JointsLoss) -> float:
        """The flow [kg/s] into a space at `drop` [Pa] below the inlet, choked or not."""
        outlet = self.inlet.pressure - drop

        def needed_share(flow: float) -> float:
            at, needed = line_losses(self.system, flow), 0.0
            for reach in reversed(self.reaches(at, joints_pa(at))):
                needed = max(needed, reach.choke - outlet)
                needed += reach.pressure_drop_to_outlet(outlet + needed)
            return needed / drop

        return self.inlet.density * flow_where(self.system, needed_share)

    def largest_flow(self) -> float:
        return self.mass_flow(self.inlet.pressure, lambda at: at.joints_pa)
