"""The parts of a line's answer beside its losses, for the terminal."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from beadloss.cli.lines.losses_text import interval
from beadloss.hydraulics.lines.debeading import Debeading
from beadloss.hydraulics.lines.law_comparison import LawResult, LossTable
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint, DrivenFlow
from beadloss.notes import said_so_far
from beadloss.output.numbers import figures
from beadloss.output.terminal import print_table
from beadloss.readers.unit_system import UnitSystem


def print_sizing(sizing: Sizing[Any], units: UnitSystem) -> None:
    size, mm = sizing.size, units.symbol("mm")
    print(
        f"Smallest size: {size.name} (DN {size.dn}, wall {units.size(size.wall_mm)} {mm}, "
        f"bore {units.size(size.d_mm)} {mm})."
    )
    if sizing.without_beads != size:
        print(f"Without beads, {sizing.without_beads.name} would do.")
    if sizing.at_high != size:
        needed = sizing.at_high.name if sizing.at_high else "more than the largest size"
        print(f"With ζ at its upper limit, {needed} is needed.")
    print()


def print_driven_flow(flow: DrivenFlow, units: UnitSystem) -> None:
    print(
        f"{units.short(flow.head_m, 'm')} of head drives {units.text(flow.flow_l_s, 'L/s')}"
        f"{interval(flow.low_l_s, flow.high_l_s, partial(units.number, unit='L/s'))}, "
        f"or {units.text(flow.without_beads_l_s, 'L/s')} without beads.\n"
    )


def print_debeading(cost: Debeading) -> None:
    print(
        f"\nThe beads take {figures(cost.power_w / 1e3)} kW at the motor (efficiency "
        f"{cost.efficiency:g}): {figures(cost.energy_kwh_per_year)} kWh in "
        f"{cost.hours_per_year:g} h a year.\n"
        f"That costs {figures(cost.cost_per_year)} a year, or {figures(cost.present_cost)} over "
        f"{cost.years:g} years discounted at {100 * cost.discount:g} %.\n"
        f"De-beading pays below {figures(cost.break_even_per_joint)} per joint"
        f"{interval(cost.break_even_low, cost.break_even_high)}."
    )


def print_curve(curve: Sequence[CurvePoint], units: UnitSystem) -> None:
    heads = {"Without beads": "without_beads_m", "With beads": "with_beads_m"}
    if curve[-1].high_m > curve[-1].low_m:
        heads |= {"Low": "low_m", "High": "high_m"}
    unsaid = [[text for text in p.warnings if text not in said_so_far().warnings] for p in curve]
    rows = [
        [
            units.number(point.flow_l_s, "L/s", 4),
            *(units.number(getattr(point, key), "m", 4) for key in heads.values()),
            *(["*"] if texts else []),
        ]
        for point, texts in zip(curve, unsaid, strict=True)
    ]
    print()
    header = [units.heading("Flow", "L/s"), *(units.heading(name, "m") for name in heads)]
    print_table(header, rows, text_columns=())
    if first := next(filter(None, unsaid), None):
        print(f"\n*: --json has further warnings for this flow. The first is: {first[0]}")


def print_fit(fit: CurveFit, units: UnitSystem) -> None:
    usual = f"{fit.cs / 1e3 / 3600**2:.4g} kPa per (m³/h)²"
    if units is UnitSystem.US:
        usual = f"{units.convert(fit.cs, 'Pa') / units.convert(1e3, 'L/s') ** 2:.4g} psi per gpm²"
    print(
        f"Cs = {fit.cs:.4g} Pa s²/m⁶, or {usual}, "
        f"above a static {units.short(fit.static_pa / 1e3, 'kPa', 4)}.\n"
        f"Points: {fit.points}. Root-mean-square error: {units.text(fit.rms_pa / 1e3, 'kPa')}."
        + ("" if fit.exponent is None else f" Fitted exponent of Q: {fit.exponent:.2f}.")
    )


def print_laws(laws: Sequence[LawResult], units: UnitSystem) -> None:
    rows = [
        [
            law.law,
            units.number(law.gradient_kpa_m, "kPa/m", 4),
            units.number(law.friction_pa / 1e3, "kPa", 4),
            units.number(law.total_pa / 1e3, "kPa", 4),
            "yes" if law.in_range else "no",
        ]
        for law in laws
    ]
    columns = ("Gradient", "kPa/m"), ("Friction", "kPa"), ("Total", "kPa")
    print()
    print_table(["Law", *(units.heading(*column) for column in columns), "In range"], rows)


def print_loss_table(table: LossTable, units: UnitSystem) -> None:
    laws, gradient = table.laws, partial(units.number, unit="kPa/m")
    rows = [
        [f"{units.convert(row['flow_l_s'], 'L/s'):.4g}", f"{gradient(row['table_kpa_m'])} "]
        + [_marked(gradient(at[index].gradient_kpa_m), at[index].in_range) for at in laws.values()]
        for index, row in enumerate(table.rows)
    ]
    rows.append(["Mean", "", *(f"{100 * off:+z.1f} %" for off in table.mean_deviation.values())])
    print()
    print_table([units.heading("Flow", "L/s"), "table", *laws], rows, text_columns=())
    print(
        f"\nGradients in {units.symbol('kPa/m')}. Mean: each law against the table. "
        "*: outside the law's range."
    )


def _marked(gradient: str, in_range: bool) -> str:
    return f"{gradient} " if in_range else f"{gradient}*"
