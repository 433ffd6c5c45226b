"""What text files and workbooks have in common: numbered rows of cells, and their limits."""

import logging
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from beadloss.errors import InputError
from beadloss.readers.decoding import MEGABYTE

MAX_BYTES = 100 * MEGABYTE
MAX_ROWS = 1_000_000
HEADER_SEARCH_ROWS = 200

Cell = str | float
Row = tuple[int, Sequence[Cell]]

_ROWS_NAMED = 5
_SYMBOLS = str.maketrans({"δ": "d", "∆": "d", "ζ": "zeta", "λ": "lambda", "*": "star"})
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_INVISIBLE = re.compile(r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


@dataclass(frozen=True)
class Sheet:
    """A sheet of a workbook, or a text file split at one of the possible separators."""

    place: str
    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    name: str = ""
    last_row: int = 0
    """Where it is known without parsing, so that too long a table is refused at once."""


def log_warning(message: str) -> None:
    """Reaches stderr unless the program sets up logging of its own."""
    logging.getLogger("beadloss").warning("Warning: %s", message)


def too_many_rows(place: str) -> InputError:
    return InputError(f"{place}: more than the limit of {MAX_ROWS:,} rows. Thin out or split it.")


def cell_text(cell: Cell) -> str:
    """One line of printable text, with accents composed so that equal names compare equal."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    visible = _INVISIBLE.sub("", _COLOUR_CODE.sub("", cell))
    return unicodedata.normalize("NFC", _SPACE.sub(" ", visible).strip())


def name_key(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title).casefold().translate(_SYMBOLS)
    return "".join(filter(str.isalnum, plain)).replace("delta", "d")


def quoted(cell: Cell) -> str:
    """A cell as a message shows it."""
    text = cell_text(cell)
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}…'"


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def listed_rows(numbers: list[int]) -> str:
    more = f" and {len(numbers) - _ROWS_NAMED} more" if len(numbers) > _ROWS_NAMED else ""
    named = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    return f"row{'s' if len(numbers) > 1 else ''} {named}{more}"
