"""Where a gas main leaves what an incompressible ζ and an isothermal, nearly ideal gas describe."""

from fluids.constants import atm

from beadloss.constants import BAR
from beadloss.hydraulics.gas.properties import GasState

# At this Mach number, a gas that starts from rest has lost about 4 % of its density.
INCOMPRESSIBLE_MACH = 0.3
_NEARLY_IDEAL = 0.05


def mach_warnings(pipe_mach: float, bead_mach: float) -> list[str]:
    warnings = []
    if bead_mach > INCOMPRESSIBLE_MACH:
        warnings.append(
            f"The Mach number at the bead reaches {bead_mach:.2f}. ζ is for incompressible flow, "
            f"up to about {INCOMPRESSIBLE_MACH}, and the true loss may be higher."
        )
    if pipe_mach > INCOMPRESSIBLE_MACH:
        warnings.append(
            f"The Mach number in the pipe reaches {pipe_mach:.2f}. So fast a gas cools as it "
            "expands, which isothermal flow leaves out."
        )
    return warnings


def pressure_warnings(inlet: GasState, outlet_bar: float) -> list[str]:
    warnings = []
    if outlet_bar * BAR < atm * (1 - 1e-9):
        warnings.append(
            f"The outlet, at {outlet_bar:.4g} bar, is below atmospheric pressure. "
            "Pressures are absolute: add 1.013 bar to a gauge pressure."
        )
    if abs(inlet.compressibility - 1) > _NEARLY_IDEAL:
        warnings.append(
            f"At {inlet.pressure / BAR:g} bar the gas is far from ideal (Z = "
            f"{inlet.compressibility:.2f}). Z is held at that value, so the result is approximate."
        )
    return warnings
