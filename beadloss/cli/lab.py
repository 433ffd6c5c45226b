"""`beadloss lab`: a rig's readings to ζ, and to a verdict on the prediction."""

import dataclasses
import inspect
import math
from pathlib import Path
from typing import Annotated

from beadloss.analysis.lab.reduction import LabResult, PredictionCheck
from beadloss.analysis.lab.rig import Rig
from beadloss.analysis.validation.joints import CLOSE_ERROR
from beadloss.cli.flags import Given, argument, option
from beadloss.cli.options import BEAD, SAVING, Force, JsonFlag, Name, Plot, Replace, Source
from beadloss.cli.table_options import TableOptions
from beadloss.lab import reduce_readings
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_json, print_table
from beadloss.readers.tables.table_file import parse_pairs

_RIG, _SENSORS = "The rig", "The sensors"
_RIG_HELP = {
    "bore_mm": ("MM", "The pipe's bore.", _RIG),
    "d0_mm": ("MM", "Smallest bore at the bead, for a comparison.", BEAD),
    "b_mm": ("MM", "The bead's width.", BEAD),
    "l12_mm": ("MM", "Tap 1 to tap 2. Default: l23 − b, or 15 d.", _RIG),
    "l23_mm": ("MM", "Tap 2 to tap 3. Default: l12 + b.", _RIG),
    "friction": ("LAW", "Use this law, such as prandtl, in place of dp12.", _RIG),
    "roughness_mm": ("MM", "For --friction.", _RIG),
    "dp_error_pa": ("PA", "Limit of each pressure sensor's error.", _SENSORS),
    "flow_error_percent": ("PERCENT", "Limit of the flowmeter's error, of the reading.", _SENSORS),
    "bore_error_mm": ("MM", "Limit of the bore's error.", _SENSORS),
}
_RIG_FLAGS = tuple(
    option(*_RIG_HELP[key], key=key, kind=str if key == "friction" else float, default=each.default)
    for key, each in inspect.signature(Rig).parameters.items()
)
_FILES = "Readings: CSV, TSV or XLSX. Several are joined by time."
_RANGE = "A sensor's range: dp23=0:16kPa. It scales 4-20 mA, and readings at its ends are left out."
_SIGNAL = "The output over --range, if not 4:20mA: dp23=0:10V."
_MANOMETER = "Of a U-tube's liquid, for heads in mm. Default: water column."
_VERDICTS = {
    "agrees": "agrees within that uncertainty, which allows for how widely real welds differ",
    "disagrees": "disagrees: the difference is beyond even that uncertainty",
    "inconclusive": "inconclusive: the measurement is uncertain by more than half of ζ",
}


def lab(
    files: Annotated[list[Path], argument("FILE...", _FILES)],
    *,
    rig: Annotated[Given, _RIG_FLAGS],
    temperature_c: Annotated[float | None, option("C", "In place of its column.", _RIG)] = None,
    ranges: Annotated[list[str] | None, option("NAME=RANGE", _RANGE, _SENSORS)] = None,
    signals: Annotated[list[str] | None, option("NAME=RANGE", _SIGNAL, _SENSORS)] = None,
    manometer_density: Annotated[float | None, option("KG/M3", _MANOMETER, _SENSORS)] = None,
    save: Annotated[Path | None, option("FILE", "Add it to this CSV table.", SAVING)] = None,
    name: Name = None,
    material: Annotated[str, option("TEXT", "The saved joint's material.", SAVING)] = "",
    od_mm: Annotated[float | None, option("MM", "Its outside diameter.", SAVING)] = None,
    replace: Replace = False,
    source: Source = None,
    plot: Plot = None,
    force: Force = False,
    as_json: JsonFlag = False,
    reading: TableOptions,
) -> None:
    """Reduce a test rig's readings to ζ, and compare it with the prediction.

    FILE has a reading in each row, under a header such as Q [l/s],dp12 [kPa],dp23 [kPa],T [°C].
    dp12 is across straight pipe and dp23 across the joint. The taps' pressures or heads (p1, p2,
    p3) may stand in for them, and mass flow, or volume and time, for Q.

    NAME is flow, dp12, dp23, temperature, volume, time, p1, p2 or p3.
    """
    result = reduce_readings(
        dataclasses.replace(reading.file(files[0]), joined_with=files[1:]),
        Rig(**rig),
        temperature_c=temperature_c,
        ranges=parse_pairs(ranges, "ranges", "dp23=0:16kPa"),
        signals=parse_pairs(signals, "signals", "dp23=0:10V"),
        manometer_density=manometer_density,
        source=source,
        plot=plot,
        force=force,
        save=save,
        name=name,
        material=material,
        od_mm=od_mm,
        replace=replace,
    )
    if as_json:
        print_json(dataclasses.asdict(result))
        return
    _print_result(result)
    if save:
        print(f"\nSaved in {save}. Give that file to --measured, or list it in a study.")


def _print_result(result: LabResult) -> None:
    print_table(
        ("Re", "c [m/s]", "readings", "λ", "ζ", "± (95 %)", "plateau"),
        (
            (
                f"{point.re:,.0f}",
                f"{point.velocity:.2f}",
                str(point.readings),
                f"{point.friction_factor:.4f}",
                f"{point.zeta:.3f}",
                f"{point.uncertainty:.3f}",
                "yes" if point.in_plateau else "no",
            )
            for point in result.points
        ),
        text_columns=(6,),
    )
    digits = min(max(1 - math.floor(math.log10(result.uncertainty or 1e-3)), 2), 5)
    parts = {key.replace("_", " "): f"{part:.{digits}f}" for key, part in result.budget.items()}
    scatter = parts.pop("scatter")
    print(
        f"\nζ = {result.zeta:.{digits}f} ± {result.uncertainty:.{digits}f} (95 %) "
        f"for Re {result.re_min:,.0f} to {result.re_max:,.0f}\n"
        f"  shared by all points: {', '.join(map(' '.join, parts.items()))}\n"
        f"  scatter, which averages out: {scatter}"
    )
    if result.misfit:
        print("  This is no sound test: see the warning.")
    _print_rig(result.rig)
    for conversion in result.conversions:
        if conversion not in result.assumptions:
            print(f"  {conversion}")
    if result.comparison:
        _print_comparison(result.comparison)


def _print_rig(rig: Rig) -> None:
    reference = (
        f"no reference section: friction by the law {rig.friction}, not measured"
        if rig.friction
        else f"l12 {rig.reference_length * 1000:g} mm"
    )
    print(
        f"  rig: l23 − b {rig.straight_length * 1000:g} mm, {reference}\n"
        f"  error limits: sensors ±{rig.dp_error_pa:g} Pa, "
        f"flowmeter ±{rig.flow_error_percent:g} %, bore ±{rig.bore_error_mm:g} mm"
    )


def _print_comparison(comparison: PredictionCheck) -> None:
    side = "above" if comparison.difference > 0 else "below"
    typical = "within" if comparison.within_typical_error else "more than"
    print(
        f"\nPredicted ζ = {comparison.predicted:.2f} "
        f"(90 %: {comparison.low:.2f} to {comparison.high:.2f})"
        f"{', extrapolated' if comparison.extrapolated else ''}\n"
        f"  difference: {abs(comparison.difference) * 100:.0f} % {side} the measurement, "
        f"{typical} the prediction's typical error of {comparison.typical_error * 100:.0f} %\n"
        f"  combined uncertainty (90 %): a factor of {comparison.combined_factor:.2f}\n"
        f"Verdict: {_VERDICTS[comparison.verdict]}."
    )
    band = "inside" if comparison.in_band else "outside"
    close = "within" if abs(comparison.difference) <= CLOSE_ERROR else "outside"
    print(
        f"A study's gate is stricter. By it, this weld is {band} the CFD band of "
        f"{figures(comparison.band_low or 0, 2)} to {figures(comparison.band_high or 0, 2)} "
        f"(round to sharp), and predicted {close} ±{percent(CLOSE_ERROR, 0)}."
    )
