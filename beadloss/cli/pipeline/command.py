"""`beadloss pipeline`: its options."""

import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from beadloss.cli import options as shared
from beadloss.cli.error_options import ErrorOptions, with_error_options
from beadloss.cli.interval_options import Budget, Measured, tested_welds
from beadloss.cli.options import AsTyped, JsonFlag, given, option
from beadloss.cli.table_options import TableOptions, with_table_options
from beadloss.errors import InputError, fields_spelt
from beadloss.output.terminal import print_json
from beadloss.report.unit_system import UnitSystem

_LAWS = (
    "colebrook (default), hazen-williams, blasius, advani, mach, shevelev, herrman, prandtl "
    "or rough."
)
_GASES = "A gas main: natural-gas, propane, co2, air, ... or by mole per cent, ch4:80,h2:20."
_TEST = "Find the joints' mean ζ from the built line's log. Several files are joined by time."
_UPPER_LIMIT = "The tested line is old, fouled or holds air: its ζ is only an upper limit."
_OUTLET = "Absolute. Gives the gas main's capacity; with a flow and no size, chooses the size."


@with_table_options
@with_error_options
def pipeline(
    line: Annotated[
        Path | None, typer.Argument(metavar="LINE.yaml", help="A line of several segments.")
    ] = None,
    bore: shared.PipeBore = None,
    od: shared.Od = None,
    dn: shared.Dn = None,
    ips: Annotated[
        AsTyped, option("INCHES", "IPS size, with --sdr. Write all to have one chosen.")
    ] = None,
    dips: Annotated[
        AsTyped, option("INCHES", "DIPS size, with --sdr. Write all to have one chosen.")
    ] = None,
    sdr: Annotated[AsTyped, option("X", "SDR series. With --bore, that of the bore.")] = None,
    dr: shared.Dr = None,
    pn: shared.Pn = None,
    grade: shared.GradeFlag = None,
    wall: shared.Wall = None,
    length: Annotated[AsTyped, option("M", "Length of the pipe.")] = None,
    roughness: Annotated[AsTyped, option("MM", "Wall roughness. Default 0.0015.")] = None,
    c_factor: Annotated[AsTyped, option("X", "Hazen-Williams C. Default 150.")] = None,
    deposit: Annotated[AsTyped, option("MM", "Thickness of a deposit on the wall.")] = None,
    flow: Annotated[AsTyped, option("L/S", "Flow.")] = None,
    head: Annotated[
        AsTyped, option("M", "Find the flow that this head or pressure drives.")
    ] = None,
    static_head: shared.StaticHead = None,
    temperature: Annotated[AsTyped, option("C", "The fluid's temperature. Default 20.")] = None,
    liquid: shared.LiquidFlag = None,
    density: Annotated[AsTyped, option("KG/M3", "Another liquid, with --viscosity.")] = None,
    viscosity: Annotated[AsTyped, option("PA_S", "Its dynamic viscosity.")] = None,
    gas: Annotated[AsTyped, option("NAME", _GASES)] = None,
    relative_density: Annotated[AsTyped, option("X", "Natural gas's, against air.")] = None,
    inlet_pressure: Annotated[AsTyped, option("BAR", "Absolute, or gauge as in 4barg.")] = None,
    mass_flow: Annotated[AsTyped, option("KG/S", "The gas's flow.")] = None,
    normal_flow: Annotated[AsTyped, option("M3/H", "... or its flow at 0 °C, 1.01325 bar.")] = None,
    outlet_pressure: Annotated[AsTyped, option("BAR", _OUTLET)] = None,
    friction: Annotated[AsTyped, option("LAW", _LAWS)] = None,
    joints: Annotated[int | None, option("N", "Number of joints.")] = None,
    spacing: Annotated[AsTyped, option("M", "Pipe-section length, in place of --joints.")] = None,
    zeta: Annotated[AsTyped, option("X", "ζ of a joint. Default: the correlation.")] = None,
    d0: shared.PipeD0 = None,
    height: shared.Height = None,
    b: shared.Width = None,
    measured: Measured = None,
    source: shared.Source = None,
    budget: Budget = False,
    fitting: shared.Fittings = None,
    max_loss: Annotated[AsTyped, option("M", "Choose the smallest size within this loss.")] = None,
    max_velocity: Annotated[AsTyped, option("M/S", "... or within this velocity.")] = None,
    price: Annotated[AsTyped, option("PER_KWH", "Energy price: weigh up de-beading.")] = None,
    hours: Annotated[AsTyped, option("H", "Pumping hours a year. Default 8760.")] = None,
    efficiency: Annotated[AsTyped, option("X", "Pump and motor together. Default 0.7.")] = None,
    years: Annotated[AsTyped, option("N", "Years to pay back in. Default 20.")] = None,
    discount: Annotated[AsTyped, option("X", "Yearly discount rate. Default 0.05.")] = None,
    curve: Annotated[bool, typer.Option("--curve", help="Add the system curve.")] = False,
    fit: Annotated[Path | None, option("FILE", "Fit Cs to measured flows and pressures.")] = None,
    compare: Annotated[bool, typer.Option("--compare", help="Compare the friction laws.")] = False,
    loss_table: Annotated[Path | None, option("FILE", "Compare with a maker's table.")] = None,
    test: Annotated[list[Path] | None, option("FILE", _TEST)] = None,
    upper_limit: Annotated[bool, typer.Option("--upper-limit", help=_UPPER_LIMIT)] = False,
    save: Annotated[Path | None, option("FILE", "Add the test to this CSV table of welds.")] = None,
    name: Annotated[AsTyped, option("TEXT", "Its name there. Default: the test file's.")] = None,
    replace: shared.Replace = False,
    plot: Annotated[Path | None, option("FILE", "Draw curve, laws or test: .svg or .png.")] = None,
    out: shared.Out = None,
    units: shared.Units = UnitSystem.SI,
    force: shared.Force = False,
    as_json: JsonFlag = False,
    *,
    limits: ErrorOptions,
    reading: TableOptions,
) -> None:
    """The losses of a liquid's line or a gas main, its size and what its beads cost.

    Any value may carry its unit: --length 3000ft --flow 43.2m3/h --inlet-pressure 4barg.
    """
    from beadloss.cli.pipeline.answers import answer
    from beadloss.cli.pipeline.files import write_files
    from beadloss.cli.pipeline.question import AskedTest, Question
    from beadloss.cli.pipeline.text import print_answer

    inputs: dict[str, Path | list[Path] | None] = {
        "the line": line,
        "the measured points": fit,
        "the loss table": loss_table,
        "the test's readings": test,
    }
    shared.refuse_clashes(inputs, {"--save": save})
    shared.refuse_clashes(
        inputs | {"the tested welds": measured, "the table of --save": save},
        {"--out": out, "--plot": plot},
    )
    of_test = given(save=save, name=name, replace=replace or None, upper_limit=upper_limit or None)
    of_test |= limits.typed
    for key in of_test if test is None else ():
        raise InputError(
            f"{shared.flag(key)} belongs to a line test. Give its readings with --test."
        )
    if save is None and (name is not None or replace):
        raise InputError(
            f"--{'replace' if replace else 'name'} is for the saved row. Give --save too."
        )
    fit_file, loss_file, test_file, *welds_files = reading.files(
        fit, loss_table, test[0] if test else None, *measured or ()
    )
    if test and test_file:
        test_file = dataclasses.replace(test_file, joined_with=test[1:])
    question = Question(
        path=line,
        segment=given(
            bore_mm=bore,
            od_mm=od,
            dn=dn,
            ips=ips,
            dips=dips,
            sdr=sdr,
            dr=dr,
            pn=pn,
            grade=grade,
            wall_mm=wall,
            c_factor=c_factor,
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
            liquid=liquid,
            density=density,
            viscosity=viscosity,
            friction=friction,
            gas=gas,
            relative_density=relative_density,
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
        fit=fit_file,
        compare=compare or loss_table is not None,
        loss_table=loss_file,
        source=source,
        measured=tested_welds(welds_files),
        plot=plot,
        test=AskedTest(test_file, limits.errors(), upper_limit) if test_file else None,
    )
    with fields_spelt(question.spelling):
        result = answer(question)
        write_files(result, out, plot, units, force=force)
        # Last, so that a command that fails can be run again without a second row.
        if save and test and result.system and result.test:
            from beadloss.line_tests import save_line_test

            row_name = test[0].stem if name is None else name
            save_line_test(save, result.system, result.test, row_name, replace=replace)
    if as_json:
        print_json(result.as_json())
    else:
        print_answer(result, units, budget=budget, saved=save)
