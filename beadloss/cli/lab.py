"""`beadloss lab`: a rig's readings to ζ, and to a verdict on the prediction."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from beadloss.cli.output import JsonFlag, print_json, print_table, warn
from beadloss.errors import InputError

if TYPE_CHECKING:
    from beadloss.analysis.lab.reduction import LabResult
    from beadloss.analysis.lab.rig import Rig
    from beadloss.analysis.lab.verdict import Comparison

_VERDICTS = {
    "agrees": "agrees within the combined uncertainty",
    "disagrees": "disagrees: the difference is beyond the combined uncertainty",
    "inconclusive": "inconclusive: the measurement is uncertain by more than half of ζ",
}


def lab(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Readings: CSV, TSV or XLSX.")],
    bore: Annotated[float, Option(metavar="MM", help="The pipe's bore.")],
    d0: Annotated[
        float | None, Option(metavar="MM", help="Smallest bore at the bead, for a comparison.")
    ] = None,
    b: Annotated[float | None, Option("--b", metavar="MM", help="The bead's width.")] = None,
    l12: Annotated[
        float | None, Option(metavar="MM", help="Tap 1 to tap 2. Default: l23 − b, or 15 bores.")
    ] = None,
    l23: Annotated[
        float | None, Option(metavar="MM", help="Tap 2 to tap 3. Default: l12 + b.")
    ] = None,
    friction: Annotated[
        str | None, Option(metavar="LAW", help="Use this law, such as prandtl, in place of dp12.")
    ] = None,
    roughness: Annotated[float, Option(metavar="MM", help="For --friction.")] = 0.0,
    temperature: Annotated[
        float | None, Option(metavar="C", help="Use this in place of a temperature column.")
    ] = None,
    dp_error: Annotated[
        float, Option(metavar="PA", help="Limit of each pressure sensor's error.")
    ] = 40.0,
    flow_error: Annotated[
        float, Option(metavar="PERCENT", help="Limit of the flowmeter's error, of the reading.")
    ] = 0.5,
    bore_error: Annotated[float, Option(metavar="MM", help="Limit of the bore's error.")] = 0.1,
    column: Annotated[
        list[str] | None,
        Option(metavar="NAME=TITLE", help="The file's title for flow, dp12, dp23 or temperature."),
    ] = None,
    unit: Annotated[
        list[str] | None,
        Option(metavar="NAME=UNIT", help="The unit of a column whose header has none."),
    ] = None,
    decimal: Annotated[
        str | None, Option(metavar="MARK", help="'.' or ',', where the file leaves it open.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet.")] = None,
    source: Annotated[
        Path | None, Option("--from", metavar="DIR", help="Predict from this results folder.")
    ] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw λ and ζ against Re (.svg or .png).")
    ] = None,
    force: Annotated[
        bool, Option("--force", help="Let the plot replace a file that beadloss did not write.")
    ] = False,
    save: Annotated[
        Path | None, Option(metavar="FILE", help="Add the joint to this CSV table of joints.")
    ] = None,
    name: Annotated[
        str | None, Option(metavar="TEXT", help="The joint's name. Default: that of FILE.")
    ] = None,
    material: Annotated[str, Option(metavar="TEXT", help="The saved joint's material.")] = "",
    as_json: JsonFlag = False,
) -> None:
    """Reduce a test rig's readings to ζ, and compare it with the prediction.

    FILE has a reading in each row, under a header such as Q [l/s],dp12 [kPa],dp23 [kPa],T [°C].
    dp12 is across straight pipe and dp23 across the joint.
    """
    from beadloss.analysis.lab.reduction import reduce_readings
    from beadloss.analysis.lab.rig import Rig

    if save and d0 is None:
        raise InputError("--save needs the sizes of the bead. Give --d0 and --b.")
    rig = Rig(
        bore_mm=bore,
        d0_mm=d0,
        b_mm=b,
        l12_mm=l12,
        l23_mm=l23,
        friction=friction and friction.lower(),
        roughness_mm=roughness,
        dp_error_pa=dp_error,
        flow_error_percent=flow_error,
        bore_error_mm=bore_error,
    )
    result = reduce_readings(
        file,
        rig,
        temperature_c=temperature,
        columns=_pairs(column or [], "--column", "dp23='PDT 102'"),
        units=_pairs(unit or [], "--unit", "flow=l/s"),
        decimal=decimal,
        sheet=sheet,
        source=source,
    )
    for message in result.warnings:
        warn(message)
    name = file.stem if name is None else name
    if plot:
        from beadloss.report.figures.lab import lab_figure
        from beadloss.report.figures.style import save_figure

        save_figure(lab_figure(result, name), plot, force=force)
    if save:
        from beadloss.analysis.lab.saved_joint import lab_joint, save_joint

        save_joint(save, lab_joint(result, name, material=material, source=file.name), warn)
    if as_json:
        print_json(asdict(result))
        return
    _print_result(result)
    if result.comparison:
        _print_comparison(result.comparison)
    if save:
        print(f"\nSaved in {save}. List that file under 'measured:' in a study.")


def _pairs(options: list[str], flag: str, example: str) -> dict[str, str]:
    pairs = {}
    for option in options:
        key, _, value = (part.strip() for part in option.partition("="))
        if not value or key in pairs:
            raise InputError(f"{flag} {option}: give each name once, as in {flag} {example}.")
        pairs[key] = value
    return pairs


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
    _print_rig(result.rig)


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


def _print_comparison(comparison: "Comparison") -> None:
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
