"""The pressure that a line of pipe loses at one flow: friction, joints and fittings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from beadloss.constants import TURBULENT_RE
from beadloss.hydraulics.friction import (
    effective_c,
    effective_roughness_mm,
    friction_factor,
    regime,
)
from beadloss.hydraulics.lines.joints import GivenZeta, JointGroup, joints_sum
from beadloss.hydraulics.lines.system import Pipe, System
from beadloss.notes import Noted
from beadloss.output.numbers import without_noise


@dataclass(frozen=True, kw_only=True)
class SegmentFlow(Noted):
    """What one segment's result holds for a liquid and for a gas alike.

    Attributes
    ----------
    name : str
        The segment's label.
    d_mm, length_m : float
        The bore, inside any deposit, and the length.
    re, friction_factor : float
        The Reynolds number and Darcy's λ.
    regime : str
        `laminar`, `transitional` or `turbulent`.
    joints, tested_welds : int
        The number of joints, and of your tested welds that are of this size.
    zeta, low, high : float
        The whole loss coefficient of one joint, and the limits that hold 90 % of single welds.
    extrapolated : bool
        Whether ζ lies outside the measured joints or the CFD cases.
    friction_pa, joints_pa, fittings_pa : float
        The pressure lost to each cause.
    effective_roughness_mm, effective_roughness_low_mm, effective_roughness_high_mm : float or None
        The Colebrook-White roughness of a plain pipe that loses as much as this one with its
        joints, at this flow, and its 90 % interval. None if no roughness does that.
    """

    name: str
    d_mm: float
    length_m: float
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
    fittings_pa: float
    tested_welds: int
    effective_roughness_mm: float | None
    effective_roughness_low_mm: float | None
    effective_roughness_high_mm: float | None


@dataclass(frozen=True, kw_only=True)
class SegmentLosses(SegmentFlow):
    """One segment of a liquid's line at one flow.

    Attributes
    ----------
    velocity_m_s : float
        The mean velocity.
    joints_low_pa, joints_high_pa : float
        The 90 % interval of `joints_pa`.
    equivalent_length_m : float
        The length of this pipe that loses as much as all its joints.
    effective_c, effective_c_low, effective_c_high : float or None
        The Hazen-Williams C of such a plain pipe, and its 90 % interval. None unless turbulent.
    """

    velocity_m_s: float
    joints_low_pa: float
    joints_high_pa: float
    equivalent_length_m: float
    effective_c: float | None
    effective_c_low: float | None
    effective_c_high: float | None


@dataclass(frozen=True, kw_only=True)
class Losses(Noted):
    """What a whole line's result holds for a liquid and for a gas alike.

    Attributes
    ----------
    friction_pa, joints_pa, fittings_pa : float
        The pressure lost to each cause.
    total_pa : float
        The difference in pressure between the line's ends.
    joints_low_pa, total_low_pa : float
        The lower limits of the 90 % interval.
    joints : int
        The number of joints.
    joints_share : float
        The joints' fraction of the loss, which leaves out static head.
    equivalent_length_m : float
        The length of pipe that loses as much as all the joints.
    extrapolated : bool
        Whether any ζ lies outside the measured joints or the CFD cases.
    zeta_supported : bool
        Whether the flow is turbulent wherever there are joints.
    friction_law : str
        The name of the friction law.
    density, viscosity : float
        The fluid's, at the inlet, in kg/m³ and Pa s.
    budget : dict
        Each part of the joints' interval, as a 90 % half-width in the logarithm of their loss.
    advice : str
        Which measurement would narrow that interval most. Both are empty if every ζ was given.
    """

    friction_pa: float
    joints_pa: float
    joints_low_pa: float
    fittings_pa: float
    total_pa: float
    total_low_pa: float
    joints: int
    joints_share: float
    equivalent_length_m: float
    extrapolated: bool
    zeta_supported: bool
    friction_law: str
    density: float
    viscosity: float
    advice: str
    budget: dict[str, float] = field(hash=False)


@dataclass(frozen=True, kw_only=True)
class LineLosses(Losses):
    """A liquid's line at one flow.

    Attributes
    ----------
    flow_l_s : float
        The flow in L/s.
    loss_pa, static_pa : float
        Friction, joints and fittings together, and the static head. They add up to `total_pa`.
    joints_high_pa, total_high_pa : float
        The upper limits of the 90 % interval.
    friction_m, joints_m, fittings_m, loss_m, static_m, total_m : float
        The same pressures as head, in metres of the liquid.
    segments : tuple of SegmentLosses
        The segments, in the order of the flow.
    """

    flow_l_s: float
    joints_high_pa: float
    loss_pa: float
    static_pa: float
    total_high_pa: float
    friction_m: float
    joints_m: float
    fittings_m: float
    loss_m: float
    static_m: float
    total_m: float
    segments: tuple[SegmentLosses, ...]


def equivalent_length(zeta: float, bore: float, friction_factor: float) -> float:
    """Length of straight pipe [m] that loses as much as the joint: ζ d / λ.

    >>> round(equivalent_length(0.6, bore=0.0725, friction_factor=0.0202), 2)
    2.15
    """
    return zeta * bore / friction_factor


def effective_values(
    factors: Sequence[float], re: float, *, bore: float, velocity: float
) -> dict[str, Any]:
    """The fields for a plain pipe's C and roughness, from λ with joints and its two limits."""
    c = [effective_c(factor, re, bore=bore, velocity=velocity) for factor in factors]
    roughness = [effective_roughness_mm(factor, re, bore=bore) for factor in factors]
    return {
        "effective_c": c[0],
        "effective_c_low": c[2],
        "effective_c_high": c[1],
        "effective_roughness_mm": roughness[0],
        "effective_roughness_low_mm": roughness[1],
        "effective_roughness_high_mm": roughness[2],
    }


def line_losses(system: System, flow: float) -> LineLosses:
    """The losses at `flow` [m³/s], as numbers alone. `checked_losses` adds their notes.

    The advice takes a forecast, so it is left to the one answer that shows it.
    """
    parts, groups = zip(*(_segment(system, pipe, flow) for pipe in system.pipes), strict=True)
    friction = sum(part.friction_pa for part in parts)
    joints = sum(part.joints_pa for part in parts)
    summed = joints_sum(groups, system.beads.sum_estimated)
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
        total_pa=without_noise(loss + static, loss),
        total_low_pa=without_noise(friction + summed.low + fittings + static, loss),
        total_high_pa=without_noise(friction + summed.high + fittings + static, loss),
        friction_m=friction / metre,
        joints_m=joints / metre,
        fittings_m=fittings / metre,
        loss_m=loss / metre,
        static_m=system.static_head,
        total_m=without_noise(loss / metre + system.static_head, loss / metre),
        joints=sum(part.joints for part in parts),
        joints_share=joints / loss,
        equivalent_length_m=sum(part.equivalent_length_m for part in parts),
        extrapolated=any(part.extrapolated for part in parts),
        zeta_supported=all(part.regime == "turbulent" for part in parts if part.joints),
        friction_law=system.law,
        density=system.liquid.density,
        viscosity=system.liquid.viscosity,
        segments=parts,
        advice="",
        budget=summed.budget,
    )


def joint_groups(system: System, losses: LineLosses) -> list[JointGroup]:
    """The joints behind `losses`, each with the dynamic pressure that its ζ multiplies."""
    return [
        (
            pipe.joint_zeta(max(part.re, TURBULENT_RE)),
            pipe.joints,
            losses.density * part.velocity_m_s**2 / 2,
        )
        for pipe, part in zip(system.pipes, losses.segments, strict=True)
        if pipe.joints
    ]


def _segment(system: System, pipe: Pipe, flow: float) -> tuple[SegmentLosses, JointGroup]:
    velocity = flow / pipe.area
    re = velocity * pipe.bore / system.liquid.kinematic_viscosity
    dynamic = system.liquid.density * velocity**2 / 2
    factor = friction_factor(system.law_of(pipe), re, bore=pipe.bore, roughness=pipe.roughness)
    joint = pipe.joint_zeta(max(re, TURBULENT_RE)) if pipe.joints else GivenZeta(0.0)
    group = joint, pipe.joints, dynamic
    summed = joints_sum([group], system.beads.sum_estimated)
    pa_per_factor = pipe.length / pipe.bore * dynamic
    joints_pa = pipe.joints * joint.zeta * dynamic, summed.low, summed.high
    with_joints = [factor + pa / pa_per_factor for pa in joints_pa]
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
        joints_pa=joints_pa[0],
        joints_low_pa=summed.low,
        joints_high_pa=summed.high,
        fittings_pa=sum(f.total_zeta(pipe.bore, factor) for f in pipe.fittings) * dynamic,
        equivalent_length_m=pipe.joints * equivalent_length(joint.zeta, pipe.bore, factor),
        tested_welds=joint.tested,
        **effective_values(with_joints, re, bore=pipe.bore, velocity=velocity),
    )
    return losses, group
