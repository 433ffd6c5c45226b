"""What a rig may record, the titles that it goes by, and its sensors' ranges."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

from beadloss.errors import InputError, named
from beadloss.readers.tables.table import Column
from beadloss.readers.units import unit_named

SIGNAL_UNITS = ("mA", "V", "Hz", "counts", "%")

# Titles of other things than the measured value: its spread, its set point, another place.
_NOT = (
    r"^(?!.*\b(std|stdev|sd|dev|min|max|tot|total|set|setpoint|sp|target|err|error|uncertainty"
    r"|alarm|status|range|air|amb|ambient|room|panel|cjc|board|baro|atm)\b)"
)
_PRESSURE = (
    r"(?=.*\b(d? ?[ph]|pres\w*|head|loss|drop|diff\w*|manometer|piezo\w*|druck\w*|tlak\w*)\b)"
)
_AT_A_TAP = "before|after|upstream|downstream|static|abs|absolute"
_NUMBER = r"[-+]?(?:\d{1,12}(?:[.,]\d{1,12})?|\.\d{1,12})"
_SPAN = re.compile(rf"(?:(±|\+-|\+/-)|({_NUMBER}) ?(?::|\.\.\.?|…|-|–|to) ?)?({_NUMBER}) ?(\D.*)")


def _tap(number: int) -> Column:
    forms = ("h", "tap", "pressure", "head", "p tap", "h tap", "pressure tap", "piezometer")
    return Column(
        f"p{number}",
        tuple(f"{form} {number}" for form in forms),
        "Pa",
        largest=5e6,
        other_units=("m", *SIGNAL_UNITS),
        pattern=rf"{_NOT}(?!.*\b(d ?[ph]|diff\w*|drop|loss)\b)"
        rf".*\b([ph]|pres\w*|head|tap) {number}\b(?! \d)",
    )


def _difference(taps: tuple[int, int], aliases: tuple[str, ...], places: str) -> Column:
    digits = "".join(map(str, taps))
    return Column(
        f"dp{digits}",
        (*aliases, f"p{digits}", f"dh{digits}"),
        "Pa",
        largest=5e6,
        other_units=("m", *SIGNAL_UNITS),
        parts=tuple(map(_tap, taps)),
        pattern=rf"{_NOT}(?!.*\b({_AT_A_TAP})\b){_PRESSURE}"
        rf".*\b({taps[0]}( to| [ph])? ?{taps[1]}|{places})\b",
    )


FLOW = Column(
    "flow",
    ("Q", "flow rate", "discharge", "Qv", "volume flow", "průtok", "Durchfluss", "Volumenstrom"),
    "m3/s",
    largest=20,
    other_units=("kg/s", *SIGNAL_UNITS),
    parts=(
        Column(
            "volume",
            ("V", "vol", "mass", "m", "weight", "objem", "Volumen"),
            "m3",
            largest=100,
            other_units=("kg",),
            pattern=rf"{_NOT}.*\b(vol|volume|mass|weight)\b",
        ),
        Column(
            "time",
            ("t", "dt", "duration", "čas", "Zeit"),
            "s",
            largest=3600,
            pattern=rf"{_NOT}.*\b(time|duration)\b",
        ),
    ),
    pattern=rf"{_NOT}.*\b(q[vm]?|\w*flow\w*|m ?dot|discharge|durchfluss|prutok|debit|caudal)\b",
)
DP12 = _difference((1, 2), ("dp ref", "dp reference", "dp pipe"), r"ref|reference|pipe|straight")
DP23 = _difference((2, 3), ("dp joint", "dp weld", "dp bead"), r"joint|weld|bead")
TEMPERATURE = Column(
    "temperature",
    ("T", "temp", "water temperature", "water temp", "T water", "Tw", "teplota", "Temperatur"),
    "°C",
    largest=100,
    other_units=SIGNAL_UNITS,
    pattern=rf"{_NOT}.*\b(tw?|temp\w*|teplota|θ|theta|water)\b",
)
CHANNELS = {
    channel.name: channel
    for whole in (FLOW, DP12, DP23, TEMPERATURE)
    for channel in (whole, *whole.parts)
}
_SHORT = {"q": "flow", "t": "temperature", "h1": "p1", "h2": "p2", "h3": "p3", "mass": "volume"}
_GROUPS = {"dp": ("dp12", "dp23"), "p": ("p1", "p2", "p3")}


def by_channel(given: Mapping[str, object], field: str) -> dict[str, str]:
    """An option's values under the channels' own names. `dp` and `p` stand for all their kind."""
    values: dict[str, str] = {}
    for key, value in given.items():
        name = _SHORT.get(key.lower(), key.lower())
        if name in _GROUPS and field != "columns":
            values = dict.fromkeys(_GROUPS[name], str(value)) | values
        elif name in CHANNELS:
            values[name] = str(value)
        else:
            raise InputError(
                f"{named(field)}: there is no column {key!r}. Use one of: {', '.join(CHANNELS)}.",
                field=field,
            )
    return values


def example(field: str, key: str, value: str) -> str:
    """An option as the user would write it, in a command or in Python."""
    option = named(field)
    if not option.startswith("--"):
        return f"{option}={{{key!r}: {value!r}}}"
    pair = f"{key}={value}"
    plain = all(letter.isalnum() or letter in "=/:.-_{}%°" for letter in pair)
    return f"{option} {pair if plain else repr(pair)}"


@dataclass(frozen=True)
class SensorRange:
    """`low` and `high` are in `unit`, one of the channel's own; `text` is as it was typed."""

    low: float
    high: float
    unit: str
    text: str


def read_range(text: str, channel: str, *, signal: bool) -> SensorRange:
    """A sensor's range or, with `signal`, the output that it gives over that range.

    >>> read_range("0-16 kPa", "dp23", signal=False)
    SensorRange(low=0.0, high=16000.0, unit='Pa', text='0 to 16 kPa')
    """
    match = _SPAN.fullmatch(text.strip().replace("−", "-"))
    found = CHANNELS[channel].unit_for(match[4]) if match else None
    if match and found and (found[1] in SIGNAL_UNITS) == signal:
        high = float(match[3].replace(",", "."))
        low = -high if match[1] else float((match[2] or "0").replace(",", "."))
        if low < high:
            (unit, symbol), shown = found, f"{low:g} to {high:g} {found[0].symbol}"
            target = unit_named(symbol)[1]
            return SensorRange(unit.convert(low, target), unit.convert(high, target), symbol, shown)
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
