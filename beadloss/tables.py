"""ζ for standard pipe sizes, from the correlation."""

from pathlib import Path

from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_table
from beadloss.analysis.uncertainty.model import error_model
from beadloss.analysis.uncertainty.welds import Measured, read_welds


def table(
    request: SizeRequest, *, source: str | Path | None = None, measured: Measured = None
) -> list[SizeRow]:
    """A row for each size. `source` is a results folder to use in place of the shipped study.

    `measured` is a table of your own tested welds, as `lab --save` writes it.
    """
    return size_table(sized_beads(request), error_model(source), read_welds(measured))
