"""A rig's readings reduced to ζ by the method of VVI 1/2006, and compared with the prediction."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from beadloss.analysis import estimate
from beadloss.analysis.estimate import Estimate
from beadloss.analysis.lab.plateau import find_plateau, lab_warnings
from beadloss.analysis.lab.points import Readings, average_points, is_turbulent
from beadloss.analysis.lab.readings.blends import blend_warning
from beadloss.analysis.lab.readings.derived import derive
from beadloss.analysis.lab.readings.faults import (
    leave_out_faults,
    leave_out_unsteady_readings,
    turbulent_entries,
)
from beadloss.analysis.lab.readings.sensors import LogOptions, read_channels
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.study_source import study_welds
from beadloss.analysis.uncertainty.weighing import weigh_records
from beadloss.analysis.uncertainty.weld_record import WeldRecord
from beadloss.analysis.validation.joints import overlaps_band
from beadloss.constants import NORMAL_90, NORMAL_95, TURBULENT_RE
from beadloss.errors import InputError
from beadloss.hydraulics.liquids import water
from beadloss.hydraulics.logs.curve import UNSOUND
from beadloss.hydraulics.logs.history import History, history
from beadloss.notes import Noted, attach, collect, warn, with_notes
from beadloss.readers.formats.readings import read_rig_log
from beadloss.readers.tables.sheet import listed_rows
from beadloss.readers.tables.table_file import TableFile

_FROM_95_TO_90_PERCENT = NORMAL_90 / NORMAL_95
_TOO_UNCERTAIN = 0.5


@dataclass(frozen=True)
class PredictionCheck:
    """The predicted ζ of a tested joint, and how it compares with the measured one."""

    predicted: float
    low: float
    high: float
    """`low` to `high` is the prediction's own 90 % interval."""
    difference: float
    """predicted / measured − 1."""
    combined_factor: float
    """Both uncertainties together (90 %): the two may differ by this factor."""
    typical_error: float
    within_typical_error: bool
    verdict: Literal["agrees", "disagrees", "inconclusive"]
    """Whether the two differ by no more than `combined_factor`. The gate is stricter."""
    extrapolated: bool
    band_low: float | None = None
    band_high: float | None = None
    """The CFD's ζ of this bead, from fully round to sharp, by the correlation."""
    in_band: bool | None = None
    """Whether the measured ζ with its uncertainty overlaps that band, as the gate asks."""


def compare(zeta: float, uncertainty: float, estimate: Estimate[float, bool]) -> PredictionCheck:
    """Compare on a log scale, with the side of the prediction's interval that faces ζ (> 0)."""
    ratio = float(estimate.zeta) / zeta
    combined = math.hypot(
        math.log((estimate.low if ratio > 1 else estimate.high) / estimate.zeta),
        math.log1p(_FROM_95_TO_90_PERCENT * uncertainty / zeta),
    )
    verdict: Literal["agrees", "disagrees", "inconclusive"] = "agrees"
    if uncertainty > _TOO_UNCERTAIN * zeta:
        verdict = "inconclusive"
    elif abs(math.log(ratio)) > combined:
        verdict = "disagrees"
    return PredictionCheck(
        predicted=float(estimate.zeta),
        low=float(estimate.low),
        high=float(estimate.high),
        difference=ratio - 1,
        combined_factor=math.exp(combined),
        typical_error=float(estimate.typical_error),
        within_typical_error=bool(abs(ratio - 1) <= estimate.typical_error),
        verdict=verdict,
        extrapolated=bool(estimate.extrapolated),
    )


@dataclass(frozen=True)
class LabPoint:
    """The mean of a rig's readings at one flow.

    Attributes
    ----------
    re : float
        Reynolds number, on the bore and the mean velocity.
    zeta, uncertainty : float
        The joint's loss coefficient ζ, and half its 95 % interval.
    friction_factor, friction_uncertainty : float
        The straight pipe's Darcy friction factor λ, and half its 95 % interval.
    velocity : float
        Mean velocity [m/s].
    readings : int
        How many readings were averaged.
    in_plateau : bool
        Whether the point counts towards the result's ζ.

    Examples
    --------
    >>> from beadloss import reduce_readings
    >>> result = reduce_readings("examples/lab/synthetic_readings.csv", Rig(72.5))
    >>> {round(point.zeta, 1) for point in result.points if point.in_plateau}
    {0.6}
    """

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
    """A joint's measured ζ, over the range of Re in which it is constant (the plateau).

    Attributes
    ----------
    zeta, uncertainty : float
        The loss coefficient ζ, and half its 95 % interval (absolute).
    re_min, re_max : float
        Reynolds numbers at the ends of the plateau.
    budget : dict of str to float
        Each source's part of `uncertainty`; they add as squares. Only `scatter` averages out.
    points : tuple of LabPoint
        One point for each flow, in order of Re.
    rig : Rig
        The rig, as it was given.
    comparison : PredictionCheck or None
        The predicted ζ and the verdict on it, if the rig has the bead's sizes.
    conversions : tuple of str
        How flow and Δp were derived, where the rig recorded something else.
    misfit : str
        Why flow and Δp do not belong together. Empty for a sound test; no other is saved.
    warnings, assumptions : tuple of str
        What to look at, such as rows that were left out, and what was chosen for you.

    Examples
    --------
    >>> from beadloss import reduce_readings
    >>> result = reduce_readings("examples/lab/synthetic_readings.csv", Rig(72.5))
    >>> max(result.budget, key=result.budget.get)
    'sensors'
    """

    zeta: float
    uncertainty: float
    re_min: float
    re_max: float
    budget: dict[str, float]
    points: tuple[LabPoint, ...]
    rig: Rig
    comparison: PredictionCheck | None = None
    conversions: tuple[str, ...] = ()
    misfit: str = ""


def reduce_log(
    file: TableFile, rig: Rig, options: LogOptions, source: str | Path | None
) -> tuple[LabResult, History]:
    """Return ζ of the joint in `rig` with its notes, and what became of each row of the log.

    With the bead's sizes, ζ is compared with `source`'s prediction.
    """
    if source is not None and rig.d0_mm is None:
        raise InputError("A results folder serves only the comparison. Give d0 and b with it.")
    if options.temperature_c is not None:
        water(options.temperature_c)
    conversions: list[str] = []
    with collect() as notes:
        thermometer = options.temperature_c is None
        log = read_rig_log(file, reference=rig.friction is None, thermometer=thermometer)
        screen, place = log.screen, log.screen.table.header.sheet.place
        # Specimens that share no flow cannot be told from one whose ζ changes with Re.
        screen.refuse_specimens(lambda _, is_specimen: is_specimen)
        # Entries that have been left out may divide by zero or overflow.
        with np.errstate(all="ignore"):
            channels = read_channels(screen, options, conversions.append)
            readings = derive(channels, screen, options, conversions.append)
            leave_out_faults(readings, channels, screen, rig)
            misfit = leave_out_unsteady_readings(log, readings, channels, rig)
        if misfit:
            warn(f"{place}: {misfit}. {UNSOUND}")
        result = reduce(readings.take(log.kept), rig, place)
        used = turbulent_entries(readings, screen, rig)
        if blend := blend_warning(readings, used, screen, rig):
            warn(blend)
        result = _compared(replace(result, conversions=tuple(conversions), misfit=misfit), source)
    differences = {"Δp12": readings.dp12, "Δp23": readings.dp23}
    shown = {name: dp for name, dp in differences.items() if dp is not None}
    return attach(result, notes), history(log, readings.flow, shown, used)


@with_notes
def reduce(readings: Readings, rig: Rig, place: str) -> LabResult:
    """Reduce readings that have been screened, with no comparison with the prediction."""
    turbulent = is_turbulent(readings.flow, float(readings.temperature_c.min()), rig)
    if not turbulent.any():
        raise InputError(
            f"{place}: no reading has turbulent flow (Re {TURBULENT_RE:.0f} or more) in a bore of "
            f"{rig.bore_mm:g} mm. Check the bore, and the flow's unit and sign."
        )
    averages = average_points(readings.take(np.flatnonzero(turbulent)), rig)
    plateau = find_plateau(averages)
    if not turbulent.all():
        rows = listed_rows(sorted(readings.rows[~turbulent].tolist()))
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
    bead = rig.d0_mm / rig.bore_mm, rig.b_mm / rig.bore_mm, re
    model = error_model(source)
    # A study may hold this very weld, which must not predict itself.
    others = tuple(
        weld
        for weld in (study_welds(source) if source is not None else ())
        if not _has_bead_of(weld, rig)
    )
    predicted = estimate.look_up(*bead, None, rig.bore_mm, source, weigh_records(model, others))
    check = compare(result.zeta, result.uncertainty, predicted)
    band = model.correlation.surface.zeta(*bead, np.linspace(0, 1, 11))
    low, high = float(band.min()), float(band.max())
    widening = model.correlation.numerical_error or 0
    in_band = overlaps_band(result.zeta, result.uncertainty / result.zeta, low, high, widening)
    check = replace(check, band_low=low, band_high=high, in_band=in_band)
    return replace(result, comparison=check)


def _has_bead_of(weld: WeldRecord, rig: Rig) -> bool:
    pairs = (weld.bore_mm, rig.bore_mm), (weld.d0_mm, rig.d0_mm), (weld.b_mm, rig.b_mm)
    return all(math.isclose(own or 0, given or 0, abs_tol=0.01) for own, given in pairs)
