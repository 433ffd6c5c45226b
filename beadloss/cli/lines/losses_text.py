"""The losses of a liquid's line or a gas main at one flow, for the terminal."""

from collections.abc import Callable, Sequence
from functools import partial

from beadloss.hydraulics.gas.capacity import Capacity
from beadloss.hydraulics.gas.losses import GasLosses
from beadloss.hydraulics.gas.properties import NORMAL_CONDITIONS
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import LineLosses, SegmentFlow
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_table
from beadloss.readers.unit_system import UnitSystem

_Shown = Callable[[float], str]


def print_losses(
    at: LineLosses | GasLosses, line: Line | None, capacity: Capacity | None, units: UnitSystem
) -> None:
    """A liquid's losses come with their `line`, and a gas main's with its `capacity`."""
    _fluid(at, line, units)
    _segments(at, units)
    _causes(at, units)
    if isinstance(at, GasLosses):
        _outlet(at, units)
    elif at.joints:
        print(
            f"\nThe joints cause {percent(at.joints_share)} of the loss, as much as "
            f"{units.text(at.equivalent_length_m, 'm')} of pipe."
        )
    if capacity:
        _capacity(capacity, units, with_joints=bool(at.joints_pa))
    _plain_pipes(at.segments, units)


def interval(low: float | None, high: float | None, shown: _Shown = figures) -> str:
    return f" (90 % interval {_limits(low, high, shown)})" if low != high else ""


def _limits(low: float | None, high: float | None, shown: _Shown) -> str:
    """A limit is None where a gas main would choke."""
    return " to ".join("choking" if end is None else shown(end) for end in (low, high))


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))


def _gas_flow(m3_h: float, units: UnitSystem) -> str:
    conditions = "normal" if units is UnitSystem.SI else "standard"
    return f"{units.text(m3_h, 'm³/h', 4)} at {conditions} conditions"


def _fluid(at: LineLosses | GasLosses, line: Line | None, units: UnitSystem) -> None:
    if isinstance(at, GasLosses):
        conditions = NORMAL_CONDITIONS if units is UnitSystem.SI else "60 °F and 14.73 psia"
        start = (
            f"{units.text(at.mass_flow_kg_s, 'kg/s', 4)} of {at.gas}, or "
            f"{_gas_flow(at.normal_flow_m3_h, units)} ({conditions}).\nInlet: "
            f"{units.short(at.inlet_pressure_bar, 'bar', 6)} absolute, "
            f"{units.short(at.temperature_c, '°C', 4)},"
        )
    else:
        start = units.short(at.flow_l_s, "L/s", 4)
        if line and not line.density:
            start += f" of {line.liquid_name or 'water'} at {units.short(line.celsius, '°C', 4)}"
        start += ";"
    print(
        f"{start} density {units.short(at.density, 'kg/m³', 4)}, viscosity "
        f"{units.short(at.viscosity, 'Pa s', 4)}; friction law {at.friction_law}.\n"
    )


def _segments(at: LineLosses | GasLosses, units: UnitSystem) -> None:
    speed = partial(units.number, unit="m/s")
    if isinstance(at, LineLosses):
        title, velocities = units.heading("Loss", "m"), [speed(p.velocity_m_s) for p in at.segments]
        lost = [part.friction_pa + part.joints_pa + part.fittings_pa for part in at.segments]
        outcomes = [units.number(pa * at.loss_m / at.loss_pa, "m") for pa in lost]
    else:
        title = units.heading("Outlet", "bar")
        outcomes = [_pressure(part.outlet_pressure_bar, units) for part in at.segments]
        ends = [(part.inlet_velocity_m_s, part.outlet_velocity_m_s) for part in at.segments]
        velocities = [f"{speed(first)} to {speed(last)}" for first, last in ends]
    parts: Sequence[SegmentFlow] = at.segments
    rows = [
        [
            _printable(part.name),
            units.size(part.d_mm),
            f"{units.convert(part.length_m, 'm'):.7g}",
            velocity,
            figures(part.re),
            figures(part.friction_factor),
            str(part.joints),
            figures(part.zeta) if part.joints else "",
            outcome,
            "ζ extrapolated" if part.extrapolated else "",
        ]
        for part, velocity, outcome in zip(parts, velocities, outcomes, strict=True)
    ]
    sizes = units.heading("Bore", "mm"), units.heading("Length", "m"), units.heading("c", "m/s")
    header = ["Segment", *sizes, "Re", "λ", "Joints", "ζ", title]
    header += [""] if at.extrapolated else []
    print_table(header, [row[: len(header)] for row in rows])


def _causes(at: LineLosses | GasLosses, units: UnitSystem) -> None:
    """The pressure lost to each cause, and for a liquid the head too."""
    scales = {units.heading("Δp", "kPa"): units.convert(1e-3, "kPa")}
    if isinstance(at, LineLosses):
        unit, other = "m", {"Static head": at.static_pa}
        scales[units.heading("Head", "m")] = units.convert(at.loss_m / at.loss_pa, "m")
    else:
        unit, other = "kPa", {"Acceleration": at.acceleration_pa}
    causes = {"Friction": at.friction_pa, "Joints": at.joints_pa, "Fittings": at.fittings_pa}
    rows = {
        name: [name, *(figures(pa * scale, 4) for scale in scales.values())]
        for name, pa in (causes | other | {"Total": at.total_pa}).items()
        if pa or name in ("Joints", "Total")
    }
    header = ["", *scales]
    if at.joints_high_pa != at.joints_low_pa:
        *_, scale = scales.values()
        header.append(units.heading("90 % interval", unit))
        for name, low, high in (
            ("Joints", at.joints_low_pa, at.joints_high_pa),
            ("Total", at.total_low_pa, at.total_high_pa),
        ):
            rows[name].append(_limits(low, high, lambda pa: figures(pa * scale)))
    print()
    print_table(header, rows.values())


def _pressure(bar: float, units: UnitSystem) -> str:
    return f"{units.convert(bar, 'bar'):.{4 if units is UnitSystem.SI else 3}f}"


def _outlet(at: GasLosses, units: UnitSystem) -> None:
    shown = partial(_pressure, units=units)
    outlet = f"\nOutlet pressure: {shown(at.outlet_pressure_bar)} {units.symbol('bar')} absolute"
    if not at.joints_pa:
        print(f"{outlet}.")
        return
    shares = interval(at.joints_share_low, at.joints_share_high, percent)
    print(
        f"{outlet}{interval(at.outlet_low_bar, at.outlet_high_bar, shown)}, "
        f"or {shown(at.outlet_without_beads_bar)} without beads.\n"
        f"The joints cause {percent(at.joints_share)} of the pressure drop{shares}."
    )


def _capacity(most: Capacity, units: UnitSystem, *, with_joints: bool) -> None:
    flow = (
        f"Capacity at an outlet pressure of {units.short(most.outlet_pressure_bar, 'bar')} "
        f"absolute: {_gas_flow(most.normal_flow_m3_h, units)}"
    )
    if with_joints:
        print(
            f"{flow}, or {units.number(most.without_beads_m3_h, 'm³/h', 4)} without beads.\n"
            f"The beads cost {percent(most.lost_share)} of the capacity"
            f"{interval(most.lost_share_low, most.lost_share_high, percent)}."
        )
    else:
        print(f"{flow}.")


def _plain_pipes(parts: Sequence[SegmentFlow], units: UnitSystem) -> None:
    """Each segment's joints in a form that any other program takes."""
    for part in (part for part in parts if part.joints_pa):
        forms = []
        if c := getattr(part, "effective_c", None):
            limits = vars(part)["effective_c_low"], vars(part)["effective_c_high"]
            forms.append(f"Hazen-Williams C {c:.1f}{interval(*limits, '{:.0f}'.format)}")
        if roughness := part.effective_roughness_mm:
            ends = part.effective_roughness_low_mm or 0.0, part.effective_roughness_high_mm
            shown = partial(units.number, unit="mm", digits=2)
            spread = interval(*ends, shown) if ends[1] else ""
            forms.append(f"a roughness of {units.text(roughness, 'mm')}{spread}")
        if forms:
            name = _printable(part.name) if len(parts) > 1 else "the line"
            print(f"As plain pipe at this flow, {name} has {', or '.join(forms)}.")
