"""The outline of a bead, traced from a cut through the joint."""

from pathlib import Path

from beadloss.errors import InputError
from beadloss.readers.tables.table import Column, read_table

_COLUMNS = (
    Column("x", ("axial", "axial position"), "mm", largest=1000),
    Column("r", ("radius", "radial", "radial position"), "mm", largest=2500),
)


def read_trace(path: Path) -> list[tuple[float, float]]:
    """Points (x_mm, r_mm) in the file's order: x along the pipe, r from its axis."""
    table = read_table(path, _COLUMNS)
    points = list(zip(table.numbers["x"], table.numbers["r"], strict=True))
    for index, (_, radius) in enumerate(points):
        if radius <= 0:
            raise InputError(
                f"{table.place(index, 'r')}: the radius ({radius:g} mm) must be above 0. "
                "Measure it from the pipe's axis, not from the wall."
            )
    if len(points) < 3:
        raise InputError(
            f"{path}: an outline needs at least 3 points, not {len(points)}. "
            "Trace the bead from one foot to the other."
        )
    return points
