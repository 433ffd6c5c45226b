"""Measured joints, and a user's tested welds, tested lines and measured beads, for the page."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from beadloss.analysis.uncertainty.weld_record import Weight, WeldRecord, Welds
from beadloss.analysis.uncertainty.welds import with_nominal_walls


def described(records: Welds, weighed: Welds = ()) -> list[dict[str, Any]]:
    """Give each record's name, source, pipe and kind, and what it found. Lengths are in mm.

    `weighed` are the same records after the check of the evidence, which may doubt some.
    """
    doubted = {replace(each, weight=Weight()) for each in weighed if each.is_doubted}
    return [
        {
            "name": record.name,
            "source": given.origin.source,
            "file": Path(given.origin.table).name,
            "isSoundTest": not (given.zeta is None or given.shows_only_a_limit or given in doubted),
            "re": round(record.re),
            "od": record.od_mm or round(record.bore_mm + 2 * (record.wall_mm or 0), 3),
            "bore": round(record.bore_mm, 3),
            **_finding(record),
        }
        for given, record in zip(records, with_nominal_walls(records), strict=True)
    ]


def _finding(record: WeldRecord) -> dict[str, Any]:
    if record.zeta is None:
        height = record.height_mm and round(record.height_mm, 3)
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
