"""What the line commands share: a velocity limit, and their tables and JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any

from beadloss.cli import options
from beadloss.cli.flags import option
from beadloss.hydraulics.lines.losses import SegmentFlow
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.sizes import PipeSize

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
    others = {"without_beads": sizing.without_beads, "at_high": sizing.at_high}
    return {
        "size": _size(sizing.size) | {key: size and _size(size) for key, size in others.items()}
    }


def _size(size: PipeSize) -> dict[str, Any]:
    return asdict(size) | {"d_mm": size.d_mm, "dn": size.dn}
