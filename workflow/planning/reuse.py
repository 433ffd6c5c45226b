"""Take cases and straight pipes from other results folders, in place of solving them again.

An id covers the settings, the method and the build of OpenFOAM, so the same id is the same result.
"""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from beadloss.analysis.results.case_files import read_file_list
from beadloss.analysis.results.file_names import (
    HISTORY_NAME,
    RESULT_NAME,
    SOLVED_NAME,
    STUDY_NAME,
    WALL_NAME,
)
from beadloss.analysis.results.folder import StoredStudy
from beadloss.analysis.results.stored import read_if_intact, read_stored, stored_bytes
from beadloss.analysis.results.study_results import failure_log
from beadloss.cases.openfoam.layout import SOLVER_LOG_NAME
from beadloss.errors import InputError
from beadloss.notes import assume, warn
from beadloss.output.files import write_whole
from beadloss.output.numbers import counted
from beadloss.workflow.jobs.context import has_result, stored_flow
from beadloss.workflow.planning.plan import Plan, provenance
from beadloss.workflow.planning.remaining import remaining_work

_DECIDES_IDS = ("solver", "openfoam_build", "method")


@dataclass(frozen=True)
class Reusable:
    """A case or a straight pipe in another results folder."""

    source: Path
    files: list[str]
    """The paths to copy, within a results folder."""
    result: bytes | None = None
    """A case's `result.json`. It is written last, since it marks the case as done."""


def find_reusable(plan: Plan, folder: Path, sources: Sequence[Path]) -> dict[str, Reusable]:
    """Find, by their ids, the cases and pipes that `folder` lacks. The first source wins."""
    if not sources:
        return {}
    provenances = {source: _provenance_of(source) for source in sources}
    lacking, found = remaining_work(plan, folder).cases, dict[str, Reusable]()
    for source in provenances:
        cases = {i: _case(source, i, plan.study.keep) for i in lacking if i not in found}
        taken = {i: case for i, case in cases.items() if case}
        found |= taken
        if taken:
            assume(f"Reused from {source}: {counted(len(taken), 'case')}.")
    for source, theirs in provenances.items():
        _explain_misses(plan, source, theirs, [i for i in lacking if i not in found])
    for pipe_id in remaining_work(plan, folder, reused=found).pipes:
        name = f"straight/{pipe_id}.json"
        if holders := [each for each in sources if read_if_intact(each / name, stored_flow)]:
            found[pipe_id] = Reusable(holders[0], [name])
    return found


def copy_reusable(found: dict[str, Reusable], folder: Path) -> None:
    """Copy them into a locked folder. With links, a rerun by hand would change both folders."""
    for name, each in found.items():
        for file in each.files:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            if not (folder / file).exists() or not (folder / file).samefile(each.source / file):
                shutil.copyfile(each.source / file, folder / file)
        if each.result:
            write_whole(folder / "cases" / name / RESULT_NAME, each.result)
        failure_log(folder, name).unlink(missing_ok=True)


def _provenance_of(source: Path) -> dict[str, str]:
    if not (source / STUDY_NAME).is_file():
        raise InputError(
            f"Cannot reuse {source}: it has no {STUDY_NAME}, so it is not a results folder. "
            "Give a folder that `beadloss run` or `beadloss solve` wrote."
        )
    return read_stored(source / STUDY_NAME, StoredStudy.from_stored).provenance


def _case(source: Path, case_id: str, keep: str) -> Reusable | None:
    if not has_result(source, case_id, keep):
        return None
    home = source / "cases" / case_id
    result = read_stored(home / RESULT_NAME) | {"fields_kept": keep == "fields"}
    names = [name for name in (WALL_NAME, HISTORY_NAME) if (home / name).is_file()]
    if keep == "fields":
        written = read_file_list(home)
        if not written or not written.is_whole(home) or written.fields_changed(home):
            return None
        names += [*written.files, SOLVED_NAME]
    elif not result["converged"] and (home / SOLVER_LOG_NAME).is_file():
        names.append(SOLVER_LOG_NAME)
    return Reusable(source, [f"cases/{case_id}/{name}" for name in names], stored_bytes(result))


def _explain_misses(plan: Plan, source: Path, theirs: dict[str, str], missed: list[str]) -> None:
    ours = provenance(plan.solver)
    if missed and any(theirs.get(key) != ours[key] for key in _DECIDES_IDS):
        there, here = (
            "{} {} and the method {}".format(*map(each.get, _DECIDES_IDS))
            for each in (theirs, ours)
        )
        warn(
            f"{source} was solved with {there}, and this study uses {here}. Cases are reused only "
            "if both are the same."
        )
    if without_fields := sum(has_result(source, case_id, "results") for case_id in missed):
        warn(
            f"Not reused from {source}: {counted(without_fields, 'case')} whose mesh and fields "
            "were not kept, or have changed. With `keep: results`, the study needs only their ζ."
        )
