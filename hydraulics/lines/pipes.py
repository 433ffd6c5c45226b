"""A line in SI units, ready to calculate."""

from collections.abc import Callable
from dataclasses import dataclass

from beadloss.constants import GRAVITY
from beadloss.hydraulics.lines.fittings import Resistance
from beadloss.hydraulics.lines.joints import JointZeta, Total
from beadloss.hydraulics.water import Liquid

# Cavitation was audible at the DN80 joint above this velocity (VVI 1/2006).
CAVITATION_VELOCITY = 4.3


@dataclass(frozen=True)
class Pipe:
    """A length of one bore, in metres. `joint_zeta` takes Re."""

    name: str
    bore: float
    length: float
    roughness: float
    joints: int
    joint_zeta: Callable[[float], JointZeta]
    fittings: tuple[Resistance, ...] = ()
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True)
class System:
    """Pipes in series, the liquid in them, the friction law and the lift [m].

    `total` sums the joints, with `tested_welds` of the user's own behind it.
    """

    pipes: tuple[Pipe, ...]
    liquid: Liquid
    total: Total
    law: str = "colebrook"
    static_head: float = 0.0
    tested_welds: int = 0
    cavitation_velocity: float = CAVITATION_VELOCITY

    @property
    def pa_per_m(self) -> float:
        """The pressure of one metre of head."""
        return self.liquid.density * GRAVITY
