"""The flow models, each with the wall treatment that suits it and the Re that it covers."""

import math
from dataclasses import dataclass
from typing import Literal

from beadloss.constants import LAMINAR_RE, TURBULENT_RE
from beadloss.errors import InputError

ModelName = Literal["sst", "k-omega", "realizable-ke", "laminar"]


@dataclass(frozen=True)
class FlowModel:
    ras_model: str
    """OpenFOAM's name for the model. It is empty for laminar flow."""
    wall_conditions: dict[str, str]
    """Each turbulence field, and its boundary condition on the wall."""
    y_plus: float
    """The target y+ at the centre of the plain pipe's wall cell, at the medium level."""
    re_range: tuple[float, float]


_RESOLVED_WALL = {"k": "fixedValue", "omega": "omegaWallFunction", "nut": "nutLowReWallFunction"}

MODELS: dict[ModelName, FlowModel] = {
    "sst": FlowModel("kOmegaSST", _RESOLVED_WALL, y_plus=0.12, re_range=(TURBULENT_RE, 1e7)),
    "k-omega": FlowModel("kOmega", _RESOLVED_WALL, y_plus=0.12, re_range=(TURBULENT_RE, 1e7)),
    "realizable-ke": FlowModel(
        "realizableKE",
        {"k": "kqRWallFunction", "epsilon": "epsilonWallFunction", "nut": "nutkWallFunction"},
        y_plus=30,
        re_range=(5e4, 1e7),
    ),
    # The integers are hashed into the ids of laminar cases.
    "laminar": FlowModel("", {}, y_plus=0, re_range=(10, int(LAMINAR_RE))),
}


def check_re(name: ModelName, re: float) -> None:
    low, high = MODELS[name].re_range
    if not low <= re <= high:
        raise InputError(f"Re {re:g} is outside what the {name} model covers, {low:g} to {high:g}.")


def friction_velocity(re: float) -> float:
    """Estimate u_τ / c by Petukhov's law. It sizes cells and starts runs, and enters no result."""
    return 1 / (0.79 * math.log(re) - 1.64) / math.sqrt(8)


def row_heights(name: ModelName, re: float) -> tuple[float, float]:
    """Return the heights over d of the wall cell and of the largest row, at the medium level."""
    if name == "laminar":
        # The parabola is as curved on the axis as at the wall.
        return 0.002, 0.0125
    y_plus = MODELS[name].y_plus
    # With wall functions, the limit keeps ten rows or more at the coarse level. Fewer would be
    # crude, and foamlib writes a list of 3, 6 or 9 numbers as one vector or tensor.
    return 2 * y_plus / (re * friction_velocity(re)), 0.025 if y_plus > 1 else 0.06
