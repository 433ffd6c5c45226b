"""The options that several commands share."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

from beadloss.cli.flags import option
from beadloss.errors import InputError
from beadloss.output.tables import table_kind, write_table
from beadloss.report.unit_system import UnitSystem

PIPE, BEAD, SAVING = "The pipe", "The bead", "Saving the test"
EVIDENCE, OUTPUT = "Evidence and interval", "Output"
READING, READING_TRACE = "Reading tables", "Reading a trace"
LAST_HEADINGS = (EVIDENCE, OUTPUT, READING, READING_TRACE)

# These reach a model as text, so that it can tell a bare number from one with its unit.
AsTyped = str | None
Height = Annotated[AsTyped, option("MM", "Bead height. Default: from the wall.", BEAD)]
Width = Annotated[AsTyped, option("MM", "Bead width. Default: from the wall.", BEAD)]
Grade = Annotated[
    AsTyped, option("NAME", "The material of --pn. Default PE100; PE4710 in inches.", PIPE)
]
Source = Annotated[Path | None, option("DIR", "Use this results folder's CFD and welds.", EVIDENCE)]
Name = Annotated[str | None, option("TEXT", "Its name there. Default: that of its file.", SAVING)]
Replace = Annotated[
    bool, option("", "Replace the saved row of that name.", SAVING, name="--replace", rare=True)
]
Out = Annotated[Path | None, option("FILE", "Write the table: .csv, .xlsx, .md or .json.", OUTPUT)]
Units = Annotated[
    UnitSystem,
    option("si|us", "The answer's units. Default si. JSON keeps SI.", OUTPUT, name="--units"),
]
Force = Annotated[bool, option("", "Replace an existing output file.", OUTPUT)]
JsonFlag = Annotated[bool, option("", "Print only JSON on stdout.", OUTPUT)]


def given(**values: object) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def write_records(
    path: Path, records: Sequence[Mapping[str, Any]], units: UnitSystem, *, force: bool
) -> None:
    """Write the table of --out. JSON is for programs, and keeps its SI keys."""
    rows = records if table_kind(path) == ".json" else [units.record(each) for each in records]
    write_table(path, list(rows[0]), [list(row.values()) for row in rows], force=force)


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
