"""The friction factor of a train of joints, and whether the flow along it has developed."""

from collections.abc import Callable
from typing import Any

import numpy as np

from beadloss.arrays import Floats
from beadloss.geometry.bead import Bead

AVERAGED_SPACINGS = 3
DEVELOPED_DRIFT = 0.02
DRIFT_LENGTH = 5.0
# Along close ribs λ falls, holds still near 12 pipe diameters, and then rises again by about a
# tenth as their turbulence reaches the axis. So a small drift alone proves nothing.
DEVELOPMENT_LENGTH = 25.0


def train_figures(
    bead: Bead,
    x: Floats,
    wall_cp: Floats,
    forces_between: Callable[[float, float], tuple[float, float]],
) -> dict[str, Any]:
    """Compute λ, joints included, over a train's last three spacings. Empty if it has fewer."""
    if not bead.second_joint or bead.joints <= AVERAGED_SPACINGS:
        return {}
    # The same place ahead of each joint, so that the pressure's rise and fall round it cancels.
    stations = np.array(bead.feet) - min((bead.second_joint - bead.b_ratio) / 2, 1)
    order = np.argsort(x, kind="stable")
    each = -np.diff(np.interp(stations, x[order], wall_cp[order])) / bead.second_joint
    developed = float(each[-AVERAGED_SPACINGS:].mean())
    watched = max(AVERAGED_SPACINGS, round(DRIFT_LENGTH / bead.second_joint))
    drift = float(np.ptp(each[-watched:]) / abs(developed))
    form, shear = forces_between(stations[-1 - AVERAGED_SPACINGS], stations[-1])
    length = AVERAGED_SPACINGS * bead.second_joint
    return {
        "spacing_friction_factors": each.tolist(),
        "developed_friction_factor": developed,
        "developed_form": form / length,
        "developed_shear": shear / length,
        "friction_drift": drift,
        "developed": drift <= DEVELOPED_DRIFT and bead.feet[-1] >= DEVELOPMENT_LENGTH,
    }
