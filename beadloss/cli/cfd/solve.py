"""`beadloss solve`: one CFD case."""

from __future__ import annotations

import re as regex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from beadloss.cli import bead_options as bead
from beadloss.cli.cfd.run import Cores
from beadloss.cli.design_options import D0, Temperature, given, option
from beadloss.cli.output import JsonFlag, print_json
from beadloss.errors import InputError

if TYPE_CHECKING:
    from beadloss.workflow.planning.plan import Plan

Number = float | None


def solve(
    re: bead.Re,
    d0_ratio: bead.D0Ratio = None,
    b_ratio: bead.BRatio = None,
    rounding: Annotated[Number, option("X", "Of the bead's edges, 0 (sharp) to 1.")] = None,
    bore: bead.Bore = None,
    d0: D0 = None,
    b: bead.Width = None,
    level: Annotated[str, option("L", "coarse, medium (default) or fine.")] = "medium",
    model: Annotated[str, option("NAME", "sst (default), realizable-ke or laminar.")] = "sst",
    gci: Annotated[bool, typer.Option("--gci", help="Solve all three levels.")] = False,
    shape: Annotated[str | None, option("NAME", "default or double-lobe.")] = None,
    lobe_height_ratio: Annotated[Number, option("X", "Downstream lobe over upstream.")] = None,
    lobe_width_ratio: Annotated[Number, option("X", "Downstream lobe over upstream.")] = None,
    groove_depth: Annotated[Number, option("X", "Over the lower lobe's height.")] = None,
    trace: Annotated[Path | None, option("FILE", "A table of x_mm and r_mm.")] = None,
    trace_tolerance: Annotated[Number, option("MM", "Default 2 % of the bead's height.")] = None,
    reverse_flow: Annotated[bool, typer.Option("--reverse-flow", help="Flow to lower x.")] = False,
    d_star: Annotated[Number, option("MM", "The bore 10 mm from the bead.")] = None,
    d_star_ratio: Annotated[Number, option("X", "The bore beside the bead, in bores.")] = None,
    residual_height: Annotated[Number, option("X", "Trim the bead to this, in bores.")] = None,
    residual_height_mm: Annotated[Number, option("MM", "Trim the bead to this.")] = None,
    second_joint: Annotated[Number, option("SPACING", "Another joint, so many bores on.")] = None,
    upstream_tap: Annotated[Number, option("X", "Bores before the bead. Default 5.")] = None,
    downstream_tap: Annotated[Number, option("X", "Bores after the bead. Default 10.")] = None,
    velocity: Annotated[Number, option("M/S", "Gives the pressure that stops cavitation.")] = None,
    temperature: Temperature = None,
    out: Annotated[Path, option("DIR", "Default results/solve.")] = Path("results/solve"),
    cores: Cores = None,
    as_json: JsonFlag = False,
) -> None:
    """Solve one bead by CFD. Its figures and report are written to the results folder."""
    from beadloss.cli.cfd.progress import run_with_progress
    from beadloss.cli.cfd.solve_answer import answer, check_flow, print_answer

    check_flow(velocity, temperature)
    settings = given(
        d0_ratio=d0_ratio,
        b_ratio=b_ratio,
        rounding=rounding,
        re=re,
        bore_mm=bore,
        d0_mm=d0,
        b_mm=b,
        level=level,
        model=model,
        shape=shape,
        lobe_height_ratio=lobe_height_ratio,
        lobe_width_ratio=lobe_width_ratio,
        groove_depth=groove_depth,
        trace=trace and str(trace),
        trace_tolerance_mm=trace_tolerance,
        reverse_flow=reverse_flow or None,
        d_star_mm=d_star,
        d_star_ratio=d_star_ratio,
        residual_height=residual_height,
        residual_height_mm=residual_height_mm,
        second_joint=second_joint,
        upstream_tap=upstream_tap,
        downstream_tap=downstream_tap,
    )
    results = run_with_progress(_plan(settings, gci), out, cores=cores)
    found = answer(results, velocity, temperature)
    if as_json:
        print_json(found)
    else:
        print_answer(found, results)
    raise typer.Exit(0 if all(case.converged for case in results.cases.values()) else 1)


def _plan(settings: dict[str, Any], gci: bool) -> Plan:
    from beadloss.workflow.planning.single import PLACE, plan_case

    try:
        return plan_case(settings, gci=gci)
    except InputError as error:
        text = regex.sub(rf"(?m)^{PLACE}(, sweep)?[:,.] ?", "", str(error))
        keys = (
            r"\b(\w+_(?:ratio|mm|tap|joint|height|depth|flow)|rounding|level|model|shape)\b(?![.'])"
        )
        raise InputError(regex.sub(keys, _flag, text)) from None


def _flag(key: regex.Match[str]) -> str:
    if key[0] in ("x_mm", "r_mm") or (key[0] in ("model", "shape") and key.start()):
        return key[0]
    name = key[0] if key[0] == "residual_height_mm" else key[0].removesuffix("_mm")
    return f"--{name.replace('_', '-')}"
