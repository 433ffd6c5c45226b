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
from beadloss.version import version_entry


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
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(
            f"{out} exists and may hold your own work. Choose a new or empty folder: no option "
            "replaces one."
        )
    stored = read_stored(source / RESULT_NAME)
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, "case")
        write_standalone(source, written, stored, made)
        record = stored | vars(FileList.of(made)) | version_entry()
        (made / EXPORTED_NAME).write_bytes(stored_bytes(record))
        for name in files_in(made):
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(made / name, out / name)
