"""The calculator page: ζ and a line's losses in a browser, with no Python and no network."""

from dataclasses import dataclass
from pathlib import Path

from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.own_evidence import with_study_welds
from beadloss.analysis.uncertainty.records import Measured, read_welds
from beadloss.bead_model import Source, bead_model
from beadloss.errors import InputError
from beadloss.notes import Noted, said_so_far, with_notes
from beadloss.output.files import check_output, write_output
from beadloss.readers.tables.table_file import TablePath
from beadloss.report.calculator.document import PageOrigin, calculator_html
from beadloss.report.calculator.own_flags import file_name, own_flags


@dataclass(frozen=True)
class CalculatorPage(Noted):
    """A calculator page that has been written.

    Attributes
    ----------
    path : str
        The HTML file.
    size_bytes : int
        The file's size.
    tested_welds : int
        How many of your tested welds are built into it, those of tested lines included.
    measured_beads : int
        How many of your beads with no ζ are built into it.
    """

    path: str
    size_bytes: int
    tested_welds: int
    measured_beads: int


@with_notes
def write_calculator(
    out: str | Path, *, source: Source = None, measured: Measured = None, force: bool = False
) -> CalculatorPage:
    """Write one HTML file that calculates a welded water line offline, as `pipeline` does.

    Parameters
    ----------
    out : path
        The file to write, ending in .html.
    source, measured : path, optional
        As in `pipeline`. The page names them without their folders, and repeats their notes.
    force : bool, optional
        Replace `out` even if beadloss did not write it, or it has been edited since.

    Returns
    -------
    CalculatorPage
        The file, and how much of your data it holds.

    Examples
    --------
    >>> write_calculator("calculator.html", measured="welds.csv").tested_welds  # doctest: +SKIP
    3
    """
    if Path(out).suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"{out}: a browser knows a page by its name. End it in .html.", field="out"
        )
    check_output(out, force=force)
    model, given = error_model(source), read_welds(measured)
    beads, tested = bead_model(source, given), with_study_welds(source, given)
    listed = measured if isinstance(measured, list | tuple) else [measured]
    parts = [part for part in listed if part is not None]
    files = [part for part in parts if isinstance(part, TablePath)]
    paths = files if source is None else [source, *files]
    said = said_so_far()
    origin = PageOrigin(
        study=None if source is None else file_name(source),
        welds_files=list(map(file_name, files)),
        flags=own_flags(parts, source),
        warnings=[_without_folders(note, paths) for note in said.warnings],
        assumptions=[_without_folders(note, paths) for note in said.assumptions],
    )
    shipped = beads if source is None and not tested else bead_model(None, None)
    page = calculator_html(beads, shipped, model, tested, origin)
    write_output(out, page, force=force)
    welds = sum(record.tested_welds for record in tested)
    return CalculatorPage(str(out), len(page), welds, sum(each.measured_beads for each in tested))


def _without_folders(note: str, paths: list[TablePath]) -> str:
    """Shorten each of these paths in a message to its name, however the message spells it."""
    spellings = {
        str(spelling): file_name(path)
        for path in paths
        for spelling in (path, Path(path), Path(path).resolve())
        if Path(spelling).parent != Path()
    }
    for spelling in sorted(spellings, key=len, reverse=True):
        note = note.replace(spelling, spellings[spelling])
    return note
