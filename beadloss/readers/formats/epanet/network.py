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
# EPANET reads a Viscosity up to this as ft²/s or m²/s (input1.c). Its manual gives water 1 cSt.
_LARGEST_ABSOLUTE_VISCOSITY, _WATER_VISCOSITY = 1e-3, 1e-6
_LARGEST_FILE = 2000 * MEGABYTE


@dataclass(frozen=True)
class Columns:
    """What a whole row of [PIPES] says, with lengths in metres, and where it says it.

    `roughness` is as it is written, or None if it is no number.
    `span` is where the minor loss stands, or the empty span after the roughness if it is absent.
    `surplus` is where text starts that makes the row longer than the eight fields of a pipe.
    """

    length: float
    bore: float
    roughness: float | None
    minor_loss: str
    span: tuple[int, int]
    surplus: int | None


@dataclass(frozen=True)
class NetworkPipe:
    """`index` is its line's. `columns` is None if the row ends early, as EPANET 2.3 allows."""

    id: str
    tag: str | None
    comment: str
    nodes: tuple[bytes, bytes]
    index: int
    columns: Columns | None


@dataclass(frozen=True)
class Network:
    """`head_loss` is H-W, D-W or C-M. `viscosity` is kinematic, and relative to water at 20 °C."""

    name: str
    text: Text
    units: str
    pipes: tuple[NetworkPipe, ...]
    head_loss: str
    viscosity: float

    @property
    def in_inches(self) -> bool:
        return self.units in US_UNITS


def read_network(
    path: str | Path, asked: Collection[str] = (), texts: Collection[str] = ()
) -> Network:
    """Read a network. The ids, tags and comments' `texts` to be looked up settle its code page."""
    text = read_text(read_bytes(Path(path), _LARGEST_FILE), str(path))
    units, head_loss, viscosity = "GPM", "H-W", 1.0
    tags: dict[bytes, bytes] = {}
    rows = []
    for index, section, words in _rows(text):
        keyword = words[0].upper()
        if section.startswith(b"[PIPE"):
            rows.append((index, words[0]))
        elif section.startswith(b"[TAG") and keyword.startswith(b"LINK") and words[2:]:
            tags[words[1]] = words[2]
        elif section.startswith(b"[OPTI") and words[1:]:
            value, place = words[1].decode(errors="replace"), f"{path}, line {index + 1}"
            if keyword.startswith(b"UNIT"):
                units = _units(value, place)
            elif keyword.startswith(b"HEADL"):
                head_loss = value.upper()[:3]
            elif keyword.startswith(b"VISC") and not (
                viscosity := _number(value, "viscosity", place)
            ):
                raise InputError(f"{place}: the viscosity must be above 0. Water has 1.")
    if viscosity <= _LARGEST_ABSOLUTE_VISCOSITY:
        viscosity *= (FOOT**2 if units in US_UNITS else 1) / _WATER_VISCOSITY
    if not rows:
        raise InputError(
            f"{path} has no rows under [PIPES]. Give an EPANET .inp file; "
            "from a .net project, export one with File > Export > Network."
        )
    names = {*(key for _, key in rows), *tags.values()}
    likely = likely_encoding(text, names, str(path))
    encoding = encoding_with(asked, names, likely)
    comments = [Row.of(text.lines[index]).comment or b"" for index, _ in rows] if texts else []
    comment_encoding = encoding_with(texts, comments, likely_encoding(text, comments, str(path)))
    shown = {name: name.decode(encoding, "backslashreplace") for name in names}
    pipes: dict[bytes, NetworkPipe] = {}
    for index, key in rows:
        place = f"{path}, line {index + 1}"
        row = Row.of(text.lines[index])
        columns = _columns(row, units, encoding, place)
        if key in pipes:
            raise InputError(
                f"{place}: pipe {shown[key]} is already on line {pipes[key].index + 1}. "
                "Give each pipe its own id."
            )
        tag = shown[tags[key]] if key in tags else None
        _, start, end, *_ = row.words()
        # Text beyond a pipe's columns is a comment in all but its semicolon.
        surplus = row.data[columns.surplus :] if columns and columns.surplus else b""
        comment = (surplus + b" " + (row.comment or b"")).decode(comment_encoding, "replace")
        pipes[key] = NetworkPipe(shown[key], tag, comment, (start, end), index, columns)
    if encoding != likely:
        warn(f"{path} is read as {encoding}, the code page in which it has the names you gave.")
    return Network(str(path), text, units, tuple(pipes.values()), head_loss, viscosity)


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
        roughness=float(words[5]) if _NUMBER.fullmatch(words[5]) else None,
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
