"""The parts of ζ, from the balance of axial momentum between the taps.

Every force is given as the pressure drop that it causes, over ρ c² / 2.
"""

from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.solved import SolvedFields


@dataclass(frozen=True)
class WallForces:
    """The axial forces on the wall, summed from the inlet to each `x`."""

    x: Floats
    pressure: Floats
    shear: Floats

    def between(self, start: float, end: float) -> tuple[float, float]:
        """Return the pressure force and the shear force between two places clear of any bead."""
        pressure, shear = (
            float(np.diff(np.interp([start, end], self.x, summed))[0])
            for summed in (self.pressure, self.shear)
        )
        return pressure, shear


def wall_forces(solved: SolvedFields) -> WallForces:
    """Sum pressure times frontal area, and shear times axial area, over the wall's faces."""
    grid = solved.grid
    step, radius = np.diff(grid.sections()[..., 0], axis=0), grid.rings[:, :1].imag
    angle = grid.planes[1] - grid.planes[0]
    width = (radius[1:] + radius[:-1]) * np.sin(angle / 2)
    bore_area = grid.shape[1] * radius[0, 0] ** 2 * np.sin(angle) / 2
    pressure, shear = (
        np.pad((2 * each * width / bore_area).sum(axis=1).cumsum(), (1, 0))
        for each in (-solved.fields["p"][..., 0] * step.imag, solved.wall_shear * step.real)
    )
    return WallForces(grid.rings[:, 0].real, pressure, shear)


def zeta_parts(
    solved: SolvedFields, forces: WallForces, friction_factor: float
) -> dict[str, float]:
    """Split ζ into three parts. None is taken as the remainder, so their sum is a check."""
    case = solved.case
    form, shear = forces.between(*case.taps)
    before, after = np.interp(case.taps, *_profile_momentum(solved))
    return {
        "zeta_form": form,
        "zeta_friction": shear - friction_factor * case.plain_length,
        "zeta_momentum": float(after - before),
    }


def _profile_momentum(solved: SolvedFields) -> tuple[Floats, Floats]:
    """Return each column's x, and the mean of u² + p over its section less the wall's pressure.

    The solver's p includes the turbulent normal stress, which a tap on the wall does not feel.
    """
    rings = (solved.grid.rings[1:] + solved.grid.rings[:-1]) / 2
    pressure = solved.fields["p"]
    flux = (solved.fields["U"][..., 0] ** 2 + pressure - pressure[..., :1]).mean(axis=1)
    return rings[:, 0].real, 2 * np.average(flux, axis=1, weights=-np.diff(rings.imag**2))
