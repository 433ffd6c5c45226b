"""A test rig's log as a table of its channels."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from beadloss.errors import named
from beadloss.readers.formats.readings.channels import (
    DP12,
    DP23,
    FLOW,
    TEMPERATURE,
    RowSpans,
    by_channel,
    example,
)
from beadloss.readers.formats.readings.specimen import one_specimen
from beadloss.readers.tables.table import DataTable, read_table

# What loggers write where they have no value. An empty cell or a slip of the pen is not among them.
_NO_READING = re.compile(
    r"[-+ ]*(nan|inf(inity)?|(over|under) ?(range|load|flow)?|o\.?l|ovld?|burn ?out|open|err(or)?"
    r"|invalid|bad|#?n/a)[-+ ]*|[-+*]{3,}",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class LogOptions:
    """What the user says about a log. `beadloss.reduce_readings` describes each."""

    columns: Mapping[str, str | int] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    ranges: Mapping[str, str] = field(default_factory=dict)
    signals: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, object] = field(default_factory=dict)
    rows: str | Iterable[int] | None = None
    skip_unreadable: bool = False
    decimal: str | None = None
    sheet: str | None = None
    temperature_c: float | None = None
    manometer_density: float | None = None


def read_log(path: Path, options: LogOptions, *, reference: bool) -> DataTable:
    """One specimen's rows, as the channels give them. A missing reading is NaN."""
    columns = [FLOW, *[DP12] * reference, DP23, *[TEMPERATURE] * (options.temperature_c is None)]
    table = read_table(
        path,
        columns,
        names=by_channel(options.columns, "columns"),
        units=by_channel(options.units, "units"),
        decimal=options.decimal,
        sheet=options.sheet,
        rows=None if options.rows is None else RowSpans(options.rows),
        is_gap=lambda text: options.skip_unreadable or _NO_READING.fullmatch(text) is not None,
        labels=True,
        hints=_hints(),
    )
    return one_specimen(table, options.where)


def _hints() -> dict[str, str]:
    return {
        "names": f"Or give its title or number, as in {example('columns', '{name}', '{value}')}.",
        "missing dp12": f"A rig with no reference section needs a law: {named('friction')}.",
        "missing temperature": f"A rig with no thermometer needs {named('temperature_c')}.",
        "units": f"Or give it as in {example('units', '{name}', '{value}')}.",
        "signal": "Give the sensor's range in its place, with its own figures and unit, as in "
        f"{example('ranges', 'dp23', '0:16kPa')}.",
        "decimal": f"Or give the decimal mark, '.' or ',', with {named('decimal')}.",
        "sheet": f"Or name it with {named('sheet')}.",
        "is_gap": f"Or leave out all such rows with {named('skip_unreadable')}.",
    }
