"""The options of every command that reads a table of measurements."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from beadloss.cli.flags import flag, option
from beadloss.cli.options import READING
from beadloss.errors import InputError
from beadloss.readers.tables.table_file import TableFile, parse_pairs

_Pairs = list[str] | None
_rare = partial(option, heading=READING, rare=True)
_COLUMN = "A column's title, a part of it, or its number: flow=2."
_KEEP = (
    "Keep rows that are unsteady or flagged, or look like statistics, codes or another specimen."
)


@dataclass(frozen=True)
class TableOptions:
    """The flags as they were typed. Each field is an option of `TableFile`."""

    where: Annotated[
        _Pairs, option("TITLE=LABEL", "Use only the rows with this label.", READING)
    ] = None
    column: Annotated[_Pairs, option("NAME=TITLE", _COLUMN, READING)] = None
    unit: Annotated[
        _Pairs, option("NAME=UNIT", "A column's unit, whatever its title.", READING)
    ] = None
    rows: Annotated[str | None, _rare("ROWS", "Use only these rows: 2-13,20-25.")] = None
    keep_all: Annotated[bool, _rare("", _KEEP)] = False
    skip_unreadable: Annotated[bool, _rare("", "Leave out rows with a cell that is no number.")] = (
        False
    )
    decimal: Annotated[str | None, _rare("MARK", "'.' or ',', if a table leaves it open.")] = None
    sheet: Annotated[str | None, _rare("NAME", "The workbook's sheet.")] = None

    def file(self, path: Path, *, shared: bool = False) -> TableFile:
        return TableFile(
            path,
            where=parse_pairs(self.where, "where", "Specimen=W1"),
            columns=parse_pairs(self.column, "columns", "flow='FT 100'"),
            units=parse_pairs(self.unit, "units", "flow=l/s"),
            rows=self.rows,
            keep_all=self.keep_all,
            skip_unreadable=self.skip_unreadable,
            decimal=self.decimal,
            sheet=self.sheet,
            shared=shared,
        )

    def files(self, *paths: Path | None) -> list[TableFile | None]:
        """The options applied to each of a command's tables that is given."""
        count = sum(path is not None for path in paths)
        typed = [name for name, value in vars(self).items() if value]
        if typed and not count:
            way_out = "The answer's units are --units." if typed[0] == "unit" else "Remove it."
            raise InputError(f"{flag(typed[0])} applies to a table, and none is given. {way_out}")
        if self.rows and count > 1:
            raise InputError("--rows would apply to each of the tables. Choose rows with --where.")
        return [self.file(path, shared=count > 1) if path else None for path in paths]
