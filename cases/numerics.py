"""The solver's relaxation factors, and the tolerances within which a run has converged."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

METHOD_REVISION = 2
"""Part of every case's id. Raise it when a change to the code or the templates moves a result."""
HALF_PIPE_REVISION = 1
"""Raise this instead for a change that moves only the results of 3-D cases."""


@dataclass(frozen=True)
class Numerics:
    """The settings of one attempt at a case. The watched value is ζ, or λ in a straight pipe."""

    name: str
    velocity_relaxation: float
    turbulence_relaxation: float
    pressure_relaxation: float
    max_iterations: int
    """The limit on iterations at the medium level."""
    window: int
    """The least number of iterations over which the watched value must be steady."""
    tolerance: float = 2e-3
    """How far the watched value may move over the window, as a share of itself."""
    late_tolerance: float = 4e-4
    """The tolerance over the window's second half. The crest of a slow oscillation fails it."""
    residual_limit: float = 3e-4
    check_every: int = 10
    convection: str = "LUST grad(U)"
    k_convection: str = "linearUpwind limited"
    pressure_solver: str = "GAMG"


# Tried in this order. They differ only in the path to the solution, not in the equations.
# Above 0.98 for velocity, or 0.93 for ω, ζ jitters and takes longer to settle.
# On its way, ζ can pause for 50 iterations, so no window may be shorter than 60.
ATTEMPTS = (
    Numerics("standard", 0.97, 0.9, 1.0, max_iterations=1200, window=60),
    Numerics("gentle", 0.8, 0.6, 0.8, max_iterations=2500, window=120, pressure_solver="PCG"),
    Numerics("gentlest", 0.5, 0.4, 0.5, max_iterations=5000, window=250, pressure_solver="PCG"),
)

# On a half pipe, ζ can jitter for good by more than the wedge's late tolerance. A steady drift that
# just meets these tolerances would add 0.6 % over a run as long again. An iteration costs a dozen
# of the wedge's, so a run that swings is given up sooner.
HALF_PIPE_ATTEMPTS = tuple(
    replace(each, max_iterations=each.max_iterations // 2, tolerance=3e-3, late_tolerance=1e-3)
    for each in ATTEMPTS[:2]
)

# Nothing separates in a straight pipe, so momentum needs little under-relaxation. The turbulence
# fields need more, or they decay to zero.
_STRAIGHT_PIPE = Numerics(
    "straight pipe",
    0.98,
    0.8,
    1.0,
    max_iterations=3000,
    window=30,
    tolerance=5e-5,
    late_tolerance=5e-5,
    residual_limit=1e-3,
    convection="upwind",
    k_convection="upwind",
    pressure_solver="PCG",
)
STRAIGHT_PIPE_ATTEMPTS = (
    _STRAIGHT_PIPE,
    replace(
        _STRAIGHT_PIPE,
        velocity_relaxation=0.8,
        turbulence_relaxation=0.6,
        pressure_relaxation=0.8,
        max_iterations=30_000,
        window=300,
    ),
)

_SIMPLEC_LIMIT = 0.9


def for_fork(attempts: Iterable[Numerics], fork: str) -> list[Numerics]:
    """Adapt the attempts to what a fork of OpenFOAM can run.

    openfoam.org holds SIMPLEC's coefficient above a tenth of the momentum diagonal. With a velocity
    relaxation above 0.9 its pressure correction then overshoots, and a straight pipe never settles.

    >>> [each.velocity_relaxation for each in for_fork(ATTEMPTS, "openfoam.org")]
    [0.9, 0.8, 0.5]
    """
    return [_limited(each) if fork == "openfoam.org" else each for each in attempts]


def _limited(numerics: Numerics) -> Numerics:
    """Cap the velocity's relaxation α, and lengthen the run to match its time step α / (1 − α)."""
    if numerics.velocity_relaxation <= _SIMPLEC_LIMIT:
        return numerics
    step, limited = (a / (1 - a) for a in (numerics.velocity_relaxation, _SIMPLEC_LIMIT))
    slower = round(step / limited)
    return replace(
        numerics,
        velocity_relaxation=_SIMPLEC_LIMIT,
        max_iterations=slower * numerics.max_iterations,
        window=slower * numerics.window,
    )
