"""Darcy friction factors λ of straight pipe, each law with the range that its source states.

Blasius, Advani, Mach, Shevelev and Herrman, with their ranges, are taken second-hand from
F. Nesvadba, "Hydraulic losses in plastic pipeline", BSc thesis, CTU Prague, 2016. Colebrook-White
(by Clamond's solution) and von Kármán's fully rough law come from `fluids`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from fluids.friction import Clamond, von_Karman

from beadloss.constants import GRAVITY, LAMINAR_RE, TURBULENT_RE
from beadloss.errors import InputError
from beadloss.readers.unit_system import amount


@dataclass(frozen=True)
class Law:
    """A turbulent law: `formula(re, bore, roughness)` gives λ, with lengths in metres."""

    title: str
    formula: Callable[[float, float, float], float]
    re_min: float
    re_max: float
    smooth: bool = True
    doubt: str | None = None
    """Why the law does not suit the fluid, if it does not."""


LAWS: dict[str, Law] = {
    "blasius": Law("Blasius", lambda re, d, k: 0.3164 * re**-0.25, 4e3, 2e5),
    # The closest to the measurements in Vytápění, větrání, instalace (VVI) 1/2009.
    "advani": Law("Advani", lambda re, d, k: 0.0032 + 0.221 * re**-0.237, 2e4, 1e8),
    # The thesis prints 0.783, but its own tables need 0.738. d is in metres.
    "mach": Law("Mach", lambda re, d, k: 0.738 * d**0.068 * re**-0.3, 4e3, 2e5),
    # The thesis's constant. VVI 1/2009 prints 0.288.
    "shevelev": Law("Shevelev", lambda re, d, k: 0.25 * re**-0.226, 4e3, 2e5),
    "herrman": Law("Herrman", lambda re, d, k: 0.0054 + 0.395 * re**-0.3, 1e4, 1e8),
    # It is Colebrook-White with no roughness. Its own function in `fluids` would import SciPy.
    "prandtl": Law("Prandtl-Kármán", lambda re, d, k: Clamond(re, 0.0), 4e3, 1e8),
    "colebrook": Law("Colebrook-White", lambda re, d, k: Clamond(re, k / d), 4e3, 1e8, False),
    "rough": Law("Fully rough", lambda re, d, k: von_Karman(k / d), 4e3, math.inf, False),
}


# The laws that need only the Reynolds number are above. This one needs the liquid and C too.
HAZEN_WILLIAMS = "hazen-williams"
LINE_LAWS = (*LAWS, HAZEN_WILLIAMS)
PLASTIC_C = 150.0
_C_EXPONENT = 1.852
# The kinematic viscosities [m²/s] of water at 30 °C and at 4 °C.
_ORDINARY_WATER = (0.8e-6, 1.57e-6)


def hazen_williams(c_factor: float, kinematic_viscosity: float) -> Law:
    """h/L = 10.667 Q^1.852 / (C^1.852 d^4.871) in SI units, with EPANET's constants."""

    def formula(re: float, bore: float, roughness: float) -> float:
        velocity = re * kinematic_viscosity / bore
        return _factor_at_c_1(bore, velocity) / c_factor**_C_EXPONENT

    doubt = None
    if not _ORDINARY_WATER[0] <= kinematic_viscosity <= _ORDINARY_WATER[1]:
        doubt = (
            "Hazen-Williams ignores viscosity, and suits only water at ordinary temperatures. "
            "Use colebrook."
        )
    return Law("Hazen-Williams", formula, TURBULENT_RE, 1e8, smooth=False, doubt=doubt)


def effective_c(factor: float, re: float, *, bore: float, velocity: float) -> float | None:
    """The Hazen-Williams C that loses as much as Darcy's λ `factor`. None unless turbulent.

    >>> round(effective_c(0.018, 1.35e5, bore=0.09, velocity=1.5))
    148
    """
    if re < TURBULENT_RE:
        return None
    return float((_factor_at_c_1(bore, velocity) / factor) ** (1 / _C_EXPONENT))


def effective_roughness_mm(factor: float, re: float, *, bore: float) -> float | None:
    """The roughness at which Colebrook-White gives λ = `factor`.

    None if the flow is not turbulent, or if even a smooth pipe would lose more.

    >>> round(effective_roughness_mm(0.02, 1.35e5, bore=0.09), 3)
    0.053
    """
    root = math.sqrt(factor)
    relative = 3.7 * (10 ** (-0.5 / root) - 2.51 / (re * root))
    if re < TURBULENT_RE or not -1e-12 < relative < 0.5:
        return None
    return float(max(relative, 0.0) * bore * 1e3)


def _factor_at_c_1(bore: float, velocity: float) -> float:
    gradient = 10.667 * (velocity * math.pi / 4 * bore**2) ** _C_EXPONENT / bore**4.871
    return float(gradient * 2 * GRAVITY * bore / velocity**2)


def friction_factor(law: str | Law, re: float, *, bore: float, roughness: float = 0.0) -> float:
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
            f"roughness ({amount(roughness * 1e3, 'mm')}) must be from 0 to below half the bore "
            f"({amount(bore * 1e3, 'mm')}). Plastic pipe has {amount(0.0015, 'mm', 2)} to "
            f"{amount(0.007, 'mm', 2)}. Is it a Hazen-Williams C factor?",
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


def find_law(name: str | Law) -> Law:
    if isinstance(name, Law):
        return name
    if name not in LAWS:
        raise InputError(f"There is no friction law {name!r}. Choose from: {', '.join(LAWS)}.")
    return LAWS[name]


def regime(re: float) -> str:
    """`laminar`, `transitional` or `turbulent`."""
    if re < LAMINAR_RE:
        return "laminar"
    return "transitional" if re < TURBULENT_RE else "turbulent"


def range_warning(law: str | Law, re: float, *, bore: float, roughness: float = 0.0) -> str | None:
    """Why the law should not be trusted here, or None inside its range."""
    stated = find_law(law)
    law = law if isinstance(law, str) else law.title
    if regime(re) == "laminar":
        return None
    if regime(re) == "transitional":
        return (
            f"Re {re:.0f} is transitional: λ is interpolated between the laminar law at Re 2300 "
            f"and {law} at Re 4000, and is uncertain."
        )
    if stated.doubt:
        return stated.doubt
    if not stated.re_min <= re <= stated.re_max:
        return (
            f"Re {re:,.0f} is outside the range of {law} "
            f"({stated.re_min:,.0f} to {stated.re_max:,.0f})."
        )
    if stated.smooth and roughness / bore > 17.85 * re**-0.875:
        return (
            f"{law} is a smooth-pipe law, but a roughness of {amount(roughness * 1e3, 'mm')} is "
            f"not hydraulically smooth at Re {re:,.0f}. Use colebrook."
        )
    # Moody's boundary of complete turbulence: Re √λ k/d = 200.
    if law == "rough" and re * math.sqrt(von_Karman(roughness / bore)) * roughness / bore < 200:
        return f"The flow is not fully rough at Re {re:,.0f}, so rough gives too little loss."
    return None
