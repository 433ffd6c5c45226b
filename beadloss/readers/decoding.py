"""A user's file as bytes, and its bytes as text."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from beadloss.errors import InputError

MEGABYTE = 1_000_000

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_BYTES = 65_536
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
# The accented letters of each language that is written in a Latin code page.
_ALPHABETS = {
    "cp1252": ("äöüß", "àâçéèêëîïôûùüœ", "áéíñóúü", "ãõáàâçéêíóôú", "åäöé", "æøåé", "àèéìòù"),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("çğıİöşü",),
}
# What Czech and Polish look like when they are taken for a western language.
_MISPLACED = re.compile(r"[ìòù](?=\w)|\bè[.\w]|(?<=[a-z])[¹³¿¾»]+(?=[a-z])|(?<=\bm)ł(?=/)|\ufffd")


@dataclass(frozen=True)
class DecodedText:
    content: str
    guessed_encoding: str | None = None
    """The code page that was taken, where the file marks none and is not UTF-8."""
    encoding: str = "utf-8"
    """The codec in which to add to the file."""


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content. One of more than `limit` bytes is refused."""
    try:
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit else file.read(limit + 1)
            too_large = max(path.stat().st_size, len(data)) > limit
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check its name and folder.") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder. Name a file in it.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({cause}). Check its name and rights.") from None
    if too_large:
        raise InputError(
            f"{path}: larger than the limit of {limit / MEGABYTE:g} MB. "
            "Is it the right file? If so, shorten or split it."
        )
    return data


def decode(data: bytes, place: str) -> DecodedText:
    """Text from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    known = _marked_encoding(data)
    try:
        text = DecodedText(data.decode(known or "utf-8"), None, known or "utf-8")
    except UnicodeError:
        if known:
            raise InputError(
                f"{place}: not valid {known} text. Is the file cut off? Save it again as UTF-8."
            ) from None
        text = _decode_unmarked(data.removeprefix(codecs.BOM_UTF8))
    start = text.content[:4096]
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > 2 + len(start) / 100:
        raise InputError(f"{place}: not a text file. Save it again as text, in UTF-8.")
    # Joined files carry marks in the middle; fixed-width exports pad with NUL; DOS ends with ^Z.
    content = text.content.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    return DecodedText(content, text.guessed_encoding, text.encoding)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _decode_unmarked(data: bytes) -> DecodedText:
    sample = _unusual_words(data)
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) > 2 * broken:
        mended = re.sub(
            "[\udc80-\udcff]",
            lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"),
            data.decode("utf-8", "surrogateescape"),
        )
        return DecodedText(mended, "UTF-8 mixed with cp1252")
    page = _code_page(sample)
    return DecodedText(data.decode(page, "replace"), page, page)


def _unusual_words(data: bytes) -> bytes:
    """The words that are not ASCII: digits would drown them in any statistics."""
    words: dict[bytes, None] = {}
    for start in range(0, len(data), _SAMPLE_BYTES):
        block = data[start : start + _SAMPLE_BYTES]
        if not block.isascii():
            words |= {word: None for word in re.split(rb"[\s,;]+", block) if not word.isascii()}
        if len(words) > 1000:
            break
    return b" ".join(words)[:_SAMPLE_BYTES]


def _code_page(sample: bytes) -> str:
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample)))
    if in_long_runs > sum(byte > 127 for byte in sample) / 2:
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        if best is not None:
            return best.encoding
    # A table holds too few words for letter statistics to tell the Latin pages apart.
    return min(_ALPHABETS, key=lambda page: _foreign_letters(sample.decode(page, "replace"), page))


def _foreign_letters(text: str, page: str) -> int:
    letters = [c for c in text if c.isalpha() and not c.isascii() and c not in "µºª"]
    foreign = min(
        sum(letter not in alphabet and letter.lower() not in alphabet for letter in letters)
        for alphabet in _ALPHABETS[page]
    )
    return foreign + len(_MISPLACED.findall(text.lower()))
