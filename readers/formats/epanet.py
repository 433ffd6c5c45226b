"""An EPANET input file, read so that it can be written back with every other byte unchanged.

The rules are those of EPANET's own reader: `;` starts a comment, spaces and tabs part the fields,
double quotes keep a field whole, keywords match by their start in any case, and `[END]` ends it.
"""

import codecs
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from beadloss.errors import InputError

US_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD")
SI_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
_STATUSES = ("OPEN", "CLOSED", "CV")
_FOOT, _INCH = 0.3048, 0.0254
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_FIELD = re.compile(r'"[^"\r\n]*"?|[^ \t\r\n]+')
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@dataclass(frozen=True)
class NetworkPipe:
    """A row of [PIPES], with lengths in metres.

    `index` is its place in `Network.lines`. `span` is where its minor loss stands on that line,
    or the empty span after the roughness where that column is absent.
    """

    id: str
    tag: str | None
    length: float
    bore: float
    minor_loss: str
    index: int
    span: tuple[int, int]


@dataclass(frozen=True)
class Network:
    """`lines` keep their line ends, and `mark` is the file's byte-order mark."""

    name: str
    lines: tuple[str, ...]
    mark: bytes
    encoding: str
    units: str
    pipes: tuple[NetworkPipe, ...]

    def encode(self, text: str) -> bytes:
        return text.encode(self.encoding, "surrogateescape")


def read_network(path: str | Path) -> Network:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Give an EPANET .inp file.") from error
    mark, encoding, text = _decode(data, str(path))
    lines = tuple(_LINE.findall(text))
    units = "GPM"
    tags: dict[str, str] = {}
    rows = []
    for index, section, fields in _rows(lines):
        words = [field[0].strip('"') for field in fields]
        if section.startswith("[PIPE"):
            rows.append((index, fields))
        elif section.startswith("[TAG") and len(words) > 2 and words[0].upper() == "LINK":
            tags[words[1]] = words[2]
        elif section.startswith("[OPTI") and words[0].upper().startswith("UNIT") and words[1:]:
            units = _units(words[1], f"{path}, line {index + 1}")
    pipes: dict[str, NetworkPipe] = {}
    for index, fields in rows:
        place = f"{path}, line {index + 1}"
        pipe = _pipe(index, fields, units, tags, place)
        if pipes.setdefault(pipe.id, pipe) is not pipe:
            raise InputError(
                f"{place}: pipe {pipe.id} is already on line {pipes[pipe.id].index + 1}. "
                "Give each pipe its own id."
            )
    if not pipes:
        raise InputError(
            f"{path} has no rows under [PIPES]. Give an EPANET .inp file; "
            "from a .net project, export one with File > Export > Network."
        )
    return Network(str(path), lines, mark, encoding, units, tuple(pipes.values()))


def _decode(data: bytes, place: str) -> tuple[bytes, str, str]:
    mark, encoding = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", "utf-8"))
    if not mark and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    body = data[len(mark) :]
    try:
        return mark, encoding, body.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"{place} is not readable text. Give an EPANET .inp file, saved as ANSI or UTF-8."
            ) from error
    # The code page only decides how an id is shown: the bytes go back out as they came in.
    return mark, "cp1252", body.decode("cp1252", "surrogateescape")


def _rows(lines: tuple[str, ...]) -> Iterator[tuple[int, str, list[re.Match[str]]]]:
    section = ""
    for index, line in enumerate(lines):
        # DOS editors leave a Ctrl-Z at the end of a file.
        fields = list(_FIELD.finditer(line.partition(";")[0].rstrip("\x1a")))
        if fields and fields[0][0].startswith("["):
            section = fields[0][0].upper()
            if section.startswith("[END"):
                return
        elif fields:
            yield index, section, fields


def _units(word: str, place: str) -> str:
    for units in (*US_UNITS, *SI_UNITS):
        if word.upper().startswith(units):
            return units
    raise InputError(
        f"{place}: {word!r} is not one of EPANET's flow units, so feet cannot be told from "
        f"metres. Use one of {', '.join(US_UNITS + SI_UNITS)}."
    )


def _pipe(
    index: int, fields: list[re.Match[str]], units: str, tags: dict[str, str], place: str
) -> NetworkPipe:
    words = [field[0].strip('"') for field in fields]
    if len(words) < 6:
        raise InputError(
            f"{place}: a pipe needs an id, two nodes, a length, a diameter and a roughness, "
            f"but this row has {len(words)} of them. Separate them with spaces or tabs."
        )
    length = _number(words[3], "length", place)
    bore = _number(words[4], "diameter", place)
    if length == 0 or bore == 0:
        raise InputError(f"{place}: pipe {words[0]} needs a length and a diameter above 0.")
    if len(words) == 6 or (len(words) == 7 and words[6].upper().startswith(_STATUSES)):
        minor_loss, span = "0", (fields[5].end(), fields[5].end())
    else:
        _number(words[6], "minor loss", place)
        minor_loss, span = words[6], fields[6].span()
    to_length, to_bore = (_FOOT, _INCH) if units in US_UNITS else (1.0, 1e-3)
    return NetworkPipe(
        words[0], tags.get(words[0]), length * to_length, bore * to_bore, minor_loss, index, span
    )


def _number(word: str, name: str, place: str) -> float:
    if not (_NUMBER.fullmatch(word) and math.isfinite(float(word)) and 0 <= float(word) < 1e12):
        raise InputError(
            f"{place}: the {name} ({word!r}) must be a number, not negative. "
            "EPANET takes a decimal point and no thousands separator."
        )
    return float(word)
