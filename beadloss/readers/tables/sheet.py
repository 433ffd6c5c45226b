"""What text files and workbooks have in common: numbered rows of cells, and their limits."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from beadloss.errors import InputError
from beadloss.readers.decoding import MEGABYTE

MAX_TABLE_BYTES = 100 * MEGABYTE
MAX_ROWS = 1_000_000
HEADER_SEARCH_ROWS = 200

Cell = str | float
SheetRow = tuple[int, Sequence[Cell]]

_ROWS_NAMED = 5
_SYMBOLS = str.maketrans({"δ": "d", "∆": "d", "ζ": "zeta", "λ": "lambda", "*": "star"})
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_INVISIBLE = re.compile(r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file split at one of the possible separators."""

    place: str
    rows: Callable[[], Iterator[SheetRow]]
    separator: str | None = None
    name: str = ""
    last_row: int = 0
    """The last row's number if known without parsing, so that a long table is refused at once."""
    hidden: frozenset[int] = frozenset()
    """The rows that a workbook hides or filters out."""


def hint_for(hint: str, name: str, value: str) -> str:
    """A caller's sentence on how to set an option, with an example for the column at hand."""
    return hint.replace("{name}", name).replace("{value}", value)


def too_many_rows(place: str, limit: int = MAX_ROWS) -> InputError:
    return InputError(f"{place}: more than the limit of {limit:,} rows. Thin out or split it.")


def cell_text(cell: Cell) -> str:
    """One line of printable text, with accents composed so that equal names compare equal."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if cell.isascii() and cell.isprintable() and "  " not in cell:
        return cell.strip()
    visible = _INVISIBLE.sub("", _COLOUR_CODE.sub("", cell))
    return unicodedata.normalize("NFC", _SPACE.sub(" ", visible).strip())


def cell_texts(cells: Sequence[Cell]) -> list[str]:
    """A row as text, without its trailing empty cells."""
    texts = [cell_text(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def name_key(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title).casefold().translate(_SYMBOLS)
    return "".join(filter(str.isalnum, plain)).replace("delta", "d")


def quoted(cell: Cell) -> str:
    """A cell as a message shows it."""
    text = cell_text(cell)
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}…'"


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def listed_rows(numbers: Sequence[int]) -> str:
    """Name sorted row numbers in a message.

    >>> listed_rows([2, 3, 7, 8, 9, 12])
    'rows 2, 3, 7-9, 12'
    """
    spans: list[tuple[int, int]] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        spans += [(run[0], run[-1])] if len(run) > 2 else [(number, number) for number in run]
        if len(spans) >= _ROWS_NAMED:
            break
    del spans[_ROWS_NAMED:]
    more = len(numbers) - sum(last - first + 1 for first, last in spans)
    named = ", ".join(f"{first}-{last}" if last > first else str(first) for first, last in spans)
    return f"{'rows' if len(numbers) > 1 else 'row'} {named}" + (
        f" and {more} more" if more else ""
    )
