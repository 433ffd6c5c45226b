"""The options of every command that gives a 90 % interval."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from beadloss.cli.flags import flag, option
from beadloss.cli.options import EVIDENCE
from beadloss.errors import fields_spelt
from beadloss.readers.tables.table_file import TableFile

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.weld_record import Welds

Measured = Annotated[
    list[Path] | None,
    option("FILE", "Your tested welds and lines, and measured beads. Repeatable.", EVIDENCE),
]
Budget = Annotated[bool, option("", "Show the parts of the interval.", EVIDENCE)]


def tested_welds(measured: Sequence[TableFile | None]) -> "Welds | None":
    """Read once, with its warnings on the terminal. With no file, nothing is imported."""
    if not measured:
        return None
    from beadloss.analysis.uncertainty.records import read_welds

    with fields_spelt(flag):
        return read_welds([file for file in measured if file])


def print_advice(budget: Mapping[str, float] | None, advice: str) -> None:
    """The budget of a sum of joints, if it was asked for, and what would narrow its interval."""
    if budget:
        from beadloss.report.intervals import print_budget

        print_budget(budget)
    elif budget is not None:
        print("No ζ comes from the correlation, so there is no interval to break down.")
    if advice:
        print(advice)
