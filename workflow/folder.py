"""Writing into a results folder: in one step, and never over a file that beadloss did not write."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from beadloss.analysis.results.file_names import (
    DATASHEET_NAME,
    REDUCTIONS_NAME,
    SUMMARY_NAMES,
    WELDS_NAME,
)
from beadloss.analysis.results.stored import read_stored, stored_bytes, typed
from beadloss.errors import InputError
from beadloss.output.files import write_whole

WORK_NAME = ".beadloss"
RUNS_NAME = f"{WORK_NAME}/runs"
WARNINGS_NAME = "warnings"
"""In a run's working folder: what its jobs have warned of, one message a line."""
OPENFOAM_NAME, SCRATCH_NAME = "openfoam.json", "scratch"
"""There too: the variables that load the planned OpenFOAM, and the temporary folder's path."""
SCHEDULE_NAME = "schedule.json"
"""This file is in a run's working folder for as long as the run lasts."""

_LEDGER_NAME = "beadloss-files.json"
# A folder of an earlier release may hold a user's own file of such a name, even the study's input.
_GIVE_WAY = (WELDS_NAME, DATASHEET_NAME)


def check_folder(folder: Path) -> None:
    """Refuse, before anything is solved, a folder where the results would replace other work."""
    own = ("cases", "straight", "logs", "figures", "runs", REDUCTIONS_NAME, ".snakemake", WORK_NAME)
    inside = (folder / name for name in own)
    for path in (*reversed(folder.parents), folder, *inside):
        if os.path.lexists(path) and not path.is_dir():
            raise InputError(
                f"{path} is not a folder, and results need one there. Choose another --out."
            )
    ledger = _read_ledger(folder)
    for name in (*SUMMARY_NAMES, *ledger):
        if not is_users_file(folder, name):
            _require_own(folder, name, ledger)


def is_users_file(folder: Path, name: str) -> bool:
    """Tell whether a summary gives way to a file of the same name that beadloss never wrote."""
    return name in _GIVE_WAY and os.path.lexists(folder / name) and name not in _read_ledger(folder)


def write_outputs(folder: Path, files: Mapping[str, bytes | None], *, replacing: str = "") -> None:
    """Write files by their names in the folder, and keep a digest of each.

    A value of None deletes a file. An earlier file whose name starts with `replacing` is deleted
    too, unless it is in `files`.
    """
    ledger = _read_ledger(folder)
    files = {name: None for name in ledger if replacing and name.startswith(replacing)} | dict(
        files
    )
    files = {name: data for name, data in files.items() if not is_users_file(folder, name)}
    for name, data in files.items():
        _require_own(folder, name, ledger)
        present = [_digest((folder / name).read_bytes())] if (folder / name).exists() else []
        ledger[name] = present + ([] if data is None else [_digest(data)])
    # The ledger goes first and lists both versions, so that a crash between the two does no harm.
    write_whole(
        folder / _LEDGER_NAME, stored_bytes({"files": {k: v for k, v in ledger.items() if v}})
    )
    for name, data in files.items():
        if data is None:
            (folder / name).unlink(missing_ok=True)
        else:
            write_whole(folder / name, data)


def _require_own(folder: Path, name: str, ledger: dict[str, list[str]]) -> None:
    path = folder / name
    if os.path.lexists(path) and not (
        path.is_file() and _digest(path.read_bytes()) in ledger.get(name, ())
    ):
        raise InputError(
            f"{path} was not written by beadloss, or has been edited since. "
            "Move it away, or choose another --out."
        )


def _read_ledger(folder: Path) -> dict[str, list[str]]:
    path = folder / _LEDGER_NAME
    if not path.exists():
        return {}
    files = read_stored(path, lambda stored: typed(dict[str, list[str]], stored["files"]))
    return {
        k: v for k, v in files.items() if not Path(k).is_absolute() and ".." not in Path(k).parts
    }


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]
