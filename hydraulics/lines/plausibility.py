"""Warnings about a line that can be calculated, but may not be the one that was meant."""

from dataclasses import replace

from beadloss.constants import DEFAULT_SDR
from beadloss.errors import named
from beadloss.hydraulics.lines.losses import LineLosses, line_losses
from beadloss.hydraulics.lines.pipes import System
from beadloss.hydraulics.lines.segment import Segment

_IMPLAUSIBLE_VELOCITY = 10.0
_LIGHTEST_LIQUID = 400.0


def checked_losses(system: System, flow: float) -> LineLosses:
    """A liquid's losses at `flow` [m³/s], with what a number in the wrong unit tends to cause."""
    losses = line_losses(system, flow)
    notes = []
    if (fastest := max(part.velocity_m_s for part in losses.segments)) > _IMPLAUSIBLE_VELOCITY:
        notes.append(f"The velocity reaches {fastest:.3g} m/s. Is the flow in L/s, the size in mm?")
    if losses.density < _LIGHTEST_LIQUID:
        notes.append(f"A density of {losses.density:g} is low for a liquid. Is it in kg/m³?")
    if any(part.regime == "laminar" for part in losses.segments):
        notes.append(
            f"In laminar flow λ is 64/Re, not {losses.friction_law}. "
            "If laminar flow is a surprise, check that flow is in L/s and viscosity in Pa s."
        )
    return replace(losses, warnings=(*losses.warnings, *notes))


def assumptions(segment: Segment) -> list[str]:
    """What is taken for granted about the segment's joints."""
    notes = []
    described = segment.zeta or segment.d0_mm or segment.height_mm or segment.b_mm
    if described and segment.joints is None and segment.spacing_m is None:
        notes.append(f"No joints are counted. Give {named('joints')} or {named('spacing_m')}.")
    whole_bead = (segment.d0_mm or segment.height_mm) and segment.b_mm
    if segment.joint_count() and segment.zeta is None and not (whole_bead or segment.sdr):
        notes.append(f"With no SDR given, the bead is that of SDR {DEFAULT_SDR:g} pipe.")
    return notes
