"""The limits of a line test's errors, and their defaults."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from beadloss.hydraulics.gauges import GAUGE_CLASS_PERCENT, gauge_range
from beadloss.hydraulics.sizes import PipeSize
from beadloss.readers.declared import declare
from beadloss.readers.input_model import NotedInput
from beadloss.readers.quantity import Quantity

# In Vesbo's table of PE100 pipe, a wall may be this much over its least, and so may the OD.
WALL_TOLERANCE, OD_TOLERANCE = 0.11, 0.009
KNOWN_TEMPERATURE_C, UNKNOWN_TEMPERATURE_C = 1.0, 10.0

_ERRORS = "Limits (±) of a line test's errors"
_Percent = Annotated[float, Quantity("%", "not negative"), Field(le=100)]
_Millimetres = Annotated[float, Quantity("mm", "not negative")]
_Degrees = Annotated[float, Quantity("°C", "not negative", difference=True)]


class LineTestErrors(NotedInput):
    """The errors of a line test. Each is a limit (±), within which any value is equally likely.

    Examples
    --------
    >>> LineTestErrors(bore_error_mm=1, dp_error_pa="5 mbar").dp_error_pa
    500.0
    """

    bore_error_mm: _Millimetres | None = declare(
        None, "The real bore against the described one. Default: from its tolerances.", _ERRORS
    )
    bore_error_percent: _Percent | None = declare(None, "The same, as a share of the bore.")
    flow_error_percent: _Percent = declare(1.0, "The installed flowmeter, of its reading.", _ERRORS)
    dp_error_pa: Annotated[float, Quantity("Pa", "not negative")] | None = declare(
        None,
        "Each gauge. Default: 0.25% of the least usual range that holds the readings.",
        _ERRORS,
    )
    dp_error_percent: _Percent | None = declare(None, "The same, as a share of that range.")
    friction_error_percent: _Percent | None = declare(
        None, "The friction law. Default 2, and more if it is not Colebrook.", _ERRORS, rare=True
    )
    roughness_error_mm: _Millimetres = declare(
        0.0055, "The roughness: new plastic pipe has up to 0.007 mm.", _ERRORS, rare=True
    )
    fittings_error_percent: _Percent = declare(30.0, "The fittings' loss.", _ERRORS, rare=True)
    static_head_error_m: Annotated[float, Quantity("m", "not negative")] = declare(
        0.2, "One gauge's height above the other. At 0, readings never replace it.", _ERRORS
    )
    temperature_error_c: _Degrees | None = declare(
        None, "The temperature. Default 1, or 10 if none is given.", _ERRORS, rare=True
    )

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
