"""The table of pipe sizes, from a study's own CFD cases and its own evidence."""

import math
from dataclasses import dataclass, replace

from beadloss.analysis.correlation.fitted import study_correlation
from beadloss.analysis.correlation.wake import wake_factor
from beadloss.analysis.results.study_results import CaseResult, Results
from beadloss.analysis.sizes.request import SizedBead, SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_row
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.model import ErrorModel
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.study_source import study_welds
from beadloss.analysis.uncertainty.weighing import weigh_records
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.analysis.uncertainty.whole_loss import has_standard_tap
from beadloss.notes import Noted, attach, collect, warn
from beadloss.readers.schema import validate


@dataclass(frozen=True)
class DesignValues(Noted):
    """A study's table of sizes, and its own evidence, with what the check of that has to say."""

    tables: list[tuple[SizeRequest, list[SizeRow]]]
    """Each of the study's requests for pipe sizes, with its rows."""
    welds: Welds
    weighed: Welds

    @property
    def rows(self) -> list[SizeRow]:
        return [row for _, rows in self.tables for row in rows]


def design_values(results: Results) -> DesignValues:
    """Make a row for each pipe size that the study solved. An unconverged case gives no ζ.

    The wake's factor and the study's evidence move each case's ζ as they move a look-up's.
    """
    welds = study_welds(results.folder)
    has_own_model = welds and study_correlation(results.folder)
    model = error_model(results.folder if has_own_model else None, for_lookup=False)
    with collect(pass_on=False) as notes:
        weighed = weigh_records(model, welds)
        if any(each.is_doubted for each in weighed):
            warn("If an odd weld is right, keep_all: true in the study counts it in full.")
    tables = []
    for keys, ids in results.design.sizes:
        request = validate(SizeRequest, keys, "sizes")
        pairs = zip(sized_beads(request), ids, strict=True)
        rows = [_solved_row(row, results.cases[i], model, weighed) for row, i in pairs]
        tables.append((request, attach(rows, notes)))
    return attach(DesignValues(tables, welds, weighed), notes)


def _solved_row(row: SizedBead, case: CaseResult, model: ErrorModel, tested: Welds) -> SizeRow:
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
    # With evidence, the model is the study's own, which knows a trimmed bead by its whole height.
    asked = row.bead if tested else bead
    prior = joint_loss(model, row.size, asked, row.re)
    posterior = joint_loss(model, row.size, asked, row.re, tested) if tested else prior
    zeta_cfd = (case.converged and case.zeta) or math.nan
    joint = replace(
        posterior,
        zeta=zeta_cfd
        * float(wake_factor(inputs["d0_ratio"], inputs["model"]))
        * (posterior.zeta / prior.zeta),
        outside=tuple(key for key in posterior.outside if key != "cfd"),
        whole_share=posterior.whole_share if has_standard_tap(inputs) else 1.0,
    )
    solved = replace(size_row(replace(row, bead=bead), joint), zeta_cfd=zeta_cfd)
    # The measured joints had their whole beads.
    return (
        replace(solved, measured_joint=None, measured_zeta=None) if height < untrimmed else solved
    )
