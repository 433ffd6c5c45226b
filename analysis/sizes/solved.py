"""The table of pipe sizes, from a study's own CFD cases."""

import math
from dataclasses import replace

from beadloss.analysis.results.folder import Results
from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_row
from beadloss.analysis.uncertainty.model import error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.readers.schema import validate


def solved_sizes(results: Results) -> list[SizeRow]:
    """Solved at the shipped effective rounding, and so given the shipped calibration's interval.

    A size whose case has not converged has no ζ.
    """
    table = []
    for request, ids in results.design.sizes:
        rows = sized_beads(validate(SizeRequest, request, "sizes"))
        for row, case_id in zip(rows, ids, strict=True):
            # The bead that was solved, which an earlier release may have sized by another rule.
            case, bore = results.cases[case_id].inputs, row.size.d_mm
            sizes = (1 - case["d0_ratio"]) * bore / 2, case["b_ratio"] * bore
            bead = replace(row.bead, height_mm=round(sizes[0], 9), b_mm=round(sizes[1], 9))
            fitted = joint_loss(error_model(), row.size, bead, row.re)
            joint = replace(
                fitted,
                zeta=results.converged_zeta(case_id) or math.nan,
                outside=tuple(key for key in fitted.outside if key != "cfd"),
            )
            table.append(size_row(replace(row, bead=bead), joint))
    return table
