"""The pipes, tags and units of an EPANET file.

As in EPANET, keywords match by their start in any case, and `[END]` ends the file.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from beadloss.constants import FOOT, INCH
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.decoding import MEGABYTE, read_bytes
from beadloss.readers.formats.epanet.rows import Row
from beadloss.readers.formats.epanet.text import Text, encoding_with, likely_encoding, read_text
from beadloss.readers.tables.sheet import quoted

US_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD")
SI_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
_STATUSES = ("OPEN", "CLOSED", "CV")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_LARGEST_FILE = 2000 * MEGABYTE


@dataclass(frozen=True)
class Columns:
    """What a whole row of [PIPES] says, with lengths in metres, and where it says it.

    `span` is where the minor loss stands, or the empty span after the roughness if it is absent.
    `surplus` is where text starts that makes the row longer than the eight fields of a pipe.
    """

    length: float
    bore: float
    minor_loss: str
    span: tuple[int, int]
    surplus: int | None


@dataclass(frozen=True)
class NetworkPipe:
    """`index` is its line's. `columns` is None if the row ends early, as EPANET 2.3 allows."""

    id: str
    tag: str | None
    index: int
    columns: Columns | None


@dataclass(frozen=True)
class Network:
    name: str
    text: Text
    units: str
    pipes: tuple[NetworkPipe, ...]


def read_network(path: str | Path, asked: Collection[str] = ()) -> Network:
    """`asked` are the ids and tags that will be looked up. They help to settle the code page."""
    text = read_text(read_bytes(Path(path), _LARGEST_FILE), str(path))
    units = "GPM"
    tags: dict[bytes, bytes] = {}
    rows = []
    for index, section, words in _rows(text):
        keyword = words[0].upper()
        if section.startswith(b"[PIPE"):
            rows.append((index, words[0]))
        elif section.startswith(b"[TAG") and keyword.startswith(b"LINK") and words[2:]:
            tags[words[1]] = words[2]
        elif section.startswith(b"[OPTI") and keyword.startswith(b"UNIT") and words[1:]:
            units = _units(words[1].decode(errors="replace"), f"{path}, line {index + 1}")
    if not rows:
        raise InputError(
            f"{path} has no rows under [PIPES]. Give an EPANET .inp file; "
            "from a .net project, export one with File > Export > Network."
        )
    names = {*(key for _, key in rows), *tags.values()}
    likely = likely_encoding(text, names, str(path))
    encoding = encoding_with(asked, names, likely)
    shown = {name: name.decode(encoding, "backslashreplace") for name in names}
    pipes: dict[bytes, NetworkPipe] = {}
    for index, key in rows:
        place = f"{path}, line {index + 1}"
        columns = _columns(Row.of(text.lines[index]), units, encoding, place)
        if key in pipes:
            raise InputError(
                f"{place}: pipe {shown[key]} is already on line {pipes[key].index + 1}. "
                "Give each pipe its own id."
            )
        tag = shown[tags[key]] if key in tags else None
        pipes[key] = NetworkPipe(shown[key], tag, index, columns)
    if encoding != likely:
        warn(f"{path} is read as {encoding}, the code page in which it has the names you gave.")
    return Network(str(path), text, units, tuple(pipes.values()))


def _rows(text: Text) -> Iterator[tuple[int, bytes, list[bytes]]]:
    section = b""
    for index, line in enumerate(text.lines):
        words = Row.of(line).words()
        if words and words[0].startswith(b"["):
            section = words[0].upper()
            if section.startswith(b"[END"):
                return
        elif words:
            yield index, section, words


def _units(word: str, place: str) -> str:
    for units in (*US_UNITS, *SI_UNITS):
        if word.upper().startswith(units):
            return units
    raise InputError(
        f"{place}: {quoted(word)} is not one of EPANET's flow units, so feet cannot be told from "
        f"metres. Use one of {', '.join(US_UNITS + SI_UNITS)}."
    )


def _columns(row: Row, units: str, encoding: str, place: str) -> Columns | None:
    fields = row.fields()
    words = [word.decode(encoding, "replace") for word in row.words()]
    if any(field[0].startswith(b'"') and field[0].count(b'"') == 1 for field in fields[:8]):
        raise InputError(f"{place}: a quotation mark is never closed. Close it, or delete it.")
    if len(words) < 3:
        raise InputError(
            f"{place}: a pipe needs an id, two nodes, a length, a diameter and a roughness, "
            f"but this row has {len(words)} of them. Separate them with spaces or tabs."
        )
    sizes = [_number(*pair, place) for pair in zip(words[3:], ("length", "diameter"), strict=False)]
    if 0 in sizes:
        raise InputError(f"{place}: pipe {words[0]} needs a length and a diameter above 0.")
    if len(words) < 6:
        return None
    statuses = [word.upper().startswith(_STATUSES) for word in words]
    # In a row of more than eight fields, EPANET 2.2 lets anything follow the roughness.
    overlong = len(words) > 8
    if len(words) == 6 or (len(words) == 7 and statuses[6]):
        has_loss = False
    else:
        has_loss = not overlong or bool(_NUMBER.fullmatch(words[6]))
    if has_loss:
        _number(words[6], "minor loss", place)
    last = 5 + has_loss
    to_length, to_bore = (FOOT, INCH) if units in US_UNITS else (1.0, 1e-3)
    return Columns(
        length=sizes[0] * to_length,
        bore=sizes[1] * to_bore,
        minor_loss=words[6] if has_loss else "0",
        span=(fields[6].start() if has_loss else fields[5].end(), fields[last].end()),
        surplus=fields[last + 1 + statuses[last + 1]].start() if overlong else None,
    )


def _number(word: str, name: str, place: str) -> float:
    if not (_NUMBER.fullmatch(word) and 0 <= float(word) < 1e12):
        raise InputError(
            f"{place}: the {name} ({quoted(word)}) must be a number, not negative. "
            "EPANET takes a decimal point and no thousands separator."
        )
    return float(word)
