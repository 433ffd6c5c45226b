"""The columns that nobody asked for, as far as they label the rows with a few values."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from beadloss.readers.tables.header.columns import Header
from beadloss.readers.tables.sheet import Cell, cell_text

MOST_LABELS = 200


@dataclass
class Labels:
    """A column's distinct values, and for each entry the index of its own."""

    title: str
    values: dict[Cell, int] = field(default_factory=dict)
    codes: "array[int]" = field(default_factory=lambda: array("B"))

    @property
    def texts(self) -> list[str]:
        return [cell_text(value) for value in self.values]


class LabelCollector:
    """Gives up a column at its first label too many, so that times and counters cost nothing."""

    def __init__(self, header: Header) -> None:
        used = {heading.index for heading in header.headings.values()}
        self._columns = {
            index: Labels(title or str(index + 1))
            for index, title in enumerate(header.titles)
            if index not in used
        }

    def add(self, cells: Sequence[Cell]) -> None:
        for index, labels in list(self._columns.items()):
            labels.codes.append(labels.values.setdefault(cells[index], len(labels.values)))
            if len(labels.values) > MOST_LABELS:
                del self._columns[index]

    def columns(self) -> Iterable[Labels]:
        return self._columns.values()
