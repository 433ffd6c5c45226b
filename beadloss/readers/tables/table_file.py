"""A table's path together with what the user says about reading it."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import accumulate
from numbers import Real
from pathlib import Path

from beadloss.errors import InputError, named
from beadloss.notes import warn
from beadloss.readers.tables.sheet import Cell, Sheet


@dataclass(frozen=True)
class TableFile:
    """A table of measurements and how to read it. It serves wherever a table's path does.

    Parameters
    ----------
    path : str or Path
        A CSV, TSV or XLSX file.
    where : mapping, optional
        Use only the rows with these labels, as in ``{"Specimen": "W1"}``.
    keep_all : bool
        Keep rows that are unsteady or flagged, or look like statistics, codes or another specimen.
    columns, units : mapping, optional
        By a column's name: the file's own title or the column's number; its unit.
    rows : str or iterable of int, optional
        Use only these rows, numbered as in the file, as in "2-13,20-25".
    skip_unreadable : bool
        Leave out rows with a cell that is no number, which are otherwise refused.
    decimal, sheet : str, optional
        The decimal mark and the workbook's sheet, where the file leaves them open.
    shared : bool
        The options also serve other tables: one that does not fit this table is only warned of.
    joined_with : sequence of path
        Further files of a log that has a file for each quantity. They are joined by time.

    Examples
    --------
    >>> print(TableFile("joints.csv", where={"material": "PE"}))
    joints.csv
    """

    path: str | Path
    _: KW_ONLY
    where: Mapping[str, object] = field(default_factory=dict)
    keep_all: bool = False
    columns: Mapping[str, str | int] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    rows: str | Iterable[int] | None = None
    skip_unreadable: bool = False
    decimal: str | None = None
    sheet: str | None = None
    shared: bool = False
    joined_with: Sequence[str | Path] = ()

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {self.decimal!r}.")
        for name in ("where", "columns", "units"):
            given = getattr(self, name)
            object.__setattr__(self, name, {} if given is None else dict(given))

    def __fspath__(self) -> str:
        return str(self.path)

    __str__ = __fspath__

    def refuse_option(self, option: str, cause: str) -> None:
        """Refuse an option that does not fit this table, unless it may be meant for another."""
        if not self.shared:
            raise InputError(f"{self}: {cause}", field=option)
        warn(f"{self}: {named(option)} was not applied to this table, since {cause}")

    def row_test(self) -> Callable[[int], bool] | None:
        """A test of whether a row's number is among `rows`; None if all rows are wanted."""
        if self.rows is None:
            return None
        texts = self.rows.split(",") if isinstance(self.rows, str) else map(str, self.rows)
        spans = sorted(map(_row_span, texts))
        firsts = [first for first, _ in spans]
        lasts = [0, *accumulate((last for _, last in spans), max)]
        return lambda row: row <= lasts[bisect_right(firsts, row)]


@dataclass(frozen=True)
class TableInMemory(TableFile):
    """Rows that a program holds, read as a file's would be. `path` only names them in messages."""

    records: Sequence[Mapping[str, object]] = ()
    """Each row's cells by their titles. The first is row 1."""

    def as_sheet(self) -> Sheet:
        titles = list(dict.fromkeys(title for record in self.records for title in record))
        rows = [[_cell(record.get(title)) for title in titles] for record in self.records]
        return Sheet(
            str(self), lambda: enumerate([list(map(str, titles)), *rows]), last_row=len(rows)
        )


def _cell(value: object) -> Cell:
    if isinstance(value, Real):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value)


TablePath = str | Path | TableFile


def example(option: str, key: str, value: str) -> str:
    """An option as the user would write it, in a command or in Python."""
    spelt = named(option)
    if not spelt.startswith("--"):
        return f"{spelt}={{{key!r}: {value!r}}}"
    pair = f"{key}={value}"
    plain = all(letter.isalnum() or letter in "=/:.-_{}%°" for letter in pair)
    return f"{spelt} {pair if plain else repr(pair)}"


def _row_span(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,9})(?: ?([-–:]) ?([0-9]{0,9}))?", text.strip()):
        first, last = int(match[1]), int(match[3] or (10**9 if match[2] else match[1]))
        if first <= last:
            return first, last
    raise InputError(
        f"{named('rows')}: {text!r} is no range of rows. Write them as in 2-13,20-25.", field="rows"
    )


def parse_pairs(texts: Iterable[str] | None, option: str, model: str) -> dict[str, str]:
    """Options written as NAME=VALUE. `model` is the example in a refusal."""
    pairs = {}
    for text in texts or []:
        key, _, value = (part.strip() for part in text.partition("="))
        if not value or key in pairs:
            spelt = named(option)
            raise InputError(f"{spelt} {text}: give each name once, as in {spelt} {model}.")
        pairs[key] = value
    return pairs
