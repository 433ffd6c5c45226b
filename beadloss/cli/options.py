"""The options that several commands share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from beadloss.cli.flags import option
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.output.tables import table_kind, write_table
from beadloss.readers.unit_system import UnitSystem

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PIPE, BEAD, SAVING = "The pipe", "The bead", "Saving the test"
EVIDENCE, OUTPUT = "Evidence and interval", "Output"
READING, READING_TRACE = "Reading tables", "Reading a trace"
LAST_HEADINGS = (EVIDENCE, OUTPUT, READING, READING_TRACE)

# These reach a model as text, so that it can tell a bare number from one with its unit.
AsTyped = str | None
Source = Annotated[Path | None, option("DIR", "Use this results folder's CFD and welds.", EVIDENCE)]
Name = Annotated[str | None, option("TEXT", "Its name there. Default: that of its file.", SAVING)]
Replace = Annotated[
    bool, option("", "Replace the saved row of that name.", SAVING, name="--replace", rare=True)
]
Plot = Annotated[Path | None, option("FILE", "Draw the answer: .svg or .png.", OUTPUT)]
Units = Annotated[
    UnitSystem,
    option("si|us", "The answer's units. Default si. JSON keeps SI.", OUTPUT, name="--units"),
]
Force = Annotated[bool, option("", "Replace an existing output file.", OUTPUT)]
JsonFlag = Annotated[bool, option("", "Print only JSON on stdout.", OUTPUT)]


def given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


@dataclass(frozen=True)
class OutputOptions:
    """The options about how an answer is printed and written."""

    out: Annotated[Path | None, option("FILE", "A table: .csv, .xlsx, .md, .json.", OUTPUT)] = None
    units: Units = UnitSystem.SI
    force: Force = False
    as_json: JsonFlag = False

    def check(self, inputs: Mapping[str, Path | list[Path] | None], plot: Path | None) -> None:
        refuse_clashes(inputs, {"--out": self.out, "--plot": plot})
        if self.force and not (self.out or plot):
            warn("--force is not used, since neither --out nor --plot is given.")

    def write(self, records: Sequence[Mapping[str, Any]]) -> None:
        """Write the table of --out. JSON is for programs, and keeps its SI keys."""
        if self.out:
            units = UnitSystem.SI if table_kind(self.out) == ".json" else self.units
            rows = [units.record(each) for each in records]
            write_table(self.out, list(rows[0]), [[*r.values()] for r in rows], force=self.force)

    def draw(self, plot: Path, figure: "Figure") -> None:
        from beadloss.report.figures.style import save_figure

        save_figure(figure, plot, force=self.force)


def refuse_clashes(
    inputs: Mapping[str, Path | list[Path] | None], outputs: Mapping[str, Path | None]
) -> None:
    """No output may be one of the command's own inputs, even with --force."""
    for name, output in outputs.items():
        for what, sources in inputs.items():
            for source in sources if isinstance(sources, list) else [sources]:
                if output and source and _same_file(output, source):
                    raise InputError(f"{name} would replace {what}, {source}. Choose another name.")


def _same_file(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return one.resolve() == other.resolve()
