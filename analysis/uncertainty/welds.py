"""A user's own tested welds: reading them, their pipe sizes, and the error of their tests."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from beadloss.analysis.results.file_names import STUDY_NAME
from beadloss.analysis.results.folder import StoredStudy
from beadloss.analysis.results.stored import read_stored
from beadloss.analysis.uncertainty.points import (
    SAME_BORE_WITHIN,
    SAME_WALL_WITHIN,
    JointArrays,
    same_size,
)
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_95
from beadloss.hydraulics.sizes import PipeSize, metric_sizes
from beadloss.readers.formats.joints import Joint, read_joints
from beadloss.readers.tables.table_file import TablePath

Welds = tuple[Joint, ...]
Measured = TablePath | Sequence[Joint] | None
"""A table of joints, as `lab --save` writes it, or the joints read from one."""

_USUAL_SDRS = (11, 17)
# A wall is never thinner than nominal, but the outside diameter may be a little larger.
_OVERSIZE = 0.01


def read_welds(measured: Measured) -> Welds:
    if isinstance(measured, TablePath):
        return tuple(read_joints(measured))
    return () if measured is None else tuple(measured)


def study_joints(source: str | Path) -> Welds:
    """Read the measured joints of the study beside a correlation."""

    path = Path(source)
    study = (path.parent if path.is_file() else path) / STUDY_NAME
    listed = read_stored(study, StoredStudy.from_stored).design.joints if study.is_file() else []
    return tuple(joint for joint, _ in listed)


def with_nominal_walls(joints: Sequence[Joint], pipe: PipeSize | None = None) -> Welds:
    """Give each joint the nominal wall of the standard pipe that matches its sizes.

    The bead rule takes nominal walls. A real wall is thicker, and would pass for a larger bead.
    """
    return tuple(replace(joint, wall_mm=_nominal_wall_mm(joint, pipe)) for joint in joints)


def joint_arrays(joints: Sequence[Joint]) -> JointArrays:
    rows = [(j.d0_ratio, j.b_ratio, j.re, j.bore_mm, j.wall_mm or np.nan) for j in joints]
    return JointArrays(*np.reshape(rows, (-1, 5)).T)


def count_of_same_size(tested: Welds, points: JointArrays) -> NDArray[np.intp]:
    """Count the tested welds that are of each joint's pipe size."""
    if not tested:
        return np.zeros(len(points), dtype=np.intp)
    return (same_size(points, joint_arrays(tested)) > 0.5).sum(axis=1)


def rig_noise(tested: Welds, at: JointArrays) -> Floats:
    """Return the covariance of the tests' own errors in ln ζ, with `uncertainty` as a 95 % limit.

    Welds of one size are tested on one rig, so half of that variance does not average out.
    """
    deviations = np.log1p([joint.uncertainty for joint in tested]) / NORMAL_95
    return np.outer(deviations, deviations) * (same_size(at, at) + np.eye(len(at))) / 2


def _nominal_wall_mm(joint: Joint, pipe: PipeSize | None) -> float:
    stated = joint.wall_mm or max((joint.od_mm or 0) - joint.bore_mm, 0) / 2
    candidates = filter(None, [pipe] if joint.wall_mm else [pipe, *_usual_sizes()])
    gaps = {size: math.log(size.d_mm / joint.bore_mm) for size in candidates}
    fitting = [
        size
        for size, gap in gaps.items()
        if -_OVERSIZE <= gap <= SAME_BORE_WITHIN
        and (not stated or abs(math.log(stated / size.wall_mm)) <= SAME_WALL_WITHIN)
    ]
    # The pipe that is asked about is the likeliest, unless another has just this bore.
    exact = [size for size in fitting if abs(gaps[size]) < 1e-3]
    if fitting:
        return (exact or fitting)[0].wall_mm
    return stated or joint.bore_mm / (_USUAL_SDRS[0] - 2)


@cache
def _usual_sizes() -> list[PipeSize]:
    return [size for sdr in _USUAL_SDRS for size in metric_sizes(sdr)]
