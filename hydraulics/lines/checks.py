"""The warnings and assumptions of a calculated line."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from beadloss.constants import DEFAULT_SDR, TAP_SPAN_BORES, TURBULENT_RE
from beadloss.errors import named
from beadloss.hydraulics.friction import range_warning, regime
from beadloss.hydraulics.lines.joints import EXTRAPOLATIONS, GivenZeta
from beadloss.hydraulics.lines.losses import LineLosses, SegmentFlow, SegmentLosses, line_losses
from beadloss.hydraulics.lines.system import Pipe, System
from beadloss.notes import assume, attach, collect, warn, with_notes

# Cavitation was audible at the DN80 joint above this velocity (VVI 1/2006).
CAVITATION_VELOCITY = 4.3
_IMPLAUSIBLE_VELOCITY = 10.0
_LIGHTEST_LIQUID = 400.0

_Part = TypeVar("_Part", bound=SegmentFlow)


@with_notes
def checked_losses(system: System, flow: float) -> LineLosses:
    """A liquid's losses at `flow` [m³/s], with their warnings and assumptions."""
    losses = line_losses(system, flow)
    parts = tuple(checked_segments(system, losses.segments, _check_cavitation))
    if (fastest := max(part.velocity_m_s for part in parts)) > _IMPLAUSIBLE_VELOCITY:
        warn(f"The velocity reaches {fastest:.3g} m/s. Is the flow in L/s, the size in mm?")
    if losses.density < _LIGHTEST_LIQUID:
        warn(f"A density of {losses.density:g} is low for a liquid. Is it in kg/m³?")
    if any(part.regime == "laminar" for part in parts):
        warn(
            f"In laminar flow λ is 64/Re, not {losses.friction_law}. "
            "If laminar flow is a surprise, check that flow is in L/s and viscosity in Pa s."
        )
    return replace(losses, segments=parts)


def checked_segments(
    system: System, parts: Sequence[_Part], check_fluid: Callable[[_Part], None]
) -> Iterator[_Part]:
    """Each segment's result with its notes, which the whole line's notes repeat under its name."""
    for pipe, part in zip(system.pipes, parts, strict=True):
        with collect(place=pipe.place) as notes:
            if doubt := range_warning(
                system.law, part.re, bore=pipe.bore, roughness=pipe.roughness
            ):
                warn(doubt)
            _check_description(pipe)
            if part.zeta:
                _check_joints(system, pipe, part.re)
            check_fluid(part)
        yield attach(part, notes)


def _check_description(pipe: Pipe) -> None:
    segment = pipe.segment
    described = segment.zeta or segment.d0_mm or segment.height_mm or segment.b_mm
    if described and segment.joints is None and segment.spacing_m is None:
        warn(f"No joints are counted. Give {named('joints')} or {named('spacing_m')}.")
    whole_bead = (segment.d0_mm or segment.height_mm) and segment.b_mm
    if pipe.joints and segment.zeta is None and not (whole_bead or segment.sdr):
        assume(f"With no SDR given, the bead is that of SDR {DEFAULT_SDR:g} pipe.")


def _check_joints(system: System, pipe: Pipe, re: float) -> None:
    joint = pipe.joint_zeta(max(re, TURBULENT_RE))
    if re < TURBULENT_RE:
        warn(
            f"Bead ζ is unsupported in {regime(re)} flow (Re {re:.0f}). "
            "A turbulent value is used, and the true loss may be higher."
        )
    if joint.outside:
        warn(f"ζ is extrapolated: {'; '.join(EXTRAPOLATIONS[key] for key in joint.outside)}.")
    if system.beads.tested_welds and isinstance(joint, GivenZeta):
        warn("ζ is given, so the tested welds are not used.")
    elif system.beads.tested_welds and not joint.tested:
        warn("No tested weld is of this size. Welds count little for other sizes.")
    if pipe.joints > 1 and pipe.length / pipe.joints < TAP_SPAN_BORES * pipe.bore:
        warn(
            f"The joints are under {TAP_SPAN_BORES} pipe diameters apart, "
            "so their losses may not add up."
        )


def _check_cavitation(part: SegmentLosses) -> None:
    if part.zeta and part.velocity_m_s > CAVITATION_VELOCITY:
        warn(
            f"At {part.velocity_m_s:.3g} m/s the beads may cavitate, which ζ does not cover. "
            f"In the laboratory it was heard above {CAVITATION_VELOCITY} m/s."
        )
