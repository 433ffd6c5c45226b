"""The user's own bead sizes, and the pipes that they fit."""

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from beadloss.hydraulics.sizes import PipeSize
from beadloss.readers.formats.design_tables import read_bead_rows
from beadloss.readers.input_model import InputModel, Millimetres, Positive
from beadloss.readers.schema import validate
from beadloss.readers.tables.table_file import TablePath

_GRADES = {
    "PE": r"[HML]D-?PE|PE[ -]?([HML]D|\d{2,4}([ -]?RC)?)?",
    "PP": r"PP[ -]?([HBR]|RCT)?",
}


def _polymer(name: object) -> object:
    """PE for HDPE or PE 100, and PP for PP-R: nothing here tells grades apart."""
    typed = str(name).strip().rstrip(".").upper()
    return next((key for key, grades in _GRADES.items() if re.fullmatch(grades, typed)), name)


Material = Annotated[Literal["PE", "PP"], BeforeValidator(_polymer)]


class OwnBead(InputModel):
    """The user's bead in one size. Without `sdr`, `wall_mm` or `material`, it holds for any."""

    od_mm: Millimetres | None = None
    ips: Positive | None = None
    dips: Positive | None = None
    sdr: Positive | None = None
    wall_mm: Millimetres | None = None
    material: Material | None = None
    d0_mm: Millimetres | None = None
    height_mm: Millimetres | None = None
    b_mm: Millimetres | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.at_most_one("d0_mm", "height_mm", why="the bead's height")
        if not (self.od_mm or self.ips or self.dips):
            raise ValueError("the bead's pipe is not named. Give od_mm, ips or dips.")
        if not (self.d0_mm or self.height_mm or self.b_mm):
            raise ValueError("the bead has no size. Give d0_mm or height_mm, and b_mm.")
        return self

    @property
    def pipe(self) -> str:
        series = "IPS" if self.ips else "DIPS" if self.dips else "OD"
        return f"{series} {self.ips or self.dips or self.od_mm:g}"

    def fits(self, size: PipeSize, material: str) -> bool:
        inches = (self.ips, self.dips)
        return (
            (
                inches == (size.ips, size.dips)
                if any(inches)
                else abs(size.od_mm - (self.od_mm or 0)) < 0.1
            )
            and self.sdr in (None, size.sdr)
            and self.material in (None, material)
            and (self.wall_mm is None or same_wall(self.wall_mm, size.wall_mm))
        )


def read_beads(path: TablePath) -> list[OwnBead]:
    """The user's beads from a table of `od_mm`, `ips` or `dips`, and the beads' sizes."""
    return [validate(OwnBead, cells, place) for place, cells in read_bead_rows(path)]


def same_wall(one_mm: float, other_mm: float) -> bool:
    """Standards and makers round a wall differently, by up to 0.1 mm."""
    return abs(one_mm - other_mm) < 0.15
