"""The figures of `beadloss pipeline`: the system curve, the friction laws and a fitted Cs."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.arrays import Floats
from beadloss.hydraulics.lines.law_comparison import LawResult
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.style import BLACK, BLUE, GREEN, VERMILION, new_figure, style_axes

FlowsAndValues = tuple[Sequence[float], Sequence[float]]


def curve_figure(
    curve: Sequence[CurvePoint],
    duty: LineLosses,
    fit: CurveFit | None,
    measured: FlowsAndValues | None,
    units: UnitSystem,
) -> Figure:
    """Draw head against flow, with and without beads. `measured` is flows [L/s] and Δp [Pa]."""
    figure = new_figure()
    axes = style_axes(figure.subplots())
    flows = units.convert(np.array([point.flow_l_s for point in curve]), "L/s")
    heads = [(p.with_beads_m, p.without_beads_m, p.low_m, p.high_m) for p in curve]
    with_beads, without_beads, low, high = units.convert(np.array(heads), "m").T
    if duty.joints_high_pa > duty.joints_low_pa:
        axes.fill_between(
            flows, low, high, color=VERMILION, alpha=0.15, lw=0, label="90 % interval"
        )
    axes.plot(flows, with_beads, color=VERMILION, label="With beads")
    axes.plot(flows, without_beads, "--", color=BLUE, label="Without beads")
    label = f"Duty: {units.short(duty.flow_l_s, 'L/s', 4)} at {units.short(duty.total_m, 'm', 4)}"
    point = units.convert(duty.flow_l_s, "L/s"), units.convert(duty.total_m, "m")
    axes.plot(*point, "D", color=VERMILION, label=label)
    if fit and measured:
        _draw_fit(axes, fit, measured, units, duty.loss_pa / units.convert(duty.loss_m, "m"))
    axes.set(xlabel=units.heading("Flow", "L/s"), ylabel=units.heading("Head", "m"))
    axes.set(title="System curve", xlim=(0, None))
    axes.legend(frameon=False, loc="upper left")
    return figure


def fit_figure(fit: CurveFit, measured: FlowsAndValues, units: UnitSystem) -> Figure:
    figure = new_figure()
    axes = style_axes(figure.subplots())
    _draw_fit(axes, fit, measured, units, 1e3 / units.convert(1, "kPa"))
    axes.set(xlabel=units.heading("Flow", "L/s"), ylabel=units.heading("Δp", "kPa"))
    axes.set(title="System curve from measured points", xlim=(0, None))
    axes.legend(frameon=False, loc="upper left")
    return figure


def laws_figure(
    laws: Mapping[str, Sequence[LawResult]], table: FlowsAndValues | None, units: UnitSystem
) -> Figure:
    """Draw each law's gradient, and its ratio to Colebrook's. `table` is flows [L/s] and kPa/m."""

    def gradients(results: Sequence[LawResult]) -> Floats:
        return units.convert(np.array([result.gradient_kpa_m for result in results]), "kPa/m")

    figure = new_figure(7.5, 6)
    top, bottom = map(style_axes, figure.subplots(2, sharex=True, height_ratios=(3, 2)))
    flows = units.convert(np.array([result.flow_l_s for result in laws["colebrook"]]), "L/s")
    reference = gradients(laws["colebrook"])
    for law, results in laws.items():
        # Plastic pipe is almost never fully rough, and that curve would set the scale.
        if law == "rough" and not any(result.in_range for result in results):
            continue
        gradient = gradients(results)
        in_range = np.where([result.in_range for result in results], 1.0, np.nan)
        for axes, values in ((top, gradient), (bottom, 100 * (gradient / reference - 1))):
            (line,) = axes.plot(flows, values * in_range, label=law)
            axes.plot(flows, values, ":", color=line.get_color())
    top.plot([], [], ":", color=BLACK, label="outside its range")
    if table:
        at, stated = (
            units.convert(np.array(table[0]), "L/s"),
            units.convert(np.array(table[1]), "kPa/m"),
        )
        there = np.exp(np.interp(np.log(at), np.log(flows), np.log(reference)))
        top.plot(at, stated, "o", color=BLACK, mfc="white", label="loss table")
        bottom.plot(at, 100 * (stated / there - 1), "o", color=BLACK, mfc="white")
    top.set(ylabel=units.heading("Friction loss", "kPa/m"), title="Friction laws")
    top.legend(frameon=False, ncols=2, loc="upper left")
    bottom.set(xlabel=units.heading("Flow", "L/s"), ylabel="Against colebrook [%]")
    return figure


def _draw_fit(
    axes: Axes, fit: CurveFit, measured: FlowsAndValues, units: UnitSystem, pa_per_unit: float
) -> None:
    flows = np.linspace(0, max(measured[0]), 60)
    fitted = fit.cs * (flows / 1e3) ** 2 + fit.static_pa
    flows = units.convert(flows, "L/s")
    axes.plot(flows, fitted / pa_per_unit, "-.", color=GREEN, label=f"Cs = {fit.cs:.4g} Pa s²/m⁶")
    values = np.array(measured[1]) / pa_per_unit
    axes.plot(
        units.convert(np.array(measured[0]), "L/s"),
        values,
        "o",
        color=BLACK,
        mfc="white",
        label="Measured",
    )
