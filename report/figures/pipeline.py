"""The figures of `beadloss pipeline`: the system curve, the friction laws and a fitted Cs."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.hydraulics.lines.law_comparison import LawResult
from beadloss.hydraulics.lines.losses import LineLosses
from beadloss.hydraulics.lines.system_curve import CurveFit, CurvePoint
from beadloss.report.figures.style import BLACK, BLUE, GREEN, VERMILION, new_figure, style_axes

FlowsAndValues = tuple[Sequence[float], Sequence[float]]


def curve_figure(
    curve: Sequence[CurvePoint],
    duty: LineLosses,
    fit: CurveFit | None = None,
    measured: FlowsAndValues | None = None,
) -> Figure:
    """Draw head against flow, with and without beads. `measured` is flows [L/s] and Δp [Pa]."""
    figure = new_figure()
    axes = style_axes(figure.subplots())
    flows = [point.flow_l_s for point in curve]
    if duty.joints_high_pa > duty.joints_low_pa:
        low, high = [point.low_m for point in curve], [point.high_m for point in curve]
        axes.fill_between(
            flows, low, high, color=VERMILION, alpha=0.15, lw=0, label="90 % interval"
        )
    axes.plot(flows, [p.with_beads_m for p in curve], color=VERMILION, label="With beads")
    axes.plot(flows, [p.without_beads_m for p in curve], "--", color=BLUE, label="Without beads")
    label = f"Duty: {duty.flow_l_s:.4g} L/s at {duty.total_m:.4g} m"
    axes.plot(duty.flow_l_s, duty.total_m, "D", color=VERMILION, label=label)
    if fit and measured:
        _draw_fit(axes, fit, measured, pa_per_unit=duty.loss_pa / duty.loss_m)
    axes.set(xlabel="Flow [L/s]", ylabel="Head [m]", title="System curve")
    axes.set_xlim(left=0)
    axes.legend(frameon=False, loc="upper left")
    return figure


def fit_figure(fit: CurveFit, measured: FlowsAndValues) -> Figure:
    figure = new_figure()
    axes = style_axes(figure.subplots())
    _draw_fit(axes, fit, measured, pa_per_unit=1e3)
    axes.set(xlabel="Flow [L/s]", ylabel="Δp [kPa]", title="System curve from measured points")
    axes.set_xlim(left=0)
    axes.legend(frameon=False, loc="upper left")
    return figure


def laws_figure(
    laws: Mapping[str, Sequence[LawResult]], table: FlowsAndValues | None = None
) -> Figure:
    """Draw each law's gradient and its ratio to Colebrook's. `table` is flows [L/s] and kPa/m."""
    figure = new_figure(7.5, 6)
    top, bottom = map(style_axes, figure.subplots(2, sharex=True, height_ratios=(3, 2)))
    flows = np.array([result.flow_l_s for result in laws["colebrook"]])
    reference = np.array([result.gradient_kpa_m for result in laws["colebrook"]])
    for law, results in laws.items():
        # Plastic pipe is almost never fully rough, and that curve would set the scale.
        if law == "rough" and not any(result.in_range for result in results):
            continue
        gradient = np.array([result.gradient_kpa_m for result in results])
        in_range = np.where([result.in_range for result in results], 1.0, np.nan)
        for axes, values in ((top, gradient), (bottom, 100 * (gradient / reference - 1))):
            (line,) = axes.plot(flows, values * in_range, label=law)
            axes.plot(flows, values, ":", color=line.get_color())
    top.plot([], [], ":", color=BLACK, label="outside its range")
    if table:
        there = np.exp(np.interp(np.log(table[0]), np.log(flows), np.log(reference)))
        top.plot(*table, "o", color=BLACK, mfc="white", label="loss table")
        bottom.plot(table[0], 100 * (np.array(table[1]) / there - 1), "o", color=BLACK, mfc="white")
    top.set(ylabel="Friction loss [kPa/m]", title="Friction laws")
    top.legend(frameon=False, ncols=2, loc="upper left")
    bottom.set(xlabel="Flow [L/s]", ylabel="Against colebrook [%]")
    return figure


def _draw_fit(axes: Axes, fit: CurveFit, measured: FlowsAndValues, pa_per_unit: float) -> None:
    flows = np.linspace(0, max(measured[0]), 60)
    fitted = fit.cs * (flows / 1e3) ** 2 + fit.static_pa
    axes.plot(flows, fitted / pa_per_unit, "-.", color=GREEN, label=f"Cs = {fit.cs:.4g} Pa s²/m⁶")
    values = np.array(measured[1]) / pa_per_unit
    axes.plot(measured[0], values, "o", color=BLACK, mfc="white", label="Measured")
