"""Tell which of a case's files have changed since beadloss wrote them."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

from beadloss.cases.openfoam.layout import MESH_FOLDER, SOLVER_LOG_NAME, last_time

_INPUT_FOLDERS = ("0", "constant", "system")


@dataclass(frozen=True)
class FileList:
    """The files of a case as they were written, by their paths within it."""

    files: dict[str, int]
    """Each file's size in bytes."""
    digests: dict[str, str] = field(default_factory=dict)
    """Earlier releases kept none, so there only the size tells."""

    @classmethod
    def of(cls, folder: Path) -> "FileList":
        names = files_in(folder)
        sizes = {name: (folder / name).stat().st_size for name in names}
        return cls(sizes, {name: _digest(folder / name) for name in names})

    @property
    def solution(self) -> list[str]:
        """The files of the last iteration."""
        return [name for name in self.files if name[0] in "123456789"]

    def is_intact(self, folder: Path, name: str) -> bool:
        path = folder / name
        return (
            path.is_file()
            and path.stat().st_size == self.files.get(name)
            and (name not in self.digests or _digest(path) == self.digests[name])
        )

    def is_whole(self, folder: Path) -> bool:
        """Tell whether every listed file is within the folder, as it was written."""
        present = set(files_in(folder))
        return all(name in present and self.is_intact(folder, name) for name in self.files)

    def was_rerun(self, folder: Path) -> bool:
        """Tell whether a solver has written the folder's latest solution since."""
        try:
            latest = last_time(folder)
        except FileNotFoundError:
            return False
        # The solver writes the flux, which a stored case lacks, along with any solution.
        return f"{latest.name}/p" not in self.files or any(latest.glob("phi*"))

    def fields_changed(self, folder: Path) -> bool:
        """Tell whether the folder has another solution or mesh. A deleted one is not another."""
        return self.was_rerun(folder) or any(
            (folder / name).exists() and not self.is_intact(folder, name)
            for name in (*self.solution, f"{MESH_FOLDER}/points")
        )

    def changed_inputs(self, folder: Path) -> list[str]:
        """List the files, other than the solver's output, that were edited, added or deleted."""
        found = {f"{top}/{name}" for top in _INPUT_FOLDERS for name in files_in(folder / top)}
        # Editors leave such files, and checkMesh its sets.
        found = {n for n in found if not (n.endswith("~") or "/." in n or "/sets/" in n)}
        names = (found | self.files.keys()) - {*self.solution, SOLVER_LOG_NAME}
        return sorted(name for name in names if not self.is_intact(folder, name))


def files_in(folder: Path) -> list[str]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [path.relative_to(folder).as_posix() for path in paths]


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]
