"""The mesh levels: refinements of one mesh by one ratio."""

from typing import Literal

Level = Literal["coarse", "medium", "fine"]

SUBDIVISIONS: dict[Level, int] = {"coarse": 1, "medium": 2, "fine": 4}
