"""The pressure drop along a gas main at one flow, and what causes it."""

import math
from dataclasses import dataclass, field, fields
from typing import TypeVar

from beadloss.constants import ATMOSPHERE, BAR
from beadloss.errors import InputError, named
from beadloss.hydraulics.gas.composition import composition
from beadloss.hydraulics.gas.main import Main, Reach
from beadloss.hydraulics.lines.checks import beyond_rating, checked_segments
from beadloss.hydraulics.lines.losses import LineLosses, Losses, SegmentFlow, SegmentLosses
from beadloss.hydraulics.ratings import GAS_SHARE
from beadloss.notes import assume, collect, warn
from beadloss.readers.unit_system import UnitSystem, amount, message_units

MAY_CHOKE = "With ζ at its upper limit, the line cannot pass this flow."
# At this Mach number, a gas that starts from rest has lost about 4 % of its density.
INCOMPRESSIBLE_MACH = 0.3
# How far Z may be from 1, where it is held at the inlet's value and where it follows the pressure.
_NEARLY_IDEAL, _FAR_FROM_IDEAL = 0.05, 0.2
_NEAR_DEW = 0.85


@dataclass(frozen=True, kw_only=True)
class GasSegment(SegmentFlow):
    """One segment of a gas main at one flow.

    Attributes
    ----------
    inlet_pressure_bar, outlet_pressure_bar : float
        The absolute pressure at each end.
    inlet_velocity_m_s, outlet_velocity_m_s : float
        The mean velocity at each end.
    bead_mach : float
        The Mach number in the jet of a bead at the segment's outlet.
    acceleration_pa, total_pa : float
        The pressure that speeds up the expanding gas, and the whole pressure drop.
    """

    inlet_pressure_bar: float
    outlet_pressure_bar: float
    inlet_velocity_m_s: float
    outlet_velocity_m_s: float
    bead_mach: float
    acceleration_pa: float
    total_pa: float


@dataclass(frozen=True, kw_only=True)
class GasLosses(Losses):
    """A gas main at one flow. A figure for ζ at its upper limit is None if the line then chokes.

    Attributes
    ----------
    gas : str
        The name of the gas or mixture.
    temperature_c : float
        The temperature in °C.
    composition : dict
        Each pure gas's mole fraction.
    mass_flow_kg_s, normal_flow_m3_h : float
        The flow. Normal conditions are 0 °C and 1.01325 bar.
    inlet_pressure_bar, outlet_pressure_bar : float
        The absolute pressure at each end.
    outlet_low_bar, outlet_high_bar, outlet_without_beads_bar : float
        The 90 % interval of the outlet pressure, and its value if the beads were removed.
    acceleration_pa : float
        The pressure that speeds up the expanding gas.
    joints_high_pa, total_high_pa : float
        The upper limits of the 90 % interval.
    joints_share_low, joints_share_high : float
        The 90 % interval of `joints_share`.
    normal_density, compressibility : float
        The density at normal conditions in kg/m³, and Z at the inlet.
    segments : tuple of GasSegment
        The segments, in the order of the flow.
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
    joints_high_pa: float | None
    acceleration_pa: float
    total_high_pa: float | None
    joints_share_low: float
    joints_share_high: float | None
    normal_density: float
    compressibility: float
    segments: tuple[GasSegment, ...]
    composition: dict[str, float] = field(hash=False)


_Result = TypeVar("_Result", GasSegment, GasLosses)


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
    best = list(checked_segments(main.system, best, lambda part: _check_mach(main, part)))
    _check_pressures(main, best)
    if main.line.temperature_c is None and inlet.dew_pressure < 2 * inlet.pressure:
        assume(
            f"The gas is at {amount(main.line.celsius, '°C')}. Colder, it may condense: give "
            f"{named('temperature_c')}."
        )
    if not high:
        warn(MAY_CHOKE)
    return _as_for_the_liquid(
        GasLosses,
        at,
        gas=main.line.gas,
        composition=dict(composition(main.line.gas, main.line.relative_density)),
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
        joints_share=_joints(best) / _total(best),
        joints_share_low=_joints(low) / _total(low),
        joints_share_high=_joints(high) / _total(high) if high else None,
        normal_density=inlet.normal_density,
        compressibility=inlet.compressibility,
        segments=tuple(best),
    )


def gas_segments(main: Main, at: LineLosses, joints_pa: float) -> list[GasSegment]:
    """The segments as in `Main.reaches`, or none if the line cannot pass the flow."""
    reaches, pressure = main.reaches(at, joints_pa), main.inlet.pressure
    segments = []
    for part, reach, drop in zip(
        at.segments, reaches, main.pressure_drops(reaches) or (), strict=False
    ):
        segments.append(_segment(main, part, reach, pressure, drop))
        pressure -= drop
    return segments


def _segment(
    main: Main, part: SegmentLosses, reach: Reach, start: float, drop: float
) -> GasSegment:
    """The drop is shared out in proportion to the terms of K + 2 ln(p1/p2)."""
    expansion = -2 * math.log1p(-drop / start)
    pa_per_unit = drop / (reach.resistance + expansion)
    first, last = (
        part.velocity_m_s * main.inlet.pressure / p * main.inlet.relative_z(p)
        for p in (start, start - drop)
    )
    mach = last / main.inlet.sound_speed
    # A bead's loss is that of its jet's expansion: ζ = (c_jet/c − 1)², by Borda and Carnot.
    bead_mach = mach * (1 + math.sqrt(part.zeta)) if part.zeta else 0.0
    return _as_for_the_liquid(
        GasSegment,
        part,
        inlet_pressure_bar=start / BAR,
        outlet_pressure_bar=(start - drop) / BAR,
        inlet_velocity_m_s=first,
        outlet_velocity_m_s=last,
        bead_mach=bead_mach,
        friction_pa=reach.friction * pa_per_unit,
        joints_pa=reach.joints * pa_per_unit,
        fittings_pa=reach.fittings * pa_per_unit,
        acceleration_pa=expansion * pa_per_unit,
        total_pa=drop,
    )


def _as_for_the_liquid(kind: type[_Result], liquid: object, **own: object) -> _Result:
    """A gas's result, whose other fields are those of the liquid that has the same Re."""
    shared = {
        each.name: getattr(liquid, each.name) for each in fields(kind) if each.name not in own
    }
    return kind(**shared, **own)  # type: ignore[arg-type]


def _check_mach(main: Main, part: GasSegment) -> None:
    if part.bead_mach > INCOMPRESSIBLE_MACH:
        warn(
            f"The Mach number at the bead reaches {part.bead_mach:.2f}. ζ is for incompressible "
            f"flow, up to about {INCOMPRESSIBLE_MACH}, and the true loss may be higher."
        )
    if (mach := part.outlet_velocity_m_s / main.inlet.sound_speed) > INCOMPRESSIBLE_MACH:
        warn(
            f"The Mach number in the pipe reaches {mach:.2f}. So fast a gas cools as it "
            "expands, which isothermal flow leaves out."
        )


def _check_pressures(main: Main, parts: list[GasSegment]) -> None:
    for pipe, part in zip(main.system.pipes, parts, strict=True):
        bar, gauge = part.inlet_pressure_bar, part.inlet_pressure_bar - ATMOSPHERE / BAR
        if rating := beyond_rating(pipe.segment, gauge, GAS_SHARE):
            slip = f" If it is in another unit, write that: {bar:g}mbarg or {bar:g}psig."
            with collect(place=pipe.place):
                warn(
                    f"{amount(bar, 'bar', 4)} (absolute) is beyond this pipe: for gas, {rating} "
                    "gauge." + (slip if part is parts[0] else "")
                )
    outlet_bar = parts[-1].outlet_pressure_bar
    if outlet_bar * BAR < ATMOSPHERE * (1 - 1e-9):
        warn(
            f"The outlet, at {amount(outlet_bar, 'bar', 4)}, is below atmospheric pressure. "
            "Pressures are absolute: write a gauge pressure with its unit, as in 4barg or 23mbarg."
        )
    inlet = main.inlet
    if inlet.pressure > _NEAR_DEW * inlet.dew_pressure:
        warn(
            f"The gas condenses from {amount(inlet.dew_pressure / BAR, 'bar', 3)} (absolute) at "
            f"{amount(main.line.celsius, '°C')}, so a few degrees of cooling would make it wet."
        )
    if abs(inlet.compressibility - 1) > (_FAR_FROM_IDEAL if inlet.z_slope else _NEARLY_IDEAL):
        warn(
            f"At {amount(inlet.pressure / BAR, 'bar')} the gas is far from ideal (Z = "
            f"{inlet.compressibility:.2f}). The result is approximate."
        )


def _joints(segments: list[GasSegment]) -> float:
    return sum(part.joints_pa for part in segments)


def _total(segments: list[GasSegment]) -> float:
    return sum(part.total_pa for part in segments)


def _too_much(main: Main) -> InputError:
    most = main.largest_flow()
    conditions = "normal" if message_units() is UnitSystem.SI else "standard"
    return InputError(
        f"The line cannot pass this flow from {amount(main.inlet.pressure / BAR, 'bar')} "
        f"(absolute): it chokes. The most it can pass is {_rounded_down(most, 'kg/s')}, or "
        f"{_rounded_down(main.inlet.normal_flow_m3_h(most), 'm³/h')} at {conditions} conditions. "
        "Give less, a higher pressure or a larger pipe.",
        field="normal_flow_m3_h" if main.line.normal_flow_m3_h else "mass_flow_kg_s",
    )


def _rounded_down(si: float, unit: str) -> str:
    """To four figures, so that the flow that is named does pass."""
    value, symbol = message_units().convert(si, unit), message_units().symbol(unit)
    step = 10.0 ** (math.floor(math.log10(value)) - 3)
    return f"{math.floor(value / step) * step:.10g} {symbol}"
