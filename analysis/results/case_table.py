"""The rows of `cases.csv`. They hold no timings, so a study always gives the same file."""

import csv
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from beadloss.analysis.results.folder import CaseResult, Results
from beadloss.cases.settings import DEFAULTS, SETTINGS
from beadloss.output.tables import csv_bytes

_LEADING = ("d0_ratio", "b_ratio", "rounding", "re", "level")
_FIGURES = (
    *("friction_factor", "lowest_cp", "swing", "iterations", "numerics", "cells"),
    *("y_plus_pipe", "y_plus_max", "non_orthogonality", "skewness", "mass_imbalance"),
)
_GRID = ("zeta_extrapolated", "order", "gci", "grid_convergence")
_TRAIN = ("developed_friction_factor", "friction_drift", "developed")
_PARTS = ("zeta_form", "zeta_friction", "zeta_momentum", "developed_form", "developed_shear")
_SETTINGS = tuple(
    name for name, each in SETTINGS.items() if each.help and name not in (*_LEADING, "model")
)
COLUMNS = (
    *(*_LEADING, "zeta", "converged", "id", "status", "joint", "in_fit"),
    *(*_FIGURES, *_GRID, "model", *_SETTINGS, "solver", "cause", *_TRAIN, "zeta_aligned"),
    *_PARTS,
)


def case_rows(results: Results) -> list[dict[str, Any]]:
    joints = results.design.joint_names()
    fitted = set(results.design.fit)
    grid: dict[str, tuple[object, ...]] = {}
    for triple in (*results.design.grid_studies, *results.design.mesh_check):
        if study := results.grid_convergence(triple):
            for case_id, gci in zip(
                triple, (study.gci_coarse, study.gci_medium, study.gci), strict=True
            ):
                grid[case_id] = (study.extrapolated, study.order, gci, study.kind)
    rows = []
    for case in results.cases.values():
        values = {
            **case.inputs,
            **vars(case),
            **dict(zip(_GRID, grid.get(case.id, [None] * len(_GRID)), strict=True)),
            "converged": case.converged,
            "joint": joints.get(case.id),
            "in_fit": case.id in fitted and case.converged and (case.zeta or 0) > 0,
            "solver": results.provenance["solver"],
        }
        rows.append({name: _tidy(values[name]) for name in COLUMNS})
    return rows


def table_bytes(results: Results) -> bytes:
    return csv_bytes(COLUMNS, (list(row.values()) for row in case_rows(results)))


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
