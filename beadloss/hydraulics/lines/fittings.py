"""Losses of fittings and valves: by name, by ζ, by equivalent length l/d or by Kvs."""

import difflib
from dataclasses import dataclass

from beadloss.errors import InputError

# Bends and elbows: Agru. A bend's last number is R/OD. Inlet and outlet: Georg Fischer.
ZETAS = {
    "bend-90-r1": 0.51,
    "bend-90-r1.5": 0.41,
    "bend-90-r2": 0.34,
    "bend-90-r4": 0.23,
    "bend-45-r1": 0.34,
    "bend-45-r1.5": 0.27,
    "bend-45-r2": 0.20,
    "bend-45-r4": 0.15,
    "elbow-90": 1.20,
    "elbow-45": 0.30,
    "elbow-30": 0.14,
    "inlet": 0.5,
    "outlet": 1.0,
}
LENGTH_RATIOS = {
    "globe-valve": 340.0,
    "angle-valve": 145.0,
    "gate-valve": 13.0,
    "butterfly-valve": 20.0,
    "plug-cock": 18.0,
    "ball-check-valve": 150.0,
    "tee-run": 20.0,
    "tee-branch": 60.0,
}


@dataclass(frozen=True)
class Resistance:
    """`count` equal fittings, each with a ζ, a length in bores, or a Kvs [m³/h]."""

    zeta: float = 0.0
    length_ratio: float = 0.0
    kvs: float | None = None
    count: int = 1

    def total_zeta(self, bore: float, friction_factor: float) -> float:
        valve = 0.0 if self.kvs is None else valve_zeta(self.kvs, bore)
        return self.count * (self.zeta + friction_factor * self.length_ratio + valve)


def named_resistance(name: str, count: int = 1) -> Resistance:
    """A fitting from the catalogue. Case does not matter, and a space may stand for a hyphen."""
    key = "-".join(name.lower().replace("_", " ").split())
    if key in ZETAS:
        return Resistance(zeta=ZETAS[key], count=count)
    if key in LENGTH_RATIOS:
        return Resistance(length_ratio=LENGTH_RATIOS[key], count=count)
    names = [*ZETAS, *LENGTH_RATIOS]
    close = difflib.get_close_matches(key, names, n=1)
    hint = f" Did you mean {close[0]}?" if close else ""
    raise InputError(f"There is no fitting {name!r}.{hint} Choose from: {', '.join(names)}.")


def valve_zeta(kvs: float, bore: float) -> float:
    """ζ = 0.001599 d⁴ / Kvs², with d in mm and Kvs in m³/h. `bore` is in metres.

    References: Škorpík, "Vznik tlakové ztráty při proudění tekutiny a její výpočet".

    >>> round(valve_zeta(40, bore=0.05), 2)
    6.25
    """
    return 0.001599 * (bore * 1e3) ** 4 / kvs**2
