"""The one reader for logs: finds the columns in any layout, and joins their series by time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from pathlib import Path

from beadloss.errors import InputError
from beadloss.readers.logs.clock import GivenClock, how_to_give_time
from beadloss.readers.logs.series import Log, joined, read_series
from beadloss.readers.logs.sources import (
    Source,
    by_tag,
    find_headers,
    named_after_sheet,
    timed_source,
)
from beadloss.readers.logs.totaliser import flow_from_total
from beadloss.readers.tables.header.columns import Column, Header, MissingColumns
from beadloss.readers.tables.header.search import find_header
from beadloss.readers.tables.header.titles import Titles
from beadloss.readers.tables.sheet import Sheet
from beadloss.readers.tables.table import names_by_column, open_sheets, warn_of_guesses
from beadloss.readers.tables.table_file import TableFile

# The user may name these too, though they are not read as a quantity.
_OF_THE_LAYOUT = (Column("time"), Column("value"))


class LogFile:
    """An opened log. `columns` are all that may be asked of it."""

    def __init__(
        self, file: TableFile, columns: Sequence[Column], hints: Mapping[str, str]
    ) -> None:
        self._file, self._hints = file, hints
        self.names = names_by_column(file, "columns", [*_OF_THE_LAYOUT, *columns])
        self.units = names_by_column(file, "units", [*_OF_THE_LAYOUT, *columns])
        self._time = GivenClock(self.names.get("time"), self.units.get("time"))
        others = (replace(file, path=path) for path in file.joined_with)
        self._files = [(each, open_sheets(each)[0]) for each in (file, *others)]
        self.has_several_files = bool(file.joined_with)
        self._titles = Titles(columns, self.names)

    def find(self, *ways: Sequence[Column]) -> list[Header]:
        """Return the headers of the tables that hold the columns, in the first way that fits."""
        ways = tuple([self._or_total(column) for column in way] for way in ways)
        faults: list[InputError] = []
        for way in () if self.has_several_files else ways:
            try:
                return [self.in_one_table(way)]
            except MissingColumns as fault:
                faults.append(fault)
        place, of_layouts = " and ".join(str(file) for file, _ in self._files), []
        for sources, way in product(self._layouts, ways):
            try:
                return find_headers(place, sources, way, self.names, self._hints)
            except InputError as fault:
                of_layouts.append(fault)
        # That two columns could be meant says more than that none was found.
        raise min(of_layouts + faults, key=lambda fault: isinstance(fault, MissingColumns))

    def in_one_table(self, columns: Sequence[Column]) -> Header:
        return find_header(self._files[0][1], columns, self.names, self._hints)

    def read(self, headers: Sequence[Header]) -> Log:
        logs: list[Log] = []
        for header in headers:
            warn_of_guesses(header, self._hints)
            logs += read_series(self._file, header, self.units, self._hints, self._time)
        for log in logs:
            if log.screen.table.symbols.get("flow") == "m3":
                flow_from_total(log)
        return joined(logs)

    def _or_total(self, column: Column) -> Column:
        """A volume is taken for a totaliser only in a column that the user has called the flow."""
        if column.name == "flow" and "flow" in {*self.names, *self.units}:
            return replace(column, other_units=(*column.other_units, "m3"))
        return column

    @cached_property
    def _layouts(self) -> list[list[Source]]:
        """The ways to see the tables: split by tag, as they are, or named after their sheets."""
        sources, value = [*self._sources()], self.names.get("value")
        tagged = [each for source in sources for each in by_tag(source, self._titles, value)]
        several = [sources, [*map(named_after_sheet, sources)]] if len(sources) > 1 else []
        return [tagged, *several] if tagged else several

    def _sources(self) -> Iterator[Source]:
        for file, sheets in self._files:
            tables: list[list[Sheet]] = [[sheet] for sheet in sheets]
            if sheets[0].separator:
                tables = [[replace(sheet, name=Path(file).stem) for sheet in sheets]]
            found = [*filter(None, (timed_source(own, self._time) for own in tables))]
            if not found and self.has_several_files:
                raise InputError(
                    f"{file}: no titles above a column of time stamps were found, so it cannot "
                    f"be joined to the other files. {how_to_give_time()}"
                )
            yield from found
