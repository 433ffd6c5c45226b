"""The bytes of an EPANET file, and the code page of its names.

EPANET knows only bytes, so rows are read and edited as bytes. The code page decides nothing but
how an id or a tag is shown and asked for.
"""

import codecs
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from beadloss.errors import InputError
from beadloss.readers.decoding import decode

_MARKS = (
    (codecs.BOM_UTF8, None),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Windows' code pages, then those of DOS and of Unix in the same countries.
_CODE_PAGES = (
    *(f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)),
    *("cp850", "cp852", "cp866", "iso8859-2"),
)


@dataclass(frozen=True)
class Text:
    """`mark` is the byte-order mark. With a `wide` encoding, `lines` hold the file as UTF-8."""

    lines: tuple[bytes, ...]
    mark: bytes
    wide: str | None

    def saved(self, lines: Iterable[bytes]) -> bytes:
        """Other lines, saved as these were."""
        body = b"".join(lines)
        return self.mark + (body.decode().encode(self.wide) if self.wide else body)

    def obstacle(self) -> str | None:
        """What keeps EPANET from opening a file that is saved this way."""
        if self.wide:
            return f"is in {self.wide}"
        if self.mark:
            return "starts with a byte-order mark"
        if len(self.lines) > 1 and not any(line.endswith(b"\n") for line in self.lines):
            return "ends its lines with CR alone"
        return None


def read_text(data: bytes, place: str) -> Text:
    mark, wide = next((pair for pair in _MARKS if data.startswith(pair[0])), (b"", None))
    if not mark and b"\0" in data[:2]:
        wide = "utf-16-be" if data[0] == 0 else "utf-16-le"
    body = data[len(mark) :]
    try:
        body = body.decode(wide).encode() if wide else body
    except UnicodeError as error:
        raise InputError(
            f"{place} is not readable text. Give an EPANET .inp file, saved as ANSI or UTF-8."
        ) from error
    return Text(tuple(body.splitlines(keepends=True)), mark, wide)


def likely_encoding(text: Text, names: Collection[bytes], place: str) -> str:
    """UTF-8 if the names are, or else the code page that suits all the file's words."""
    try:
        b" ".join(names).decode()
    except UnicodeDecodeError:
        return decode(b"".join(text.lines), place).encoding
    return "utf-8"


def encoding_with(asked: Collection[str], names: Collection[bytes], likely: str) -> str:
    """The encoding in which the file has most of the `asked` names; `likely` in a tie.

    A few letters cannot tell one code page from another, but the name that a user types can.
    """
    wanted = {name for name in asked if not name.isascii()}
    if not wanted:
        return likely
    return max(
        (likely, *_CODE_PAGES),
        key=lambda page: sum(name in b"\n".join(names).decode(page, "replace") for name in wanted),
    )
