"""What a case's own folder records beside its result: its files as written, and its history."""

from pathlib import Path

from beadloss.analysis.results.file_names import HISTORY_NAME, SOLVED_NAME
from beadloss.analysis.results.stored import Content, read_if_intact, typed
from beadloss.analysis.results.study_results import Results
from beadloss.cases.history import RunHistory
from beadloss.cases.openfoam.changes import FileList
from beadloss.notes import warn
from beadloss.output.numbers import listed


def read_file_list(folder: Path) -> FileList | None:
    """Read the list of a stored case's files. None if they were not kept."""
    return read_if_intact(folder / SOLVED_NAME, lambda stored: typed(FileList, stored))


def fields_changed(folder: Path) -> bool:
    """Tell whether a stored case's fields are no longer those that gave its result."""
    written = read_file_list(folder)
    return written is not None and written.fields_changed(folder)


def changed_case_text(case_id: str) -> str:
    return (
        f"The fields of case {case_id} have changed since its ζ was read. For the ζ of the new "
        f"fields, run `beadloss evaluate cases/{case_id}` in the results folder."
    )


def changed_case_notes(results: Results) -> list[str]:
    """Warn of the study's cases whose fields have changed, and return what was said."""
    kept = (case.id for case in results.cases.values() if case.fields_kept)
    changed = [each for each in kept if fields_changed(results.case_folder(each))]
    if not changed:
        return []
    others = f" Those of {listed(changed[1:])} have changed too." if changed[1:] else ""
    note = f"{changed_case_text(changed[0])}{others} The report keeps the stored ζ."
    warn(note)
    return [note]


def read_history(folder: Path) -> list[RunHistory]:
    """Read each run of a case, in the order in which they ran. Earlier releases kept none."""
    return read_if_intact(folder / HISTORY_NAME, _stored_runs) or []


def _stored_runs(stored: Content) -> list[RunHistory]:
    runs = typed(list[RunHistory], stored["runs"])
    for run in runs:
        if any(len(each) != len(run.iterations) for each in (run.zeta, *run.residuals.values())):
            raise ValueError("its lists differ in length")
    return runs
