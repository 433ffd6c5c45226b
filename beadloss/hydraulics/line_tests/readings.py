"""The steady readings of a line test."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from beadloss.arrays import Floats, Mask
from beadloss.hydraulics.logs.curve import STANDSTILL


@dataclass(frozen=True)
class LineReadings:
    """Readings in the order of time: flows [m³/s], and inlet less outlet pressure [Pa]."""

    place: str
    flows: Floats
    dp_pa: Floats
    celsius: Floats | None
    largest_pa: tuple[float, ...]
    """Each gauge's largest reading."""
    rounding_pa: float = 0.0
    """The limit of the error that the gauges' resolution leaves in their difference."""
    misfit: str = ""
    """Why the flows and the pressures do not belong together, if that is known."""
    leave_out_idle: Callable[[str], None] | None = None
    """Names the readings at standstill as left out, with the cause. None if all must be kept."""

    @property
    def moving(self) -> Mask:
        return self.flows > STANDSTILL * self.flows.max()

    def take(self, which: Mask) -> "LineReadings":
        celsius = None if self.celsius is None else self.celsius[which]
        return replace(
            self,
            flows=self.flows[which],
            dp_pa=self.dp_pa[which],
            celsius=celsius,
            leave_out_idle=None,
        )
