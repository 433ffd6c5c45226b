"""A rig's readings reduced to ζ, by the method of VVI 1/2006."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from beadloss.analysis.lab.plateau import find_plateau
from beadloss.analysis.lab.points import Readings, average_points, is_turbulent
from beadloss.analysis.lab.readings.blends import blend_warning
from beadloss.analysis.lab.readings.derived import derive
from beadloss.analysis.lab.readings.faults import leave_out_faults
from beadloss.analysis.lab.readings.sensors import Screen, read_channels
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.lab.verdict import Comparison, compare
from beadloss.analysis.lab.warnings import lab_warnings
from beadloss.analysis.uncertainty import estimate
from beadloss.constants import TURBULENT_RE
from beadloss.errors import InputError
from beadloss.hydraulics.water import water
from beadloss.notes import Noted, warn, with_notes
from beadloss.readers.formats.readings.log import LogOptions, read_log
from beadloss.readers.formats.readings.specimen import row_labels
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
class LabResult(Noted):
    """The plateau: ζ ± `uncertainty` (absolute, 95 %) from `re_min` to `re_max`."""

    zeta: float
    uncertainty: float
    re_min: float
    re_max: float
    budget: dict[str, float]
    """Each source's part of `uncertainty`; they add as squares. Only `scatter` averages out."""
    points: tuple[LabPoint, ...]
    rig: Rig
    comparison: Comparison | None = None
    conversions: tuple[str, ...] = ()
    """How flow and Δp were made from what the rig recorded, where it recorded something else."""


@with_notes
def reduce_log(path: Path, rig: Rig, options: LogOptions, source: str | Path | None) -> LabResult:
    """ζ of the joint in `rig`. With the bead's sizes, it is compared with `source`'s prediction."""
    if source is not None and rig.d0_mm is None:
        raise InputError("A results folder serves only the comparison. Give d0 and b with it.")
    if options.temperature_c is not None:
        water(options.temperature_c)
    conversions: list[str] = []
    table = read_log(path, options, reference=rig.friction is None)
    screen = Screen(table)
    # Entries that have been left out may divide by zero or overflow.
    with np.errstate(all="ignore"):
        channels = read_channels(screen, options, conversions.append)
        readings = derive(channels, screen, options, conversions.append)
        leave_out_faults(readings, channels, screen, rig)
    result = reduce(readings.take(np.flatnonzero(screen.kept)), rig, table.header.sheet.place)
    used = np.flatnonzero(screen.flowing(readings, rig))
    labels = ((c.title, np.array(row_labels(c), dtype=object)[used].tolist()) for c in table.labels)
    if blend := blend_warning(readings.take(used), labels, rig):
        warn(blend)
    return _compared(replace(result, conversions=tuple(conversions)), source)


@with_notes
def reduce(readings: Readings, rig: Rig, place: str) -> LabResult:
    """The same from sound readings, with no comparison."""
    turbulent = is_turbulent(readings.flow, float(readings.temperature_c.min()), rig)
    if not turbulent.any():
        raise InputError(
            f"{place}: no reading has turbulent flow (Re {TURBULENT_RE:.0f} or more) in a bore of "
            f"{rig.bore_mm:g} mm. Check the bore, and the flow's unit and sign."
        )
    averages = average_points(readings.take(np.flatnonzero(turbulent)), rig)
    plateau = find_plateau(averages)
    if not turbulent.all():
        rows = listed_rows(readings.rows[~turbulent].tolist())
        warn(f"{place}, {rows}: no flow, or Re below {TURBULENT_RE:.0f}. Left out.")
    for message in lab_warnings(averages, plateau, rig):
        warn(message)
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
    )


def _compared(result: LabResult, source: str | Path | None) -> LabResult:
    rig = result.rig
    if rig.d0_mm is None or rig.b_mm is None:
        return result
    if result.zeta <= 0:
        warn("A ζ that is not above 0 cannot be compared with the prediction.")
        return result
    re = max(math.sqrt(result.re_min * result.re_max), TURBULENT_RE)
    predicted = estimate.zeta(rig.d0_mm / rig.bore_mm, rig.b_mm / rig.bore_mm, re, source=source)
    return replace(result, comparison=compare(result.zeta, result.uncertainty, predicted))
