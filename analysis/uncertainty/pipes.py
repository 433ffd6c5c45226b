"""ζ of a joint in a pipe of known size, as tables, lines and networks use it."""

import math
from functools import partial

import numpy as np

from beadloss.analysis.bead_rule import BeadSize
from beadloss.analysis.uncertainty.interval import JointLoss, Subject
from beadloss.analysis.uncertainty.model import ErrorModel, PredictionBasis
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.analysis.uncertainty.weld_record import WeldRecord, Welds
from beadloss.analysis.uncertainty.welds import with_nominal_walls
from beadloss.hydraulics.sizes import PipeSize


def joint_loss(
    model: ErrorModel,
    size: PipeSize,
    bead: BeadSize,
    re: float,
    tested: Welds = (),
    *,
    whole: bool = False,
) -> JointLoss:
    """Predict a joint's ζ between the laboratory's taps, or with `whole` its whole loss.

    `bead` may lie in a bore that a deposit has narrowed. `size` is the clean pipe.
    """
    correlation = model.correlation
    inputs = bead.d0_ratio, bead.b_ratio, re
    at = JointArrays.of(*inputs, size.d_mm, size.wall_mm)
    basis, nominal = (
        PredictionBasis(bead.height_given, bead.b_given),
        with_nominal_walls(tested, size),
    )
    errors = model.errors(at, basis, nominal)
    rounding, factor = correlation.measured.rounding, math.exp(np.asarray(errors.mean).item())
    ranges = {
        "walls": bead.outside_walls,
        "measured": model.outside_measured(at)[0],
        "cfd": correlation.surface.extent.excludes(*inputs, rounding),
    }
    share, share_variance = model.whole_share(bead.d0_ratio, re)
    variances = {name: np.asarray(part).item() for name, part in errors.variances.items()}
    welds, beads = model.counts_of_size(at, basis, nominal)[:, 0].tolist()
    clean = WeldRecord(
        size.name,
        size.d_mm,
        re,
        d0_mm=size.d_mm - 2 * bead.height_mm,
        b_mm=bead.b_mm,
        od_mm=size.od_mm,
        wall_mm=size.wall_mm,
    )
    joint = JointLoss(
        float(correlation.zeta(*inputs)) * factor,
        variances | {"whole_loss": 0.0},
        size.name,
        tuple(name for name, outside in ranges.items() if outside),
        welds,
        whole_share=share,
        measured_beads=beads,
        subject=Subject(
            clean,
            bead.height_given,
            partial(model.tap_and_whole, clean, None, factor),
            lambda more: joint_loss(model, size, bead, re, tested + more, whole=whole),
        ),
        extra_scatter=np.asarray(errors.extra_scatter).item(),
    )
    return joint.as_in_a_line(share_variance) if whole else joint
