"""The shipped results: add a solved study's cases, and remake what follows from the cases.

    python scripts/update_shipped.py [NAME DIR]
    python scripts/update_shipped.py --lacking NAME

NAME is a built-in study that ships, and DIR a results folder with some or all of its cases. With
neither, nothing needs OpenFOAM. `--lacking` prints a study of the cases that do not ship yet.
"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from beadloss.analysis.correlation.study_fit import fit_study
from beadloss.analysis.literature.references import compare_study
from beadloss.analysis.literature.turbulence import turbulence_summary
from beadloss.analysis.results.case_table import read_case_table, table_bytes
from beadloss.analysis.results.file_names import (
    CASES_NAME,
    CORRELATION_NAME,
    LITERATURE_NAME,
    TURBULENCE_NAME,
    VALIDATION_NAME,
)
from beadloss.analysis.results.folder import read_results
from beadloss.analysis.results.stored import SHIPPED, read_stored, stored_bytes
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.analysis.validation.gate import validate_study
from beadloss.cases.openfoam.install import Solver
from beadloss.cases.settings import non_default_settings
from beadloss.errors import InputError
from beadloss.output.files import write_whole
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import BUILT_IN, read_study

# Each study's summaries may rest on those of the studies before it.
SHIPPED_SUMMARIES = {
    "literature": (LITERATURE_NAME,),
    "drift": (TURBULENCE_NAME,),
    "reference": (CORRELATION_NAME, VALIDATION_NAME),
    "k-omega": (VALIDATION_NAME,),
}


def shipped_results(name: str, solved: Results | None = None) -> Results:
    """A built-in study as it is planned today, with the shipped figures or else those of `solved`.

    A case's id covers the solver's build and the method, so all cases have one provenance.
    """
    folder = SHIPPED / name
    rows = _shipped_rows(name) | (solved.cases if solved else {})
    if solved:
        provenance = solved.provenance
    else:
        provenance = read_stored(folder / SHIPPED_SUMMARIES[name][0])["provenance"]
    solver = Solver(*(provenance[f"openfoam_{part}"] for part in ("fork", "version", "build")))
    plan = plan_study(read_study(BUILT_IN / f"{name}.yaml"), solver)
    if missing := plan.cases.keys() - rows.keys():
        raise InputError(
            f"{len(missing)} cases of the {name} study are not in {folder / CASES_NAME}: the "
            f"study or the method has changed. Solve it: envs/update_reference.sh --study {name}"
        )
    cases = {i: replace(rows[i], inputs=case.inputs()) for i, case in plan.cases.items()}
    return Results(folder, name, plan.stored()["settings"], provenance, [], plan.design, cases)


def _shipped_rows(name: str) -> dict[str, CaseResult]:
    if name not in SHIPPED_SUMMARIES:
        raise InputError(f"{name} does not ship. Choose from: {', '.join(SHIPPED_SUMMARIES)}.")
    table = SHIPPED / name / CASES_NAME
    return read_case_table(table) if table.exists() else {}


def lacking_study(name: str) -> str:
    """Write a study of the cases that have no shipped row. It is empty if there are none."""
    rows, plan = _shipped_rows(name), plan_study(read_study(BUILT_IN / f"{name}.yaml"))
    sweeps = [
        {key: inputs[key] for key in ("d0_ratio", "b_ratio", "rounding", "re", "level")}
        | non_default_settings(inputs)
        for inputs in (case.inputs() for i, case in plan.cases.items() if i not in rows)
    ]
    return yaml.safe_dump({"sweep": sweeps}, default_flow_style=None) if sweeps else ""


def summaries(results: Results) -> dict[str, dict[str, Any]]:
    if results.name == "drift":
        return {TURBULENCE_NAME: turbulence_summary(results)}
    correlation = fit_study(results)
    made = {
        CORRELATION_NAME: correlation and correlation.stored(),
        VALIDATION_NAME: validate_study(results, correlation).stored(),
        LITERATURE_NAME: compare_study(results).stored(),
    }
    return {name: made[name] or {} for name in SHIPPED_SUMMARIES[results.name]}


def take_in(name: str, folder: Path) -> None:
    results = shipped_results(name, read_results(folder))
    write_whole(results.folder / CASES_NAME, table_bytes(results))
    write_summaries(results)


def write_summaries(results: Results) -> None:
    for file, content in summaries(results).items():
        write_whole(results.folder / file, stored_bytes(content))


def main(arguments: list[str]) -> None:
    match arguments:
        case ["--lacking", name]:
            print(lacking_study(name), end="")
            return
        case [name, folder]:
            take_in(name, Path(folder))
        case [_, *_]:
            sys.exit(__doc__)
    for name in SHIPPED_SUMMARIES:
        write_summaries(shipped_results(name))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except InputError as error:
        sys.exit(f"Error: {error}")
