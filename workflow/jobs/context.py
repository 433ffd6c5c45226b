"""What a job knows of its run: the folders, the solver, and the files that it can resume from."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from beadloss.analysis.results.file_names import RESULT_NAME, SOLVED_NAME
from beadloss.analysis.results.folder import stored_result
from beadloss.analysis.results.stored import Content, read_if_intact, typed
from beadloss.cases.ids import method_digest
from beadloss.cases.models import MODELS
from beadloss.cases.openfoam.install import Solver, find_solver
from beadloss.errors import ToolError
from beadloss.workflow.folder import SCHEDULE_NAME, WARNINGS_NAME


@dataclass(frozen=True)
class Job:
    """The run that a job belongs to."""

    folder: Path
    run: Path
    solver: Solver
    provenance: dict[str, str]
    keep: str
    cores: int = 1
    wait_s: float = 0
    """How long a file that another machine wrote may take to arrive."""

    def work(self, case_id: str) -> Path:
        return self.run / "work" / case_id

    def case_folder(self, case_id: str) -> Path:
        return self.folder / "cases" / case_id

    def is_finished(self, case_id: str) -> bool:
        return has_result(self.folder, case_id, self.keep)

    def is_solved(self, case_id: str) -> bool:
        """Tell whether a case's files are all there in full. A power cut can leave them short."""
        folder = self.case_folder(case_id)
        solved = read_if_intact(folder / SOLVED_NAME, stored_solve)
        return solved is not None and all(
            (folder / name).is_file() and (folder / name).stat().st_size == size
            for name, size in solved["files"].items()
        )

    def check_current(self) -> None:
        """Exit if the run has ended, so that a late job cannot write into the next one's."""
        if not (self.run / SCHEDULE_NAME).exists():
            sys.exit("The run that started this job has ended.")

    def warn(self, message: str) -> None:
        """Leave a warning for the command that started the run, which gives it to the user."""
        with (self.run / WARNINGS_NAME).open("a", encoding="utf-8") as file:
            file.write(f"{message}\n")

    def check_solver(self) -> None:
        if (found := find_solver()) != self.solver:
            here, planned = (f"{s} (build {s.build or 'unnamed'})" for s in (found, self.solver))
            raise ToolError(f"This job found OpenFOAM {here}, but the study is for {planned}.")
        if method_digest(self.solver.fork) != self.provenance["method"]:
            raise ToolError("The numerical settings changed after the study was planned.")


def read_batch(
    run: Path, batch: str, folder: Path, cores: int = 1, wait_s: float = 0
) -> tuple[Job, dict[str, dict[str, Any]]]:
    """Return the job of the batch `RUN/NAME`, and the inputs of its cases or pipes by their ids."""
    content = json.loads((run / "batches" / f"{batch}.json").read_text())
    planned = Solver(**content["solver"]), content["provenance"], content["keep"]
    return Job(folder, run, *planned, cores, wait_s), content["items"]


def has_result(folder: Path, case_id: str, keep: str) -> bool:
    """Tell whether a case has its result, and its fields too if the study keeps them."""
    result = read_if_intact(folder / "cases" / case_id / RESULT_NAME, stored_result)
    return result is not None and (keep == "results" or result.fields_kept)


@dataclass(frozen=True)
class StoredFlow:
    friction_factor: float
    rows: dict[str, list[float] | list[tuple[float, float, float]]]
    iterations: int
    cpu_s: float


def stored_solve(stored: Content) -> Content:
    """Check the content of `solve.json`, which holds all of the result but the taps' figures."""
    stored_result(stored | {"zeta": 0, "lowest_cp": 0})
    return stored | {"files": typed(dict[str, int], stored["files"])}


def stored_flow(stored: Content) -> StoredFlow:
    flow = typed(StoredFlow, stored)
    names = ("U", *MODELS[stored["inputs"]["model"]].wall_conditions)
    if len({len(flow.rows[name]) for name in names}) > 1 or not flow.rows["U"]:
        raise ValueError("its rows differ in length")
    return flow
