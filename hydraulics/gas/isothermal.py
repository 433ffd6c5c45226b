"""Isothermal flow through one bore: p1² − p2² = p*² (K + 2 ln(p1/p2)).

K = λ L/d + n ζ + Σ ζ is the same all along the bore, because Re is. p* = (ṁ/A) √(p/ρ) is the
pressure at which the flow chokes. Both functions solve for the difference itself, so that a small
one keeps its digits.
"""

import math

from fluids.numerics import brenth


def fall(inlet: float, choke: float, resistance: float) -> float | None:
    """p1 − p2 from p1, or None if the flow would choke before the end.

    >>> round(fall(5e5, choke=1e4, resistance=900))
    100056
    """
    ratio = (choke / inlet) ** 2

    def excess(share: float) -> float:
        return share * (2 - share) - ratio * (resistance - 2 * math.log1p(-share))

    most = min(1 - choke / inlet, 1 - 1e-15)
    if most <= 0 or excess(most) < 0:
        return None
    return inlet * float(brenth(excess, 0, most, xtol=1e-13 * ratio * resistance))


def rise(outlet: float, choke: float, resistance: float) -> float:
    """p1 − p2 from p2, which must be at least `choke`.

    >>> round(rise(5e5 - 100056, choke=1e4, resistance=900))
    100056
    """
    ratio = (choke / outlet) ** 2

    def excess(share: float) -> float:
        return share * (2 + share) - ratio * (resistance + 2 * math.log1p(share))

    most = 2 * math.sqrt(ratio * resistance)
    return outlet * float(brenth(excess, 0, most, xtol=1e-13 * ratio * resistance))
