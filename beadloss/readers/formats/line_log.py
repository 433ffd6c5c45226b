"""The flows and pressures of a built line, from a commissioning sheet or a SCADA export."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

import numpy as np

from beadloss.errors import InputError
from beadloss.notes import assume, collect
from beadloss.readers.formats.design_tables import check_differential
from beadloss.readers.formats.readings import FLOW, NOT_A_READING, TEMPERATURE
from beadloss.readers.logs.log_file import LogFile
from beadloss.readers.logs.series import Log
from beadloss.readers.tables.header.columns import Column, Header, MissingColumns
from beadloss.readers.tables.sheet import name_key, quoted
from beadloss.readers.tables.table import DataTable, option_hints
from beadloss.readers.tables.table_file import TableFile, TablePath, example

_PRESSURE = r"(?!.*\b(d ?[ph]|diff\w*|drop|loss)\b)(?=.*\b([ph]|p[it]|pres\w*|head|druck|tlak)\b)"
_FLOW = replace(FLOW, other_units=(), parts=())
_TEMPERATURE = replace(
    TEMPERATURE,
    other_units=(),
    pattern=rf"(?!.*\b(motor|bearing|oil|winding|outdoor|outside)\b){NOT_A_READING}"
    r".*\b(t[wti]?|temp\w*|teplota)\b",
)


def _gauge(name: str, number: int, places: str) -> Column:
    words = places.split("|")
    forms = ("p {}", "{} pressure", "pressure {}", "{} head", "head {}", "h {}")
    return Column(
        name,
        (f"p{number}", f"h{number}", *(form.format(word) for word, form in product(words, forms))),
        "Pa",
        largest=1e7,
        other_units=("m",),
        pattern=rf"{NOT_A_READING}{_PRESSURE}.*\b({places})\b",
    )


# A pump's discharge is a line's inlet, and a line's discharge its outlet. That word is left out.
_GAUGES = (
    _gauge("inlet", 1, "inlet|in|upstream|up|start|ein|eingang|vstup"),
    _gauge("outlet", 2, "outlet|out|downstream|down|end|aus|ausgang|vystup"),
)
_DP = Column(
    "dp",
    ("pressure drop", "pressure loss", "head loss", "loss", "dh", "pressure", "head", "p", "H"),
    "Pa",
    largest=1e7,
    other_units=("m",),
    pattern=rf"{NOT_A_READING}.*\b(d ?[ph]|pd[it]|diff\w*|drop|loss|\w*verlust|ztrata)\b",
)
_FIRST_ROWS = 1000


def read_line_log(path: TablePath, *, thermometer: bool = True) -> tuple[Log, float | None]:
    """Read a flow with two gauges, or else with their difference, and perhaps a temperature.

    Without `thermometer` the temperature is no part of the log. The second value is then that of
    its first rows, if it can be had, to hold the user's own against.
    """
    file = path if isinstance(path, TableFile) else TableFile(path)
    difference = f"A difference of the two will do: {example('columns', 'dp', 'TITLE')}."
    opened = LogFile(
        file, [_FLOW, *_GAUGES, _DP, _TEMPERATURE], option_hints(missing_inlet=difference)
    )
    has_gauge, has_dp = opened.names.keys() & {"inlet", "outlet"}, "dp" in opened.names
    if has_gauge and has_dp:
        raise InputError(f"{file}: name dp, or else inlet and outlet, not both.", field="columns")
    by_gauges, by_difference = [_FLOW, *_GAUGES], [_FLOW, _DP]
    ways = [by_gauges] if has_gauge else [by_difference] if has_dp else [by_gauges, by_difference]
    headers, celsius = opened.find(*ways), None
    if with_temperature := _with_temperature(opened, headers, thermometer):
        if thermometer:
            headers = with_temperature
        else:
            celsius = _first_temperature(opened, with_temperature)
    log = opened.read(headers)
    _check_references(log.screen.table)
    return log, celsius


def _with_temperature(opened: LogFile, headers: list[Header], needed: bool) -> list[Header] | None:
    """Look for the same columns and a temperature, which is never demanded unless it is named."""
    columns = [heading.column for header in headers for heading in header.headings.values()]
    if "temperature" in {*opened.names, *opened.units} and needed:
        return opened.find([*columns, _TEMPERATURE])
    is_guessed = needed and not opened.names
    columns.append(_TEMPERATURE if is_guessed else replace(_TEMPERATURE, pattern=""))
    try:
        # A temperature is sought in other sheets or tags only where the pressures are there too.
        is_spread = len(headers) > 1 or opened.has_several_files
        found = opened.find(columns) if is_spread else [opened.in_one_table(columns)]
    except InputError as fault:
        if is_guessed and not isinstance(fault, MissingColumns):
            raise
        return None
    heading = next(h.headings["temperature"] for h in found if "temperature" in h.headings)
    # With no unit of temperature, a `t` may be the time, and `L_T1` a tank's level.
    is_named = (
        is_guessed
        and len(name_key(heading.title)) > 3
        and not heading.guessed
        and not heading.units
    )
    return found if is_named or any(map(_TEMPERATURE.unit_for, heading.units)) else None


def _first_temperature(opened: LogFile, headers: list[Header]) -> float | None:
    header = next(header for header in headers if "temperature" in header.headings)
    top = replace(header.sheet, rows=list(islice(header.sheet.rows(), _FIRST_ROWS)).__iter__)
    alone = replace(header, sheet=top, headings={"temperature": header.headings["temperature"]})
    with suppress(InputError), collect(pass_on=False):
        screen = opened.read([alone]).screen
        return float(np.median(screen.table.numbers["temperature"][screen.kept]))
    return None


def _check_references(table: DataTable) -> None:
    titles = {
        n: h.title for n, h in table.header.headings.items() if n in ("inlet", "outlet", "dp")
    }
    absolute = [table.units[name][0].reference == "absolute" for name in titles]
    if sum(absolute) == 1:
        raise InputError(
            f"{table.header.sheet.place}: of {' and '.join(map(quoted, titles.values()))}, one "
            "absolute pressure stands alone, so the difference would hold the atmosphere's. "
            "Subtract the barometer's reading from it, and change its unit."
        )
    if "dp" in titles:
        check_differential(table, ask=True)
        assume(f"{quoted(titles['dp'])} is inlet less outlet pressure, static head included.")
