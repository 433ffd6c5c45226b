"""What the line commands share: where ζ comes from, and where the answer goes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from beadloss.cli import options
from beadloss.cli.flags import option
from beadloss.cli.interval_options import Budget, Measured, tested_welds
from beadloss.cli.lines.described import DescribedLine
from beadloss.errors import InputError
from beadloss.hydraulics.lines.losses import SegmentFlow
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.sizes import PipeSize
from beadloss.notes import warn
from beadloss.readers.tables.table_file import TableFile
from beadloss.report.unit_system import UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SIZING = "Choosing a size"
Plot = Annotated[Path | None, option("FILE", "Draw the answer: .svg or .png.", options.OUTPUT)]
MaxVelocity = Annotated[options.AsTyped, option("M/S", "Keep within this velocity.", SIZING)]
# Programs may read a table's columns by position, so these keep theirs. Others follow them.
_SEGMENT_COLUMNS = """
    name d_mm length_m inlet_pressure_bar outlet_pressure_bar inlet_velocity_m_s outlet_velocity_m_s
    bead_mach velocity_m_s re regime friction_factor joints zeta low high extrapolated friction_pa
    joints_pa joints_low_pa joints_high_pa fittings_pa equivalent_length_m acceleration_pa total_pa
"""


@dataclass(frozen=True)
class EvidenceOptions:
    """The options about an estimated ζ and its interval."""

    measured: Measured = None
    source: options.Source = None
    budget: Budget = False

    def arguments(self, line: DescribedLine, welds: Sequence[TableFile | None]) -> dict[str, Any]:
        """Return `source` and `measured` for the functions that take a line."""
        if "zeta" in line.segment and (self.source or self.measured):
            unused = "--from" if self.source else "--measured"
            raise InputError(
                f"{unused} serves only the correlation, which --zeta replaces. Drop one."
            )
        return {"source": self.source, "measured": tested_welds(welds)}


@dataclass(frozen=True)
class OutputOptions:
    """The options about how an answer is printed and written."""

    out: options.Out = None
    units: options.Units = UnitSystem.SI
    force: options.Force = False
    as_json: options.JsonFlag = False

    def check(self, inputs: Mapping[str, Path | list[Path] | None], plot: Path | None) -> None:
        options.refuse_clashes(inputs, {"--out": self.out, "--plot": plot})
        if self.force and not (self.out or plot):
            warn("--force is not used, since neither --out nor --plot is given.")

    def write(
        self,
        records: Sequence[Mapping[str, Any]],
        plot: Path | None = None,
        draw: "Callable[[], Figure] | None" = None,
    ) -> None:
        if self.out:
            options.write_records(self.out, records, self.units, force=self.force)
        if plot and draw:
            from beadloss.report.figures.style import save_figure

            save_figure(draw(), plot, force=self.force)


def segment_records(segments: Sequence[SegmentFlow], *last: str) -> list[dict[str, Any]]:
    """The segments as a table's rows. Their warnings are one text, in JSON too."""
    order = [*_SEGMENT_COLUMNS.split(), *last]
    rows = [asdict(part) | {"warnings": " ".join(part.warnings)} for part in segments]
    return [{key: row[key] for key in order if key in row} | row for row in rows]


def sizing_json(sizing: Sizing[Any] | None) -> dict[str, Any]:
    if sizing is None:
        return {}
    others = {"without_beads": sizing.without_beads, "at_high": sizing.at_high}
    return {
        "size": _size(sizing.size) | {key: size and _size(size) for key, size in others.items()}
    }


def _size(size: PipeSize) -> dict[str, Any]:
    return asdict(size) | {"d_mm": size.d_mm, "dn": size.dn}
