"""Physical constants, conversions and defaults that several stages share. SI, unless named."""

GRAVITY = 9.80665
ATMOSPHERE = 101_325.0
ZERO_CELSIUS = 273.15
BAR = 1e5
INCH, FOOT = 0.0254, 0.3048
WATER_COLUMN = 9806.65
"""The conventional pressure of one metre of water."""

LAMINAR_RE = 2300.0
TURBULENT_RE = 4000.0
"""Bead ζ is supported from here up."""
TAP_SPAN_BORES = 15
"""ζ is defined between taps 5 pipe diameters before a bead and 10 after it."""

NORMAL_90, NORMAL_95 = 1.645, 1.960
"""The half-widths of a normal distribution's central 90 % and 95 %, in standard deviations."""

DEFAULT_TEMPERATURE_C = 20.0
DEFAULT_VELOCITY = 2.0
RE_PER_MM = 2000.0
"""Re of water at that temperature and velocity, for each millimetre of bore."""
DEFAULT_SDR = 11.0
"""All the measured joints are of this SDR."""
