"""`beadloss pipeline`: its options."""

from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli import options as shared
from beadloss.cli.interval_options import Budget, Measured, tested_welds
from beadloss.cli.options import JsonFlag, given, option
from beadloss.errors import fields_spelt
from beadloss.output.terminal import print_json

Value = float | None
_LAWS = "colebrook (default), blasius, advani, mach, shevelev, herrman, prandtl or rough."
_GASES = "A gas main: methane, hydrogen, air or nitrogen."
_OUTLET = "Absolute. Gives the gas main's capacity; with a flow and no size, chooses the size."
_FITTING = "A name, zeta=X, l_d=X or kvs=X, with :N for several: elbow-90:4. Repeatable."


def pipeline(
    line: Annotated[
        Path | None, typer.Argument(metavar="[LINE.yaml]", help="A line of several segments.")
    ] = None,
    bore: Annotated[Value, option("MM", "Inside diameter.")] = None,
    od: Annotated[Value, option("MM", "Outside diameter, with --sdr.")] = None,
    dn: Annotated[Value, option("N", "Flange size, with --sdr: DN 80 is OD 90.")] = None,
    ips: Annotated[str | None, option("INCHES", "IPS size, with --sdr; all to choose.")] = None,
    dips: Annotated[str | None, option("INCHES", "DIPS size, with --sdr; all to choose.")] = None,
    sdr: Annotated[Value, option("X", "SDR series. With --bore, 11 if not given.")] = None,
    length: Annotated[Value, option("M", "Length of the pipe.")] = None,
    roughness: Annotated[Value, option("MM", "Wall roughness. Default 0.0015.")] = None,
    deposit: Annotated[Value, option("MM", "Thickness of a deposit on the wall.")] = None,
    flow: Annotated[Value, option("L/S", "Flow.")] = None,
    head: Annotated[Value, option("M", "Find the flow that this head drives.")] = None,
    static_head: Annotated[Value, option("M", "Rise from start to end.")] = None,
    temperature: Annotated[Value, option("C", "Of the water or gas, in °C. Default 20.")] = None,
    density: Annotated[Value, option("KG/M3", "Another liquid, with --viscosity.")] = None,
    viscosity: Annotated[Value, option("PA_S", "Its dynamic viscosity.")] = None,
    gas: Annotated[str | None, option("NAME", _GASES)] = None,
    inlet_pressure: Annotated[Value, option("BAR", "The gas's pressure, absolute.")] = None,
    mass_flow: Annotated[Value, option("KG/S", "The gas's flow.")] = None,
    normal_flow: Annotated[Value, option("M3/H", "... or its flow at 0 °C, 1.01325 bar.")] = None,
    outlet_pressure: Annotated[Value, option("BAR", _OUTLET)] = None,
    friction: Annotated[str | None, option("LAW", _LAWS)] = None,
    joints: Annotated[int | None, option("N", "Number of joints.")] = None,
    spacing: Annotated[Value, option("M", "Pipe-section length, in place of --joints.")] = None,
    zeta: Annotated[Value, option("X", "ζ of a joint. Default: the correlation.")] = None,
    d0: shared.D0 = None,
    height: shared.Height = None,
    b: shared.Width = None,
    measured: Measured = None,
    source: shared.Source = None,
    budget: Budget = False,
    fitting: Annotated[list[str] | None, option("FITTING", _FITTING)] = None,
    max_loss: Annotated[Value, option("M", "Choose the smallest size within this loss.")] = None,
    max_velocity: Annotated[Value, option("M/S", "... or within this velocity.")] = None,
    price: Annotated[Value, option("PER_KWH", "Energy price: weigh up de-beading.")] = None,
    hours: Annotated[Value, option("H", "Pumping hours a year. Default 8760.")] = None,
    efficiency: Annotated[Value, option("X", "Of pump and motor. Default 0.7.")] = None,
    years: Annotated[Value, option("N", "Years to pay back in. Default 20.")] = None,
    discount: Annotated[Value, option("X", "Yearly discount rate. Default 0.05.")] = None,
    curve: Annotated[bool, typer.Option("--curve", help="Add the system curve.")] = False,
    fit: Annotated[Path | None, option("FILE", "Fit Cs to measured flows and pressures.")] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Compare the friction laws.")] = False,
    loss_table: Annotated[Path | None, option("FILE", "Compare with a maker's table.")] = None,
    plot: Annotated[Path | None, option("FILE", "Draw the curve or laws: .svg or .png.")] = None,
    out: shared.Out = None,
    force: shared.Force = False,
    as_json: JsonFlag = False,
) -> None:
    """The losses of a liquid's line or a gas main, its size and what its beads cost."""
    from beadloss.cli.pipeline.answers import answer
    from beadloss.cli.pipeline.files import write_files
    from beadloss.cli.pipeline.question import Question
    from beadloss.cli.pipeline.text import print_answer

    shared.refuse_clashes(
        {
            "the line": line,
            "the measured points": fit,
            "the loss table": loss_table,
            "the tested welds": measured,
        },
        {"--out": out, "--plot": plot},
    )
    question = Question(
        path=line,
        segment=given(
            bore_mm=bore,
            od_mm=od,
            dn=dn,
            ips=ips,
            dips=dips,
            sdr=sdr,
            length_m=length,
            roughness_mm=roughness,
            deposit_mm=deposit,
            joints=joints,
            spacing_m=spacing,
            zeta=zeta,
            d0_mm=d0,
            height_mm=height,
            b_mm=b,
            fitting=fitting or None,
        ),
        whole=given(
            flow_l_s=flow,
            static_head_m=static_head,
            temperature_c=temperature,
            density=density,
            viscosity=viscosity,
            friction=friction,
            gas=gas,
            inlet_pressure_bar=inlet_pressure,
            mass_flow_kg_s=mass_flow,
            normal_flow_m3_h=normal_flow,
        ),
        head=head,
        outlet_pressure=outlet_pressure,
        limits=given(max_loss_m=max_loss, max_velocity=max_velocity),
        price=price,
        pumping=given(hours_per_year=hours, efficiency=efficiency, years=years, discount=discount),
        curve=curve,
        fit=fit,
        compare=compare or loss_table is not None,
        loss_table=loss_table,
        source=source,
        measured=tested_welds(measured),
        plot=plot,
    )
    with fields_spelt(question.spelling):
        result = answer(question)
        write_files(result, out, plot, force=force)
    if as_json:
        print_json(result.as_json())
    else:
        print_answer(result, budget=budget)
