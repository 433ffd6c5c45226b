"""The table of pipe sizes, from a study's own CFD cases."""

from dataclasses import replace
from typing import Any

import numpy as np

from beadloss.analysis.correlation import estimate
from beadloss.analysis.results.folder import Results
from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_table
from beadloss.readers.schema import validate


def solved_sizes(results: Results) -> list[SizeRow]:
    """Solved at the shipped effective rounding, and so given the shipped calibration's interval.

    A size whose case has not converged has no ζ.
    """
    table = []
    for request, ids in results.design.sizes:
        solved = np.array([results.converged_zeta(i) for i in ids], dtype=float)

        def from_cases(d0_ratio: Any, b_ratio: Any, re: Any, solved: Any = solved) -> Any:
            fitted = estimate.zeta(np.asarray(d0_ratio), b_ratio, re)
            scale = solved / fitted.zeta
            limits = {"low": fitted.low * scale, "high": fitted.high * scale}
            return replace(fitted, zeta=solved, outside_cfd=np.zeros(len(solved), bool), **limits)

        rows = sized_beads(validate(SizeRequest, request, "sizes"))
        table += size_table(rows, from_cases, sensitivity=estimate.zeta)
    return table
