"""The time of each row of a log. Its column is known by what it holds, not by its title."""

import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from beadloss.arrays import Floats
from beadloss.readers.tables.header.columns import cell_at
from beadloss.readers.tables.sheet import Cell, cell_text, name_key
from beadloss.readers.tables.table_file import example

_DAY = 86400
_DATE = r"(?:\d{1,4}|[A-Za-z]{3,9})[-./ ] ?(?:\d\d?|[A-Za-z]{3,9}),?[-./ ] ?\d{1,4}"
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?(?: ?(?:Z|UTC|[-+]\d\d:?\d\d))?"
_STAMP = re.compile(rf"(?P<date>{_DATE}(?:T|,? +))?{_TIME}")
_SECONDS = {"ms": 1e-3, "s": 1, "sec": 1, "seconds": 1, "min": 60, "h": 3600, "d": _DAY}
# Without brackets, min may be a minimum, and h and d are as often names.
_UNIT = re.compile(rf".*[\[(]({'|'.join(_SECONDS)})[\])]|[^/]*[ _](s|sec|seconds)")


@dataclass(frozen=True)
class GivenClock:
    """What the user says of the time: its column's title or number, and its numbers' unit."""

    column: str | None = None
    unit: str | None = None


def how_to_give_time() -> str:
    return (
        "Write time stamps as in 2025-03-04 06:00:00. For a spreadsheet's serial dates, give "
        f"{example('columns', 'time', 'TITLE')} and {example('units', 'time', 'd')}."
    )


@dataclass(frozen=True)
class Clock:
    """A column of time stamps, or of numbers that count the time."""

    index: int
    date_index: int | None = None
    """The column of the date, where the stamps lack it."""
    unit_s: float | None = None
    """The length of the numbers' unit. None for stamps."""

    @property
    def indices(self) -> list[int]:
        return [self.index] if self.date_index is None else [self.index, self.date_index]

    def seconds(self, cells: Sequence[Cell], dates: Sequence[Cell] | None = None) -> Floats:
        """Return each cell's time, from any origin. It is NaN where the cell holds none."""
        import pandas as pd

        texts = list(map(str, cells))
        if self.unit_s:
            numbers = pd.to_numeric([text.replace(",", ".") for text in texts], errors="coerce")
            return np.asarray(numbers, float) * self.unit_s
        if dates is None:
            # A stamp with no time of day is that of midnight.
            cuts = [max(text.find(":") - 2, 0) if ":" in text else len(text) for text in texts]
            dates = [text[:cut] for text, cut in zip(texts, cuts, strict=True)]
            texts = [
                text[cut:] or ("0:00" if cut else "") for text, cut in zip(texts, cuts, strict=True)
            ]
        # A long log has few different dates and times of day, and each is parsed once.
        (day, days), (time, times) = (pd.factorize(np.array(x, object)) for x in (dates, texts))
        seconds = _times_of_day([each.strip().upper() for each in times])[time]
        if any(days):
            return seconds + _midnights([str(each).strip(" T,") for each in days])[day]
        known = ~np.isnan(seconds)
        seconds[known] = np.unwrap(seconds[known], period=_DAY)
        return seconds


def find_clocks(
    titles: Sequence[str],
    units: Sequence[Cell],
    rows: Sequence[Sequence[Cell]],
    free: Iterable[int],
    given: GivenClock,
) -> list[Clock]:
    """Find the time among the `free` columns, from the header and the first rows.

    Stamps come before a column whose unit is one of time.
    """
    texts = {at: [t for row in rows if (t := cell_text(cell_at(row, at)))] for at in free}
    stamps = {at: [*filter(None, map(_STAMP.fullmatch, own))] for at, own in texts.items()}
    dates = [at for at, own in texts.items() if own and re.fullmatch(_DATE, own[0])]
    dates = [at for at in dates if not stamps[at]]
    clocks = [
        Clock(at, None if found[0]["date"] else min(dates, key=lambda d: abs(d - at), default=None))
        for at, found in stamps.items()
        if 2 * len(found) > len(texts[at])
    ]
    given_unit = f"[{given.unit}]" if given.column and given.unit else ""
    stated = {at: f"{titles[at]} {given_unit or cell_at(units, at)}".strip() for at in texts}
    counting = [
        Clock(at, unit_s=_SECONDS[unit[1] or unit[2]])
        for at, title in stated.items()
        if (unit := _UNIT.fullmatch(title)) and _rises(texts[at])
    ]
    if given.column:
        key = name_key(given.column)
        clocks += counting
        by_number = [clock for clock in clocks if key == str(clock.index + 1)]
        return by_number or [c for c in clocks if name_key(titles[c.index]).startswith(key)][:1]
    return clocks or counting


def _rises(texts: Sequence[str]) -> bool:
    try:
        steps = np.diff([float(text.replace(",", ".")) for text in texts])
    except ValueError:
        return False
    return bool(steps.any() and np.mean(steps < 0) < 0.1)


def _times_of_day(times: list[str]) -> Floats:
    # Without AM and PM they are ISO times, which pandas reads far faster.
    plain = (re.sub(" ?[AP]M$", "", time).replace(",", ".") for time in times)
    seconds = _parsed([f"1970-01-01 {time}" if time else "" for time in plain])
    is_am, is_pm = (np.array([time.endswith(half) for time in times]) for half in ("AM", "PM"))
    return np.where(is_am | is_pm, seconds % (_DAY / 2) + is_pm * _DAY / 2, seconds)


def _midnights(dates: list[str]) -> Floats:
    """Read dates such as 03/04/25 in the order of day, month and year that keeps them closest."""
    if any(re.match(r"\d{4}", date) for date in dates):
        return _parsed(dates)
    ways = [_parsed(dates, dayfirst=True), _parsed(dates), _parsed(dates, yearfirst=True)]
    return min(ways, key=lambda way: np.ptp(way[~np.isnan(way)]) if any(way == way) else np.inf)


def _parsed(texts: list[str], *, dayfirst: bool = False, yearfirst: bool = False) -> Floats:
    import pandas as pd

    with warnings.catch_warnings(action="ignore"):
        stamps = pd.to_datetime(
            texts, format="mixed", dayfirst=dayfirst, yearfirst=yearfirst, errors="coerce", utc=True
        )
    return np.array((stamps - pd.Timestamp(0, tz="UTC")).total_seconds(), float)
