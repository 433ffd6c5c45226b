"""The answer of `beadloss pipeline`, for the terminal."""

from collections.abc import Callable, Sequence
from typing import Any

from beadloss.cli.interval_options import print_advice
from beadloss.cli.pipeline.answers import Answer
from beadloss.hydraulics.lines.debeading import Debeading
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint, DrivenFlow
from beadloss.output.numbers import figures
from beadloss.output.terminal import print_table


def print_answer(result: Answer, *, budget: bool) -> None:
    if result.sizing:
        print_sizing(result.sizing)
    if result.driven:
        _driven(result.driven)
    if result.losses:
        _segments(result.losses)
        _losses(result.losses)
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


def interval(low: float | None, high: float | None, shown: Callable[[float], str] = figures) -> str:
    """Nothing if the limits are one. A limit is None where a gas main would choke."""
    ends = ("choking" if end is None else shown(end) for end in (low, high))
    return f" (90 % interval {' to '.join(ends)})" if low != high else ""


def printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))


def print_sizing(sizing: Sizing[Any]) -> None:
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
        f"{interval(flow.low_l_s, flow.high_l_s)}, "
        f"or {figures(flow.without_beads_l_s)} L/s without beads.\n"
    )


def _segments(losses: LineLosses) -> None:
    print(
        f"{losses.flow_l_s:.4g} L/s; density {losses.density:.1f} kg/m³, "
        f"viscosity {losses.viscosity:.4g} Pa s; friction law {losses.friction_law}.\n"
    )
    header = ["Segment", "Bore [mm]", "Length [m]", "c [m/s]", "Re", "λ", "Joints", "ζ", "Loss [m]"]
    metres_per_pa = losses.loss_m / losses.loss_pa
    rows = [
        [
            printable(part.name),
            f"{part.d_mm:.1f}",
            f"{part.length_m:.10g}",
            figures(part.velocity_m_s),
            figures(part.re),
            figures(part.friction_factor),
            str(part.joints),
            figures(part.zeta) if part.joints else "",
            figures((part.friction_pa + part.joints_pa + part.fittings_pa) * metres_per_pa),
        ]
        for part in losses.segments
    ]
    print_table(header, rows)


def _losses(at: LineLosses) -> None:
    metres_per_pa = at.loss_m / at.loss_pa
    parts = {
        "Friction": (at.friction_pa, 0.0, 0.0),
        "Joints": (at.joints_pa, at.joints_low_pa, at.joints_high_pa),
        "Fittings": (at.fittings_pa, 0.0, 0.0),
        "Static head": (at.static_pa, 0.0, 0.0),
        "Total": (at.total_pa, at.total_low_pa, at.total_high_pa),
    }
    rows = [
        [
            name,
            figures(pa / 1e3, 4),
            figures(pa * metres_per_pa, 4),
            f"{figures(low * metres_per_pa)} to {figures(high * metres_per_pa)}" * (high > low),
        ]
        for name, (pa, low, high) in parts.items()
        if pa or name in ("Joints", "Total")
    ]
    columns = 4 if at.joints_high_pa > at.joints_low_pa else 3
    header = ["", "Δp [kPa]", "Head [m]", "90 % interval [m]"]
    print()
    print_table(header[:columns], [row[:columns] for row in rows])
    if at.joints:
        print(
            f"\nThe joints cause {100 * at.joints_share:.1f} % of the loss, as much as "
            f"{figures(at.equivalent_length_m)} m of pipe."
        )


def _debeading(cost: Debeading) -> None:
    print(
        f"\nThe beads take {figures(cost.power_w / 1e3)} kW at the motor (efficiency "
        f"{cost.efficiency:g}): {figures(cost.energy_kwh_per_year)} kWh in "
        f"{cost.hours_per_year:g} h a year.\n"
        f"That costs {figures(cost.cost_per_year)} a year, or {figures(cost.present_cost)} over "
        f"{cost.years:g} years discounted at {100 * cost.discount:g} %.\n"
        f"De-beading pays below {figures(cost.break_even_per_joint)} per joint"
        f"{interval(cost.break_even_low, cost.break_even_high)}."
    )


def _curve(curve: Sequence[CurvePoint]) -> None:
    columns = 5 if curve[-1].high_m > curve[-1].low_m else 3
    header = ["Flow [L/s]", "Without beads [m]", "With beads [m]", "Low [m]", "High [m]"]
    rows = [(p.flow_l_s, p.without_beads_m, p.with_beads_m, p.low_m, p.high_m) for p in curve]
    print()
    print_table(
        header[:columns], [[figures(v, 4) for v in row[:columns]] for row in rows], text_columns=()
    )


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
