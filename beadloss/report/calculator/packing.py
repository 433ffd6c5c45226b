"""Lists of whole numbers as short text. `unpacked` in `scripts/tables.js` reads them too."""

from collections.abc import Iterable
from itertools import accumulate, pairwise
from string import ascii_letters, digits

# Each character holds five bits. Those of the second half say that more bits follow.
ALPHABET = f"{digits}{ascii_letters}-_"
_HALF = len(ALPHABET) // 2


def packed(values: Iterable[int]) -> str:
    """Write each value as its change from the one before, which is mostly one character.

    >>> packed([0, 1, 1, -2, 400])
    '0205Ap'
    """
    text = ""
    for before, after in pairwise([0, *values]):
        # Even numbers stand for rises, and odd ones for falls.
        rest = 2 * abs(after - before) - (after < before)
        while rest >= _HALF:
            rest, bits = divmod(rest, _HALF)
            text += ALPHABET[_HALF + bits]
        text += ALPHABET[rest]
    return text


def unpacked(text: str) -> list[int]:
    """Read what `packed` wrote.

    >>> unpacked(packed([0, 1, 1, -2, 400]))
    [0, 1, 1, -2, 400]
    """
    changes, number, scale = [], 0, 1
    for code in map(ALPHABET.index, text):
        number, scale = number + code % _HALF * scale, scale * _HALF
        if code < _HALF:
            changes.append(-(number + 1) // 2 if number % 2 else number // 2)
            number, scale = 0, 1
    return list(accumulate(changes))
