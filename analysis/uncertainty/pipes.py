"""ζ of a joint in a pipe of known size, as tables, lines and networks use it."""

import math
from dataclasses import replace

import numpy as np

from beadloss.analysis.bead_rule import BeadSize
from beadloss.analysis.uncertainty.interval import JointLoss
from beadloss.analysis.uncertainty.model import ErrorModel, LogErrors, PredictionBasis
from beadloss.analysis.uncertainty.points import JointArrays
from beadloss.analysis.uncertainty.welds import Welds, count_of_same_size, with_nominal_walls
from beadloss.analysis.uncertainty.whole_loss import has_standard_tap, whole_loss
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
    tested = with_nominal_walls(tested, size)
    errors = model.errors(at, PredictionBasis(bead.height_given, bead.b_given), tested)
    rounding = correlation.measured.rounding
    ranges = {
        "walls": bead.outside_walls,
        "measured": model.outside_measured(at)[0],
        "cfd": correlation.surface.extent.excludes(*inputs, rounding),
    }
    at_10d = has_standard_tap(correlation.fitted_to or {})
    share = whole_loss().share(bead.d0_ratio, re) if at_10d else 1.0

    def parts(errors: LogErrors) -> dict[str, float]:
        variances = {name: np.asarray(v).item() for name, v in errors.variances.items()}
        return variances | {"whole_loss": whole_loss().error ** 2 if whole and at_10d else 0.0}

    predicted = float(correlation.surface.zeta(*inputs, rounding))
    joint = JointLoss(
        predicted * (share if whole else 1.0) * math.exp(np.asarray(errors.mean).item()),
        parts(errors),
        size.name,
        tuple(name for name, outside in ranges.items() if outside),
        int(count_of_same_size(tested, at)[0]),
        whole_share=1.0 if whole else share,
    )
    if bead.height_given:
        return joint
    return replace(
        joint, if_bead_measured=lambda: parts(model.errors(at, PredictionBasis(), tested))
    )
