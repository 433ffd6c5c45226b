"""From the variances of an error's parts to its 90 % interval."""

from collections.abc import Mapping
from typing import Any

from beadloss.constants import NORMAL_90

WELD = "weld_to_weld"
PARTS = {
    "calibration": "shared by all joints",
    "size_and_site": "shared by the welds of one size and site",
    "bead_reading": "how far a measured bead size misleads",
    WELD: "averages out along a line",
    "extrapolated_bead": "the bead rule, beyond the measured walls",
    "extrapolated_calibration": "the calibration, beyond the measured beads and Re",
    "extrapolated_turbulence": "the turbulence model, beyond the measured bead heights",
    "numerical": "the mesh, and the fit to the CFD cases",
    "whole_loss": "from the tap at 10d to the whole loss",
}


def half_width(variances: Mapping[str, Any]) -> Any:
    """Of the 90 % interval, in ln ζ.

    The variances are averages over their own uncertainty. That makes the error's tails heavier
    than normal, and its 90 % limits a little nearer than these.
    """
    return NORMAL_90 * sum(variances.values()) ** 0.5


def budget(variances: Mapping[str, Any]) -> dict[str, Any]:
    """Every part's own 90 % half-width in ln ζ. They add in quadrature."""
    return {name: NORMAL_90 * variances.get(name, 0.0) ** 0.5 for name in PARTS}
