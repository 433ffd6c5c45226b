"""The correlation and its error model, in the form that lines and networks use.

They are imported on first use, so that a line with its own ζ never loads them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beadloss.analysis.uncertainty.records import Measured, read_welds
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.errors import InputError
from beadloss.hydraulics.lines.joints import JointGroup, JointsSum, JointZeta, estimated_groups
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.lines.system import BeadModel, BuiltLine
from beadloss.readers.unit_system import amount

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.model import ErrorModel

Source = str | Path | None


def bead_model(source: Source, measured: Measured) -> BeadModel:
    @cache
    def model() -> "ErrorModel":
        from beadloss.analysis.uncertainty.fitting import error_model

        return error_model(source)

    tested = given = read_welds(measured)
    if source is not None or given:
        from beadloss.analysis.uncertainty.own_evidence import own_evidence

        # Now, so that their warnings belong to the whole answer and not to one segment or row.
        tested = own_evidence(source, given).weighed
    beads = sum(each.measured_beads for each in given)
    return BeadModel(partial(_joint, model, tested), _sum_estimated, len(given), beads, advice)


def _joint(
    model: Callable[[], "ErrorModel"], tested: Welds, segment: Segment, bore: float, re: float
) -> JointZeta:
    """A deposit coats bead and wall alike, leaving `bore` [m]."""
    from beadloss.analysis.bead_rule import bead_size
    from beadloss.analysis.uncertainty.pipes import joint_loss

    size = segment.size()
    clean = bead_size(
        size.d_mm, size.wall_mm, d0_mm=segment.d0_mm, height_mm=segment.height_mm, b_mm=segment.b_mm
    )
    bead = replace(clean, d_mm=bore * 1e3)
    if bead.d0_mm <= 0:
        raise InputError(
            "The deposit would close the bore at the beads. Give a thinner one.", field="deposit_mm"
        )
    joint = joint_loss(model(), size, bead, re, tested, whole=True)
    name = f"the {amount(size.d_mm, 'mm', 4)} bore"
    return replace(joint, size=name) if segment.bore_mm else joint


def _sum_estimated(groups: Sequence[tuple[Any, int, float]]) -> JointsSum:
    from beadloss.analysis.uncertainty.interval import total

    found = total(groups)
    return JointsSum(found.low, found.high, found.budget)


def advice(groups: Sequence[JointGroup], built: BuiltLine | None = None) -> str:
    """Say what would narrow the interval of a sum of joints. `built` is their liquid's line."""
    estimated: Sequence[Any] = estimated_groups(groups)
    if not estimated:
        return ""
    from beadloss.analysis.plans.forecast import Forecast

    return Forecast(estimated, built).sentence()
