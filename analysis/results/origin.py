"""The stored result that a case folder started from, whether it was exported or not."""

from dataclasses import dataclass, replace
from pathlib import Path

from beadloss.analysis.results.file_names import (
    EXPORTED_NAME,
    RESULT_NAME,
    SOLVED_NAME,
    STUDY_NAME,
)
from beadloss.analysis.results.folder import stored_result
from beadloss.analysis.results.stored import Content, check_settings, read_stored, typed
from beadloss.analysis.results.study_results import CaseResult
from beadloss.cases.case import Case
from beadloss.cases.openfoam.changes import FileList
from beadloss.errors import InputError


@dataclass(frozen=True)
class CaseOrigin:
    result: CaseResult
    fork: str
    """The fork of OpenFOAM that gave the result."""
    written: FileList


def read_origin(folder: Path) -> CaseOrigin:
    """Read it from a folder that `export` wrote, or from one in a results folder's `cases`."""
    if (folder / EXPORTED_NAME).is_file():
        return read_stored(folder / EXPORTED_NAME, _origin)
    if (folder / RESULT_NAME).is_file() and (folder / SOLVED_NAME).is_file():
        solved = read_stored(folder / SOLVED_NAME)
        return read_stored(folder / RESULT_NAME, lambda stored: _origin(solved | stored))
    if not folder.is_dir():
        problem = "there is no such folder"
    elif (folder / STUDY_NAME).is_file():
        problem = "this is a whole results folder"
    elif (folder / RESULT_NAME).is_file():
        problem = "its mesh and fields were not kept"
    else:
        problem = f"it is not a beadloss case, since it has no {EXPORTED_NAME}"
    raise InputError(
        f"{folder}: {problem}. Give a folder that `beadloss export DIR OUT/` wrote, or a solved "
        "case in a results folder's cases/."
    )


def _origin(stored: Content) -> CaseOrigin:
    check_settings([stored["inputs"]])
    inputs = Case.from_inputs(stored["inputs"]).inputs()
    result = replace(stored_result(stored), id=typed(str, stored["id"]), inputs=inputs)
    if not result.id.isalnum():
        raise ValueError("id has a wrong value")
    return CaseOrigin(
        result, typed(str, stored["provenance"]["openfoam_fork"]), typed(FileList, stored)
    )
