"""A lab's result as text."""

import math
from typing import TYPE_CHECKING

from beadloss.output.terminal import print_table

if TYPE_CHECKING:
    from beadloss.analysis.lab.reduction import LabResult
    from beadloss.analysis.lab.rig import Rig
    from beadloss.analysis.lab.verdict import Comparison

_VERDICTS = {
    "agrees": "agrees within the combined uncertainty",
    "disagrees": "disagrees: the difference is beyond the combined uncertainty",
    "inconclusive": "inconclusive: the measurement is uncertain by more than half of ζ",
}


def print_result(result: "LabResult") -> None:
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
    for conversion in result.conversions:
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
