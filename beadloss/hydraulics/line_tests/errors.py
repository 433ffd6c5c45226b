"""The limits of a line test's errors, and their defaults."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from beadloss.hydraulics.gauges import GAUGE_CLASS_PERCENT, gauge_range
from beadloss.hydraulics.sizes import PipeSize
from beadloss.readers.input_model import NotedInput
from beadloss.readers.quantity import Quantity

# In Vesbo's table of PE100 pipe, a wall may be this much over its least, and so may the OD.
WALL_TOLERANCE, OD_TOLERANCE = 0.11, 0.009
KNOWN_TEMPERATURE_C, UNKNOWN_TEMPERATURE_C = 1.0, 10.0

_Percent = Annotated[float, Quantity("%", "not negative"), Field(le=100)]
_Millimetres = Annotated[float, Quantity("mm", "not negative")]
_Degrees = Annotated[float, Quantity("°C", "not negative", difference=True)]


class LineTestErrors(NotedInput):
    """The errors of a line test. Each is a limit (±), within which any value is equally likely.

    Parameters
    ----------
    bore_error_mm, bore_error_percent : float, optional
        The real bore against the described one. Default: from the pipe's tolerances.
    flow_error_percent : float, default 1
        The flowmeter as installed, in per cent of its reading.
    dp_error_pa, dp_error_percent : float, optional
        Each gauge, in pascals or in per cent of its range. Default 0.25 %, of the smallest usual
        range that holds its readings.
    friction_error_percent : float, optional
        The friction law. Default 2 %, and for another law than Colebrook-White their difference.
    roughness_error_mm : float, default 0.0055
        From the default roughness to 0.007 mm, the most for new plastic pipe.
    fittings_error_percent : float, default 30
        The loss of the listed fittings.
    static_head_error_m : float, default 0.2
        The height of one gauge above the other. At 0, the readings never replace a given one.
    temperature_error_c : float, optional
        Default 1 °C, or 10 °C if neither the line nor the readings give the temperature.

    Examples
    --------
    >>> LineTestErrors(bore_error_mm=1, dp_error_pa="5 mbar").dp_error_pa
    500.0
    """

    bore_error_mm: _Millimetres | None = None
    bore_error_percent: _Percent | None = None
    flow_error_percent: _Percent = 1.0
    dp_error_pa: Annotated[float, Quantity("Pa", "not negative")] | None = None
    dp_error_percent: _Percent | None = None
    friction_error_percent: _Percent | None = None
    roughness_error_mm: _Millimetres = 0.0055
    fittings_error_percent: _Percent = 30.0
    static_head_error_m: Annotated[float, Quantity("m", "not negative")] = 0.2
    temperature_error_c: _Degrees | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        self.at_most_one("bore_error_mm", "bore_error_percent", why="the bore's error")
        self.at_most_one("dp_error_pa", "dp_error_percent", why="the gauges' error")
        return self

    @property
    def has_bore(self) -> bool:
        return (self.bore_error_mm, self.bore_error_percent) != (None, None)

    def bore_share(self, size: PipeSize) -> float:
        """Return the limit of the bore's error, as a share of the bore.

        By default, wall and OD each lie anywhere in their tolerance. The limit is the one whose
        error has the same mean square, so the bore's likely shortfall counts as error too.

        >>> round(100 * LineTestErrors().bore_share(PipeSize(630, 37.4, 17)), 1)
        1.0
        """
        if self.bore_error_mm is not None:
            return self.bore_error_mm / size.d_mm
        if self.bore_error_percent is not None:
            return self.bore_error_percent / 100
        narrower, wider = 2 * WALL_TOLERANCE * size.wall_mm, OD_TOLERANCE * size.od_mm
        return math.sqrt(narrower**2 + wider**2 - 1.5 * narrower * wider) / size.d_mm

    def bore_lean(self, size: PipeSize) -> float:
        """Return how far the bore falls short on average, as a share of its error's limit."""
        shortfall = (2 * WALL_TOLERANCE * size.wall_mm - OD_TOLERANCE * size.od_mm) / 2
        return 0.0 if self.has_bore else max(shortfall / size.d_mm / self.bore_share(size), 0.0)

    def gauges_pa(self, largest_readings: Sequence[float]) -> list[float]:
        """Return the limit of each gauge's error."""
        if self.dp_error_pa is not None:
            return [self.dp_error_pa for _ in largest_readings]
        percent = GAUGE_CLASS_PERCENT if self.dp_error_percent is None else self.dp_error_percent
        return [percent / 100 * gauge_range(reading) for reading in largest_readings]
