"""The results of a study: each case's, their purposes, and their table."""

from collections import Counter
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from beadloss.analysis.results.campaign import ReducedTest
from beadloss.analysis.results.columns import COLUMNS, GRID_COLUMNS
from beadloss.analysis.results.gci import GridConvergence, grid_convergence
from beadloss.cases.openfoam.layout import solver_log
from beadloss.errors import InputError, named
from beadloss.notes import Noted
from beadloss.output.numbers import counted
from beadloss.readers.measured_joint import Joint

if TYPE_CHECKING:
    import pandas

Status = Literal["converged", "unconverged", "failed", "pending"]
LevelIds = tuple[str, str, str]
"""The ids of one case at the coarse, medium and fine level."""


@dataclass(frozen=True)
class CaseResult(Noted):
    """One CFD case: its settings, its status and what the solver found.

    Lengths are in pipe diameters. Every figure is None until the case has been solved.

    Attributes
    ----------
    id : str
        A hash of everything that decides the result. It names the case's folder.
    inputs : dict
        Every setting of the case, by its key in a sweep.
    status : {'converged', 'unconverged', 'failed', 'pending'}
        How far the case has got. The property `converged` tests for the first.
    cause : str
        Why it failed or did not converge.
    zeta : float or None
        The loss coefficient ζ between the taps, on the pipe's mean velocity c.
    zeta_form, zeta_friction, zeta_momentum : float or None
        The parts of ζ: the pressure force on the bead, the change in wall friction, and the change
        in the profile's momentum from tap to tap. None in the results of earlier releases.
    friction_factor : float or None
        Darcy's λ of the straight pipe, on the same radial mesh.
    lowest_cp : float or None
        The lowest pressure in the field less that at the upstream tap, over ρ c² / 2.
    swing : float or None
        The range of ζ over the last iterations, as a share of ζ.
    iterations, cells : int or None
        The solver's iterations and the mesh's cells, at the case's own level.
    numerics : str or None
        `standard`, or the name of the gentler relaxation that a retry used.
    non_orthogonality, skewness : float or None
        The mesh's worst values, as checkMesh measures them. The first is in degrees.
    y_plus_pipe, y_plus_max : float or None
        y+ of the wall cell at the inlet, and the largest anywhere.
    mass_imbalance : float or None
        The difference between inflow and outflow, as a share of the inflow.
    solver_cpu_s : float or None
        The solver's CPU time [s], with coarser levels and retries.
    fields_kept : bool
        Whether the mesh and fields are in the case's folder, as `export` needs them.
    spacing_friction_factors : list of float or None
        For a train of four joints or more, λ over each spacing, with the joint's loss in it.
    developed_friction_factor : float or None
        The mean of those over the last three spacings.
    developed_form, developed_shear : float or None
        The parts of that mean: the pressure force on the beads, and the wall friction.
    friction_drift : float or None
        The range of λ towards the train's end, as a share of that mean.
    developed : bool or None
        Whether the train is long enough, and the drift small enough, for developed flow.
    zeta_aligned : float or None
        ζ of the same joint with no offset and an even bead, if that has converged.
    cores : int or None
        How many cores solved the case. Of a 3-D case, the last digits of ζ depend on it.
    warnings, assumptions : tuple of str
        What to look at, and what was chosen because it was not given.
    """

    id: str
    inputs: dict[str, Any]
    status: Status
    cause: str = ""
    zeta: float | None = None
    friction_factor: float | None = None
    lowest_cp: float | None = None
    swing: float | None = None
    iterations: int | None = None
    numerics: str | None = None
    cells: int | None = None
    non_orthogonality: float | None = None
    skewness: float | None = None
    y_plus_pipe: float | None = None
    y_plus_max: float | None = None
    mass_imbalance: float | None = None
    solver_cpu_s: float | None = None
    fields_kept: bool = False
    spacing_friction_factors: list[float] | None = None
    developed_friction_factor: float | None = None
    friction_drift: float | None = None
    developed: bool | None = None
    zeta_aligned: float | None = None
    _: KW_ONLY
    cores: int | None = None
    zeta_form: float | None = None
    zeta_friction: float | None = None
    zeta_momentum: float | None = None
    developed_form: float | None = None
    developed_shear: float | None = None

    @property
    def converged(self) -> bool:
        return self.status == "converged"


@dataclass(frozen=True)
class Design:
    """The ids of a study's cases, grouped by their purpose."""

    fit: list[str] = field(default_factory=list)
    joints: list[tuple[Joint, list[str]]] = field(default_factory=list)
    """Each measured joint, with its case at each rounding."""
    grid_studies: list[LevelIds] = field(default_factory=list)
    straight_check: list[str] = field(default_factory=list)
    orifice_check: list[str] = field(default_factory=list)
    mesh_check: list[LevelIds] = field(default_factory=list)
    sizes: list[tuple[dict[str, Any], list[str]]] = field(default_factory=list)
    """Each request for pipe sizes, and the case of each of its rows."""
    literature: list[str] = field(default_factory=list)
    rim: list[str] = field(default_factory=list)
    """The cases of `fit` that count only outside the range of the others."""

    def joint_names(self) -> dict[str, str]:
        """Map the id of each measured joint's case to that joint's name."""
        return {i: joint.name for joint, ids in self.joints for i in ids}

    def stored(self) -> dict[str, Any]:
        return {**vars(self), "joints": [(vars(joint), ids) for joint, ids in self.joints]}


@dataclass(frozen=True)
class Results(Noted):
    """A study's results folder: what was asked for, and the result of each case.

    Attributes
    ----------
    folder : Path
        The results folder.
    name : str
        The study's name, which is that of its file.
    settings : dict
        The study's keys, as they were written.
    provenance : dict
        The versions of beadloss and OpenFOAM, and a digest of the numerical method.
    notes : list of str
        The assumptions and the warnings together, as the report shows them.
    design : Design
        The ids of the cases by their purpose, such as `fit`, `joints` and `grid_studies`.
    cases : dict of str to CaseResult
        Every case by its id, in the study's order.
    tests : list
        The result of each weld or line of `rig_tests` and `line_tests`. One that gave no result
        has a `cause`.
    warnings, assumptions : tuple of str
        What to look at, and what was chosen because it was not given.
    """

    folder: Path
    name: str
    settings: dict[str, Any]
    provenance: dict[str, Any]
    notes: list[str]
    design: Design
    cases: dict[str, CaseResult]
    tests: list[ReducedTest] = field(default_factory=list, kw_only=True, repr=False)

    def __repr__(self) -> str:
        counts = Counter(case.status for case in self.cases.values())
        states = ", ".join(f"{count} {status}" for status, count in counts.items())
        cases = counted(len(self.cases), "case")
        return f"<Results {self.name!r} in {str(self.folder)!r}, {cases}: {states}>"

    def to_frame(self) -> "pandas.DataFrame":
        """Return the cases as a pandas table, with the rows and the figures of `cases.csv`."""
        import pandas

        return pandas.DataFrame(case_rows(self), columns=list(COLUMNS))

    @property
    def is_complete(self) -> bool:
        """Whether every case has converged, and every raw test has a result."""
        solved = all(case.converged for case in self.cases.values())
        return solved and not any(test.cause for test in self.tests)

    def case_folder(self, case_id: str) -> Path:
        return self.folder / "cases" / case_id

    def solved_case(self, start: str) -> CaseResult:
        """Find the one solved case whose id begins with `start`."""
        found = [case for case_id, case in self.cases.items() if case_id.startswith(start)]
        if len(found) != 1:
            raise InputError(
                f"{named('case')}: {len(found) or 'no'} cases in {self.folder} have an id that "
                f"starts with {start!r}. Take one from the report's table of cases, or from "
                "cases.csv.",
                field="case",
            )
        if found[0].zeta is None:
            raise InputError(
                f"{named('case')}: {found[0].id} has no solution ({found[0].status}). "
                "Run the study again, or choose another case.",
                field="case",
            )
        return found[0]

    def log_of(self, case: CaseResult) -> Path:
        if case.status == "failed":
            return failure_log(self.folder, case.id)
        return solver_log(self.case_folder(case.id))

    def converged_zeta(self, case_id: str) -> float | None:
        return self.cases[case_id].zeta if self.cases[case_id].converged else None

    def grid_convergence(self, triple: LevelIds) -> GridConvergence | None:
        """Return the grid study of three levels, or None unless all have converged."""
        coarse, medium, fine = map(self.converged_zeta, triple)
        if coarse is None or medium is None or fine is None:
            return None
        return grid_convergence(fine, medium, coarse)


def case_rows(results: Results) -> list[list[Any]]:
    """List each case's values, in the order of the columns of `cases.csv`."""
    joints, fitted = results.design.joint_names(), set(results.design.fit)
    grid: dict[str, tuple[object, ...]] = {}
    for triple in (*results.design.grid_studies, *results.design.mesh_check):
        if study := results.grid_convergence(triple):
            indices = study.gci_coarse, study.gci_medium, study.gci
            for case_id, gci in zip(triple, indices, strict=True):
                grid[case_id] = (study.extrapolated, study.order, gci, study.kind)
    rows = []
    for case in results.cases.values():
        of_grid = grid.get(case.id, [None] * len(GRID_COLUMNS))
        values = {
            **case.inputs,
            **vars(case),
            **dict(zip(GRID_COLUMNS, of_grid, strict=True)),
            "converged": case.converged,
            "joint": joints.get(case.id),
            "in_fit": case.id in fitted and case.converged and (case.zeta or 0) > 0,
            "solver": results.provenance["solver"],
        }
        rows.append([values[name] for name in COLUMNS])
    return rows


def failure_log(folder: Path, case_id: str) -> Path:
    """Return the path of a failed case's log, whose first line is the cause."""
    return folder / "logs" / f"{case_id}.log"
