"""ζ for standard pipe sizes, from the correlation."""

from functools import partial
from pathlib import Path

from beadloss.analysis.correlation import estimate
from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.sizes.table import SizeRow, size_table


def table(request: SizeRequest, *, source: str | Path | None = None) -> list[SizeRow]:
    """A row for each size. `source` is a results folder to use in place of the shipped study."""
    return size_table(sized_beads(request), partial(estimate.zeta, source=source))
