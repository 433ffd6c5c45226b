"""The rows of a log that belong to one specimen."""

import re
from collections.abc import Mapping
from itertools import pairwise

from beadloss.errors import InputError, named
from beadloss.readers.formats.readings.channels import example
from beadloss.readers.tables.labels import MOST_LABELS, Labels
from beadloss.readers.tables.sheet import name_key, quoted
from beadloss.readers.tables.table import DataTable

_SPECIMEN = re.compile(
    r"(test)?(specimen|weld|joint|bead|testpiece|vzorek|svar|spoj|probe|naht|schweissnaht)"
    r"(id|no|nr|num|number|name|label)?"
)
_VALUES_SHOWN = 8


def one_specimen(table: DataTable, where: Mapping[str, object]) -> DataTable:
    """The entries with the given labels. A column that still names several specimens is refused."""
    place = table.header.sheet.place
    columns = [(labels.title, row_labels(labels)) for labels in table.labels]
    kept = [True] * len(table)
    for title, value in where.items():
        texts = next((t for own, t in columns if name_key(own) == name_key(title)), None)
        if texts is None:
            titles = ", ".join(quoted(own) for own, _ in columns) or "none"
            raise InputError(
                f"{place}: {named('where')} needs a column {title!r} with at most {MOST_LABELS} "
                f"different labels. The file has: {titles}. Or give {named('rows')}.",
                field="where",
            )
        wanted = str(value).strip().casefold()
        among = [text for text, keep in zip(texts, kept, strict=True) if keep]
        kept = [keep and text.casefold() == wanted for text, keep in zip(texts, kept, strict=True)]
        if not any(kept):
            raise InputError(
                f"{place}, column {quoted(title)}: no row has {quoted(str(value))}. "
                f"Choose from: {_listed(among)}.",
                field="where",
            )
    for title, texts in columns:
        if _SPECIMEN.fullmatch(name_key(title)):
            names = [text for text, keep in zip(texts, kept, strict=True) if keep and text]
            if len(set(map(str.casefold, names))) > 1:
                raise InputError(
                    f"{place}, column {quoted(title)}: the file holds several specimens "
                    f"({_listed(names)}), and each has its own ζ. Choose one, as in "
                    f"{example('where', title, names[0])}.",
                    field="where",
                )
    return table.only(kept) if where else table


def row_labels(labels: Labels) -> list[str]:
    """Each entry's label. One that is written only at the start of its block covers the block."""
    values = labels.texts
    texts = [values[code] for code in labels.codes]
    if texts[0] and "" in values and not any(one and one == two for one, two in pairwise(texts)):
        for index in range(1, len(texts)):
            texts[index] = texts[index] or texts[index - 1]
    return texts


def _listed(texts: list[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    return ", ".join(map(quoted, distinct[:_VALUES_SHOWN])) + ", …" * (
        len(distinct) > _VALUES_SHOWN
    )
