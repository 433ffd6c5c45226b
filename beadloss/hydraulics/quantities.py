"""The numbers that describe a pipeline, each with its unit and its plausible range."""

from beadloss.readers.quantity import Quantity

_IN_INCHES = "If it is in inches, write {}in."
_IN_METRES = "If it is in metres, write {}m."
_IN_MILLIMETRES = "If it is in millimetres, write {}mm."
_IN_KILOPASCALS = "If it is a pressure, write its unit, as in {}kPa."

LENGTH = Quantity("m", usual=(0.05, 3e5), if_high=_IN_MILLIMETRES)
SPACING = Quantity(
    "m", usual=(0.3, 1000), if_low="It is the length of one pipe section.", if_high=_IN_MILLIMETRES
)
BORE = Quantity("mm", usual=(12.5, 3500), if_low=_IN_INCHES, prefixes=("ID",))
OUTSIDE_DIAMETER = Quantity("mm", usual=(16, 3500), if_low=_IN_INCHES, prefixes=("OD", "d", "Ø"))
WALL = Quantity("mm", usual=(1.5, 200), if_low=_IN_INCHES)
DN = Quantity("mm", prefixes=("DN",))
NOMINAL_INCHES = Quantity("in", prefixes=("IPS", "DIPS", "NPS"))
SDR = Quantity(usual=(4, 52), if_low="It is OD / wall.", prefixes=("SDR", "DR"))
PN = Quantity("bar", usual=(2, 40), if_high="If it is in psi, write {}psi.", prefixes=("PN",))
ROUGHNESS = Quantity(
    "mm",
    "not negative",
    usual=(1e-4, 1.2),
    if_low=_IN_METRES,
    if_high="Plastic pipe has 0.0015 to 0.007 mm. Is it in µm, or a Hazen-Williams C factor?",
)
C_FACTOR = Quantity(
    usual=(60, 170),
    if_low="Plastic pipe has about 150. Is it a roughness?",
    if_high="Plastic pipe has about 150.",
    prefixes=("C",),
)
DEPOSIT = Quantity("mm", "not negative", usual=(0.005, 30), if_low=_IN_METRES)
BEAD_BORE = Quantity("mm", usual=(8, 3500), if_low="It is the smallest bore at the bead.")
BEAD_HEIGHT = Quantity("mm", usual=(0.2, 50), if_low="Is it in inches or metres?")
BEAD_WIDTH = Quantity("mm", usual=(1, 100), if_low="Is it in inches or metres?")
JOINT_ZETA = Quantity(
    sign="not negative", usual=(0, 5), if_high="It is the ζ of one joint, not of all together."
)

FLOW = Quantity("l/s", usual=(0.005, 3e4), if_low="If it is in m³/s, write {}m3/s.")
KVS = Quantity("m3/h")
VELOCITY = Quantity("m/s", usual=(0.05, 10), if_high="If it is in ft/s, write {}ft/s.")
STATIC_HEAD = Quantity("m", "any", usual=(-1000, 1000), if_high=_IN_MILLIMETRES)
HEAD = Quantity("m", "any", usual=(-1000, 1000), if_high=_IN_KILOPASCALS)
HEAD_LOSS = Quantity("m", usual=(1e-3, 1000), if_high=_IN_KILOPASCALS)
TEMPERATURE = Quantity(
    "°C",
    "any",
    usual=(-40, 45),
    if_high="If it is in °F, write {0}F. To confirm it, write {0}C.",
)
DENSITY = Quantity(
    "kg/m3",
    usual=(400, 2500),
    if_low="No liquid is this light. If it is a specific gravity, write {}g/cm3.",
)
VISCOSITY = Quantity(
    "Pa s",
    usual=(1e-4, 0.6),
    if_low="No liquid is this thin. Is it a kinematic viscosity, in m²/s? Then write {}m2/s.",
    if_high="If it is in mPa s, write {}cP.",
)
RELATIVE_VISCOSITY = Quantity(
    usual=(0.1, 300),
    if_low="It is relative to water at 20 °C. Is it in Pa s?",
    if_high="It is relative to water at 20 °C.",
)

GAS_PRESSURE = Quantity("bar", absolute=True)
GAS_VELOCITY = Quantity("m/s", usual=(0.5, 60), if_high="If it is in ft/s, write {}ft/s.")
MASS_FLOW = Quantity("kg/s", usual=(1e-6, 100), if_high="If it is in kg/h, write {}kg/h.")
NORMAL_FLOW = Quantity("Nm3/h", usual=(0.05, 5e5))

PRICE = Quantity(sign="not negative", prefixes=("[$€£]",))
HOURS = Quantity("h", usual=(25, 8784), if_low="It is the pump's hours in a year, not in a day.")
YEARS = Quantity("years", usual=(0.5, 150))
FRACTION = Quantity("fraction", "not negative")
