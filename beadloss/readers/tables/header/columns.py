"""The columns that a caller wants, and where a sheet has them."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from beadloss.errors import InputError
from beadloss.readers.tables.numerals import parse_numeral
from beadloss.readers.tables.sheet import Cell, Sheet, SheetRow, cell_text
from beadloss.readers.units import Unit, find_unit, unit_named

POWER_OF_TEN = (
    r"(?:[x×*·] ?|(?<![\w.]))(?:10 ?(?:\^|\*\*) ?[({]?([-−+]?\d\d?)[)}]?|10([⁻⁺]?[⁰¹²³⁴-⁹]{1,2})"
    r"|10?[eE]([-+]?\d\d?)(?![\dA-F])|[eE]([-+]\d)(?= ?[\[(]|$))"
    r"|(?:(?<!\w)(?<!\d )[x×*] ?|^|(?<=[\[(]))(?:10([-−]\d)|0[.,](0*1)|1(000+))\b"
    r"|(?:(?<!\w)(?<!\d )[x×*]|/(?= ?1000)) ?1(0+)\b"
)
"""A factor in a title or a unit: 10^-3, ×10³, 1e-3, E-3, x0.001, x1000 or /1000."""
_STOPWATCH_UNIT = re.compile(r"[\[(]?(h+:)?m(m|in)?:s(s|ec)?([.,]\w+)?[\])]?", re.IGNORECASE)


class MissingColumns(InputError):
    """No row of the file names the required columns."""


@dataclass(frozen=True)
class Column:
    """A column to read. Letter case, accents, spaces and punctuation in names do not matter."""

    name: str
    """Its key in the table, and its first name in a file. It carries no unit: `d`, not `d_mm`."""
    aliases: tuple[str, ...] = ()
    unit: str = ""
    """The unit of the values returned, a symbol from `units.py`. "" is a plain number."""
    text: bool = False
    required: bool = True
    """An optional column may be missing or have empty cells, which give NaN or ""."""
    largest: float = math.inf
    """The largest real value. It serves only to settle that 20.125 is not 20125."""
    other_units: tuple[str, ...] = ()
    """Units of other quantities that the file may hold instead. `DataTable.units` tells which."""
    parts: tuple["Column", ...] = ()
    """The columns that are read in its place if the file lacks it."""
    pattern: str = ""
    """If no title is a known name, it is searched for in their lower-case words, with a warning."""
    or_else: tuple[str, ...] = ()
    """An optional column is missing all the same if the header lacks all of these too."""

    def unit_for(self, text: str) -> tuple[Unit, str] | None:
        """The unit that `text` spells, and the symbol of the unit that its values are given in."""
        for symbol in (self.unit, *self.other_units):
            unit = _scaled_unit(text, unit_named(symbol)[0])
            # A dash says that a number has no unit, not that it is a share of a sensor's range.
            if unit and (symbol == self.unit or unit.symbol != "fraction"):
                return unit, symbol
        return None

    def holds_number(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return True
        numeral = parse_numeral(cell_text(cell).removeprefix("±"))
        return numeral is not None and not (numeral.unit and self.unit_for(numeral.unit) is None)


@dataclass(frozen=True)
class Heading:
    """A column as found: its position, its title, and the units stated in and around the title."""

    column: Column
    index: int
    title: str
    units: tuple[str, ...] = ()
    guessed: bool = False
    """Whether it was found by the column's pattern and not by a name."""
    unit_is_above: bool = False


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    titles: Sequence[str]
    """The titles of all columns, wanted or not."""
    headings: Mapping[str, Heading]
    above: Sequence[SheetRow]
    rows: Sequence[SheetRow]
    """The titles and, below them, the rows that give units or describe the channels."""
    unit_row: SheetRow | None
    first_data: SheetRow | None

    @property
    def numeric(self) -> list[Heading]:
        return [heading for heading in self.headings.values() if not heading.column.text]


@dataclass(frozen=True)
class Candidate:
    """A place in the top rows of a sheet that may be its header."""

    sheet: Sheet
    top: Sequence[SheetRow]
    start: int
    stop: int
    """`top[start:stop]` are the rows of titles."""
    titles: Sequence[str]
    found: Mapping[str, list[Heading]] = field(default_factory=dict)
    missing: Sequence[Column] = ()

    @property
    def places(self) -> set[int]:
        return {match.index for matches in self.found.values() for match in matches}


def cell_at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def power_of_ten(factor: re.Match[str]) -> int:
    """The exponent in a match of POWER_OF_TEN."""
    digits = unicodedata.normalize("NFKC", factor[factor.lastindex or 0]).replace("−", "-")
    return len(digits) if factor[7] or factor[8] else -len(digits) if factor[6] else int(digits)


def _scaled_unit(text: str, quantity: str) -> Unit | None:
    if not (factor := re.match(rf"[\[(]?(?:{POWER_OF_TEN})", text)):
        return find_unit("s" if _STOPWATCH_UNIT.fullmatch(text) else text, quantity)
    unit, power = (
        find_unit(text[factor.end() :].strip(" ])") or "-", quantity),
        power_of_ten(factor),
    )
    return unit and replace(
        unit, symbol=f"1e{power}{unit.symbol}", factor=unit.factor * 10.0**power
    )
