"""What the line commands share: a velocity limit, and their tables and JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any

from beadloss.cli import options
from beadloss.cli.flags import option
from beadloss.hydraulics.lines.losses import SegmentFlow
from beadloss.hydraulics.lines.sizing import Sizing

SIZING = "Choosing a size"
MaxVelocity = Annotated[options.AsTyped, option("M/S", "Keep within this velocity.", SIZING)]
# Programs may read a table's columns by position, so these keep theirs. Others follow them.
_SEGMENT_COLUMNS = """
    name d_mm length_m inlet_pressure_bar outlet_pressure_bar inlet_velocity_m_s outlet_velocity_m_s
    bead_mach velocity_m_s re regime friction_factor joints zeta low high extrapolated friction_pa
    joints_pa joints_low_pa joints_high_pa fittings_pa equivalent_length_m acceleration_pa total_pa
"""


def segment_records(segments: Sequence[SegmentFlow], *last: str) -> list[dict[str, Any]]:
    """The segments as a table's rows. Their warnings are one text, in JSON too."""
    order = [*_SEGMENT_COLUMNS.split(), *last]
    rows = [asdict(part) | {"warnings": " ".join(part.warnings)} for part in segments]
    return [{key: row[key] for key in order if key in row} | row for row in rows]


def sizing_json(sizing: Sizing[Any] | None) -> dict[str, Any]:
    if sizing is None:
        return {}
    sizes = sizing.size, sizing.without_beads, sizing.at_high
    size, bare, high = (s and asdict(s) | {"d_mm": s.d_mm, "dn": s.dn} for s in sizes)
    return {"size": {**(size or {}), "without_beads": bare, "at_high": high}}
