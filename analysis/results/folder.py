"""A results folder as values: the study that it answers, and each case's result."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Literal

from beadloss.analysis.results.gci import GridConvergence, grid_convergence
from beadloss.analysis.results.stored import read_stored
from beadloss.cases.settings import DEFAULTS, unusual
from beadloss.errors import InputError
from beadloss.readers.formats.joints import Joint

STUDY_NAME = "study.json"
RESULT_NAME = "result.json"

Status = Literal["converged", "unconverged", "failed", "pending"]
Triple = tuple[str, str, str]
"""The ids of one case at the coarse, medium and fine level."""


@dataclass(frozen=True)
class CaseResult:
    """`inputs` has every setting of the case. The figures are None until it has been solved."""

    id: str
    inputs: dict[str, Any]
    status: Status
    cause: str = ""
    """Why it failed or did not converge."""
    zeta: float | None = None
    friction_factor: float | None = None
    lowest_cp: float | None = None
    swing: float | None = None
    """The range of ζ over the last iterations, as a share of ζ."""
    iterations: int | None = None
    numerics: str | None = None
    """`standard`, or the gentler settings that a retry used."""
    cells: int | None = None
    non_orthogonality: float | None = None
    skewness: float | None = None
    y_plus_pipe: float | None = None
    y_plus_max: float | None = None
    mass_imbalance: float | None = None
    solver_cpu_s: float | None = None
    fields_kept: bool = False
    spacing_friction_factors: list[float] | None = None
    """Of a train of four joints or more: λ over each spacing, with the joint's loss in it."""
    developed_friction_factor: float | None = None
    """Their mean over the last three spacings."""
    friction_drift: float | None = None
    """Their range towards the train's end, as a share of that mean."""
    developed: bool | None = None

    @property
    def converged(self) -> bool:
        return self.status == "converged"


@dataclass(frozen=True)
class Design:
    """What the study asked for, as case ids."""

    fit: list[str] = field(default_factory=list)
    joints: list[tuple[Joint, list[str]]] = field(default_factory=list)
    """Each measured joint, and its cases over rounding."""
    grid_studies: list[Triple] = field(default_factory=list)
    straight_check: list[str] = field(default_factory=list)
    orifice_check: list[str] = field(default_factory=list)
    mesh_check: list[Triple] = field(default_factory=list)
    sizes: list[tuple[dict[str, Any], list[str]]] = field(default_factory=list)
    """Each request for pipe sizes, and the case of each of its rows."""
    literature: list[str] = field(default_factory=list)

    def stored(self) -> dict[str, Any]:
        return {**vars(self), "joints": [(vars(joint), ids) for joint, ids in self.joints]}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Design":
        joints = [(Joint(**joint), ids) for joint, ids in stored["joints"]]
        return cls(**{**stored, "joints": joints})


@dataclass(frozen=True)
class Results:
    folder: Path
    name: str
    settings: dict[str, Any]
    """The study as it was written."""
    provenance: dict[str, Any]
    notes: list[str]
    design: Design
    cases: dict[str, CaseResult]

    def case_folder(self, case_id: str) -> Path:
        return self.folder / "cases" / case_id

    def log_of(self, case: CaseResult) -> Path:
        if case.status == "failed":
            return failure_log(self.folder, case.id)
        return self.case_folder(case.id) / "log.solver"

    def converged_zeta(self, case_id: str) -> float | None:
        return self.cases[case_id].zeta if self.cases[case_id].converged else None

    def grid_convergence(self, triple: Triple) -> GridConvergence | None:
        """None unless all three levels have converged."""
        coarse, medium, fine = map(self.converged_zeta, triple)
        if coarse is None or medium is None or fine is None:
            return None
        return grid_convergence(fine, medium, coarse)


def read_results(folder: str | Path) -> Results:
    """The study last run in `folder`, finished or not."""
    folder = Path(folder)
    if not (folder / STUDY_NAME).is_file():
        raise InputError(
            f"{folder} is not a results folder: it has no {STUDY_NAME}. "
            "Give the folder that `beadloss run --out` wrote."
        )
    study = read_stored(folder / STUDY_NAME)
    # A setting that was declared after the study ran was at its default.
    common = study["common_inputs"]
    common |= {name: value for name, value in DEFAULTS.items() if name not in common}
    cases = {
        case_id: _read_case(folder, case_id, common | own)
        for case_id, own in study["cases"].items()
    }
    design = Design.from_stored(study["design"])
    return Results(
        folder, study["name"], study["settings"], study["provenance"], study["notes"], design, cases
    )


def failure_log(folder: Path, case_id: str) -> Path:
    """Its first line is the cause."""
    return folder / "logs" / f"{case_id}.log"


def describe(inputs: dict[str, Any]) -> str:
    """A case in a few words, with every setting that is not the default.

    >>> describe({"d0_ratio": 0.85, "b_ratio": 0.1, "rounding": 0, "re": 1e5, "level": "fine"})
    'd0/d 0.85, b/d 0.1, rounding 0, Re 100000, fine'
    >>> describe({"d0_ratio": 1, "b_ratio": 0, "re": 1e5, "level": "fine", "downstream_tap": 50})
    'no bead, Re 100000, fine, downstream_tap 50'
    """
    words = [f"d0/d {inputs['d0_ratio']:.4g}", f"b/d {inputs['b_ratio']:.4g}"]
    if inputs["d0_ratio"] == 1:
        words = ["no bead"]
    elif inputs.get("shape") != "trace":
        words.append(f"rounding {inputs['rounding']:.3g}")
    words += [f"Re {inputs['re']:.0f}", inputs["level"]]
    words += [v if isinstance(v, str) else f"{key} {v:.4g}" for key, v in unusual(inputs).items()]
    return ", ".join(words)


def _read_case(folder: Path, case_id: str, inputs: dict[str, Any]) -> CaseResult:
    path = folder / "cases" / case_id / RESULT_NAME
    if path.is_file():
        stored = read_stored(path)
        figures = {f.name: stored[f.name] for f in fields(CaseResult)[3:] if f.name in stored}
        status: Status = "converged" if stored["converged"] else "unconverged"
        return CaseResult(case_id, inputs, status, **figures)
    if (log := failure_log(folder, case_id)).is_file():
        cause = log.read_text("utf-8", "replace").partition("\n")[0]
        return CaseResult(case_id, inputs, "failed", cause or "Its log is empty. Is the disk full?")
    return CaseResult(case_id, inputs, "pending")
