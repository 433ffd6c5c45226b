"""The pressure that a line of pipe loses at one flow: friction, joints and fittings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from beadloss.constants import TAP_SPAN_BORES, TURBULENT_RE
from beadloss.hydraulics.friction import friction_factor, range_warning, regime
from beadloss.hydraulics.lines.joints import (
    EXTRAPOLATIONS,
    GivenZeta,
    JointZeta,
    Term,
    joints_sum,
)
from beadloss.hydraulics.lines.pipes import Pipe, System
from beadloss.readers.limits import positive


@dataclass(frozen=True)
class SegmentLosses:
    """`zeta` is one joint's whole loss, and `low` to `high` holds 90 % of single welds."""

    name: str
    d_mm: float
    length_m: float
    velocity_m_s: float
    re: float
    regime: str
    friction_factor: float
    joints: int
    zeta: float
    low: float
    high: float
    extrapolated: bool
    friction_pa: float
    joints_pa: float
    joints_low_pa: float
    joints_high_pa: float
    fittings_pa: float
    equivalent_length_m: float
    warnings: tuple[str, ...]
    tested_welds: int


@dataclass(frozen=True)
class LineLosses:
    """`loss` is friction, joints and fittings; `total` adds the static head. `_m` is head.

    `joints_share` is of the loss, and `equivalent_length_m` is that of all the joints. low and
    high, `budget` and `advice` are for the sum of the joints: see `JointsSum`.
    """

    flow_l_s: float
    friction_pa: float
    joints_pa: float
    joints_low_pa: float
    joints_high_pa: float
    fittings_pa: float
    loss_pa: float
    static_pa: float
    total_pa: float
    total_low_pa: float
    total_high_pa: float
    friction_m: float
    joints_m: float
    fittings_m: float
    loss_m: float
    static_m: float
    total_m: float
    joints: int
    joints_share: float
    equivalent_length_m: float
    extrapolated: bool
    zeta_supported: bool
    friction_law: str
    density: float
    viscosity: float
    segments: tuple[SegmentLosses, ...]
    warnings: tuple[str, ...]
    advice: str
    budget: dict[str, float] = field(hash=False)


def equivalent_length(zeta: float, bore: float, friction_factor: float) -> float:
    """Length of straight pipe [m] that loses as much as the joint: ζ d / λ.

    >>> round(equivalent_length(0.6, bore=0.0725, friction_factor=0.0202), 2)
    2.15
    """
    return zeta * bore / friction_factor


def line_losses(system: System, flow: float) -> LineLosses:
    """The losses at `flow` [m³/s]."""
    positive("flow_l_s", flow * 1e3)
    parts, terms = zip(*(_segment_losses(system, pipe, flow) for pipe in system.pipes), strict=True)
    friction = sum(part.friction_pa for part in parts)
    joints = sum(part.joints_pa for part in parts)
    summed = joints_sum(terms, system.total)
    fittings = sum(part.fittings_pa for part in parts)
    loss = friction + joints + fittings
    metre = system.pa_per_m
    static = system.static_head * metre
    return LineLosses(
        flow_l_s=float(f"{flow * 1e3:.15g}"),
        friction_pa=friction,
        joints_pa=joints,
        joints_low_pa=summed.low,
        joints_high_pa=summed.high,
        fittings_pa=fittings,
        loss_pa=loss,
        static_pa=static,
        total_pa=loss + static,
        total_low_pa=friction + summed.low + fittings + static,
        total_high_pa=friction + summed.high + fittings + static,
        friction_m=friction / metre,
        joints_m=joints / metre,
        fittings_m=fittings / metre,
        loss_m=loss / metre,
        static_m=system.static_head,
        total_m=loss / metre + system.static_head,
        joints=sum(part.joints for part in parts),
        joints_share=joints / loss,
        equivalent_length_m=sum(part.equivalent_length_m for part in parts),
        extrapolated=any(part.extrapolated for part in parts),
        zeta_supported=all(part.regime == "turbulent" for part in parts if part.joints),
        friction_law=system.law,
        density=system.liquid.density,
        viscosity=system.liquid.viscosity,
        segments=parts,
        warnings=placed_warnings([(part.name, part.warnings) for part in parts]),
        advice=summed.advice,
        budget=summed.budget,
    )


def placed_warnings(segments: Sequence[tuple[str, Sequence[str]]]) -> tuple[str, ...]:
    """Each segment's warnings, after its name where there are several segments."""
    return tuple(
        f"{name}: {warning}" if len(segments) > 1 else warning
        for name, warnings in segments
        for warning in warnings
    )


def _segment_losses(system: System, pipe: Pipe, flow: float) -> tuple[SegmentLosses, Term]:
    velocity = flow / (math.pi / 4 * pipe.bore**2)
    re = velocity * pipe.bore / system.liquid.kinematic_viscosity
    dynamic = system.liquid.density * velocity**2 / 2
    factor = friction_factor(system.law, re, bore=pipe.bore, roughness=pipe.roughness)
    joint = pipe.joint_zeta(max(re, TURBULENT_RE)) if pipe.joints else GivenZeta(0.0)
    law_warning = range_warning(system.law, re, bore=pipe.bore, roughness=pipe.roughness)
    warnings = [law_warning, *_joint_warnings(system, pipe, joint, velocity, re), *pipe.assumptions]
    term = joint, pipe.joints, dynamic
    summed = joints_sum([term], system.total)
    losses = SegmentLosses(
        name=pipe.name,
        d_mm=round(pipe.bore * 1e3, 9),
        length_m=pipe.length,
        velocity_m_s=velocity,
        re=re,
        regime=regime(re),
        friction_factor=factor,
        joints=pipe.joints,
        zeta=joint.zeta,
        low=joint.low,
        high=joint.high,
        extrapolated=bool(joint.outside),
        friction_pa=factor * pipe.length / pipe.bore * dynamic,
        joints_pa=pipe.joints * joint.zeta * dynamic,
        joints_low_pa=summed.low,
        joints_high_pa=summed.high,
        fittings_pa=sum(f.total_zeta(pipe.bore, factor) for f in pipe.fittings) * dynamic,
        equivalent_length_m=pipe.joints * equivalent_length(joint.zeta, pipe.bore, factor),
        warnings=tuple(warning for warning in warnings if warning),
        tested_welds=joint.tested,
    )
    return losses, term


def _joint_warnings(
    system: System, pipe: Pipe, joint: JointZeta, velocity: float, re: float
) -> list[str]:
    if not joint.zeta:
        return []
    warnings = []
    if re < TURBULENT_RE:
        warnings.append(
            f"Bead ζ is unsupported in {regime(re)} flow (Re {re:.0f}). "
            "A turbulent value is used, and the true loss may be higher."
        )
    if joint.outside:
        reasons = "; ".join(EXTRAPOLATIONS[key] for key in joint.outside)
        warnings.append(f"ζ is extrapolated: {reasons}.")
    if system.tested_welds and isinstance(joint, GivenZeta):
        warnings.append("ζ is given, so the tested welds are not used.")
    elif system.tested_welds and not joint.tested:
        warnings.append("No tested weld is of this size. Welds count little for other sizes.")
    if velocity > system.cavitation_velocity:
        warnings.append(
            f"At {velocity:.3g} m/s the beads may cavitate, which ζ does not cover. "
            f"In the laboratory it was heard above {system.cavitation_velocity} m/s."
        )
    if pipe.joints > 1 and pipe.length / pipe.joints < TAP_SPAN_BORES * pipe.bore:
        warnings.append(
            f"The joints are under {TAP_SPAN_BORES} pipe diameters apart, "
            "so their losses may not add up."
        )
    return warnings
