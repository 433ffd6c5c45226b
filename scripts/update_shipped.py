"""The shipped results: take in a solved study's, and remake what follows from the cases.

    python scripts/update_shipped.py [DIR]

DIR is the results folder of a built-in study that ships. With no DIR, nothing needs OpenFOAM.
"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from beadloss.analysis.correlation.study_fit import fit_study
from beadloss.analysis.literature.references import compare_study
from beadloss.analysis.results.case_table import read_case_table
from beadloss.analysis.results.file_names import (
    CASES_NAME,
    CORRELATION_NAME,
    LITERATURE_NAME,
    VALIDATION_NAME,
)
from beadloss.analysis.results.folder import Results, read_results
from beadloss.analysis.results.stored import SHIPPED, read_stored, stored_bytes
from beadloss.analysis.validation.gate import validate_study
from beadloss.cases.openfoam.install import Solver
from beadloss.errors import InputError
from beadloss.output.files import write_whole
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import BUILT_IN, read_study

SHIPPED_SUMMARIES = {
    "reference": (CORRELATION_NAME, VALIDATION_NAME),
    "literature": (LITERATURE_NAME,),
    "k-omega": (VALIDATION_NAME,),
}


def shipped_results(name: str) -> Results:
    """A built-in study as it is planned today, with the shipped figures in its cases."""
    folder = SHIPPED / name
    provenance = read_stored(folder / SHIPPED_SUMMARIES[name][0])["provenance"]
    solver = Solver(*(provenance[f"openfoam_{part}"] for part in ("fork", "version", "build")))
    plan = plan_study(read_study(BUILT_IN / f"{name}.yaml"), solver)
    rows = read_case_table(folder / CASES_NAME)
    if missing := plan.cases.keys() - rows.keys():
        raise InputError(
            f"{len(missing)} cases of the {name} study are not in {folder / CASES_NAME}: the "
            f"study or the method has changed. Solve it: envs/update_reference.sh --study {name}"
        )
    cases = {i: replace(rows[i], inputs=case.inputs()) for i, case in plan.cases.items()}
    return Results(folder, name, plan.stored()["settings"], provenance, [], plan.design, cases)


def summaries(results: Results) -> dict[str, dict[str, Any]]:
    correlation = fit_study(results)
    made = {
        CORRELATION_NAME: correlation and correlation.stored(),
        VALIDATION_NAME: validate_study(results, correlation).stored(),
        LITERATURE_NAME: compare_study(results).stored(),
    }
    return {name: made[name] or {} for name in SHIPPED_SUMMARIES[results.name]}


def take_in(folder: Path) -> None:
    name = read_results(folder).name
    if name not in SHIPPED_SUMMARIES:
        raise InputError(f"{folder} holds the study {name}, which does not ship.")
    for file in (CASES_NAME, *SHIPPED_SUMMARIES[name]):
        write_whole(SHIPPED / name / file, (folder / file).read_bytes())


def remake() -> None:
    for name in SHIPPED_SUMMARIES:
        for file, content in summaries(shipped_results(name)).items():
            write_whole(SHIPPED / name / file, stored_bytes(content))


if __name__ == "__main__":
    try:
        for given in sys.argv[1:]:
            take_in(Path(given))
        remake()
    except InputError as error:
        sys.exit(f"Error: {error}")
