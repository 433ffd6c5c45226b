"""A column's one unit, from what its header states and what the user gives."""

import re
from collections.abc import Mapping

from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.tables.header.columns import Heading
from beadloss.readers.tables.sheet import hint_for, quoted
from beadloss.readers.units import SIGNALS, Unit, find_unit, quantity_of, symbols, unit_named


def column_units(
    heading: Heading,
    given: str | None,
    place: str,
    hints: Mapping[str, str],
) -> tuple[Unit | None, str]:
    """The unit in the file, if it has one, and the symbol of the unit to convert it to.

    A given unit stands in for one that is missing or not understood. It never replaces another.
    """
    column, stated = heading.column, list(heading.units)
    quantity = unit_named(column.unit)[0]
    place = f"{place}, column {quoted(heading.title)}"
    if given:
        for text in heading.units:
            if _gives_way(heading, text, given):
                stated.remove(text)
                if quantity_of(text) != "plain number" and text:
                    warn(f"{place}: the header's {quoted(text)} was replaced by {quoted(given)}.")
        stated.append(given)
    units = [column.unit_for(text) for text in stated]
    for text, unit in zip(stated, units, strict=True):
        if unit is None:
            other = quantity_of(text)
            cause = f"a unit of {other}, not" if other else "not a known unit"
            way_out = hint_for(hints["units"], column.name, symbols(quantity)[0]) * (not given)
            if other:
                way_out = hint_for(hints["names"], column.name, "TITLE")
            raise InputError(
                f"{place}: {quoted(text)} is {cause} of a {quantity}. "
                f"Use one of: {', '.join(symbols(quantity))}.{way_out}"
            )
    known = [unit for unit in units if unit]
    if len({(unit.factor, unit.offset, symbol) for unit, symbol in known}) > 1:
        both = " and as ".join(map(quoted, stated))
        is_signal = given and quantity_of(stated[0]) in SIGNALS
        scale = f"A unit cannot scale a signal.{hints['signal']}"
        way_out = scale if is_signal else "Remove the wrong one."
        raise InputError(f"{place}: the unit is given as {both}. {way_out}")
    return known[0] if known else (find_unit("-", quantity), column.unit)


def no_unit(heading: Heading, place: str, hint: str) -> InputError:
    choices = symbols(unit_named(heading.column.unit)[0])
    return InputError(
        f"{place}, column {quoted(heading.title)}: no unit is given. State it in the header, as "
        f"in {quoted(f'{heading.column.name} [{choices[0]}]')}. Known: {', '.join(choices)}."
        + hint_for(hint, heading.column.name, choices[0])
    )


def _gives_way(heading: Heading, text: str, given: str) -> bool:
    stated, taken = heading.column.unit_for(text), heading.column.unit_for(given)
    words = map(quantity_of, re.findall(r"[A-Za-z]+", text))
    quantity = quantity_of(text) or next((word for word in words if word in SIGNALS), None)
    if taken and (length := find_unit(text, "length")):
        # A manometer's mm may be mmH2O or mmHg.
        return taken[0].symbol.startswith(f"{length.symbol}H")
    if stated:
        # Acquisition programs label every channel as volts until told otherwise.
        return heading.unit_is_above and quantity == "voltage" != quantity_of(given)
    return quantity in (None, "plain number", quantity_of(given))
