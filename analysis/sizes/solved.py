"""The table of pipe sizes, from a study's own CFD cases."""

import math
from dataclasses import replace

from beadloss.analysis.results.folder import CaseResult, Results
from beadloss.analysis.sizes.request import SizedBead, SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_row
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.whole_loss import has_standard_tap
from beadloss.readers.schema import validate


def solved_sizes(results: Results) -> list[SizeRow]:
    """Make a row for each pipe size that the study solved. An unconverged case gives no ζ.

    The cases are solved at the shipped effective rounding, so they get the shipped interval.
    """
    return [
        _solved_row(row, results.cases[case_id])
        for request, ids in results.design.sizes
        for row, case_id in zip(
            sized_beads(validate(SizeRequest, request, "sizes")), ids, strict=True
        )
    ]


def _solved_row(row: SizedBead, case: CaseResult) -> SizeRow:
    # The sizes come from the case, since an earlier release may have used another bead rule.
    inputs, bore = case.inputs, row.size.d_mm
    untrimmed = (1 - inputs["d0_ratio"]) / 2
    height = min(untrimmed, inputs["residual_height"] or math.inf)
    bead = replace(
        row.bead,
        height_mm=round(height * bore, 9),
        b_mm=round(inputs["b_ratio"] * bore, 9),
        height_given=row.bead.height_given or height < untrimmed,
    )
    fitted = joint_loss(error_model(), row.size, bead, row.re)
    joint = replace(
        fitted,
        zeta=(case.converged and case.zeta) or math.nan,
        outside=tuple(key for key in fitted.outside if key != "cfd"),
        whole_share=fitted.whole_share if has_standard_tap(inputs) else 1.0,
    )
    solved = size_row(replace(row, bead=bead), joint)
    # The measured joints had their whole beads.
    return (
        replace(solved, measured_joint=None, measured_zeta=None) if height < untrimmed else solved
    )
