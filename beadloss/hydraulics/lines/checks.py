"""The warnings and assumptions of a calculated line."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from beadloss.constants import BAR, TAP_SPAN_BORES, TURBULENT_RE
from beadloss.errors import named
from beadloss.hydraulics.bores import is_standard_od, match_bore, other_series, sdr_assumption
from beadloss.hydraulics.friction import HAZEN_WILLIAMS, PLASTIC_C, range_warning, regime
from beadloss.hydraulics.lines.joints import (
    BEADS_UNUSED,
    C_INCLUDES_BEADS,
    C_WITH_BEADS,
    GivenZeta,
    joint_count,
    state_extrapolation,
)
from beadloss.hydraulics.lines.losses import LineLosses, SegmentFlow, SegmentLosses, line_losses
from beadloss.hydraulics.lines.segment import PLASTIC_ROUGHNESS_MM, Segment
from beadloss.hydraulics.lines.system import Pipe, System
from beadloss.hydraulics.quantities import VELOCITY
from beadloss.hydraulics.ratings import class_assumption, rating_bar, usual_grade
from beadloss.hydraulics.sizes import dn_assumption
from beadloss.notes import assume, attach, collect, repeat, warn, with_notes
from beadloss.output.numbers import counted, figures, listed
from beadloss.readers.unit_system import amount

# Cavitation was audible at the DN80 joint above this velocity (VVI 1/2006).
CAVITATION_VELOCITY = 4.3

_Part = TypeVar("_Part", bound=SegmentFlow)


@with_notes
def checked_losses(system: System, flow: float) -> LineLosses:
    """A liquid's losses at `flow` [m³/s], with their warnings and assumptions."""
    losses = line_losses(system, flow)
    parts = tuple(checked_segments(system, losses.segments, _check_cavitation))
    if rating := beyond_rating(system.pipes[0].segment, losses.total_pa / BAR):
        warn(f"The inlet needs at least {amount(losses.total_pa / BAR, 'bar', 3)}, but {rating}.")
    if (fastest := max(part.velocity_m_s for part in parts)) > VELOCITY.usual[1]:
        warn(
            f"The velocity reaches {amount(fastest, 'm/s', 3)}. Is the flow in L/s, the size in mm?"
        )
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
            repeat(pipe.segment)
            _check_law(system, pipe, part)
            _check_size(system, pipe, part.re)
            if _describes_bead(pipe.segment) and not _counts_joints(pipe.segment):
                warn(f"No joints are counted. Give {named('joints')} or {named('spacing_m')}.")
            if part.zeta:
                _check_joints(system, pipe, part.re)
            check_fluid(part)
        yield attach(part, notes)
    _check_joint_counts(system.pipes)


def beyond_rating(segment: Segment, gauge_bar: float, share: float = 1.0) -> str | None:
    """Text such as "PE 100 SDR 11 is rated for 16 bar", if the pressure is over `share` of it."""
    sdr = segment.size().sdr
    grade = segment.grade or usual_grade(inches=bool(segment.ips or segment.dips))
    rating = share * rating_bar(sdr, grade)
    # Ratings are rounded, and a gauge pressure is often made absolute by adding 1 or 1.013 bar.
    if gauge_bar <= 1.02 * rating:
        return None
    return f"{grade} SDR {sdr:g} is rated for {amount(rating, 'bar', 3)}"


def _check_law(system: System, pipe: Pipe, part: SegmentFlow) -> None:
    segment = pipe.segment
    if doubt := range_warning(
        system.law_of(pipe), part.re, bore=pipe.bore, roughness=pipe.roughness
    ):
        warn(doubt)
    if system.law != HAZEN_WILLIAMS:
        if segment.c_factor:
            warn(f"{named('c_factor')} is not used by the friction law {system.law}.")
        return
    if segment.c_factor is None:
        assume(f"Hazen-Williams C is {PLASTIC_C:g}. For another, give {named('c_factor')}.")
    if segment.roughness_mm != PLASTIC_ROUGHNESS_MM:
        warn(f"{named('roughness_mm')} is not used by Hazen-Williams. Give {named('c_factor')}.")
    if part.joints_pa and C_WITH_BEADS[0] <= (segment.c_factor or PLASTIC_C) <= C_WITH_BEADS[1]:
        warn(C_INCLUDES_BEADS)


def _check_size(system: System, pipe: Pipe, re: float) -> None:
    """Say how the pipe's size was read, wherever it could have been meant another way."""
    segment = pipe.segment
    if segment.dn:
        assume(dn_assumption(segment.dn, [segment.size()]))
    if segment.pn:
        assume(
            class_assumption(segment.pn, segment.grade, inches=bool(segment.ips or segment.dips))
        )
    if segment.od_mm and not segment.wall_mm and not is_standard_od(segment.od_mm):
        warn(
            f"{segment.od_mm:g} mm is no standard outside diameter. For a bore give "
            f"{named('bore_mm')}, and for a nominal size {named('dn')} or {named('ips')}."
        )
    if not segment.bore_mm:
        return
    match = match_bore(segment.bore_mm)
    whole_bead = (segment.d0_mm or segment.height_mm) and segment.b_mm
    if pipe.joints and segment.zeta is None and not (whole_bead or segment.has_wall):
        assume(sdr_assumption(segment.bore_mm, match))
        _state_other_series(system, pipe, max(re, TURBULENT_RE))
    if match.is_outside_diameter:
        assume(
            f"{amount(segment.bore_mm, 'mm')} is the bore, though it is also a standard outside "
            f"diameter. For that, give {named('od_mm')}."
        )


def _state_other_series(system: System, pipe: Pipe, re: float) -> None:
    """Say what ζ would be in the other series that the bore may well belong to."""
    segment, texts = pipe.segment, []
    for size in other_series(segment.bore_mm or 0.0):
        other = segment.model_copy(update={"wall_mm": size.wall_mm})
        zeta = system.beads.joint(other, pipe.bore, re).zeta
        texts.append(
            f"{figures(zeta, 2)} with the wall of {size.name} (bore {amount(size.d_mm, 'mm')})"
        )
    if texts:
        assume(f"ζ is {figures(pipe.joint_zeta(re).zeta, 2)}, and would be {listed(texts)}.")


def _counts_joints(segment: Segment) -> bool:
    return segment.joints is not None or segment.spacing_m is not None


def _describes_bead(segment: Segment) -> bool:
    return bool(segment.zeta or segment.d0_mm or segment.height_mm or segment.b_mm)


def _check_joint_counts(pipes: Sequence[Pipe]) -> None:
    if not any(_counts_joints(pipe.segment) or _describes_bead(pipe.segment) for pipe in pipes):
        assume("The line has no joints, since neither their number nor a spacing is given.")
    for (_, spacing), group in groupby(pipes, lambda pipe: (pipe.bore, pipe.segment.spacing_m)):
        run = list(group)
        length, found = sum(pipe.length for pipe in run), sum(pipe.joints for pipe in run)
        if spacing and (whole := joint_count(length, spacing)) > found:
            warn(
                f"From {run[0].name} to {run[-1].name}, {found} joints are counted, none of them "
                f"between segments. As one pipe they have {whole}: give them as one segment."
            )
        elif spacing and len(run) == len(pipes) and not found:
            warn(
                f"The line ({amount(length, 'm')}) fits in one section ({amount(spacing, 'm')}), "
                "so it has no joint."
            )


def _check_joints(system: System, pipe: Pipe, re: float) -> None:
    joint = pipe.joint_zeta(max(re, TURBULENT_RE))
    if re < TURBULENT_RE:
        warn(
            f"Bead ζ is unsupported in {regime(re)} flow (Re {re:.0f}). "
            "A turbulent value is used, and the true loss may be higher."
        )
    state_extrapolation(joint.outside)
    if system.beads.tested_welds and isinstance(joint, GivenZeta):
        warn("ζ is given, so the tested welds are not used.")
    elif system.beads.measured_beads and (pipe.segment.d0_mm or pipe.segment.height_mm):
        warn(BEADS_UNUSED)
    elif system.beads.tested_welds and not (joint.tested or joint.measured_beads):
        warn("No tested weld is of this size. Welds count little for other sizes.")
    if joint.measured_beads:
        beads = counted(joint.measured_beads, "measured bead")
        assume(f"ζ weighs the {beads} of this size with the bead that is usual for the wall.")
    if pipe.joints > 1 and pipe.length / pipe.joints < TAP_SPAN_BORES * pipe.bore:
        warn(
            f"The joints are under {TAP_SPAN_BORES} pipe diameters apart, "
            "so their losses may not add up."
        )


def _check_cavitation(part: SegmentLosses) -> None:
    if part.zeta and part.velocity_m_s > CAVITATION_VELOCITY:
        warn(
            f"At {amount(part.velocity_m_s, 'm/s', 3)} the beads may cavitate, which ζ does not "
            f"cover. In the laboratory it was heard above {amount(CAVITATION_VELOCITY, 'm/s')}."
        )
