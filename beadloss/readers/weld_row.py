"""A row of a table of welds, as it is read and as a results folder stores it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WeldRow:
    """The filled cells of one row, by the names of `WELD_COLUMNS`. Lengths are in millimetres."""

    table: str
    """The file, as messages name it."""
    row: int
    """The row's number there, or 0 for the result of a whole log."""
    numbers: dict[str, float]
    texts: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.table}, row {self.row}" if self.row else self.table

    @property
    def name(self) -> str:
        return self.texts.get("joint", f"row {self.row}")

    @property
    def is_test(self) -> bool:
        return bool(self.numbers.keys() & {"zeta", "zeta_high"})
