"""ζ for standard pipe sizes, from the correlation."""

from pathlib import Path

from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_table
from beadloss.analysis.uncertainty.model import error_model
from beadloss.analysis.uncertainty.welds import Measured, read_welds
from beadloss.notes import warn, with_notes


@with_notes
def table(
    request: SizeRequest, *, source: str | Path | None = None, measured: Measured = None
) -> list[SizeRow]:
    """Look up ζ, its interval and the equivalent length for standard pipe sizes.

    Parameters
    ----------
    request : SizeRequest
    source, measured : path, optional
        As in `pipeline`.

    Returns
    -------
    list of SizeRow

    Examples
    --------
    >>> [round(row.zeta, 2) for row in table(SizeRequest(sdr=11, od_mm=[110, 160]))]
    [0.25, 0.2]
    """
    tested = read_welds(measured)
    rows = size_table(sized_beads(request), error_model(source), tested)
    if tested and not any(row.tested_welds for row in rows):
        warn("No tested weld is of a size in this table. Welds count little for other sizes.")
    return rows
