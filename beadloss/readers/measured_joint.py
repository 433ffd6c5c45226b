"""A measured joint, as a table of joints gives it and a results folder stores it."""

import math
from dataclasses import dataclass

DEFAULT_UNCERTAINTY = 0.2


@dataclass(frozen=True)
class Joint:
    """One welded specimen, whose ζ was about constant from `re_min` to `re_max`."""

    name: str
    bore_mm: float
    d0_mm: float
    b_mm: float
    zeta: float
    re_min: float
    re_max: float
    uncertainty: float = DEFAULT_UNCERTAINTY
    """The relative uncertainty of ζ."""
    material: str = ""
    od_mm: float | None = None
    wall_mm: float | None = None
    d_star_mm: float | None = None
    source: str = ""

    @property
    def d0_ratio(self) -> float:
        return self.d0_mm / self.bore_mm

    @property
    def b_ratio(self) -> float:
        return self.b_mm / self.bore_mm

    @property
    def re(self) -> float:
        """The geometric mean of the range."""
        return math.sqrt(self.re_min * self.re_max)
