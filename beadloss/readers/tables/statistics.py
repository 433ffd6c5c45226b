"""Rows whose numbers are a statistic of other rows: a mean, a deviation, a total and the like.

A row must equal the statistic to its own digits. That decides if a real reading would hardly do so
by chance. In a small or coarse table it might, and the row must then be labelled as a statistic.
"""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.readers.tables.sheet import name_key

_WORD = re.compile(
    r"means?|average[sd]?|avg|ave|mittel(wert)?|durchschnitt|prumer|moyenne|median?|promedio"
    r"|srednia|gemiddelde|ø|xbar|(min|max)(imum|imal)?|lowest|highest|(grand|sub)?totals?"
    r"|sum(me|a)?|gesamt|celkem|soucet|sd|std(d?ev[ps]?)?|(standard|std?)(deviation|err(or)?)|sem"
    r"|var(iance)?|cv|rsd|count|standardabweichung|stabw|smerodatnaodchylka|smodch|ecarttype|σ"
)
_FILLER = re.compile(
    r"values?|of|the|all|overall|arithmetic|readings|runs?|points?|hodnota|wert|.*\d.*"
)
_MEDIAN = 6
_MOST_IN_A_ROW = 10
_LONGEST_BLOCK = 5000
_MOST_NAMED = 500


def names_statistic(label: str) -> bool:
    """Whether a label such as "Std. Dev." or "W1 mean" announces a statistic."""
    words = map(name_key, re.split(r"[\W_]+", label[:100].replace("Σ", "sum")))
    return bool(_WORD.fullmatch("".join(word for word in words if not _FILLER.fullmatch(word))))


def statistic_rows(values: Floats, named: Sequence[Mask], groups: Sequence[Mask]) -> Mask:
    """Find the statistics among rows of `values`, which are as they were written.

    Each of `named` marks the rows that one column announces as statistics. `groups` are sets of
    rows that share a label, of which such a statistic may have been taken.
    """
    found = np.zeros(len(values), bool)
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        step = np.nanmedian(last_digit(values[:: len(values) // 500 + 1]), axis=0)
        for announced in named:
            # One reading under such a label shows that only those at the end can be trusted.
            for rows in (announced, np.logical_and.accumulate(announced[::-1])[::-1]):
                if _are_all_statistics(values, rows & ~found, found, groups, step):
                    found |= rows
        if not found.any():
            found[_after_each_block(values, step)] = True
        for order in (1, -1):
            rest = np.flatnonzero(~found)[::order]
            found[rest[_start_of_last_statistics(values[rest], step) :]] = True
    return found


def last_digit(values: Floats) -> Floats:
    """The value of the last decimal of each number, such as 0.01 for 5.38."""
    rounded = (
        np.abs(values.round(digits) - values) > 1e-11 * np.abs(values) for digits in range(9)
    )
    return np.where(np.isnan(values), np.nan, 0.1 ** sum(rounded))


def _moments(block: Floats) -> Floats:
    """The mean, two deviations and the sum, each as a row."""
    count, mean = np.isfinite(block).sum(axis=0), np.nanmean(block, axis=0)
    sd = np.nanstd(block, axis=0, ddof=1)
    return np.array([mean, sd, sd * np.sqrt(1 - 1 / count), mean * count])


def _statistics(block: Floats) -> Floats:
    """Each statistic as a row, with the moments first."""
    count, (mean, sd, *_) = np.isfinite(block).sum(axis=0), (moments := _moments(block))
    ranks = np.nanpercentile(block, (0, 50, 100), axis=0).reshape(3, -1)
    spreads = (sd**2, sd / np.sqrt(count), sd / mean, 100 * sd / mean)
    return np.array([*moments, count, *ranks, *spreads])


def _agree(rows: Floats, statistics: Floats, step: Floats) -> Mask:
    """Whether they are equal to the rows' digits. 6.000 has lost its zeros, but is not 6 ± 0.5."""
    digit = np.minimum(last_digit(rows), np.maximum(step, 0.1 * np.abs(rows)))
    # The statistic may have been taken before the readings were rounded.
    close = np.abs(rows - statistics) <= digit / 2 + np.minimum(step / 4, digit)
    return np.asarray((close | np.isnan(rows)).all(axis=-1) & close.any(axis=-1))


def _following(block: Floats, rows: Floats, step: Floats) -> tuple[int, float]:
    """How many of `rows` are statistics of `block`, and the chance that readings would seem so."""
    statistics = _statistics(block)
    agree = _agree(rows[:, None], statistics, step)
    # A block's last reading often equals its median.
    agree[0, _MEDIAN] = False
    count, chance = int(np.cumprod(agree.any(axis=1)).sum()), 1.0
    for at, kind in np.argwhere(agree[:count, : 3 if block.size < 9 else 4]):
        used = np.isfinite(rows[at])
        row, own, complete = rows[at, used], statistics[:, used], block[:, used]
        miss = 2 * np.abs(row - own[kind]) + 1e-12
        unit = np.maximum(miss, np.minimum(last_digit(row), 0.01 * np.abs(row) + step[used] / 10))
        centred = np.nan_to_num((complete - own[0]) / unit).clip(-1e9, 1e9)
        # How many distinguishable values a reading could have had, in each independent direction.
        spread = np.linalg.svd(centred, compute_uv=False) * np.sqrt(2 * np.pi / (len(block) - 1))
        if kind and spread.any():
            spread = np.abs(own[kind] - own[0]) / unit
        choices = np.sort(np.hypot(1, spread))
        # One direction is no evidence: a real row can lie in the middle of a straight line.
        if choices[:-1].prod() > 3:
            chance = min(chance, 1 / choices.prod())
    return count, chance


def _start_of_last_statistics(values: Floats, step: Floats) -> int:
    for stop in range(max(3, len(values) - _MOST_IN_A_ROW), len(values)):
        # Only a moment is evidence, and one column of them is a cheap first test.
        first = values[stop:, None, :1]
        if np.isnan(first).any() or _agree(first, _moments(values[:stop, :1]), step[:1]).any():
            count, chance = _following(values[:stop], values[stop:], step)
            if stop + count == len(values) and chance < 2e-3:
                return stop
    return len(values)


def _after_each_block(values: Floats, step: Floats) -> list[int]:
    """The statistics of a table that consists of blocks, each followed by at least its mean."""
    found: list[int] = []
    start, chances = 0, []
    while len(rows := values[start : start + (20 * found[0] if found else _LONGEST_BLOCK)]) > 3:
        means = np.nancumsum(rows, axis=0) / np.isfinite(rows).cumsum(axis=0)
        # The mean may come after a count, a minimum and a maximum.
        hits = (_agree(rows[n:], means[:-n], step).nonzero()[0] + 1 for n in (1, 2, 3, 4))
        stops = sorted({int(stop) for stops in hits for stop in stops if stop > 2})[:20]
        for stop in stops:
            count, chance = _following(rows[:stop], rows[stop : stop + _MOST_IN_A_ROW], step)
            if chance * stop < 0.1:
                break
        else:
            break
        chances.append(chance * stop)
        found += range(start + stop, start := start + stop + count)
    return found if len(chances) > 1 and np.prod(chances) < 1e-5 else []


def _are_all_statistics(
    values: Floats, announced: Mask, found: Mask, groups: Sequence[Mask], step: Floats
) -> bool:
    """Whether each announced row sums up a block, and each other row is in such a block."""
    rows, plain = np.flatnonzero(announced), np.flatnonzero(~announced & ~found)
    if not 0 < len(rows) <= _MOST_NAMED or len(plain) < 2:
        return False
    first = values[rows[0]]
    if len(rows) == 1 and ((values[plain] == first) | np.isnan(first)).all(axis=1).any():
        # A repeated reading is the maximum of a rising series too.
        return False
    flows, matched, summed_up = values[:, 0], np.zeros(len(rows), bool), announced | found
    for block in (
        plain,
        *np.split(plain, np.flatnonzero(np.diff(plain) > 1) + 1),
        *(plain[group[plain]] for group in groups),
        *(plain[np.abs(flows[plain] / flow - 1) < 0.05] for flow in set(flows[rows])),
    ):
        if len(block) > 1:
            agree = _agree(values[rows, None], _statistics(values[block]), step).any(axis=1)
            agree &= (rows > block[-1]) | (rows < plain[0])
            matched |= agree
            summed_up[block] |= agree.any()
    return bool(matched.all() and summed_up.all())
