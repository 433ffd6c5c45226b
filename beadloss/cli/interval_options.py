"""The options of every command that gives a 90 % interval."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from beadloss.cli.flags import option
from beadloss.cli.options import EVIDENCE, Source
from beadloss.errors import InputError
from beadloss.readers.tables.table_file import TableFile

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.weld_record import Welds

Measured = Annotated[
    list[Path] | None,
    option("FILE", "Your tested welds and lines, and measured beads. Repeatable.", EVIDENCE),
]


@dataclass(frozen=True)
class EvidenceOptions:
    """The options about an estimated ζ and its interval."""

    measured: Measured = None
    source: Source = None
    budget: Annotated[bool, option("", "Show the parts of the interval.", EVIDENCE)] = False

    def arguments(self, welds: Sequence[TableFile | None], zeta: object = None) -> dict[str, Any]:
        """Return the arguments `source` and `measured`. They are refused beside a given `zeta`."""
        if zeta is not None and (self.source or self.measured):
            unused = "--from" if self.source else "--measured"
            raise InputError(f"{unused} serves the correlation, which --zeta replaces. Drop one.")
        return {"source": self.source, "measured": tested_welds(welds)}


def tested_welds(measured: Sequence[TableFile | None]) -> "Welds | None":
    """Read once, with its warnings on the terminal. With no file, nothing is imported."""
    if not measured:
        return None
    from beadloss.analysis.uncertainty.records import read_welds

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
