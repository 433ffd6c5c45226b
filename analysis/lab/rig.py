"""A test rig: its sizes and the limits of its errors."""

import math
from dataclasses import dataclass

from beadloss.constants import TAP_SPAN_BORES
from beadloss.errors import InputError
from beadloss.hydraulics.friction import find_law


@dataclass(frozen=True)
class Rig:
    """A reference section (taps 1-2) ahead of a joint section (taps 2-3).

    Each `*_error_*` is a limit (±) of an error that all readings share, as a data sheet states
    it. The instruments' defaults are those of the rig in VVI 1/2006.
    """

    bore_mm: float
    d0_mm: float | None = None
    b_mm: float | None = None
    l12_mm: float | None = None
    """Tap 1 to tap 2. By default l23 − b, or 15 bores if neither length is given."""
    l23_mm: float | None = None
    """Tap 2 to tap 3, bead included. By default l12 + b."""
    friction: str | None = None
    """The friction law that stands in for a reference section."""
    roughness_mm: float = 0.0
    dp_error_pa: float = 40.0
    flow_error_percent: float = 0.5
    bore_error_mm: float = 0.1

    def __post_init__(self) -> None:
        if not 1 <= self.bore_mm <= 5000:
            raise InputError(f"The bore ({self.bore_mm:g}) must be from 1 to 5000, in millimetres.")
        for name, size in (("d0", self.d0_mm), ("b", self.b_mm)):
            if size is not None and not 0 < size < math.inf:
                raise InputError(f"{name} ({size:g} mm) must be a number above 0.")
        if self.d0_mm is not None and not 0.2 * self.bore_mm <= self.d0_mm < self.bore_mm:
            raise InputError(
                f"d0 ({self.d0_mm:g} mm) must be a little smaller than the bore "
                f"({self.bore_mm:g} mm). Give the smallest bore at the bead, in millimetres."
            )
        if self.d0_mm is not None and self.b_mm is None:
            raise InputError("A comparison needs the bead's width too. Give b beside d0.")
        for name, length in (("l12", self.l12_mm), ("l23", self.l23_mm)):
            shortest = self.bore_mm + (self.b_mm or 0)
            if length is not None and not shortest < length < 1e7:
                raise InputError(
                    f"{name} ({length:g} mm) must be longer than the bore and the bead together "
                    f"({shortest:g} mm). Give the distance between the taps in millimetres."
                )
        for name, limit, largest in (
            ("The roughness", self.roughness_mm, self.bore_mm / 10),
            ("The pressure sensors' error", self.dp_error_pa, 1e7),
            ("The flowmeter's error", self.flow_error_percent, 50),
            ("The bore's error", self.bore_error_mm, self.bore_mm / 5),
        ):
            if not 0 <= limit <= largest:
                raise InputError(f"{name} ({limit:g}) must be from 0 to {largest:g}.")
        if self.friction is not None:
            object.__setattr__(self, "friction", self.friction.lower())
            find_law(self.friction)
        elif self.roughness_mm:
            raise InputError("A roughness serves only a friction law. Name one, or leave it out.")

    @property
    def bore(self) -> float:
        return self.bore_mm / 1000

    @property
    def reference_length(self) -> float:
        """l12 [m]."""
        return self.straight_length if self.l12_mm is None else self.l12_mm / 1000

    @property
    def straight_length(self) -> float:
        """The straight pipe in the joint section, l23 − b [m]."""
        if self.l23_mm is not None:
            return (self.l23_mm - (self.b_mm or 0)) / 1000
        return (self.l12_mm or TAP_SPAN_BORES * self.bore_mm) / 1000
