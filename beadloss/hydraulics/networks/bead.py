"""The ζ of a network's joints: one given value, or the correlation's for each bore."""

from collections.abc import Callable, Mapping
from functools import cache

from beadloss.constants import DEFAULT_TEMPERATURE_C, DEFAULT_VELOCITY, TURBULENT_RE
from beadloss.errors import InputError, named
from beadloss.hydraulics import quantities
from beadloss.hydraulics.bores import match_bore
from beadloss.hydraulics.lines.joints import GivenZeta, JointZeta
from beadloss.hydraulics.lines.segment import SMALLEST_BORE_MM, Segment
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.liquids import water
from beadloss.notes import assume, warn
from beadloss.readers.formats.epanet.network import Network
from beadloss.readers.unit_system import amount


def given_zeta(zeta: float, unused: Mapping[str, object]) -> Callable[[float], JointZeta]:
    """One ζ for every bore. `unused` are the correlation's settings, which must all be None."""
    for field, value in unused.items():
        if value is not None:
            raise InputError(
                f"{named(field)} serves only the correlation, which {named('zeta')} replaces. "
                "Drop one.",
                field=field,
            )
    joint = GivenZeta(quantities.JOINT_ZETA.read("zeta", zeta))
    return lambda bore: joint


def zeta_by_bore(
    network: Network, beads: BeadModel, segment: Segment, velocity: float | None
) -> Callable[[float], JointZeta]:
    """A function from a bore [m] to its ζ. `segment` holds what the user said of wall and bead."""
    speed = DEFAULT_VELOCITY if velocity is None else quantities.VELOCITY.read("velocity", velocity)
    viscosity = _kinematic_viscosity(network)
    if velocity is None or network.viscosity != 1:
        liquid = f"water at {amount(DEFAULT_TEMPERATURE_C, '°C')}"
        if network.viscosity != 1:
            liquid = f"a liquid of {viscosity * 1e6:.3g} mm²/s, from the file's Viscosity"
        assume(f"ζ is for {amount(speed, 'm/s')} of {liquid}.")
    stated_sdr = segment.stated_sdr(inches=network.in_inches)

    @cache
    def joint_zeta(bore: float) -> JointZeta:
        if bore * 1e3 < SMALLEST_BORE_MM:
            raise InputError(
                f"A diameter under {SMALLEST_BORE_MM:g} mm is taken for a placeholder. "
                "For a real pipe, check the file's units."
            )
        re = speed * bore / viscosity
        if re < TURBULENT_RE:
            raise InputError(
                f"Re {re:.0f} is not turbulent in a bore of {amount(bore * 1e3, 'mm')}, so bead ζ "
                "is unsupported. Check the file's units and its Viscosity, or give a higher "
                f"{named('velocity')}.",
                field="velocity",
            )
        sdr = stated_sdr or match_bore(round(bore * 1e3, 9), inches=network.in_inches).sdr
        sized = segment.model_copy(update={"bore_mm": bore * 1e3, "sdr": sdr, "pn": None})
        return beads.joint(sized, bore, re)

    return joint_zeta


def _kinematic_viscosity(network: Network) -> float:
    liquid = water(DEFAULT_TEMPERATURE_C)
    if doubt := quantities.RELATIVE_VISCOSITY.doubt(network.viscosity, of="Viscosity"):
        warn(f"{network.name}: {doubt}")
    return network.viscosity * liquid.kinematic_viscosity
