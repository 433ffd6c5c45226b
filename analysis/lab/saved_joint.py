"""A lab's result as a tested weld."""

import math
from dataclasses import replace

from beadloss.analysis.lab.reduction import LabResult
from beadloss.analysis.uncertainty.weld_record import Origin, WeldRecord
from beadloss.errors import InputError, named
from beadloss.readers.formats.joints import check_joint
from beadloss.readers.measured_joint import Joint
from beadloss.readers.tables.sheet import cell_text, quoted


def lab_joint(
    result: LabResult,
    name: str,
    *,
    material: str = "",
    od_mm: float | None = None,
    source: str = "",
) -> Joint:
    """The specimen, with its ζ and the relative uncertainty of this measurement."""
    rig = result.rig
    if not cell_text(name):
        raise InputError("The joint's name is empty. Give it one.")
    check_outside_diameter(od_mm, rig.bore_mm)
    origin = Origin(material=cell_text(material), source=cell_text(source))
    weld = WeldRecord(
        cell_text(name), rig.bore_mm, 0, d0_mm=rig.d0_mm, b_mm=rig.b_mm, od_mm=od_mm, origin=origin
    )
    if (joint := with_result(weld, result).as_joint()) is None:
        raise InputError("A joint is saved with the sizes of its bead. Give d0 and b.")
    check_joint(joint, f"Joint {quoted(name)}")
    return joint


def check_outside_diameter(od_mm: float | None, bore_mm: float) -> None:
    if od_mm is not None and not bore_mm < od_mm < 2 * bore_mm:
        raise InputError(
            f"{named('od_mm')} ({od_mm:g} mm) must be the pipe's outside diameter, a little "
            f"larger than its bore ({bore_mm:g} mm).",
            field="od_mm",
        )


def with_result(weld: WeldRecord, result: LabResult) -> WeldRecord:
    """Give a weld the ζ, the uncertainty and the range of Re of its test, as a table holds them."""
    if result.misfit:
        raise InputError(f"The joint was not saved, since {result.misfit}.")
    if result.zeta <= result.uncertainty:
        raise InputError(
            f"ζ = {result.zeta:.3g} ± {result.uncertainty:.2g} is not clearly above 0, so the "
            "joint was not saved." + "".join(f"\n{warning}" for warning in result.warnings)
        )
    re_min, re_max = round(result.re_min), round(result.re_max)
    return replace(
        weld,
        re=math.sqrt(re_min * re_max),
        zeta=float(f"{result.zeta:.4g}"),
        uncertainty=max(round(result.uncertainty / result.zeta, 4), 1e-4),
        origin=replace(weld.origin, re_range=(re_min, re_max)),
    )
