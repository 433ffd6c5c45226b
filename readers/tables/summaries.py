"""Rows that hold a statistic of other rows, known by their label or by their numbers."""

import math
import re
from collections.abc import Callable, Container, Mapping, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from beadloss.arrays import Floats
from beadloss.readers.tables.sheet import name_key

SUMMARY = "a total or a mean"

_STATISTICS = {
    "mean": "mean|means|average|averages|averaged|avg|ave|mittel|mittelwert|durchschnitt|prumer"
    "|moyenne|media|promedio|srednia|gemiddelde|ø|xbar",
    "min": "min|minimum|minimal|lowest",
    "max": "max|maximum|maximal|highest",
    "other": "(grand|sub)?totals?|sum|summe|gesamt|celkem|soucet|suma|median|sd|std|stdev[ps]?"
    "|stddev|(standard|std|st)deviation|(standard|std)err(or)?|sem|variance|var|cv|rsd|count"
    "|standardabweichung|stabw|smerodatnaodchylka|smodch|ecarttype|σ",
}
_FILLER = re.compile(r"values?|of|the|all|overall|arithmetic|readings|runs?|points?|hodnota|wert")
_FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "mean": lambda rows: rows.mean(axis=0),
    "min": lambda rows: rows.min(axis=0),
    "max": lambda rows: rows.max(axis=0),
}
_ROUNDING = 0.005
_LAST_ROWS = 6
_FEWEST_ROWS = 3


def statistic_named(label: str, *, is_name: bool) -> str | None:
    """ "mean", "min", "max" or "other". In an entry's name, a number makes it a name like any.

    >>> [statistic_named(text, is_name=False) for text in ("W1 mean", "Std. Dev.", "max weld")]
    ['mean', 'other', None]
    """
    words = [name_key(word) for word in re.split(r"[\W_]+", label[:100].replace("Σ", "sum"))]
    numbers = [word for word in words if re.search(r"\d", word) and not is_name]
    key = "".join(word for word in words if not (_FILLER.fullmatch(word) or word in numbers))
    return next((name for name, keys in _STATISTICS.items() if re.fullmatch(keys, key)), None)


def summary_entries(
    columns: Sequence[Sequence[float]], labelled: Mapping[int, str], vouched: Container[int]
) -> list[int]:
    """The entries that are statistics of the others.

    A label alone decides, except where it may as well name an entry: "min" and "max" are also
    settings of a valve, and `vouched` entries have a source. Those must match the arithmetic.
    """
    if not columns or not columns[0]:
        return []
    if len(labelled) == len(columns[0]):
        # A table of means holds nothing else.
        labelled = {index: kind for index, kind in labelled.items() if kind != "mean"}
    values = np.column_stack(columns)
    is_plain = np.ones(len(values), dtype=bool)
    is_plain[list(labelled)] = False

    @cache
    def statistic(kind: str, start: int, stop: int) -> Floats:
        rows = values[start:stop][is_plain[start:stop]]
        known = kind in _FUNCTIONS and len(rows) > 1
        return _FUNCTIONS[kind](rows) if known else np.full(len(columns), math.nan)

    entries = []
    start = stop = previous = 0
    for index, kind in sorted(labelled.items()):
        if index > previous:
            start, stop = previous, index
        previous = index + 1
        if (kind in ("mean", "other") and index not in vouched) or any(
            _agree(values[index], statistic(kind, *span))
            for span in ((start, stop), (0, len(values)))
        ):
            entries.append(index)
    return sorted({*entries, *_unlabelled(values, is_plain)})


def _unlabelled(values: Floats, is_plain: NDArray[np.bool_]) -> list[int]:
    """The last rows, if they start with the mean of all above and go on with their statistics."""
    plain = np.flatnonzero(is_plain)
    last = plain[max(len(plain) - _LAST_ROWS, _FEWEST_ROWS) :]
    total = values.sum(axis=0, where=is_plain[:, None]) - values[last].sum(axis=0)
    for count, index in enumerate(last, start=len(plain) - len(last)):
        mean, total = total / count, total + values[index]
        if not _agree(values[index], mean):
            continue
        rows = values[plain[:count]]
        spread = rows.std(axis=0, ddof=1)
        varied = spread > 0.1 * np.abs(mean)
        # A real row can lie at the mean of a straight line, but not of a curve.
        if varied.sum() > 1 and np.corrcoef(rows[:, varied].T).min() < 0.999:
            others = (spread, rows.std(axis=0), rows.min(axis=0), rows.max(axis=0))
            later = [
                i for i in plain[count + 1 :] if any(_agree(values[i], o, mean) for o in others)
            ]
            return [int(entry) for entry in (index, *later)]
    return []


def _agree(row: Floats, statistic: Floats, scale: Floats | None = None) -> bool:
    with np.errstate(all="ignore"):
        close = np.abs(row - statistic) <= _ROUNDING * np.abs(statistic if scale is None else scale)
    return bool(close[~np.isnan(row)].all() and close.any())
