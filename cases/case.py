"""Everything that decides one ζ, and the id that follows from it."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from beadloss.cases.models import MODELS, ModelName, check_re, row_heights
from beadloss.cases.numerics import ATTEMPTS, METHOD_REVISION, STRAIGHT_PIPE
from beadloss.cases.openfoam.install import Solver
from beadloss.errors import InputError
from beadloss.geometry.bead import PLAIN_PIPE, Bead
from beadloss.geometry.mesh.conformal import Floats
from beadloss.geometry.mesh.grid import Domain
from beadloss.geometry.mesh.spacing import SPACING, SUBDIVISIONS, Level

TEMPLATES = Path(__file__).parent / "openfoam" / "templates"
FOAM_NAME = "case.foam"
NODES_NAME = "nodes.npy"

_STRAIGHT_PIPE_LENGTH = 400.0


@dataclass(frozen=True)
class Rig:
    """Where the taps and the pipe's ends are, in bores."""

    upstream_tap: float = 5.0
    downstream_tap: float = 10.0
    inlet_margin: float = 2.0
    """From the inlet to the upstream tap."""
    outlet_margin: float = 3.0
    wedge_degrees: float = 2.0

    def __post_init__(self) -> None:
        for name, low, high in (
            ("upstream_tap", 1, 100),
            ("downstream_tap", 1, 200),
            ("inlet_margin", 1, 100),
            ("outlet_margin", 1, 100),
            ("wedge_degrees", 0.5, 5),
        ):
            if not low <= (value := getattr(self, name)) <= high:
                raise InputError(f"{name} must be from {low:g} to {high:g}, not {value:g}.")


@dataclass(frozen=True)
class StraightPipe:
    """The developed flow that feeds every case of its Re and radial mesh, and gives their λ."""

    re: float
    level: Level
    model: ModelName
    wedge_degrees: float

    @property
    def domain(self) -> Domain:
        rows = row_heights(self.model, self.re)
        return Domain(0.0, _STRAIGHT_PIPE_LENGTH, *rows, self.level, self.wedge_degrees)

    def id(self, solver: Solver) -> str:
        return _digest(vars(self), solver)


@dataclass(frozen=True)
class Case:
    bead: Bead
    re: float
    level: Level = "medium"
    model: ModelName = "sst"
    rig: Rig = field(default_factory=Rig)

    def __post_init__(self) -> None:
        check_re(self.model, self.re)
        wall_cell = row_heights(self.model, self.re)[0]
        if MODELS[self.model].y_plus > 1 and 0 < self.bead.height < 2 * wall_cell:
            raise InputError(
                f"At Re {self.re:g} a bead of d0/d {self.bead.d0_ratio:g} is too low for the wall "
                f"functions of the {self.model} model. Use sst, which resolves the wall."
            )

    def straight_pipe(self, level: Level) -> StraightPipe:
        return StraightPipe(self.re, level, self.model, self.rig.wedge_degrees)

    @property
    def levels(self) -> list[Level]:
        """The levels to solve, each as the first guess of the next."""
        if self.bead.is_plain:
            return [self.level]
        return [level for level, parts in SUBDIVISIONS.items() if parts <= SUBDIVISIONS[self.level]]

    @property
    def taps(self) -> tuple[float, float]:
        """The x of the two taps. The upstream foot is at x = 0."""
        return -self.rig.upstream_tap, self.bead.span + self.rig.downstream_tap

    def zeta(self, x: Floats, wall_pressure: Floats, friction_factor: float) -> float:
        """ζ = 2 (Δp23 − Δp12), with kinematic pressure and c = 1.

        Δp12 is the friction of the pipe between the taps that no bead covers.
        """
        before, after = np.interp(self.taps, x, wall_pressure)
        between = self.bead.second_joint - self.bead.b_ratio if self.bead.second_joint else 0.0
        length = self.rig.upstream_tap + self.rig.downstream_tap + between
        return float(2 * (before - after) - friction_factor * length)

    def domain(self, level: Level) -> Domain:
        return replace(
            self.straight_pipe(level).domain,
            upstream=self.rig.upstream_tap + self.rig.inlet_margin,
            downstream=self.rig.downstream_tap + self.rig.outlet_margin,
        )

    def inputs(self) -> dict[str, Any]:
        """One flat mapping, as results and plans store it."""
        own = {"re": self.re, "level": self.level, "model": self.model}
        return {**vars(self.bead), **own, **vars(self.rig)}

    @classmethod
    def from_inputs(cls, inputs: dict[str, Any]) -> "Case":
        """The inverse of `inputs`. An absent key takes its default, and others are ignored."""
        bead: dict[str, Any] = {key: inputs[key] for key in vars(PLAIN_PIPE) if key in inputs}
        bead["trace"] = tuple(map(tuple, bead.get("trace", ())))
        rig = {key: inputs[key] for key in vars(Rig()) if key in inputs}
        own = {key: inputs[key] for key in ("re", "level", "model") if key in inputs}
        return cls(Bead(**bead), rig=Rig(**rig), **own)

    def id(self, solver: Solver) -> str:
        return _digest(self.inputs(), solver)


def _digest(inputs: dict[str, Any], solver: Solver) -> str:
    # Twelve figures, so that a bead has one id whether it was given in millimetres or in ratios.
    plain = {k: f"{v:.12g}" if isinstance(v, int | float) else v for k, v in inputs.items()}
    model = vars(MODELS[inputs["model"]])
    text = json.dumps([plain, model, vars(solver), method_digest()], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def method_digest() -> str:
    """Changes with any setting of the mesh, the dictionaries or the stopping rule."""
    settings = [vars(each) for each in (SPACING, STRAIGHT_PIPE, *ATTEMPTS)]
    templates = [path.read_text("utf-8") for path in sorted(TEMPLATES.glob("*.j2"))]
    text = json.dumps([METHOD_REVISION, settings, templates])
    return hashlib.sha256(text.encode()).hexdigest()[:16]
