"""The fall in pressure along a gas main at one flow, and what causes it."""

import math
from dataclasses import dataclass, field

from beadloss.constants import BAR
from beadloss.errors import InputError
from beadloss.hydraulics.gas.main import Main, Reach
from beadloss.hydraulics.gas.plausibility import mach_warnings, pressure_warnings
from beadloss.hydraulics.lines.losses import LineLosses, SegmentLosses, placed_warnings

MAY_CHOKE = "With ζ at its upper limit, the line cannot pass this flow."


@dataclass(frozen=True)
class GasSegment:
    """`bead_mach` is the Mach number in the jet of a bead at the segment's outlet."""

    name: str
    d_mm: float
    length_m: float
    inlet_pressure_bar: float
    outlet_pressure_bar: float
    inlet_velocity_m_s: float
    outlet_velocity_m_s: float
    bead_mach: float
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
    acceleration_pa: float
    total_pa: float
    tested_welds: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class GasLosses:
    """`total_pa` is the fall in pressure, and `joints_share` is of that. Pressures are absolute.

    `density` and `compressibility` are the inlet's. A figure for ζ at its upper limit is None if
    the line could not pass the flow then.
    """

    gas: str
    temperature_c: float
    mass_flow_kg_s: float
    normal_flow_m3_h: float
    inlet_pressure_bar: float
    outlet_pressure_bar: float
    outlet_low_bar: float | None
    outlet_high_bar: float
    outlet_without_beads_bar: float
    friction_pa: float
    joints_pa: float
    joints_low_pa: float
    joints_high_pa: float | None
    fittings_pa: float
    acceleration_pa: float
    total_pa: float
    total_low_pa: float
    total_high_pa: float | None
    joints: int
    joints_share: float
    joints_share_low: float
    joints_share_high: float | None
    equivalent_length_m: float
    extrapolated: bool
    zeta_supported: bool
    friction_law: str
    density: float
    normal_density: float
    compressibility: float
    viscosity: float
    segments: tuple[GasSegment, ...]
    warnings: tuple[str, ...]
    advice: str
    budget: dict[str, float] = field(hash=False)


def gas_losses(main: Main, mass_flow: float) -> GasLosses:
    """The losses at `mass_flow` [kg/s]. A flow that the line cannot pass is refused."""
    inlet = main.inlet
    if mass_flow > inlet.density * inlet.sound_speed * main.system.pipes[0].bore ** 2:
        raise _too_much(main)
    at = main.as_liquid(mass_flow)
    best, low, high, bare = (
        gas_segments(main, at, joints_pa)
        for joints_pa in (at.joints_pa, at.joints_low_pa, at.joints_high_pa, 0.0)
    )
    if not (best and low and bare):
        raise _too_much(main)
    warnings = [
        *placed_warnings([(part.name, part.warnings) for part in best]),
        *pressure_warnings(inlet, best[-1].outlet_pressure_bar),
    ]
    if not high:
        warnings.append(MAY_CHOKE)
    return GasLosses(
        gas=main.line.gas,
        temperature_c=main.line.celsius,
        mass_flow_kg_s=mass_flow,
        normal_flow_m3_h=float(f"{inlet.normal_flow_m3_h(mass_flow):.13g}"),
        inlet_pressure_bar=best[0].inlet_pressure_bar,
        outlet_pressure_bar=best[-1].outlet_pressure_bar,
        outlet_low_bar=high[-1].outlet_pressure_bar if high else None,
        outlet_high_bar=low[-1].outlet_pressure_bar,
        outlet_without_beads_bar=bare[-1].outlet_pressure_bar,
        friction_pa=sum(part.friction_pa for part in best),
        joints_pa=_joints(best),
        joints_low_pa=_joints(low),
        joints_high_pa=_joints(high) if high else None,
        fittings_pa=sum(part.fittings_pa for part in best),
        acceleration_pa=sum(part.acceleration_pa for part in best),
        total_pa=_total(best),
        total_low_pa=_total(low),
        total_high_pa=_total(high) if high else None,
        joints=at.joints,
        joints_share=_joints(best) / _total(best),
        joints_share_low=_joints(low) / _total(low),
        joints_share_high=_joints(high) / _total(high) if high else None,
        equivalent_length_m=at.equivalent_length_m,
        extrapolated=at.extrapolated,
        zeta_supported=at.zeta_supported,
        friction_law=at.friction_law,
        density=inlet.density,
        normal_density=inlet.normal_density,
        compressibility=inlet.compressibility,
        viscosity=inlet.viscosity,
        segments=tuple(best),
        warnings=tuple(warnings),
        advice=at.advice,
        budget=at.budget,
    )


def gas_segments(main: Main, at: LineLosses, joints_pa: float) -> list[GasSegment]:
    """The segments as in `Main.reaches`, or none if the line cannot pass the flow."""
    reaches, pressure = main.reaches(at, joints_pa), main.inlet.pressure
    segments = []
    for part, reach, drop in zip(at.segments, reaches, main.falls(reaches) or (), strict=False):
        segments.append(_segment(main, part, reach, pressure, drop))
        pressure -= drop
    return segments


def _segment(
    main: Main, part: SegmentLosses, reach: Reach, start: float, drop: float
) -> GasSegment:
    """The fall is shared out in proportion to the terms of K + 2 ln(p1/p2)."""
    expansion = -2 * math.log1p(-drop / start)
    pa_per_unit = drop / (reach.resistance + expansion)
    first, last = (part.velocity_m_s * main.inlet.pressure / p for p in (start, start - drop))
    mach = last / main.inlet.sound_speed
    # A bead's loss is that of its jet's expansion: ζ = (c_jet/c − 1)², by Borda and Carnot.
    bead_mach = mach * (1 + math.sqrt(part.zeta)) if part.zeta else 0.0
    return GasSegment(
        name=part.name,
        d_mm=part.d_mm,
        length_m=part.length_m,
        inlet_pressure_bar=start / BAR,
        outlet_pressure_bar=(start - drop) / BAR,
        inlet_velocity_m_s=first,
        outlet_velocity_m_s=last,
        bead_mach=bead_mach,
        re=part.re,
        regime=part.regime,
        friction_factor=part.friction_factor,
        joints=part.joints,
        zeta=part.zeta,
        low=part.low,
        high=part.high,
        extrapolated=part.extrapolated,
        friction_pa=reach.friction * pa_per_unit,
        joints_pa=reach.joints * pa_per_unit,
        fittings_pa=reach.fittings * pa_per_unit,
        acceleration_pa=expansion * pa_per_unit,
        total_pa=drop,
        tested_welds=part.tested_welds,
        warnings=(*part.warnings, *mach_warnings(mach, bead_mach)),
    )


def _joints(segments: list[GasSegment]) -> float:
    return sum(part.joints_pa for part in segments)


def _total(segments: list[GasSegment]) -> float:
    return sum(part.total_pa for part in segments)


def _too_much(main: Main) -> InputError:
    most = main.largest_flow()
    return InputError(
        f"The line cannot pass this flow from {main.inlet.pressure / BAR:g} bar (absolute): it "
        f"chokes. The most it can pass is {_rounded_down(most)} kg/s, or "
        f"{_rounded_down(main.inlet.normal_flow_m3_h(most))} m³/h at normal conditions. "
        "Give less, a higher pressure or a larger pipe.",
        field="normal_flow_m3_h" if main.line.normal_flow_m3_h else "mass_flow_kg_s",
    )


def _rounded_down(value: float) -> str:
    """To four figures, so that the flow that is named does pass."""
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    return f"{math.floor(value / step) * step:.10g}"
