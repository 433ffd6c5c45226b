"""Read a results folder: the study that was run in it, and each case's result."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from beadloss.analysis.results.campaign import Campaign, read_tests
from beadloss.analysis.results.file_names import RESULT_NAME, STUDY_NAME
from beadloss.analysis.results.stored import Content, check_settings, read_stored, typed
from beadloss.analysis.results.study_results import CaseResult, Design, Results, failure_log
from beadloss.cases.settings import DEFAULTS, SETTINGS
from beadloss.errors import InputError
from beadloss.notes import assume, collect, repeat, warn, with_notes

_ALWAYS_KNOWN = (
    *("zeta", "friction_factor", "lowest_cp", "swing", "iterations", "numerics", "cells"),
    *("non_orthogonality", "skewness", "y_plus_pipe", "y_plus_max"),
)


@dataclass(frozen=True)
class StoredStudy:
    """The content of `study.json`, with every setting of each case filled in."""

    name: str
    settings: dict[str, Any]
    provenance: dict[str, str]
    notes: list[str]
    design: Design
    common_inputs: dict[str, Any]
    cases: dict[str, dict[str, Any]]
    warnings: list[str] | None = None
    """Which of `notes` are warnings. Earlier releases did not say, so all of theirs count."""
    campaign: Campaign = field(default_factory=Campaign)

    @classmethod
    def from_stored(cls, stored: Content) -> "StoredStudy":
        study = typed(cls, stored)
        check_settings([study.common_inputs, *study.cases.values()])
        # A setting that was declared after the study ran was at its default.
        common = study.common_inputs
        common |= {name: value for name, value in DEFAULTS.items() if name not in common}
        cases = {case_id: common | own for case_id, own in study.cases.items()}
        for lacking in (
            {"solver"} - study.provenance.keys(),
            set(_ids([*vars(study.design).values(), *study.campaign.cases.values()]))
            - cases.keys(),
            *(SETTINGS.keys() - inputs.keys() for inputs in cases.values()),
        ):
            if lacking:
                raise KeyError(min(lacking))
        return replace(study, cases=cases)


def stored_result(stored: Content) -> CaseResult:
    """Check the content of `result.json`. The id and the inputs are left for the study to give."""
    for name in _ALWAYS_KNOWN:
        if stored[name] is None:
            raise KeyError(name)
    status = "converged" if typed(bool, stored["converged"]) else "unconverged"
    # An axisymmetric joint is its own aligned joint, and stores no second ζ.
    implied = {"zeta_aligned": stored["zeta"] if status == "converged" else None, "cores": 1}
    return typed(CaseResult, implied | stored | {"id": "", "inputs": {}, "status": status})


@with_notes
def read_results(folder: str | Path) -> Results:
    """Read a results folder, whether or not its study has finished.

    Parameters
    ----------
    folder : str or Path
        The folder that `run` or `solve` wrote.

    Returns
    -------
    Results
        The study that was last run there, with the notes that were made when it was planned.

    Raises
    ------
    InputError
        If the folder holds no study, or one of its files is damaged.

    Examples
    --------
    >>> results = read_results("results/sweep")  # doctest: +SKIP
    >>> [round(case.zeta, 2) for case in results.cases.values()]  # doctest: +SKIP
    """
    folder = Path(folder)
    if not (folder / STUDY_NAME).is_file():
        raise InputError(
            f"{folder} is not a results folder: it has no {STUDY_NAME}. "
            "Give the folder that `beadloss run --out` wrote."
        )
    study = read_stored(folder / STUDY_NAME, StoredStudy.from_stored)
    for note in study.notes:
        (warn if study.warnings is None or note in study.warnings else assume)(note)
    cases = {each: _read_case(folder, each, inputs) for each, inputs in study.cases.items()}
    tests = read_tests(folder, study.campaign)
    with collect() as of_tests:
        for test in tests:
            with collect(place=f"Test '{test.name}'"):
                repeat(test)
    notes = [*study.notes, *of_tests.assumptions, *of_tests.warnings]
    tested = [(test.joint, study.campaign.cases[test.name]) for test in tests if test.joint]
    design = replace(study.design, joints=[*study.design.joints, *tested])
    return Results(
        folder, study.name, study.settings, study.provenance, notes, design, cases, tests=tests
    )


def _read_case(folder: Path, case_id: str, inputs: dict[str, Any]) -> CaseResult:
    path = folder / "cases" / case_id / RESULT_NAME
    if path.is_file():
        return replace(read_stored(path, stored_result), id=case_id, inputs=inputs)
    if (log := failure_log(folder, case_id)).is_file():
        cause = log.read_text("utf-8", "replace").partition("\n")[0]
        return CaseResult(case_id, inputs, "failed", cause or "Its log is empty. Is the disk full?")
    return CaseResult(case_id, inputs, "pending")


def _ids(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _ids(each)
