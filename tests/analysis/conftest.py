import csv
import json
from pathlib import Path

import pytest

from beadloss.analysis.correlation.fitted import REFERENCE_FOLDER
from beadloss.analysis.results.folder import CaseResult, Results
from beadloss.workflow.planning.plan import plan_study
from beadloss.workflow.planning.study import read_study

_KEY = ("d0_ratio", "b_ratio", "rounding", "re")


@pytest.fixture(scope="session")
def shipped_rows():
    with (REFERENCE_FOLDER / "cases.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="session")
def reference(shipped_rows):
    """The reference study as planned today, with the shipped results in its cases."""

    def key(values):
        return *(f"{float(values[name]):.9g}" for name in _KEY), values["level"], values["model"]

    rows = {key(row): row for row in shipped_rows}
    plan = plan_study(read_study("reference"))
    cases = {}
    for case_id, case in plan.cases.items():
        row = rows[key(case.inputs())]
        figures = {name: float(row[name]) for name in ("zeta", "friction_factor")}
        cases[case_id] = CaseResult(case_id, case.inputs(), row["status"], **figures)
    provenance = json.loads((REFERENCE_FOLDER / "correlation.json").read_bytes())["provenance"]
    return Results(Path(), "reference", {}, provenance, [], plan.design, cases)
