"""A bead's sizes as flags, in ratios or in millimetres."""

import math
from typing import Annotated

from beadloss.cli.options import option
from beadloss.errors import InputError

D0Ratio = Annotated[float | None, option("X", "Smallest bore at the bead over the pipe's bore.")]
BRatio = Annotated[float | None, option("X", "Bead width over the pipe's bore.")]
Bore = Annotated[float | None, option("MM", "The pipe's bore, for sizes in millimetres.")]
Width = Annotated[float | None, option("MM", "Bead width.", "--b")]
Re = Annotated[float, option("X", "Reynolds number, on the bore and the mean velocity.")]


def ratio(name: str, given: float | None, mm: float | None, bore: float | None) -> float:
    """From `--NAME-ratio`, or from `--NAME` and `--bore`."""
    if (given is None) == (mm is None):
        raise InputError(f"Give either --{name}-ratio, or --{name} with --bore in millimetres.")
    if mm is None:
        return given or 0.0
    if bore is None:
        raise InputError(f"--{name} is in millimetres, so it needs --bore too.")
    for flag, value in (("bore", bore), (name, mm)):
        if not 0 < value < math.inf:
            raise InputError(f"--{flag} must be a finite number above 0, not {value:g}.")
    if name == "d0" and mm >= bore:
        raise InputError(f"d0 ({mm:g} mm) must be smaller than the bore ({bore:g} mm).")
    return mm / bore
