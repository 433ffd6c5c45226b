"""The ζ of a network's joints: one given value, or the correlation's for each bore."""

from collections.abc import Callable, Mapping
from functools import cache

from beadloss.constants import DEFAULT_VELOCITY, TURBULENT_RE
from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.joints import GivenZeta, JointZeta
from beadloss.hydraulics.lines.segment import SMALLEST_BORE_MM, Segment
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.water import water
from beadloss.readers.limits import not_negative, positive
from beadloss.readers.schema import validate


def given_zeta(zeta: float, unused: Mapping[str, object]) -> Callable[[float], JointZeta]:
    """One ζ for every bore. `unused` are the correlation's settings, which must all be None."""
    for field, value in unused.items():
        if value is not None:
            raise InputError(
                f"{named(field)} serves only the correlation, which {named('zeta')} replaces. "
                "Drop one.",
                field=field,
            )
    joint = GivenZeta(not_negative("zeta", zeta))
    return lambda bore: joint


def zeta_by_bore(
    beads: BeadModel, bead: Mapping[str, float | None], velocity: float | None
) -> Callable[[float], JointZeta]:
    """ζ of a bore [m], in water at 20 °C. `bead` holds keys of a `Segment`."""
    segment = validate(Segment, {**bead, "length_m": 1}, "")
    speed = positive("velocity", DEFAULT_VELOCITY if velocity is None else velocity)

    @cache
    def joint_zeta(bore: float) -> JointZeta:
        if bore * 1e3 < SMALLEST_BORE_MM:
            raise InputError(
                f"A diameter under {SMALLEST_BORE_MM:g} mm is taken for a placeholder. "
                "For a real pipe, check the file's units."
            )
        re = speed * bore / water(20.0).kinematic_viscosity
        if re < TURBULENT_RE:
            raise InputError(
                f"Re {re:.0f} is not turbulent in a bore of {bore * 1e3:g} mm, so bead ζ is "
                f"unsupported. Check the file's units, or give a higher {named('velocity')}.",
                field="velocity",
            )
        return beads.joint(segment.model_copy(update={"bore_mm": bore * 1e3}), bore, re)

    return joint_zeta
