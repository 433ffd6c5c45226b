"""A rig's readings reduced to ζ, by the method of VVI 1/2006."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from beadloss.analysis.correlation import estimate
from beadloss.analysis.lab.plateau import find_plateau
from beadloss.analysis.lab.points import Readings, average_points
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.lab.verdict import Comparison, compare
from beadloss.analysis.lab.warnings import lab_warnings
from beadloss.errors import InputError
from beadloss.hydraulics.friction import TURBULENT_RE
from beadloss.hydraulics.water import water
from beadloss.readers.formats.readings import read_readings
from beadloss.readers.tables.sheet import listed_rows


@dataclass(frozen=True)
class LabPoint:
    """The mean of the readings at one flow. `uncertainty` is that of ζ; both are at 95 %."""

    re: float
    zeta: float
    uncertainty: float
    friction_factor: float
    friction_uncertainty: float
    velocity: float
    readings: int
    in_plateau: bool


@dataclass(frozen=True)
class LabResult:
    """The plateau: ζ ± `uncertainty` (absolute, 95 %) from `re_min` to `re_max`."""

    zeta: float
    uncertainty: float
    re_min: float
    re_max: float
    budget: dict[str, float]
    """Each source's part of `uncertainty`; they add as squares. Only `scatter` averages out."""
    points: tuple[LabPoint, ...]
    rig: Rig
    warnings: tuple[str, ...]
    comparison: Comparison | None = None


def reduce_readings(
    path: str | Path,
    rig: Rig,
    *,
    temperature_c: float | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    source: str | Path | None = None,
) -> LabResult:
    """ζ of the joint in `rig`, from a table of flow, Δp12, Δp23 and temperature.

    `columns` and `units` give the file's own titles and units for `flow`, `dp12`, `dp23` and
    `temperature`; `temperature_c` replaces that column. If the rig has the bead's sizes, the result
    is compared with the prediction, which `source`, a results folder, may supply.
    """
    if source is not None and rig.d0_mm is None:
        raise InputError("A results folder serves only the comparison. Give d0 and b with it.")
    if temperature_c is not None:
        water(temperature_c)
    notes: list[str] = []
    table = read_readings(
        Path(path),
        reference=rig.friction is None,
        temperature=temperature_c is None,
        names=columns or {},
        units=units or {},
        decimal=decimal,
        sheet=sheet,
        warn=notes.append,
    )
    values = {name: np.asarray(column) for name, column in table.numbers.items()}
    readings = Readings(
        values["flow"],
        values.get("dp12"),
        values["dp23"],
        values["temperature"] if temperature_c is None else np.full(len(table), temperature_c),
        np.asarray(table.rows, dtype=np.int64),
    )
    result = reduce(readings, rig, table.header.sheet.place)
    return _compared(replace(result, warnings=(*notes, *result.warnings)), source)


def reduce(readings: Readings, rig: Rig, place: str) -> LabResult:
    """The same from arrays, with no comparison."""
    viscosity = water(float(readings.temperature_c.min())).kinematic_viscosity
    turbulent = readings.flow >= TURBULENT_RE * viscosity * math.pi * rig.bore / 4
    if not turbulent.any():
        raise InputError(
            f"{place}: no reading has turbulent flow (Re {TURBULENT_RE:.0f} or more) in a bore of "
            f"{rig.bore_mm:g} mm. Check the bore, and the flow's unit and sign."
        )
    averages = average_points(readings.take(np.flatnonzero(turbulent)), rig)
    plateau = find_plateau(averages)
    warnings = list(lab_warnings(averages, plateau, rig))
    if not turbulent.all():
        rows = listed_rows(readings.rows[~turbulent].tolist())
        warnings.insert(0, f"{place}, {rows}: no flow, or Re below {TURBULENT_RE:.0f}. Left out.")
    points = tuple(
        LabPoint(
            re=point.re,
            zeta=point.zeta,
            uncertainty=point.uncertainty,
            friction_factor=point.friction_factor,
            friction_uncertainty=point.friction_uncertainty,
            velocity=point.velocity,
            readings=point.readings,
            in_plateau=point in plateau.points,
        )
        for point in averages
    )
    return LabResult(
        zeta=plateau.zeta,
        uncertainty=plateau.uncertainty,
        re_min=plateau.points[0].re,
        re_max=plateau.points[-1].re,
        budget=plateau.budget,
        points=points,
        rig=rig,
        warnings=tuple(warnings),
    )


def _compared(result: LabResult, source: str | Path | None) -> LabResult:
    rig = result.rig
    if rig.d0_mm is None or rig.b_mm is None:
        return result
    if result.zeta <= 0:
        note = "A ζ that is not above 0 cannot be compared with the prediction."
        return replace(result, warnings=(*result.warnings, note))
    re = max(math.sqrt(result.re_min * result.re_max), TURBULENT_RE)
    predicted = estimate.zeta(rig.d0_mm / rig.bore_mm, rig.b_mm / rig.bore_mm, re, source=source)
    return replace(result, comparison=compare(result.zeta, result.uncertainty, predicted))
