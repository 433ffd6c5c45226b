"""Measured joints, and a user's tested welds, tested lines and measured beads, for the page."""

from typing import Any

import numpy as np

from beadloss.analysis.uncertainty.points import JointArrays, same_size
from beadloss.analysis.uncertainty.records import WeldRecord, Welds
from beadloss.analysis.uncertainty.welds import joint_arrays, with_nominal_walls
from beadloss.hydraulics.sizes import PipeSize


def described(records: Welds) -> list[dict[str, Any]]:
    """Give each record's name, pipe and kind, and what it found. Lengths are in mm."""
    return [
        {
            "name": record.name,
            "od": record.od_mm or round(record.bore_mm + 2 * (record.wall_mm or 0), 3),
            "bore": round(record.bore_mm, 3),
            **_finding(record),
        }
        for record in with_nominal_walls(records)
    ]


def indices_of_size(records: Welds, size: PipeSize) -> list[int]:
    """List the records that the error model takes to be of this pipe's size."""
    if not records:
        return []
    pipe = JointArrays.of(np.nan, np.nan, np.nan, size.d_mm, size.wall_mm)
    alike = same_size(pipe, joint_arrays(with_nominal_walls(records, size)))
    return np.flatnonzero(alike[0]).tolist()


def _finding(record: WeldRecord) -> dict[str, Any]:
    if record.zeta is None:
        height = record.d0_mm and round((record.bore_mm - record.d0_mm) / 2, 3)
        return {"kind": "bead", "height": height, "width": record.b_mm}
    if record.line is None:
        return {"kind": "weld", "zeta": record.zeta}
    low, high = record.line_limits
    return {
        "kind": "limit" if record.line.upper_limit_only else "line",
        "joints": record.line.joints,
        "zeta": record.zeta,
        "low": low,
        "high": high,
    }
