"""`beadloss lab`: a rig's readings to ζ, and to a verdict on the prediction."""

import dataclasses
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from beadloss.cli.flags import argument, flag, option
from beadloss.cli.options import (
    BEAD,
    OUTPUT,
    SAVING,
    Force,
    JsonFlag,
    Name,
    Replace,
    Source,
)
from beadloss.cli.table_options import TableOptions
from beadloss.errors import fields_spelt
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_json, print_table
from beadloss.readers.tables.table_file import parse_pairs

if TYPE_CHECKING:
    from beadloss.analysis.lab.reduction import LabResult, PredictionCheck
    from beadloss.analysis.lab.rig import Rig

_RIG, _SENSORS = "The rig", "The sensors"
_VERDICTS = {
    "agrees": "agrees within that uncertainty, which allows for how widely real welds differ",
    "disagrees": "disagrees: the difference is beyond even that uncertainty",
    "inconclusive": "inconclusive: the measurement is uncertain by more than half of ζ",
}


def lab(
    files: Annotated[
        list[Path],
        argument("FILE...", "Readings: CSV, TSV or XLSX. Several are joined by time."),
    ],
    bore: Annotated[float, option("MM", "The pipe's bore.", _RIG)],
    d0: Annotated[
        float | None, option("MM", "Smallest bore at the bead, for a comparison.", BEAD)
    ] = None,
    b: Annotated[float | None, option("MM", "The bead's width.", BEAD)] = None,
    l12: Annotated[
        float | None, option("MM", "Tap 1 to tap 2. Default: l23 − b, or 15 d.", _RIG)
    ] = None,
    l23: Annotated[float | None, option("MM", "Tap 2 to tap 3. Default: l12 + b.", _RIG)] = None,
    friction: Annotated[
        str | None, option("LAW", "Use this law, such as prandtl, in place of dp12.", _RIG)
    ] = None,
    roughness: Annotated[float, option("MM", "For --friction.", _RIG)] = 0.0,
    temperature: Annotated[
        float | None, option("C", "Use this in place of a temperature column.", _RIG)
    ] = None,
    dp_error: Annotated[
        float, option("PA", "Limit of each pressure sensor's error.", _SENSORS)
    ] = 40.0,
    flow_error: Annotated[
        float, option("PERCENT", "Limit of the flowmeter's error, of the reading.", _SENSORS)
    ] = 0.5,
    bore_error: Annotated[float, option("MM", "Limit of the bore's error.", _SENSORS)] = 0.1,
    ranges: Annotated[
        list[str] | None,
        option(
            "NAME=RANGE",
            "A sensor's range, as in dp23=0:16kPa. It scales a 4-20 mA signal, and "
            "readings at its ends are left out.",
            _SENSORS,
        ),
    ] = None,
    signal: Annotated[
        list[str] | None,
        option("NAME=RANGE", "The output over --range, if not 4:20mA: dp23=0:10V.", _SENSORS),
    ] = None,
    manometer_density: Annotated[
        float | None,
        option("KG/M3", "Of a U-tube's liquid, for heads in mm. Default: water column.", _SENSORS),
    ] = None,
    source: Source = None,
    plot: Annotated[
        Path | None, option("FILE", "Draw the log, λ and ζ (.svg or .png).", OUTPUT)
    ] = None,
    force: Force = False,
    save: Annotated[
        Path | None, option("FILE", "Add the joint to this CSV table of joints.", SAVING)
    ] = None,
    name: Name = None,
    material: Annotated[str, option("TEXT", "The saved joint's material.", SAVING)] = "",
    od: Annotated[float | None, option("MM", "The saved joint's outside diameter.", SAVING)] = None,
    replace: Replace = False,
    as_json: JsonFlag = False,
    *,
    reading: TableOptions,
) -> None:
    """Reduce a test rig's readings to ζ, and compare it with the prediction.

    FILE has a reading in each row, under a header such as Q [l/s],dp12 [kPa],dp23 [kPa],T [°C].
    dp12 is across straight pipe and dp23 across the joint. The taps' pressures or heads (p1, p2,
    p3) may stand in for them, and mass flow, or volume and time, for Q.

    NAME is flow, dp12, dp23, temperature, volume, time, p1, p2 or p3.
    """
    from beadloss.analysis.lab.rig import Rig
    from beadloss.lab import reduce_readings

    rig = Rig(
        bore_mm=bore,
        d0_mm=d0,
        b_mm=b,
        l12_mm=l12,
        l23_mm=l23,
        friction=friction,
        roughness_mm=roughness,
        dp_error_pa=dp_error,
        flow_error_percent=flow_error,
        bore_error_mm=bore_error,
    )
    with fields_spelt(flag):
        result = reduce_readings(
            dataclasses.replace(reading.file(files[0]), joined_with=files[1:]),
            rig,
            temperature_c=temperature,
            ranges=parse_pairs(ranges, "ranges", "dp23=0:16kPa"),
            signals=parse_pairs(signal, "signals", "dp23=0:10V"),
            manometer_density=manometer_density,
            source=source,
            plot=plot,
            force=force,
            save=save,
            name=name,
            material=material,
            od_mm=od,
            replace=replace,
        )
    if as_json:
        print_json(dataclasses.asdict(result))
        return
    _print_result(result)
    if save:
        print(f"\nSaved in {save}. Give that file to --measured, or list it in a study.")


def _print_result(result: "LabResult") -> None:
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


def _print_rig(rig: "Rig") -> None:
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


def _print_comparison(comparison: "PredictionCheck") -> None:
    from beadloss.analysis.validation.joints import CLOSE_ERROR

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
