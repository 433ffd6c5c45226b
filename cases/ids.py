"""The hashed id of a case. It changes when the result would, and only then."""

import hashlib
import json
from functools import cache
from typing import Any

from beadloss.cases.models import MODELS
from beadloss.cases.numerics import (
    ATTEMPTS,
    HALF_PIPE_ATTEMPTS,
    HALF_PIPE_REVISION,
    METHOD_REVISION,
    STRAIGHT_PIPE_ATTEMPTS,
    for_fork,
)
from beadloss.cases.openfoam.install import Solver
from beadloss.cases.settings import DEFAULTS
from beadloss.geometry.mesh.spacing import CELL_SIZES

# Format 1 hashed these whatever their value. Any other setting counts only when it is not at its
# default, so declaring a new one changes no id. This list never grows.
_ALWAYS_HASHED = {
    *("d0_ratio", "b_ratio", "rounding", "shape", "lobe_height_ratio", "lobe_width_ratio"),
    *("groove_depth", "trace", "d_star_ratio", "narrowing_length", "residual_height"),
    *("second_joint", "re", "level", "model", "upstream_tap", "downstream_tap", "inlet_margin"),
    *("outlet_margin", "wedge_degrees"),
}
# Digests of settings that give the same results as a released method, and that method's name.
_SAME_METHOD = {"5b1ef8c71c7fbe4a": "1482f6d8219ca83e"}


def case_id(inputs: dict[str, Any], solver: Solver, *, half_pipe: bool = False) -> str:
    plain = {
        # Twelve figures, so that a bead has one id whether it was given in millimetres or in
        # ratios. Adding 0 turns -0.0 into 0.0.
        name: f"{value + 0:.12g}" if isinstance(value, int | float) else value
        for name, value in inputs.items()
        if name in _ALWAYS_HASHED or value != DEFAULTS[name]
    }
    build = {"fork": solver.fork, "version": solver.version, "build": solver.build}
    content: list[object] = [
        plain,
        vars(MODELS[inputs["model"]]),
        build,
        method_digest(solver.fork),
    ]
    if half_pipe:
        content += [HALF_PIPE_REVISION, *map(vars, for_fork(HALF_PIPE_ATTEMPTS, solver.fork))]
    return _digest(content)


@cache
def method_digest(fork: str = "openfoam.com") -> str:
    """Hash every setting of the mesh, the numerics and the stopping rule."""
    numerics = for_fork((*STRAIGHT_PIPE_ATTEMPTS, *ATTEMPTS), fork)
    digest = _digest([METHOD_REVISION, [vars(each) for each in (CELL_SIZES, *numerics)]])
    return _SAME_METHOD.get(digest, digest)


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]
