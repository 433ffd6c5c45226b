"""`beadloss pipeline --gas`: the answer for a gas main, as JSON and for the terminal."""

from dataclasses import asdict, dataclass
from typing import Any

from beadloss import gas_mains
from beadloss.cli.interval_options import print_advice
from beadloss.cli.pipeline.answers import sizing_json
from beadloss.cli.pipeline.question import Question
from beadloss.cli.pipeline.text import interval, print_sizing, printable
from beadloss.hydraulics.gas.capacity import Capacity
from beadloss.hydraulics.gas.line import GasLine
from beadloss.hydraulics.gas.losses import GasLosses
from beadloss.hydraulics.gas.properties import NORMAL_CONDITIONS
from beadloss.hydraulics.lines.sizing import Sizing
from beadloss.output.numbers import figures, percent
from beadloss.output.terminal import print_table


@dataclass(frozen=True)
class GasAnswer:
    sizing: Sizing[GasLine] | None
    losses: GasLosses
    capacity: Capacity

    @property
    def warnings(self) -> list[str]:
        own = self.losses.warnings
        others = [text for text in self.capacity.warnings if text not in own]
        return [*own, *(f"At the capacity: {text}" for text in others)]

    def as_json(self) -> dict[str, Any]:
        size = {"size": sizing_json(self.sizing)} if self.sizing else {}
        rest = {"capacity": asdict(self.capacity), "warnings": self.warnings}
        return asdict(self.losses) | size | rest


def gas_answer(question: Question) -> GasAnswer:
    line, outlet, evidence = question.line(GasLine), question.outlet_pressure, question.evidence
    sizing = None
    if question.limits or question.any_size or (outlet is not None and line.needs_size):
        sizing = gas_mains.smallest_gas_size(
            line,
            outlet,
            max_velocity=question.limits.get("max_velocity"),
            **question.any_size,
            **evidence,
        )
        line = sizing.line
    losses = gas_mains.gas_main(line, None if line.has_flow else outlet, **evidence)
    return GasAnswer(sizing, losses, gas_mains.gas_capacity(line, outlet, **evidence))


def print_gas_answer(result: GasAnswer, *, budget: bool) -> None:
    if result.sizing:
        print_sizing(result.sizing)
    _segments(result.losses)
    _losses(result.losses)
    _capacity(result.capacity, with_joints=bool(result.losses.joints_pa))
    print_advice(result.losses.budget if budget else None, result.losses.advice)


def _segments(at: GasLosses) -> None:
    print(
        f"{figures(at.mass_flow_kg_s, 4)} kg/s of {at.gas}, or {figures(at.normal_flow_m3_h, 4)} "
        f"m³/h at normal conditions ({NORMAL_CONDITIONS}).\n"
        f"Inlet: {at.inlet_pressure_bar:g} bar absolute, {at.temperature_c:g} °C, density "
        f"{figures(at.density, 4)} kg/m³, viscosity {at.viscosity:.4g} Pa s; "
        f"friction law {at.friction_law}.\n"
    )
    header = ["Segment", "Bore [mm]", "Length [m]", "c [m/s]", "Re", "λ", "Joints", "ζ"]
    rows = [
        [
            printable(part.name),
            f"{part.d_mm:.1f}",
            f"{part.length_m:.10g}",
            f"{figures(part.inlet_velocity_m_s)} to {figures(part.outlet_velocity_m_s)}",
            figures(part.re),
            figures(part.friction_factor),
            str(part.joints),
            figures(part.zeta) if part.joints else "",
            f"{part.outlet_pressure_bar:.4f}",
        ]
        for part in at.segments
    ]
    print_table([*header, "Outlet [bar]"], rows)


def _losses(at: GasLosses) -> None:
    parts = {
        "Friction": (at.friction_pa, 0.0, 0.0),
        "Joints": (at.joints_pa, at.joints_low_pa, at.joints_high_pa),
        "Fittings": (at.fittings_pa, 0.0, 0.0),
        "Acceleration": (at.acceleration_pa, 0.0, 0.0),
        "Total": (at.total_pa, at.total_low_pa, at.total_high_pa),
    }
    rows = [
        [name, figures(pa / 1e3, 4), f"{figures(low / 1e3)} to {_kpa(high)}" * (high != low)]
        for name, (pa, low, high) in parts.items()
        if pa or name == "Joints"
    ]
    columns = 2 if at.joints_high_pa == at.joints_low_pa else 3
    print()
    print_table(["", "Δp [kPa]", "90 % interval [kPa]"][:columns], [row[:columns] for row in rows])
    outlet = f"\nOutlet pressure: {at.outlet_pressure_bar:.4f} bar absolute"
    if not at.joints_pa:
        print(f"{outlet}.")
        return
    pressures = interval(at.outlet_low_bar, at.outlet_high_bar, "{:.4f}".format)
    shares = interval(at.joints_share_low, at.joints_share_high, percent)
    print(
        f"{outlet}{pressures}, or {at.outlet_without_beads_bar:.4f} without beads.\n"
        f"The joints cause {percent(at.joints_share)} of the fall in pressure{shares}."
    )


def _kpa(pa: float | None) -> str:
    return "choking" if pa is None else figures(pa / 1e3)


def _capacity(most: Capacity, *, with_joints: bool) -> None:
    flow = (
        f"Capacity at an outlet pressure of {most.outlet_pressure_bar:.5g} bar: "
        f"{figures(most.normal_flow_m3_h, 4)} m³/h at normal conditions"
    )
    if with_joints:
        print(
            f"{flow}, or {figures(most.without_beads_m3_h, 4)} without beads.\n"
            f"The beads cost {percent(most.lost_share)} of the capacity"
            f"{interval(most.lost_share_low, most.lost_share_high, percent)}."
        )
    else:
        print(f"{flow}.")
