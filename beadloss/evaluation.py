"""Read ζ from a case that a user has taken over and run by hand."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beadloss.analysis.results.case_files import read_history
from beadloss.analysis.results.origin import read_origin
from beadloss.analysis.results.study_results import CaseResult
from beadloss.cases.case import Case
from beadloss.cases.history import run_history
from beadloss.errors import InputError
from beadloss.notes import Noted, warn, with_notes
from beadloss.output.files import check_output, write_output

if TYPE_CHECKING:
    from beadloss.cases.taken_over import TakenOver
    from beadloss.report.figures.style import Picture

_FIGURES = Path("postProcessing", "beadloss")


@dataclass(frozen=True)
class Evaluation(Noted):
    """What `evaluate` found in a case. It is stored nowhere, and enters no fit and no gate.

    Attributes
    ----------
    zeta : float
        The loss coefficient between the taps, on the mean velocity at the case's own inlet.
    converged : bool
        Whether the run meets the stopping rule that the stored case had to meet.
    cause : str
        Why it has not converged.
    iteration : int or float
        The time that was read, which is the latest.
    zeta_exported : float
        ζ of the stored case that this one started from.
    difference : float
        `zeta` less `zeta_exported`.
    changed_files : list of str
        The files that were edited, added or deleted, apart from the solver's output.
    y_plus_pipe, y_plus_max : float or None
        y+ of the wall cell at the inlet, and the largest anywhere.
    mass_imbalance : float or None
        The difference between inflow and outflow, as a share of the inflow.
    id : str
        The id of the stored case.
    inputs : dict
        Its settings.
    figures : list of Path
        The pictures that were written.
    """

    zeta: float
    converged: bool
    cause: str
    iteration: float
    zeta_exported: float
    difference: float
    changed_files: list[str]
    y_plus_pipe: float | None
    y_plus_max: float | None
    mass_imbalance: float | None
    id: str
    inputs: dict[str, Any]
    figures: list[Path]


@with_notes
def evaluate(case: str | Path, *, figures: bool = True) -> Evaluation:
    """Read ζ from a case that was changed and run by hand, with the product's own taps.

    It needs no OpenFOAM. The case may have another mesh, scale, model or file format.

    Parameters
    ----------
    case : str or Path
        A folder that `export` wrote, or one in a results folder's `cases`.
    figures : bool, optional
        Whether to draw the case, into its `postProcessing/beadloss`.

    Returns
    -------
    Evaluation
        Its `warnings` say if a change makes the stored straight pipe the wrong reference.

    Raises
    ------
    InputError
        If the folder is not a beadloss case, or holds no solution that can be read.

    Examples
    --------
    >>> mine = evaluate("mine")  # doctest: +SKIP
    >>> mine.converged, mine.changed_files  # doctest: +SKIP
    (True, ['system/fvSchemes'])
    """
    folder = Path(case)
    origin = read_origin(folder)

    from beadloss.cases.solve import final_numerics
    from beadloss.cases.taken_over import read_taken_over

    stored, own = origin.result, Case.from_inputs(origin.result.inputs)
    assert stored.zeta is not None and stored.friction_factor and stored.numerics
    numerics = final_numerics(own, stored.numerics, origin.fork)
    found = read_taken_over(folder, own, stored.friction_factor, origin.written, numerics)
    run = found.judgement
    return Evaluation(
        zeta=found.zeta,
        converged=run.ending == "settled" if run else stored.converged,
        cause=(run or stored).cause,
        iteration=int(found.time) if found.time.is_integer() else found.time,
        zeta_exported=stored.zeta,
        difference=found.zeta - stored.zeta,
        changed_files=found.changed_files,
        y_plus_pipe=found.y_plus_pipe,
        y_plus_max=found.y_plus_max,
        mass_imbalance=found.mass_imbalance if run else stored.mass_imbalance,
        id=stored.id,
        inputs=stored.inputs,
        figures=_write(_draw(folder, stored, found), folder / _FIGURES) if figures else [],
    )


def _draw(folder: Path, stored: CaseResult, found: "TakenOver") -> list["Picture"]:
    from beadloss.report.figures.case.convergence import convergence_picture
    from beadloss.report.figures.style import report_style
    from beadloss.report.page.drawn_cases import draw_solution

    run, runs = found.judgement, read_history(folder)
    if run:
        runs = [run_history("by hand", "", run.ending, run.checkpoints)] if run.checkpoints else []
    with report_style():
        pictures = [convergence_picture(runs, stored.id)]
        if not (run and run.ending == "diverged"):
            drawn = draw_solution(replace(stored, zeta=found.zeta), found.solved, found.wall_cp)
            # On another mesh, the stored bead may not be the one that was solved.
            pictures += drawn.pictures if found.solved else [drawn.wall]
    return [each for each in pictures if each]


def _write(pictures: Sequence["Picture"], folder: Path) -> list[Path]:
    """Replace the pictures of an earlier evaluation. One that a user has edited stays."""
    for earlier in folder.glob("*"):
        with suppress(InputError, OSError):
            check_output(earlier)
            earlier.unlink()
    written = []
    for picture in pictures:
        try:
            write_output(folder / picture.name, picture.data)
        except InputError:
            warn(f"{folder / picture.name} has been edited, so it is not drawn again.")
        except OSError as error:
            warn(f"The figures are left out. {error}")
            break
        else:
            written.append(folder / picture.name)
    return written
