"""A test rig: its sizes and the limits of its errors."""

import math
from dataclasses import dataclass

import numpy as np

from beadloss.constants import TAP_SPAN_BORES
from beadloss.errors import InputError
from beadloss.hydraulics.friction import find_law


@dataclass(frozen=True)
class Rig:
    """A test rig: a reference section (taps 1-2) ahead of a joint section (taps 2-3).

    Each error is a limit (±) that all readings share, as a data sheet states it. The instruments'
    defaults are those of the rig in Vytápění, větrání, instalace 1/2006.

    Parameters
    ----------
    bore_mm : float
        The pipe's bore [mm].
    d0_mm, b_mm : float, optional
        The smallest bore at the bead and the bead's width [mm], to compare with the prediction.
    l12_mm : float, optional
        Tap 1 to tap 2 [mm]. By default l23 − b, or 15 pipe diameters if neither length is given.
    l23_mm : float, optional
        Tap 2 to tap 3 [mm], bead included. By default l12 + b.
    friction : str, optional
        A friction law, such as "prandtl", for a rig with no reference section.
    roughness_mm : float
        The wall's roughness [mm], for that law.
    dp_error_pa : float
        Each pressure sensor's error [Pa].
    flow_error_percent : float
        The flowmeter's error [% of the reading].
    bore_error_mm : float
        The bore's error [mm].

    Examples
    --------
    >>> round(Rig(bore_mm=50, d0_mm=44, b_mm=7).reference_length, 3)
    0.75
    """

    bore_mm: float
    d0_mm: float | None = None
    b_mm: float | None = None
    l12_mm: float | None = None
    l23_mm: float | None = None
    friction: str | None = None
    roughness_mm: float = 0.0
    dp_error_pa: float = 40.0
    flow_error_percent: float = 0.5
    bore_error_mm: float = 0.1

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.generic | np.ndarray):
                object.__setattr__(self, name, value.item())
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
        """The length of the reference section, l12 [m]."""
        return self.straight_length if self.l12_mm is None else self.l12_mm / 1000

    @property
    def straight_length(self) -> float:
        """The straight pipe in the joint section, l23 − b [m]."""
        if self.l23_mm is not None:
            return (self.l23_mm - (self.b_mm or 0)) / 1000
        return (self.l12_mm or TAP_SPAN_BORES * self.bore_mm) / 1000
