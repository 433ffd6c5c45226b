"""A log's series, screened and joined by time into one table of readings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError
from beadloss.output.numbers import figures
from beadloss.readers.logs.clock import Clock, GivenClock, find_clocks, how_to_give_time
from beadloss.readers.tables.header.columns import Header, cell_at
from beadloss.readers.tables.numerals import is_no_value
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.sheet import Cell, cell_text, is_blank, quoted
from beadloss.readers.tables.table import DataTable, read_rows
from beadloss.readers.tables.table_file import TableFile, example

_SLOW = "temperature"
"""This series changes so slowly that its nearest reading will do, however far away that is."""
_SAMPLE = 300
# With more empty cells than this, a column has time stamps of its own.
_SPARSE = 0.25
# In the other series' usual interval. The neighbours of a missing sample are further away.
_NEAR = 0.75


@dataclass(frozen=True)
class Log:
    """A screened table of readings, and when each entry was read."""

    screen: Screen
    seconds: Floats | None = None
    """From any origin. None if the log has no clock."""
    start: str = ""
    """The earliest time stamp, as it was written."""

    @property
    def order(self) -> NDArray[np.intp]:
        """All entries in the order of time. A clock that is set back now and then moves none."""
        if self.seconds is not None:
            steps = np.diff(self.seconds)
            if (steps < 0).sum() > max(2, 0.1 * (steps > 0).sum()):
                return np.argsort(self.seconds, kind="stable")
        return np.arange(len(self.screen.rows))

    @property
    def kept(self) -> NDArray[np.intp]:
        """The entries that are still kept, in the order of time."""
        order = self.order
        return order[self.screen.kept[order]]

    def leave_out_suspect(
        self, entries: NDArray[np.intp], which: Mask, cause: str, name: str | None = None
    ) -> None:
        """Leave out those of `entries` that `which` marks, unless the user keeps all."""
        marked = np.zeros_like(self.screen.kept)
        marked[entries[which]] = True
        self.screen.leave_out_suspect(marked, name, cause)


def read_series(
    file: TableFile,
    header: Header,
    units: Mapping[str, str],
    hints: Mapping[str, str],
    time: GivenClock,
) -> Iterator[Log]:
    """Read the columns of one header: as one log, or as one each if their times differ."""
    first = header.first_data[0] if header.first_data else 0
    below = (cells for number, cells in header.sheet.rows() if number >= first)
    sample = list(islice((cells for cells in below if not all(map(is_blank, cells))), _SAMPLE))
    free = sorted({*range(len(header.titles))} - {h.index for h in header.numeric})
    unit_cells = header.unit_row[1] if header.unit_row else ()
    clocks = find_clocks(header.titles, unit_cells, sample, free, time)
    own, place = _clock_of_each(header, clocks), header.sheet.place
    if time.column and not clocks and "time" not in header.headings:
        given = example("columns", "time", time.column)
        raise InputError(f"{place}: {given} names no column of times. {how_to_give_time()}")
    is_apart = len(set(own.values())) > 1 or _takes_turns(header, sample, has_clock=bool(clocks))
    headings = {
        name: replace(h, column=replace(h.column, required=not is_apart and name != _SLOW))
        for name, h in header.headings.items()
    }
    unread = [index for clock in set(own.values()) for index in clock.indices]
    table = read_rows(file, replace(header, headings=headings), units, hints, unread=unread)
    times = {c: c.seconds(*(table.raw[at] for at in c.indices)) for c in set(own.values())}
    if not is_apart:
        yield _one_log(table, times)
        return
    for name, clock in own.items():
        has_cell = table.filled(name)
        has_cell[[at for at, column in table.unreadable if column == name]] = True
        if not (entries := np.flatnonzero(has_cell)).size:
            title = quoted(headings[name].title)
            raise InputError(f"{place}, column {title}: it has no reading.")
        seconds = times[clock][entries]
        screen = Screen(table.column(name, entries), stamped=~np.isnan(seconds))
        screen.leave_out(np.isnan(seconds), name, "no time stamp")
        yield Log(screen, seconds, _start(table, clock, times[clock]))


def _takes_turns(header: Header, rows: Sequence[Sequence[Cell]], *, has_clock: bool) -> bool:
    """Tell whether the series fill different rows, each at its own times."""
    indices = [heading.index for name, heading in header.headings.items() if name != _SLOW]
    if not (rows and indices):
        return False
    texts = np.array([[cell_text(cell_at(cells, at)) for at in indices] for cells in rows])
    is_empty = np.vectorize(is_no_value)(texts)
    none_is_whole = is_empty.any(axis=1).all() and not is_empty.all(axis=0).any()
    if none_is_whole and not has_clock:
        raise InputError(
            f"{header.sheet.place}: no row holds all the readings, and no time joins them. "
            + how_to_give_time()
        )
    return has_clock and bool(none_is_whole or ((texts == "").mean(axis=0) > _SPARSE).any())


def _one_log(table: DataTable, times: Mapping[Clock, Floats]) -> Log:
    """Screen a table whose rows are whole readings. `times` holds its one clock, if it has one."""
    readings = _with_slow_filled(replace(table, raw={}))
    for clock, seconds in times.items():
        if (stamped := ~np.isnan(seconds)).mean() > 0.5:
            filled = np.interp(np.arange(len(seconds)), np.flatnonzero(stamped), seconds[stamped])
            return Log(Screen(readings, stamped=stamped), filled, _start(table, clock, seconds))
    return Log(Screen(readings))


def _clock_of_each(header: Header, clocks: Sequence[Clock]) -> dict[str, Clock]:
    """Give each column the nearest clock on its left, or on its right if the clocks come last."""
    if not clocks:
        return {}
    side = 1 if clocks[0].index < min(heading.index for heading in header.numeric) else -1
    return {
        name: min(clocks, key=lambda c: (side * (h.index - c.index)) % len(header.titles))
        for name, h in header.headings.items()
    }


def _start(table: DataTable, clock: Clock, seconds: Floats) -> str:
    if clock.unit_s or np.isnan(seconds).all():
        return ""
    return " ".join(
        cell_text(table.raw[at][int(np.nanargmin(seconds))]) for at in clock.indices[::-1]
    )


def _with_slow_filled(table: DataTable) -> DataTable:
    if _SLOW not in table.numbers:
        return table
    if not (known := np.flatnonzero(table.filled(_SLOW))).size:
        raise InputError(f"{table.place(0, _SLOW)}: this column has no number in any row.")
    nearest = np.interp(np.arange(len(table.rows)), known, np.arange(len(known))).round()
    filled = table.numbers[_SLOW][known[nearest.astype(int)]]
    return replace(table, numbers={**table.numbers, _SLOW: filled})


def joined(logs: Sequence[Log]) -> Log:
    """Give each reading of the slowest series the nearest reading of every other one."""
    if len(logs) == 1:
        return logs[0]
    import pandas as pd

    def frame(log: Log) -> pd.DataFrame:
        if log.seconds is None:
            raise InputError(
                f"{log.screen.table.header.sheet.place}: its time stamps cannot be read, so it "
                f"cannot be joined to the other series. {how_to_give_time()}"
            )
        entries = np.flatnonzero(log.screen.kept)
        return pd.DataFrame({"s": log.seconds[entries], "entry": entries}).sort_values("s")

    frames = [frame(log) for log in logs]
    intervals = [
        float(np.median(np.diff(np.unique(f["s"])) if f["s"].nunique() > 1 else 0)) for f in frames
    ]
    is_slow = [[*log.screen.table.numbers] == [_SLOW] for log in logs]
    at = max(range(len(logs)), key=lambda at: (not is_slow[at], intervals[at]))
    base, screen = logs[at], logs[at].screen
    for log, own, interval, slow in zip(logs, frames, intervals, is_slow, strict=True):
        if log is base:
            continue
        near = None if slow else _NEAR * interval
        pairs = pd.merge_asof(frames[at], own, on="s", direction="nearest", tolerance=near).dropna()
        other, names = log.screen.table, " and ".join(log.screen.table.numbers)
        if pairs.empty:
            raise InputError(
                f"{screen.table.header.sheet.place}: no reading of {names} was made at the same "
                f"time. This series starts at {quoted(base.start)}, and that one at "
                f"{quoted(log.start)}. Export the same period, by the same clock."
            )
        partner = np.full(len(screen.rows), -1)
        partner[pairs["entry_x"].to_numpy(int)] = pairs["entry_y"].to_numpy(int)
        screen.leave_out(
            partner < 0, None, f"no reading of {names} within {figures(near or 0, 2)} s"
        )
        screen.table = _side_by_side(screen.table, other, partner)
    return base


def _side_by_side(table: DataTable, other: DataTable, partner: NDArray[np.intp]) -> DataTable:
    added = {name: np.where(partner < 0, np.nan, v[partner]) for name, v in other.numbers.items()}
    headings = {**table.header.headings, **other.header.headings}
    return replace(
        table,
        header=replace(table.header, headings=headings),
        numbers={**table.numbers, **added},
        units={**table.units, **other.units},
    )
