"""Write a stored case to a folder of the user's, as a case that stands alone."""

import shutil
import tempfile
from pathlib import Path

from beadloss.analysis.results.case_files import changed_case_text
from beadloss.analysis.results.file_names import EXPORTED_NAME, RESULT_NAME
from beadloss.analysis.results.origin import read_origin
from beadloss.analysis.results.stored import read_stored, stored_bytes
from beadloss.cases.openfoam.changes import FileList, files_in
from beadloss.errors import InputError


def export_case(source: Path, out: Path) -> None:
    from beadloss.cases.standalone import files_to_copy, write_standalone

    origin = read_origin(source)
    written, case_id = origin.written, origin.result.id
    solve_again = f"To export the case, move {source} away and solve it again."
    if written.fields_changed(source):
        raise InputError(f"{changed_case_text(case_id)} {solve_again}")
    for name in files_to_copy(written):
        if not written.is_intact(source, name):
            raise InputError(f"{source / name} is missing, or has been changed. {solve_again}")
    replaced = _replaceable_files(out)
    stored = read_stored(source / RESULT_NAME)
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch)
        write_standalone(source, written, stored, made)
        (made / EXPORTED_NAME).write_bytes(stored_bytes(stored | vars(FileList.of(made))))
        for name in {Path(each).parts[0] for each in replaced}:
            shutil.rmtree(out / name) if (out / name).is_dir() else (out / name).unlink()
        for name in files_in(made):
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(made / name, out / name)


def _replaceable_files(out: Path) -> list[str]:
    """List the files of an earlier export that no one has touched. Refuse any other content."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file, and a case needs a folder. Choose another name.")
    present = files_in(out)
    if EXPORTED_NAME in present:
        written = read_origin(out).written
        if all(name == EXPORTED_NAME or written.is_intact(out, name) for name in present):
            return present
    if present:
        raise InputError(
            f"{out} is not empty, and may hold your own work. Choose a new folder, or delete this "
            "one. No option replaces it."
        )
    return []
