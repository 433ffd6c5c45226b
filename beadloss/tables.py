"""ζ for standard pipe sizes, from the correlation."""

from pathlib import Path

from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeTable, size_table
from beadloss.analysis.uncertainty.own_evidence import own_evidence
from beadloss.analysis.uncertainty.records import Measured
from beadloss.hydraulics.lines.joints import BEADS_UNUSED
from beadloss.notes import warn, with_notes


@with_notes
def table(
    request: SizeRequest, *, source: str | Path | None = None, measured: Measured = None
) -> SizeTable:
    """Look up ζ, its interval and the equivalent length for standard pipe sizes.

    Parameters
    ----------
    request : SizeRequest
        The sizes and their flow.
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    list of SizeRow
        One row for each size. The list's `to_frame()` gives a pandas table.

    Examples
    --------
    >>> [round(row.zeta, 2) for row in table(SizeRequest(sdr=11, od_mm=[110, 160]))]
    [0.26, 0.2]
    """
    evidence, beads = own_evidence(source, measured), sized_beads(request)
    rows, tested = size_table(beads, evidence.model, evidence.weighed), evidence.given
    if any(each.zeta is None for each in tested) and any(each.bead.height_given for each in beads):
        warn(BEADS_UNUSED)
    if tested and not any(row.tested_welds or row.measured_beads for row in rows):
        warn("No tested weld is of a size in this table. Welds count little for other sizes.")
    return SizeTable(rows)
