"""Darcy friction factors λ of straight pipe, each law with the range that its source states.

Blasius, Advani, Mach, Shevelev and Herrman, with their ranges, are taken second-hand from
F. Nesvadba, "Hydraulic losses in plastic pipeline", BSc thesis, CTU Prague, 2016. Prandtl-Kármán,
Colebrook-White (by Clamond's solution) and von Kármán's fully rough law come from `fluids`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from fluids.friction import Clamond, Prandtl_von_Karman_Nikuradse, von_Karman

from beadloss.constants import LAMINAR_RE, TURBULENT_RE
from beadloss.errors import InputError


@dataclass(frozen=True)
class Law:
    """A turbulent law: `formula(re, bore, roughness)` gives λ, with lengths in metres."""

    title: str
    formula: Callable[[float, float, float], float]
    re_min: float
    re_max: float
    smooth: bool = True


LAWS: dict[str, Law] = {
    "blasius": Law("Blasius", lambda re, d, k: 0.3164 * re**-0.25, 4e3, 2e5),
    # The closest to the measurements in Vytápění, větrání, instalace (VVI) 1/2009.
    "advani": Law("Advani", lambda re, d, k: 0.0032 + 0.221 * re**-0.237, 2e4, 1e8),
    # The thesis prints 0.783, but its own tables need 0.738. d is in metres.
    "mach": Law("Mach", lambda re, d, k: 0.738 * d**0.068 * re**-0.3, 4e3, 2e5),
    # The thesis's constant. VVI 1/2009 prints 0.288.
    "shevelev": Law("Shevelev", lambda re, d, k: 0.25 * re**-0.226, 4e3, 2e5),
    "herrman": Law("Herrman", lambda re, d, k: 0.0054 + 0.395 * re**-0.3, 1e4, 1e8),
    "prandtl": Law("Prandtl-Kármán", lambda re, d, k: Prandtl_von_Karman_Nikuradse(re), 4e3, 1e8),
    "colebrook": Law("Colebrook-White", lambda re, d, k: Clamond(re, k / d), 4e3, 1e8, False),
    "rough": Law("Fully rough", lambda re, d, k: von_Karman(k / d), 4e3, math.inf, False),
}


def friction_factor(law: str, re: float, *, bore: float, roughness: float = 0.0) -> float:
    """Darcy λ by the named law. `bore` and `roughness` are in metres.

    Below Re 2300 every law gives way to Hagen-Poiseuille, 64/Re. From there to Re 4000, λ runs
    in a straight line to the turbulent law, so that the loss has no jump as the flow rises.

    >>> round(friction_factor("blasius", 6e4, bore=0.0725), 4)
    0.0202
    >>> friction_factor("colebrook", 1000, bore=0.0725)
    0.064
    """
    formula = find_law(law).formula
    for name, value in (("Re", re), ("bore", bore)):
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"{name} ({value:g}) must be a positive number.")
    if not 0 <= roughness < bore / 2:
        raise InputError(
            f"roughness ({roughness * 1e3:g} mm) must be from 0 to below half the bore "
            f"({bore * 1e3:g} mm). Plastic pipe has 0.0015 to 0.007 mm.",
            field="roughness_mm",
        )
    if law == "rough" and roughness == 0:
        raise InputError(
            "The friction law 'rough' needs a roughness above 0. Give one.", field="roughness_mm"
        )
    if re < LAMINAR_RE:
        return 64 / re
    if re < TURBULENT_RE:
        share = (re - LAMINAR_RE) / (TURBULENT_RE - LAMINAR_RE)
        return (1 - share) * 64 / LAMINAR_RE + share * float(formula(TURBULENT_RE, bore, roughness))
    return float(formula(re, bore, roughness))


def find_law(name: str) -> Law:
    if name not in LAWS:
        raise InputError(f"There is no friction law {name!r}. Choose from: {', '.join(LAWS)}.")
    return LAWS[name]


def regime(re: float) -> str:
    """`laminar`, `transitional` or `turbulent`."""
    if re < LAMINAR_RE:
        return "laminar"
    return "transitional" if re < TURBULENT_RE else "turbulent"


def range_warning(law: str, re: float, *, bore: float, roughness: float = 0.0) -> str | None:
    """Why the law should not be trusted here, or None inside its range."""
    stated = find_law(law)
    if regime(re) == "laminar":
        return None
    if regime(re) == "transitional":
        return (
            f"Re {re:.0f} is transitional: λ is interpolated between the laminar law at Re 2300 "
            f"and {law} at Re 4000, and is uncertain."
        )
    if not stated.re_min <= re <= stated.re_max:
        return (
            f"Re {re:,.0f} is outside the range of {law} "
            f"({stated.re_min:,.0f} to {stated.re_max:,.0f})."
        )
    if stated.smooth and roughness / bore > 17.85 * re**-0.875:
        return (
            f"{law} is a smooth-pipe law, but a roughness of {roughness * 1e3:g} mm is not "
            f"hydraulically smooth at Re {re:,.0f}. Use colebrook."
        )
    # Moody's boundary of complete turbulence: Re √λ k/d = 200.
    if law == "rough" and re * math.sqrt(von_Karman(roughness / bore)) * roughness / bore < 200:
        return f"The flow is not fully rough at Re {re:,.0f}, so rough gives too little loss."
    return None
