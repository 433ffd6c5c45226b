"""One column's cells as numbers in the unit asked for, with no guess at what 1,234 means."""

import math
import re
from array import array
from collections.abc import Mapping, Sequence
from typing import cast

import numpy as np

from beadloss.arrays import Floats
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.readers.tables.header.columns import POWER_OF_TEN, Heading, power_of_ten
from beadloss.readers.tables.numerals import is_no_reading, is_no_value, not_a_number, parse_numeral
from beadloss.readers.tables.sheet import Cell, cell_text, hint_for, quoted
from beadloss.readers.units import SIGNAL_UNITS, Unit, find_unit, quantity_of, symbols, unit_named

# Beyond this, a change of unit or a square would overflow.
_HUGE = 1e100
# A column with no number in so many rows is refused without reading on.
_HOPELESS_ROWS = 20_000
_LARGEST = {"m": 500, "mA": 100, "V": 100, "%": 200}
# Lines of plain numbers, by their decimal mark.
_BARE = {
    mark: re.compile(rf"(?a)(?: ?-?\d{{1,15}}+{decimals} ?(?:\n(?!\Z)|\Z))++")
    for mark, decimals in (("", ""), (".", r"(?:\.\d+)?+"), (",", r"(?:,\d+)?+"))
}


class NumberColumn:
    """Collects cells; `finish` gives the values once the whole file has shown its notation."""

    def __init__(
        self,
        heading: Heading,
        place: str,
        given_unit: str | None,
        hints: Mapping[str, str],
    ) -> None:
        self.column, self.heading, self._place = heading.column, heading, place
        self._hints = hints
        self.unreadable: dict[int, str] = {}
        self._first_row = 0
        self._unit, symbol = column_units(heading, given_unit, place, hints)
        self._set_target_unit(symbol)
        self._values = array("d")
        self.decimal_marks: set[str] = set()
        self._open = {".": array("L"), ",": array("L")}
        self._first_open: dict[str, tuple[int, Cell]] = {}
        self._own_units: dict[int, Unit] = {}

    @property
    def units(self) -> tuple[Unit, Unit]:
        """The unit in the file, and the unit of the values returned."""
        return self._unit or self._target, self._target

    def extend(self, cells: Sequence[Cell], rows: Sequence[int]) -> None:
        """Add cells. Once the decimal mark is known, plain numbers need no closer look."""
        if self._unit is not None and len(self.decimal_marks) < 2:
            text = "\n".join(map(str, cells))
            if _BARE["".join(self.decimal_marks)].fullmatch(text) and text.count("\n") < len(cells):
                self._values.extend(map(float, text.replace(",", ".").split()))
                return
        for cell, row in zip(cells, rows, strict=True):
            self._values.append(self._parse(cell, row))

    def has_open(self, mark: str) -> bool:
        """Whether some cell leaves it open if `mark` is its decimal or its thousands mark."""
        return mark in self._first_open

    def finish(self, decimal_marks: set[str], given: str | None) -> Floats:
        """The user's mark, or else the file's, serves a column that does not show its own."""
        marks = self.decimal_marks or decimal_marks
        if given and len(self.decimal_marks) != 1:
            marks = {given}
        for mark, indices in self._open.items():
            stray = indices and not given and mark not in marks and self._looks_like_a_slip(indices)
            if indices and (len(marks) != 1 or stray):
                row, cell = self._first_open[mark]
                value = self._values[indices[0]]
                raise self._error(
                    row,
                    f"{quoted(cell)} may mean {value:g} or {value * 1000:.0f}, and the other "
                    f"numbers do not settle it. Write {value:.4f} or {value * 1000:.0f}."
                    + self._hints["decimal"],
                )
            if mark not in marks:
                for index in indices:
                    self._values[index] = round(self._values[index] * 1000)
        values = np.array(
            self.units[0].convert(cast(float, np.asarray(self._values)), self._target)
        )
        for index, unit in self._own_units.items():
            values[index] = unit.convert(self._values[index], self._target)
        return values

    def _looks_like_a_slip(self, indices: "array[int]") -> bool:
        """Whether 1,234 among 0.980 and 1.410 is more likely a slip than a thousand."""
        if not self.decimal_marks:
            return False
        doubtful = set(indices)
        others = (abs(v) for i, v in enumerate(self._values) if i not in doubtful)
        largest = max((value for value in others if not math.isnan(value)), default=math.inf)
        return 1000 * min(abs(self._values[index]) for index in indices) > 30 * largest

    def _set_target_unit(self, symbol: str) -> None:
        self._quantity, self._target = unit_named(symbol)
        is_own = symbol == self.column.unit
        self._largest = self.column.largest if is_own else _LARGEST.get(symbol, math.inf)

    def _parse(self, cell: Cell, row: int) -> float:
        if not isinstance(cell, str):
            if not abs(cell) < _HUGE:
                return self._unreadable(cell_text(cell), row)
            self._cell_unit("")
            return cell
        text = cell_text(cell)
        if is_no_value(text) and not self.column.required:
            return math.nan
        numeral = parse_numeral(text.removeprefix("±"))
        unit = self._cell_unit(numeral.unit) if numeral else None
        if numeral is None or unit is None or abs(numeral.value) >= _HUGE:
            return self._unreadable(text, row)
        # In any other unit, 3/8 is more likely a date or a slip.
        if numeral.is_fraction and unit.symbol != "in":
            return self._unreadable(text, row)
        if unit != self._unit:
            self._own_units[len(self._values)] = unit
        if numeral.decimal_mark:
            self.decimal_marks.add(numeral.decimal_mark)
        elif numeral.open_mark:
            if abs(unit.convert(numeral.value * 1000, self._target)) > self._largest:
                self.decimal_marks.add(numeral.open_mark)
            else:
                self._open[numeral.open_mark].append(len(self._values))
                self._first_open.setdefault(numeral.open_mark, (row, cell))
        return numeral.value

    def _unreadable(self, text: str, row: int) -> float:
        if self.column.required or not is_no_reading(text):
            self.unreadable[len(self._values)] = text
        if len(self.unreadable) > len(self._values) > _HOPELESS_ROWS:
            raise self._error(self._first_row, not_a_number(self.unreadable[0]))
        self._first_row = self._first_row or row
        return math.nan

    def _cell_unit(self, text: str) -> Unit | None:
        if text:
            if self._unit is None and not self._own_units and (found := self.column.unit_for(text)):
                self._set_target_unit(found[1])
            return None if text == "-" else find_unit(text, self._quantity)
        if self._unit is None:
            raise no_unit(self.heading, self._place, self._hints["units"])
        return self._unit

    def _error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self._place}, row {row}, column {quoted(self.heading.title)}: {cause}")


def column_units(
    heading: Heading,
    given: str | None,
    place: str,
    hints: Mapping[str, str],
) -> tuple[Unit | None, str]:
    """The unit in the file, if it has one, and the symbol of the unit to convert it to.

    A given unit replaces the header's, unless that is a sensor's raw signal.
    """
    column, stated = heading.column, list(heading.units)
    quantity = unit_named(column.unit)[0]
    place = f"{place}, column {quoted(heading.title)}"
    factor = re.search(POWER_OF_TEN, heading.title)
    if factor and not any(factor[0] in text and column.unit_for(text) for text in stated):
        if not given:
            base = next(filter(column.unit_for, stated), symbols(quantity)[0])
            up, down = (f"1e{n * power_of_ten(factor)}{base}".removesuffix("-") for n in (1, -1))
            raise InputError(
                f"{place}: {quoted(factor[0])} may scale the numbers up or down. Put the factor in "
                f"the unit: [{up}] or [{down}].{hint_for(hints['units'], column.name, up)}"
            )
        stated.clear()
    elif given:
        for text in heading.units:
            if _is_replaced_by(heading, text, given):
                stated.remove(text)
                if quantity_of(text) != "plain number" and text:
                    warn(f"{place}: the header's {quoted(text)} was replaced by {quoted(given)}.")
    stated += filter(None, [given])
    units = [column.unit_for(text) for text in stated]
    for text, unit in zip(stated, units, strict=True):
        if unit is None:
            other = quantity_of(text)
            cause = f"a unit of {other}, not" if other else "not a known unit"
            way_out = "" if given else hint_for(hints["units"], column.name, symbols(quantity)[0])
            if other:
                way_out = hint_for(hints["names"], column.name, "TITLE")
            raise InputError(
                f"{place}: {quoted(text)} is {cause} of a {quantity}. "
                f"Use one of: {', '.join(symbols(quantity))}.{way_out}"
            )
    known = [unit for unit in units if unit]
    if len({_scale(*each) for each in known}) > 1:
        both = " and as ".join(map(quoted, stated))
        is_signal = given and known[0][1] in SIGNAL_UNITS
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


def _is_replaced_by(heading: Heading, text: str, given: str) -> bool:
    stated, taken = heading.column.unit_for(text), heading.column.unit_for(given)
    if stated and taken and _scale(*stated) == _scale(*taken):
        # The header may say more, such as that a pressure is absolute.
        return False
    # A signal that the column can hold needs its range. A unit would pass it off as the value.
    is_signal, stays_one = (bool(unit and unit[1] in SIGNAL_UNITS) for unit in (stated, taken))
    # Acquisition programs label every channel as volts until told otherwise.
    return not is_signal or stays_one or (heading.unit_is_above and quantity_of(text) == "voltage")


def _scale(unit: Unit, symbol: str) -> tuple[str, float, str]:
    return f"{unit.factor:.9g}", unit.offset, symbol
