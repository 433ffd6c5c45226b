"""Ranges as users type them: of a sensor, of its signal, and of a file's rows."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from beadloss.errors import InputError, named
from beadloss.readers.formats.readings.channels import CHANNELS, SIGNALS, example
from beadloss.readers.units import unit_named

_NUMBER = r"[-+]?(?:\d{1,12}(?:[.,]\d{1,12})?|\.\d{1,12})"
_SPAN = re.compile(rf"(?:(±|\+-|\+/-)|({_NUMBER}) ?(?::|\.\.\.?|…|-|–|to) ?)?({_NUMBER}) ?(\D.*)")


@dataclass(frozen=True)
class Span:
    """`low` and `high` are in `unit`, one of the channel's own; `text` is as it was typed."""

    low: float
    high: float
    unit: str
    text: str


def read_span(text: str, channel: str, *, signal: bool) -> Span:
    """A sensor's range or, with `signal`, the output that it gives over that range.

    >>> read_span("0-16 kPa", "dp23", signal=False)
    Span(low=0.0, high=16000.0, unit='Pa', text='0 to 16 kPa')
    """
    match = _SPAN.fullmatch(text.strip().replace("−", "-"))
    found = CHANNELS[channel].unit_for(match[4]) if match else None
    if match and found and (found[1] in SIGNALS) == signal:
        high = float(match[3].replace(",", "."))
        low = -high if match[1] else float((match[2] or "0").replace(",", "."))
        if low < high:
            (unit, symbol), shown = found, f"{low:g} to {high:g} {found[0].symbol}"
            target = unit_named(symbol)[1]
            return Span(unit.convert(low, target), unit.convert(high, target), symbol, shown)
    field = "signals" if signal else "ranges"
    model = example(field, channel, "0:10V" if signal else typical_range(channel))
    raise InputError(
        f"{example(field, channel, text)}: give the lower end, the upper end and the unit, "
        f"as in {model}.",
        field=field,
    )


def typical_range(channel: str) -> str:
    ranges = {"m3/s": "0:10l/s", "Pa": "0:16kPa", "°C": "0:100C", "m3": "0:100l", "s": "0:60s"}
    return ranges[CHANNELS[channel].unit]


class RowSpans:
    """Rows of a file, as text or as numbers.

    >>> [row in RowSpans("2-13, 20-") for row in (13, 14, 500)]
    [True, False, True]
    """

    def __init__(self, rows: str | Iterable[int]) -> None:
        spans = sorted(map(_row_span, rows.split(",") if isinstance(rows, str) else map(str, rows)))
        self._firsts = [first for first, _ in spans]
        self._lasts = list(accumulate((last for _, last in spans), max))

    def __contains__(self, row: object) -> bool:
        if not isinstance(row, int):
            return False
        index = bisect_right(self._firsts, row)
        return index > 0 and row <= self._lasts[index - 1]


def _row_span(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,9})(?: ?([-–:]) ?([0-9]{0,9}))?", text.strip()):
        first, last = int(match[1]), int(match[3] or (10**9 if match[2] else match[1]))
        if first <= last:
            return first, last
    raise InputError(
        f"{named('rows')}: {text!r} is no range of rows. Write them as in 2-13,20-25.", field="rows"
    )
