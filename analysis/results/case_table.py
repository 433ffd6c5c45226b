"""The rows of `cases.csv`. They hold no timings, so a study always gives the same file."""

import csv
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from beadloss.analysis.results.columns import COLUMNS
from beadloss.analysis.results.study_results import CaseResult, Results, case_rows
from beadloss.cases.settings import DEFAULTS, SETTINGS
from beadloss.output.tables import csv_bytes


def table_bytes(results: Results) -> bytes:
    return csv_bytes(COLUMNS, (list(map(_tidy, row)) for row in case_rows(results)))


def read_case_table(path: Path) -> dict[str, CaseResult]:
    """Read the cases of a shipped `cases.csv`, whose numbers have nine significant figures."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [{k: _value(k, v) for k, v in row.items() if v} for row in csv.DictReader(file)]
    figures = {each.name for each in fields(CaseResult)}
    return {
        row["id"]: CaseResult(
            inputs=DEFAULTS | {k: v for k, v in row.items() if k in SETTINGS},
            **{k: v for k, v in row.items() if k in figures},
        )
        for row in rows
    }


def _value(name: str, cell: str) -> Any:
    if name != "id":
        with suppress(ValueError):
            return int(cell) if cell.isdigit() else float(cell)
    return {"true": True, "false": False}.get(cell, cell)


def _tidy(value: object) -> object:
    return float(f"{value:.9g}") if isinstance(value, float) else value
