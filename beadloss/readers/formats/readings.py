"""A test rig's log: what it may record, and the titles that it goes by."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from beadloss.errors import InputError, named
from beadloss.readers.logs.log_file import LogFile
from beadloss.readers.logs.series import Log
from beadloss.readers.tables.header.columns import Column
from beadloss.readers.tables.table import option_hints
from beadloss.readers.tables.table_file import TableFile, example
from beadloss.readers.units import SIGNAL_UNITS

# Titles of other things than the measured value: its spread, its set point, another place.
NOT_A_READING = (
    r"^(?!.*\b(std|stdev|sd|dev|min|max|tot|total|set|setpoint|sp|target|err|error|uncertainty"
    r"|alarm|status|range|air|amb|ambient|room|panel|cjc|board|baro|atm)\b)"
)
_PRESSURE = (
    r"(?=.*\b(d? ?[ph]|pres\w*|head|loss|drop|diff\w*|manometer|piezo\w*|druck\w*|tlak\w*)\b)"
)
_AT_A_TAP = "before|after|upstream|downstream|static|abs|absolute"


def _tap(number: int) -> Column:
    forms = ("h", "tap", "pressure", "head", "p tap", "h tap", "pressure tap", "piezometer")
    return Column(
        f"p{number}",
        tuple(f"{form} {number}" for form in forms),
        "Pa",
        largest=5e6,
        other_units=("m", *SIGNAL_UNITS),
        pattern=rf"{NOT_A_READING}(?!.*\b(d ?[ph]|diff\w*|drop|loss)\b)"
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
        pattern=rf"{NOT_A_READING}(?!.*\b({_AT_A_TAP})\b){_PRESSURE}"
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
            pattern=rf"{NOT_A_READING}.*\b(vol|volume|mass|weight)\b",
        ),
        Column(
            "time",
            ("t", "dt", "duration", "čas", "Zeit"),
            "s",
            largest=3600,
            pattern=rf"{NOT_A_READING}.*\b(time|duration)\b",
        ),
    ),
    pattern=NOT_A_READING
    + r".*\b(q[vm]?|\w*flow\w*|m ?dot|discharge|durchfluss|prutok|debit|caudal)\b",
)
DP12 = _difference((1, 2), ("dp ref", "dp reference", "dp pipe"), r"ref|reference|pipe|straight")
DP23 = _difference((2, 3), ("dp joint", "dp weld", "dp bead"), r"joint|weld|bead")
TEMPERATURE = Column(
    "temperature",
    ("T", "temp", "water temperature", "water temp", "T water", "Tw", "teplota", "Temperatur"),
    "°C",
    largest=100,
    other_units=SIGNAL_UNITS,
    pattern=rf"{NOT_A_READING}.*\b(tw?|temp\w*|teplota|θ|theta|water)\b",
)
CHANNELS = {
    channel.name: channel
    for whole in (FLOW, DP12, DP23, TEMPERATURE)
    for channel in (whole, *whole.parts)
}
_SHORT = {"q": "flow", "t": "temperature", "h1": "p1", "h2": "p2", "h3": "p3", "mass": "volume"}
_GROUPS = {"dp": ("dp12", "dp23"), "p": ("p1", "p2", "p3")}


def read_rig_log(file: TableFile, *, reference: bool, thermometer: bool) -> Log:
    columns = [FLOW, DP12, DP23] if reference else [FLOW, DP23]
    if thermometer:
        columns.append(TEMPERATURE)
    read = {"value", *(part.name for column in columns for part in (column, *column.parts))}
    given: dict[str, Any] = {
        key: {n: v for n, v in by_channel(getattr(file, key), key).items() if n in read}
        for key in ("columns", "units")
    }
    hints = option_hints(
        missing_dp12=f"A rig with no reference section needs a law: {named('friction')}.",
        missing_temperature=f"A rig with no thermometer needs {named('temperature_c')}.",
        signal="Give the sensor's range in its place, with its own figures and unit, as in "
        f"{example('ranges', 'dp23', '0:16kPa')}.",
    )
    opened = LogFile(replace(file, **given), columns, hints)
    return opened.read(opened.find(columns))


def by_channel(given: Mapping[str, object], field: str) -> dict[str, str]:
    """An option's values under the channels' own names. `dp` and `p` stand for all their kind."""
    values: dict[str, str] = {}
    for key, value in given.items():
        name = _SHORT.get(key.lower(), key.lower())
        if name in _GROUPS and field != "columns":
            values = dict.fromkeys(_GROUPS[name], str(value)) | values
        elif name in CHANNELS or (name, field) == ("value", "columns"):
            values[name] = str(value)
        else:
            raise InputError(
                f"{named(field)}: there is no column {key!r}. Use one of: {', '.join(CHANNELS)}.",
                field=field,
            )
    return values
