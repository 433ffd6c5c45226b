"""A test rig's raw readings: flow, two pressure differences and the water's temperature."""

from collections.abc import Callable, Mapping
from pathlib import Path

from beadloss.errors import InputError
from beadloss.readers.tables.table import Column, Table, read_table

_FLOW = Column(
    "flow",
    ("Q", "flow rate", "discharge", "Qv", "volume flow", "průtok", "Durchfluss", "Volumenstrom"),
    "m3/s",
    largest=20,
)
_DP12 = Column("dp12", ("dp ref", "dp reference", "dp pipe", "p12", "dh12"), "Pa", largest=5e6)
_DP23 = Column("dp23", ("dp joint", "dp weld", "dp bead", "p23", "dh23"), "Pa", largest=5e6)
_TEMPERATURE = Column(
    "temperature",
    ("T", "temp", "water temperature", "water temp", "T water", "Tw", "teplota", "Temperatur"),
    "°C",
    largest=100,
)
_NAMES = ("flow", "dp12", "dp23", "temperature")
_HINTS = {
    "units": "Or give it as in --unit flow=l/s.",
    "decimal": "Or give the decimal mark: --decimal . or --decimal ,",
    "sheet": "Or name it with --sheet.",
    "names": "Or name it, as in --column dp23='PDT 102'. A rig with no reference section needs "
    "--friction LAW, and one with no thermometer --temperature C.",
}


def read_readings(
    path: Path,
    *,
    reference: bool,
    temperature: bool,
    names: Mapping[str, str],
    units: Mapping[str, str],
    decimal: str | None,
    sheet: str | None,
    warn: Callable[[str], None],
) -> Table:
    """Columns `flow` [m³/s] and `dp23` [Pa]; if asked for, `dp12` [Pa] and `temperature` [°C]."""
    columns = [_FLOW, *[_DP12] * reference, _DP23, *[_TEMPERATURE] * temperature]
    table = read_table(
        path,
        columns,
        names=_by_column(names, "--column"),
        units=_by_column(units, "--unit"),
        decimal=decimal,
        sheet=sheet,
        hints=_HINTS,
        warn=warn,
    )
    for index, value in enumerate(table.numbers.get("temperature", ())):
        if not 0 <= value <= 100:
            raise InputError(
                f"{table.place(index, 'temperature')}: {value:g} °C is not liquid water "
                "(0 to 100 °C). Check the unit, and whether the columns are swapped."
            )
    for name, limit, unit in (("flow", 1e3, "m³/s"), ("dp12", 1e8, "Pa"), ("dp23", 1e8, "Pa")):
        for index, value in enumerate(table.numbers.get(name, ())):
            if abs(value) > limit:
                raise InputError(
                    f"{table.place(index, name)}: {value:g} {unit} is beyond any pipe. "
                    "If it is the logger's code for an overload, delete the row."
                )
    return table


def _by_column(given: Mapping[str, str], flag: str) -> dict[str, str]:
    short = {"q": "flow", "t": "temperature"}
    named = {short.get(key.lower(), key.lower()): value for key, value in given.items()}
    for key in named.keys() - set(_NAMES):
        raise InputError(f"{flag}: there is no column {key!r}. Use one of: {', '.join(_NAMES)}.")
    return named
