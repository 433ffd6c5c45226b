"""The usual ranges and accuracy class of pressure sensors."""

import math

GAUGE_CLASS_PERCENT = 0.25
_RANGE_STEPS = (1, 1.6, 2.5, 4, 6, 10)


def gauge_range(reading_pa: float) -> float:
    """Return the smallest usual range that holds a reading [Pa]: 1, 1.6, 2.5, 4, 6, 10 and so on.

    >>> gauge_range(3.2e5), gauge_range(610)
    (400000.0, 1000.0)
    """
    reading = max(reading_pa, 100.0)
    decade = 10.0 ** math.floor(math.log10(reading))
    return next(step * decade for step in _RANGE_STEPS if step * decade >= reading)
