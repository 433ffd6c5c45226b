"""Each measured size, predicted by a model that has never seen it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.correlation.calibration import calibrate
from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.correlation.study_fit import surface_curves
from beadloss.analysis.uncertainty.interval import JointLoss
from beadloss.analysis.uncertainty.model import ErrorModel, fit_error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.welds import points_of
from beadloss.arrays import Floats
from beadloss.hydraulics.sizes import PipeSize
from beadloss.readers.formats.joints import Joint


@dataclass(frozen=True)
class LeftOut:
    joint: Joint
    from_wall: JointLoss
    from_bead: JointLoss
    after_partner: JointLoss | None
    """From the wall, with the other weld of its size as the one tested weld."""


def refitted(joints: Sequence[Joint], curves: Floats) -> ErrorModel:
    """The rounding, the bead rule, the ranges, the rates and the variances, from `joints` alone."""
    return fit_error_model(
        replace(load_correlation(), calibration=calibrate(joints, curves)), joints
    )


def leave_sizes_out(joints: Sequence[Joint]) -> list[LeftOut]:
    curves, sizes = surface_curves(load_correlation().surface, joints), points_of(joints).sizes
    checked = []
    for size in dict.fromkeys(sizes):
        welds = [joint for joint, own in zip(joints, sizes, strict=True) if own == size]
        model = refitted([joint for joint in joints if joint not in welds], curves[sizes != size])
        for joint in welds:
            bore, wall = joint.bore_mm, joint.wall_mm or 0.0
            pipe = PipeSize(bore + 2 * wall, wall, bore / wall + 2)
            ruled = bead_size(bore, wall, rule=model.rule)
            own = bead_size(bore, wall, d0_mm=joint.d0_mm, b_mm=joint.b_mm)
            partners = tuple(other for other in welds if other is not joint)
            checked.append(
                LeftOut(
                    joint,
                    joint_loss(model, pipe, ruled, joint.re),
                    joint_loss(model, pipe, own, joint.re),
                    joint_loss(model, pipe, ruled, joint.re, partners) if partners else None,
                )
            )
    return checked
