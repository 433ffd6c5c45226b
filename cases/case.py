"""Everything that decides one ζ, and the id that follows from it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.ids import case_id
from beadloss.cases.models import MODELS, ModelName, check_re, row_heights
from beadloss.cases.openfoam.install import Solver
from beadloss.cases.settings import CaseSettings, PipeSetup
from beadloss.errors import InputError
from beadloss.geometry.bead import Bead
from beadloss.geometry.mesh.grid import Domain
from beadloss.geometry.mesh.levels import SUBDIVISIONS, Level
from beadloss.geometry.setting import declared

_STRAIGHT_PIPE_LENGTH = 400.0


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
        return case_id(vars(self), solver)


@dataclass(frozen=True)
class Case(CaseSettings):
    """One CFD case: a bead, its flow, its mesh level and the position of its taps."""

    def __post_init__(self) -> None:
        check_re(self.model, self.re)
        if self.bead.is_axisymmetric:
            # A wedge has no use for them, so it has one id however many a sweep asks for.
            object.__setattr__(self, "setup", replace(self.setup, sectors=PipeSetup.sectors))
        wall_cell = row_heights(self.model, self.re)[0]
        if MODELS[self.model].y_plus > 1 and 0 < self.bead.height < 2 * wall_cell:
            raise InputError(
                f"At Re {self.re:g} a bead of d0/d {self.bead.d0_ratio:g} is too low for the wall "
                f"functions of the {self.model} model. Use sst, which resolves the wall."
            )

    def straight_pipe(self, level: Level) -> StraightPipe:
        return StraightPipe(self.re, level, self.model, self.setup.wedge_degrees)

    @property
    def aligned(self) -> "Case":
        """The same joint with no offset, and an even bead."""
        return replace(self, bead=replace(self.bead, offset_ratio=0.0, unevenness=0.0))

    @property
    def levels(self) -> list[Level]:
        """The levels to solve, coarsest first. Each solution is the next one's first guess."""
        if self.bead.is_plain:
            return [self.level]
        return [level for level, parts in SUBDIVISIONS.items() if parts <= SUBDIVISIONS[self.level]]

    @property
    def taps(self) -> tuple[float, float]:
        """The x of the two taps. The upstream foot is at x = 0."""
        return -self.setup.upstream_tap, self.bead.span + self.setup.downstream_tap

    @property
    def plain_length(self) -> float:
        """The length of pipe between the taps that no bead covers."""
        between = self.bead.span - self.bead.joints * self.bead.b_ratio
        return self.setup.upstream_tap + self.setup.downstream_tap + between

    def zeta(self, x: Floats, wall_pressure: Floats, friction_factor: float) -> float:
        """Compute ζ = 2 (Δp23 − Δp12) from the kinematic wall pressure, with c = 1.

        Δp12 is the friction of `plain_length`.
        """
        before, after = np.interp(self.taps, x, wall_pressure)
        return float(2 * (before - after) - friction_factor * self.plain_length)

    def domain(self, level: Level) -> Domain:
        return replace(
            self.straight_pipe(level).domain,
            upstream=self.setup.upstream_tap + self.setup.inlet_margin,
            downstream=self.setup.downstream_tap + self.setup.outlet_margin,
        )

    def inputs(self) -> dict[str, Any]:
        """Return all settings as one flat mapping, as results and plans store them."""
        own = {name: getattr(self, name) for name in declared(CaseSettings)}
        return {**vars(self.bead), **own, **vars(self.setup)}

    @classmethod
    def from_inputs(cls, inputs: dict[str, Any]) -> "Case":
        """Build a case from `inputs`. Missing keys take defaults, and unknown ones are ignored."""
        bead, own, setup = (
            {name: inputs[name] for name in declared(part) if name in inputs}
            for part in (Bead, CaseSettings, PipeSetup)
        )
        bead["trace"] = tuple(map(tuple, bead.get("trace", ())))
        return cls(Bead(**bead), setup=PipeSetup(**setup), **own)

    def id(self, solver: Solver) -> str:
        return case_id(self.inputs(), solver, half_pipe=not self.bead.is_axisymmetric)
