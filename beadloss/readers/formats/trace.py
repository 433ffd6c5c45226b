"""The outline of a bead, as a digitiser, an image tool or a profilometer writes it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.errors import InputError, named
from beadloss.notes import warn
from beadloss.readers.formats.ordinate import Ordinate
from beadloss.readers.tables.header.block import resolve_header
from beadloss.readers.tables.header.columns import Column, Header, MissingColumns, cell_at
from beadloss.readers.tables.header.search import find_header, find_numbers
from beadloss.readers.tables.header.titles import numbered, unit_in
from beadloss.readers.tables.screening import ERROR_CODE, Screen
from beadloss.readers.tables.sheet import Sheet, SheetRow, is_blank, listed_rows, name_key, quoted
from beadloss.readers.tables.table import open_sheets, option_hints, read_rows
from beadloss.readers.tables.table_file import TableFile

_X = Column("x", ("axial", "axial position"), "mm", largest=1000)
_R = Column("r", ("radius", "radial", "radial position"), "mm", largest=2500)
_X_NAMES = {"x", "lateral", "distance", "position", "length", *map(name_key, _X.aliases)}
_Y_NAMES: dict[str, Ordinate | None] = {
    **dict.fromkeys(("y", "z"), None),
    **dict.fromkeys(("r", *map(name_key, _R.aliases)), "radius"),
    **dict.fromkeys(("diameter", "bore"), "diameter"),
    **dict.fromkeys(("h", "height", "elevation", "profile", "totalprofile"), "height"),
    "depth": "depth",
}
_MOST_PIXELS = 30_000


@dataclass(frozen=True)
class Outline:
    """Points in mm, in the file's order."""

    place: str
    x: Sequence[float]
    y: Sequence[float]
    rows: Sequence[int]
    coded: Mask
    """Which y are spelt like an instrument's code for no reading."""
    y_is: Ordinate | None
    """What y measures, or None if neither the file nor the user says."""
    columns: str
    """Which columns were read, where that does not go without saying."""
    screen: Screen


def read_trace(
    file: TableFile,
    *,
    scale: float | None = None,
    pitch_mm: float | None = None,
    y_is: Ordinate | None = None,
) -> Outline:
    """Read the columns `x` and `y`: lengths, or pixels at `scale` per mm, or x as point numbers."""
    if scale and (file.units or pitch_mm):
        raise InputError(f"Give {named('trace_scale')} or a unit for the trace, not both.")
    advice = (
        f"Or give {named('trace_unit')}; or {named('trace_scale')} for pixels; or "
        f"{named('trace_pitch_mm')} if x only counts the points."
    )
    hints = option_hints(units=advice, names="", decimal="", sheet="", unreadable="")
    sheets, header, which = open_sheets(file)[0], None, ""
    if not (scale or pitch_mm or file.columns):
        with suppress(MissingColumns):
            header, y_is = find_header(sheets, (_X, _R), {}, hints), y_is or "radius"
    if header is None:
        header, which, y_name = _any_header(file, sheets, hints)
        y_is = y_is or _Y_NAMES.get(y_name)
    headings, place = dict(header.headings), header.sheet.place
    headings["r"] = replace(headings["r"], column=replace(_R, required=False))
    units = {"x": file.units.get("x", ""), "r": file.units.get("y", "")}
    for name in "xr" if scale else "x" if pitch_mm else "":
        if unit := next(filter(_X.unit_for, headings[name].units), None):
            option = "trace_scale" if scale else "trace_pitch_mm"
            raise InputError(
                f"{place}: column {quoted(headings[name].title)} is in {unit}, not in "
                f"{'pixels' if scale else 'points'}. Remove {named(option)}."
            )
        counts = replace(headings[name].column, unit="", largest=_MOST_PIXELS)
        headings[name], units[name] = replace(headings[name], column=counts, units=()), ""
    header = replace(header, headings=headings, sheet=_without_footer(header))
    # Whether y is a code shows in the outline's shape, which is judged when it is prepared.
    screen = Screen(read_rows(file, header, units, hints), coded=["x"])
    table = screen.table
    is_bare = not (scale or pitch_mm or headings["x"].units)
    if is_bare and _counts_points(table.as_written("x")):
        warn(
            f"{place}: x goes up by 1 from row to row, as point numbers do, and was read as "
            f"{units['x']}. If it counts the points, give their spacing: {named('trace_pitch_mm')}."
        )
    x, y = table.numbers["x"] * (pitch_mm or 1) / (scale or 1), table.numbers["r"] / (scale or 1)
    screen.leave_out(np.isnan(y), "r", "no reading")
    if y_is == "radius":
        _screen_radii(screen, y)
    if (count := len(screen.entries)) < 3:
        raise InputError(
            f"{place}: an outline needs at least 3 points, not {count}. "
            "Trace the bead from one foot to the other."
        )
    x, y, rows = (values[screen.kept].tolist() for values in (x, y, table.rows))
    return Outline(place, x, y, rows, screen.is_code("r")[screen.kept], y_is, which, screen)


def _any_header(
    file: TableFile, sheets: Sequence[Sheet], hints: Mapping[str, str]
) -> tuple[Header, str, str]:
    """A header with any titles or none, a sentence on the columns that were taken, and y's name."""
    if (found := find_numbers(sheets)) is None:
        raise InputError(
            f"{file}: no two columns of numbers were found. An outline has one point in each "
            "row: x along the pipe, and a radius or a height."
        )
    candidate, indices = found
    titles = [unicodedata.normalize("NFKC", t).replace("μ", "µ") for t in candidate.titles]
    below = [cells for _, cells in candidate.top[candidate.stop :]]
    if (missing := len(below[len(below) // 2]) - len(titles)) > 0:
        # R numbers its rows in a first column that has no title.
        firsts = [float(cells[0]) for cells in below if str(cells[0]).isdecimal()]
        ahead = int(len(titles) > 1 and _counts_points(np.array(firsts)))
        titles = [*[""] * ahead, *titles, *[""] * (missing - ahead)]
        indices = indices[ahead:]
    names = {at: _name(str(cell_at(titles, at))) for at in indices}
    shown = {at: f"{at + 1} ({quoted(n)})" if n else str(at + 1) for at, n in names.items()}
    place, listed = candidate.sheet.place, ", ".join([*shown.values()][:12])
    chosen: list[int | None] = []
    for axis, known in (("x", _X_NAMES), ("y", _Y_NAMES)):
        keys = {name_key(text)} if (text := str(file.columns.get(axis, ""))) else set(known)
        spellings = {at: (str(at + 1), names[at], cell_at(titles, at)) for at in indices}
        matches = [at for at in indices if keys & {name_key(str(each)) for each in spellings[at]}]
        if text and len(matches) != 1:
            raise InputError(
                f"{place}: {named(field := f'trace_{axis}_column')} is {text!r}, but the columns "
                f"of numbers are {listed}. Give one of those numbers.",
                field=field,
            )
        chosen.append(matches[0] if len(matches) == 1 else None)
    if len(rest := [at for at in indices if at not in chosen]) == chosen.count(None):
        chosen = [rest.pop(0) if at is None else at for at in chosen]
    x, y = chosen
    if x is None or y is None or x == y:
        raise InputError(
            f"{place}: the columns of numbers are {listed}. Say which two to read, with "
            f"{named('trace_x_column')} and {named('trace_y_column')}."
        )
    titles += [""] * (max(x, y) + 1 - len(titles))
    pair = {c.name: [numbered(c, at, str(cell_at(titles, at)))] for c, at in ((_X, x), (_R, y))}
    header = resolve_header(replace(candidate, titles=titles, found=pair), hints)
    if header.unit_row is None:
        # A unit among an instrument's settings above the titles need not be the scan's.
        header = replace(header, headings={name: own for name, (own,) in pair.items()})
    return header, f"x is column {shown[x]} and y column {shown[y]}", name_key(names[y])


def _name(title: str) -> str:
    """A title without its unit.

    >>> _name("Total Profile(µm)"), _name("# x_px"), _name("height in mm")
    ('Total Profile', 'x', 'height')
    """
    unit = re.escape(unit_in(title, _X) or "px")
    return re.sub(rf"^[#% ]+|[\s_/,]*([\[(].*|(\bin )?(?<![^\W_])({unit}|pixels?))$", "", title)


def _counts_points(values: Floats) -> bool:
    whole = len(values) >= 10 and np.allclose(values, values.round(), rtol=0, atol=1e-6)
    return bool(whole and np.mean(np.diff(values.round()) == 1) > 0.8)


def _without_footer(header: Header) -> Sheet:
    """The sheet as wide as its titles, without the results that instruments put below a scan."""
    x, width = header.headings["x"].index, len(header.titles)

    def rows() -> Iterator[SheetRow]:
        footer: list[SheetRow] = []
        for number, cells in header.sheet.rows():
            if not all(map(is_blank, cells)):
                footer.append((number, [*cells, *[""] * width][:width]))
                if _X.holds_number(cell_at(cells, x)):
                    yield from footer
                    footer.clear()
        if footer and header.first_data:
            listed = listed_rows([number for number, _ in footer])
            warn(f"{header.sheet.place}, {listed}: not read as data (below the outline).")

    return replace(header.sheet, rows=rows)


def _screen_radii(screen: Screen, radii: Floats) -> None:
    """No radius is 0 or less. One or two such values among many real ones mean no reading."""
    wrong, real = screen.kept & (radii <= 0), radii[screen.kept & (radii > 0)]
    if len(set(radii[wrong])) <= 2 and len(real) >= 8 and real.min() > real.max() / 2:
        screen.leave_out_suspect(wrong, "r", ERROR_CODE)
    if (wrong := wrong & screen.kept).any():
        raise InputError(
            f"{screen.place(wrong, 'r')}: the radius ({radii[wrong][0]:g} mm) must be above "
            f"0. Measure it from the pipe's axis, or set {named('trace_y')} to height or depth."
        )
