"""Numbers as people write them: decimal points or commas, thousands marks, a unit behind."""

import math
import re
import unicodedata
from dataclasses import dataclass

from beadloss.readers.tables.sheet import quoted

FRACTION = r"(?:(?P<whole>\d+)[ -]+)?(?P<over>\d+)/(?P<under>2|4|8|16|32|64)(?!\d)"
"""A fraction as inches are written: 3/8, 1 1/4 or 1-1/4."""

_FRACTION_AND_REST = re.compile(rf"{FRACTION} ?(?P<unit>[^\d./,-].*)?")
_NUMBER_AND_REST = re.compile(
    r"([-+]?) ?([\d.,]*\d(?:[ ']\d{3}(?![\d])[\d.,]*)*[.,]?)(?:[eE]([-+]?\d{1,4}))? ?(\D.*)?"
)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_NOTATIONS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*"
        # Indian grouping: 1,00,000.
        rf"|[1-9]\d?(?:,\d\d)+,\d{{3}})(?:[{mark}]\d*)?"
    )
    for mark, other in ((".", ","), (",", "."))
}
_PLAIN = str.maketrans({"−": "-", "–": "-", "’": "'"})
_PLAIN_SIGNS = str.maketrans("⁄−”’′", "/-\"''")
_RAISED_DIGIT = re.compile(r"\d[⁰¹²³⁴-⁹⁻¼½¾]")
_ONE_SIGN_FRACTION = re.compile("([¼½¾⅛⅜⅝⅞])")
_STARTS_AS_NUMBER = re.compile(r"\s*(?:[-+−] ?)?[.,]?[\d¼½¾⅛⅜⅝⅞]")
_NO_VALUE = {"", "-", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "?"}
# What instruments write where they have no value. An empty cell or a typing error is not among it.
_NO_READING = re.compile(
    r"[-+ ]*(nan?|inf(inity)?|(over|under) ?(range|load|flow)?|o\.?l|ovld?|burn ?out|open|err(or)?"
    r"|invalid|bad|#?n/a|no ?(data|signal))[-+ ]*|[-+*]{3,}",
    re.IGNORECASE,
)
_STOPWATCH = re.compile(
    r"""(?:00?:)?(\d\d?) ?(?:[:'′]|m(?:in)?(?=.*s)) ?([0-5]?\d(?:[.,]\d+)?) ?["″s]?"""
)


@dataclass(frozen=True, slots=True)
class Numeral:
    value: float
    decimal_mark: str
    """The mark that the spelling proves to be the decimal one, or ""."""
    open_mark: str
    """The mark in 1.234 or 1,234. `value` takes it as decimal, but it may mark thousands."""
    unit: str
    is_fraction: bool = False


def starts_as_number(cell: str | float) -> bool:
    # The comparison with the digits is only quicker: most cells of a long log pass it.
    return not isinstance(cell, str) or "0" <= cell < ":" or bool(_STARTS_AS_NUMBER.match(cell))


def is_no_value(text: str) -> bool:
    return text.casefold() in _NO_VALUE


def is_no_reading(text: str) -> bool:
    return _NO_READING.fullmatch(text) is not None


def parse_numeral(text: str) -> Numeral | None:
    """The finite number that `text` spells, or None.

    >>> parse_numeral("1 234,5 kPa")
    Numeral(value=1234.5, decimal_mark=',', open_mark='', unit='kPa', is_fraction=False)
    >>> parse_numeral("2:46.5").value
    166.5
    >>> parse_numeral('1-3/8"').value
    1.375
    """
    if len(text) > 100:
        return None
    if "/" in text or not text.isascii():
        parts = _FRACTION_AND_REST.fullmatch(with_plain_fractions(text))
        if parts and (value := fraction_value(parts)):
            return Numeral(value, "", "", parts["unit"] or "", is_fraction=True)
    if _RAISED_DIGIT.search(text):
        return None
    if watch := _STOPWATCH.fullmatch(text):
        return Numeral(60 * int(watch[1]) + float(watch[2].replace(",", ".")), "", "", "s")
    plain = unicodedata.normalize("NFKC", text).translate(_PLAIN).strip().removeprefix("'")
    match = _NUMBER_AND_REST.fullmatch(plain)
    if not match:
        return None
    sign, digits, exponent, unit = match.groups("")
    either = _EITHER.fullmatch(digits)
    for mark in either[1] if either else ".,":
        if _NOTATIONS[mark].fullmatch(digits) and digits.count(mark) <= 1:
            whole, _, fraction = digits.partition(mark)
            whole = "".join(filter(str.isdigit, whole))
            value = float(f"{sign}{whole}.{fraction}e{exponent or 0}")
            if not math.isfinite(value):
                return None
            if either and not exponent:
                return Numeral(value, "", mark, unit)
            return Numeral(value, mark if "." in digits or "," in digits else "", "", unit)
    return None


def with_plain_fractions(text: str) -> str:
    """Spell fractions and the signs for inches and feet in ASCII.

    >>> with_plain_fractions("1¼”")
    '1 1/4"'
    """
    # Without the space, 1¼ would become 11/4.
    text = unicodedata.normalize("NFKC", _ONE_SIGN_FRACTION.sub(r" \1", text))
    return text.translate(_PLAIN_SIGNS).replace("''", '"').strip()


def fraction_value(parts: re.Match[str]) -> float | None:
    """The value of a match of `FRACTION`. None for an improper one, such as the date 12/4."""
    share = int(parts["over"]) / int(parts["under"])
    return int(parts["whole"] or 0) + share if share < 1 else None


def not_a_number(text: str) -> str:
    """The cause and the way out, for a cell that should have held a number."""
    if not text:
        return "the cell is empty. Fill it in, or delete the row."
    if text.startswith("="):
        return (
            f"the formula {quoted(text)} has no saved value. "
            "Open the file in a spreadsheet and save it again."
        )
    if re.fullmatch(r"\d{4}-\d\d-\d\d|\d\d?[-. ]+[^\W\d]{1,4}\.?|\d\d?[./]\d\d?[./]\d{2,4}", text):
        return (
            f"{quoted(text)} is not a number. Did a spreadsheet turn it into a date? "
            "Type the number again."
        )
    return f"{quoted(text)} is not a number. Correct it, or delete the row."
