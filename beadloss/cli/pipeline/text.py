"""The answer of `beadloss pipeline`, for the terminal."""

from collections.abc import Callable, Sequence
from typing import Any

from beadloss.cli.interval_options import print_advice
from beadloss.cli.pipeline.answers import Answer
from beadloss.hydraulics.gas.capacity import Capacity
from beadloss.hydraulics.gas.losses import GasLosses
from beadloss.hydraulics.gas.properties import NORMAL_CONDITIONS
from beadloss.hydraulics.lines.debeading import Debeading
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable
from beadloss.hydraulics.lines.losses import LineLosses, SegmentFlow
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint, DrivenFlow
from beadloss.notes import said_so_far
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_table


def print_answer(result: Answer, *, budget: bool) -> None:
    if result.sizing:
        _sizing(result.sizing)
    if result.driven:
        _driven(result.driven)
    if result.losses:
        _fluid(result.losses)
        _segments(result.losses)
        _causes(result.losses)
        if isinstance(result.losses, LineLosses):
            _joints_share(result.losses)
        elif result.capacity:
            _outlet(result.losses)
            _capacity(result.capacity, with_joints=bool(result.losses.joints_pa))
        print_advice(result.losses.budget if budget else None, result.losses.advice)
    if result.debeading:
        _debeading(result.debeading)
    if result.curve:
        _curve(result.curve)
    if result.fit:
        print(end="\n" if result.losses else "")
        _fit(result.fit)
    if result.laws:
        _laws(result.laws)
    if result.loss_table:
        _loss_table(result.loss_table)


def _limits(low: float | None, high: float | None, shown: Callable[[float], str]) -> str:
    """A limit is None where a gas main would choke."""
    return " to ".join("choking" if end is None else shown(end) for end in (low, high))


def _interval(
    low: float | None, high: float | None, shown: Callable[[float], str] = figures
) -> str:
    return f" (90 % interval {_limits(low, high, shown)})" if low != high else ""


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))


def _sizing(sizing: Sizing[Any]) -> None:
    size = sizing.size
    print(
        f"Smallest size: {size.name} (DN {size.dn}, wall {size.wall_mm:.1f} mm, "
        f"bore {size.d_mm:.1f} mm)."
    )
    if sizing.without_beads != size:
        print(f"Without beads, {sizing.without_beads.name} would do.")
    if sizing.at_high != size:
        needed = sizing.at_high.name if sizing.at_high else "more than the largest size"
        print(f"With ζ at its upper limit, {needed} is needed.")
    print()


def _driven(flow: DrivenFlow) -> None:
    print(
        f"{flow.head_m:g} m of head drives {figures(flow.flow_l_s)} L/s"
        f"{_interval(flow.low_l_s, flow.high_l_s)}, "
        f"or {figures(flow.without_beads_l_s)} L/s without beads.\n"
    )


def _fluid(at: LineLosses | GasLosses) -> None:
    if isinstance(at, LineLosses):
        print(f"{at.flow_l_s:.4g} L/s; density {at.density:.1f} kg/m³,", end=" ")
    else:
        print(
            f"{figures(at.mass_flow_kg_s, 4)} kg/s of {at.gas}, or "
            f"{figures(at.normal_flow_m3_h, 4)} m³/h at normal conditions ({NORMAL_CONDITIONS}).\n"
            f"Inlet: {at.inlet_pressure_bar:g} bar absolute, {at.temperature_c:g} °C, density "
            f"{figures(at.density, 4)} kg/m³,",
            end=" ",
        )
    print(f"viscosity {at.viscosity:.4g} Pa s; friction law {at.friction_law}.\n")


def _segments(at: LineLosses | GasLosses) -> None:
    if isinstance(at, LineLosses):
        title, velocities = "Loss [m]", [figures(part.velocity_m_s) for part in at.segments]
        lost = [part.friction_pa + part.joints_pa + part.fittings_pa for part in at.segments]
        outcomes = [figures(pa * at.loss_m / at.loss_pa) for pa in lost]
    else:
        title, outcomes = "Outlet [bar]", [f"{p.outlet_pressure_bar:.4f}" for p in at.segments]
        ends = [(part.inlet_velocity_m_s, part.outlet_velocity_m_s) for part in at.segments]
        velocities = [f"{figures(first)} to {figures(last)}" for first, last in ends]
    parts: Sequence[SegmentFlow] = at.segments
    rows = [
        [
            _printable(part.name),
            f"{part.d_mm:.1f}",
            f"{part.length_m:.10g}",
            velocity,
            figures(part.re),
            figures(part.friction_factor),
            str(part.joints),
            figures(part.zeta) if part.joints else "",
            outcome,
        ]
        for part, velocity, outcome in zip(parts, velocities, outcomes, strict=True)
    ]
    header = ["Segment", "Bore [mm]", "Length [m]", "c [m/s]", "Re", "λ", "Joints", "ζ", title]
    print_table(header, rows)


def _causes(at: LineLosses | GasLosses) -> None:
    """The pressure lost to each cause: in kPa, and for a liquid as head too."""
    scales = {"Δp [kPa]": 1e-3}
    if isinstance(at, LineLosses):
        unit, other = "m", {"Static head": at.static_pa}
        scales["Head [m]"] = at.loss_m / at.loss_pa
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
        header.append(f"90 % interval [{unit}]")
        for name, low, high in (
            ("Joints", at.joints_low_pa, at.joints_high_pa),
            ("Total", at.total_low_pa, at.total_high_pa),
        ):
            rows[name].append(_limits(low, high, lambda pa: figures(pa * scale)))
    print()
    print_table(header, rows.values())


def _joints_share(at: LineLosses) -> None:
    if at.joints:
        print(
            f"\nThe joints cause {percent(at.joints_share)} of the loss, as much as "
            f"{figures(at.equivalent_length_m)} m of pipe."
        )


def _outlet(at: GasLosses) -> None:
    outlet = f"\nOutlet pressure: {at.outlet_pressure_bar:.4f} bar absolute"
    if not at.joints_pa:
        print(f"{outlet}.")
        return
    pressures = _interval(at.outlet_low_bar, at.outlet_high_bar, "{:.4f}".format)
    shares = _interval(at.joints_share_low, at.joints_share_high, percent)
    print(
        f"{outlet}{pressures}, or {at.outlet_without_beads_bar:.4f} without beads.\n"
        f"The joints cause {percent(at.joints_share)} of the pressure drop{shares}."
    )


def _capacity(most: Capacity, *, with_joints: bool) -> None:
    flow = (
        f"Capacity at an outlet pressure of {most.outlet_pressure_bar:.5g} bar: "
        f"{figures(most.normal_flow_m3_h, 4)} m³/h at normal conditions"
    )
    if with_joints:
        print(
            f"{flow}, or {figures(most.without_beads_m3_h, 4)} without beads.\n"
            f"The beads cost {percent(most.lost_share)} of the capacity"
            f"{_interval(most.lost_share_low, most.lost_share_high, percent)}."
        )
    else:
        print(f"{flow}.")


def _debeading(cost: Debeading) -> None:
    print(
        f"\nThe beads take {figures(cost.power_w / 1e3)} kW at the motor (efficiency "
        f"{cost.efficiency:g}): {figures(cost.energy_kwh_per_year)} kWh in "
        f"{cost.hours_per_year:g} h a year.\n"
        f"That costs {figures(cost.cost_per_year)} a year, or {figures(cost.present_cost)} over "
        f"{cost.years:g} years discounted at {100 * cost.discount:g} %.\n"
        f"De-beading pays below {figures(cost.break_even_per_joint)} per joint"
        f"{_interval(cost.break_even_low, cost.break_even_high)}."
    )


def _curve(curve: Sequence[CurvePoint]) -> None:
    columns = 5 if curve[-1].high_m > curve[-1].low_m else 3
    header = ["Flow [L/s]", "Without beads [m]", "With beads [m]", "Low [m]", "High [m]"]
    rows = [(p.flow_l_s, p.without_beads_m, p.with_beads_m, p.low_m, p.high_m) for p in curve]
    print()
    cells = [[figures(value, 4) for value in row[:columns]] for row in rows]
    unsaid = [[text for text in p.warnings if text not in said_so_far().warnings] for p in curve]
    if any(unsaid):
        cells = [[*row, "*" * bool(texts)] for row, texts in zip(cells, unsaid, strict=True)]
    print_table(header[:columns] + [""] * any(unsaid), cells, text_columns=())
    if first := next(filter(None, unsaid), None):
        print(f"\n*: --json has further warnings for this flow. The first is: {first[0]}")


def _fit(fit: CurveFit) -> None:
    print(
        f"Cs = {fit.cs:.4g} Pa s²/m⁶, or {fit.cs / 1e3 / 3600**2:.4g} kPa per (m³/h)², "
        f"above a static {fit.static_pa / 1e3:.4g} kPa.\n"
        f"Points: {fit.points}. Root-mean-square error: {figures(fit.rms_pa / 1e3)} kPa."
        + ("" if fit.exponent is None else f" Fitted exponent of Q: {fit.exponent:.2f}.")
    )


def _laws(laws: Sequence[LawResult]) -> None:
    rows = [
        [
            law.law,
            figures(law.gradient_kpa_m, 4),
            figures(law.friction_pa / 1e3, 4),
            figures(law.total_pa / 1e3, 4),
            "yes" if law.in_range else "no",
        ]
        for law in laws
    ]
    print()
    print_table(["Law", "Gradient [kPa/m]", "Friction [kPa]", "Total [kPa]", "In range"], rows)


def _loss_table(table: LossTable) -> None:
    laws = table.laws
    rows = [
        [f"{row['flow_l_s']:.4g}", f"{figures(row['table_kpa_m'])} "]
        + [figures(at[index].gradient_kpa_m) + "* "[at[index].in_range] for at in laws.values()]
        for index, row in enumerate(table.rows)
    ]
    rows.append(["Mean", "", *(f"{100 * off:+z.1f} %" for off in table.mean_deviation.values())])
    print()
    print_table(["Flow [L/s]", "table", *laws], rows, text_columns=())
    print("\nGradients in kPa/m. Mean: each law against the table. *: outside the law's range.")
