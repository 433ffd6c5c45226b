"""`beadloss solve`: one CFD case."""

from pathlib import Path
from typing import Annotated, Any

import typer

from beadloss.cases.settings import SETTINGS
from beadloss.cli.cfd.run import Cores
from beadloss.cli.options import JsonFlag, Temperature, flag, given, option
from beadloss.cli.setting_flags import with_flags
from beadloss.errors import fields_spelt
from beadloss.geometry.setting import declared
from beadloss.geometry.trace.options import TraceOptions
from beadloss.output.terminal import print_json


@with_flags([*SETTINGS.values(), *declared(TraceOptions).values()])
def solve(
    trace: Annotated[Path | None, option("FILE", "A traced outline of the bead.")] = None,
    bore: Annotated[float | None, option("MM", "The pipe's bore, for sizes in mm.")] = None,
    gci: Annotated[bool, typer.Option("--gci", help="Solve all three levels.")] = False,
    velocity: Annotated[
        float | None, option("M/S", "Mean velocity, for the cavitation limit.")
    ] = None,
    temperature: Temperature = None,
    out: Annotated[Path, option("DIR", "Default results/solve.")] = Path("results/solve"),
    cores: Cores = None,
    as_json: JsonFlag = False,
    **settings: Any,
) -> None:
    """Solve one bead by CFD. Its figures and report are written to the results folder."""
    from beadloss.analysis.results.solution import check_flow
    from beadloss.cli.cfd.progress import run_with_progress
    from beadloss.cli.cfd.solve_answer import answer, print_answer
    from beadloss.workflow.planning.plan import plan_case
    from beadloss.workflow.running.launch import direct_launch

    settings = given(**settings, bore_mm=bore, trace=trace and str(trace))
    with fields_spelt(flag):
        check_flow(velocity, temperature)
        plan = plan_case(settings, gci=gci, place="")
    results = run_with_progress(plan, out, launch=direct_launch(cores))
    found = answer(results, velocity, temperature)
    if as_json:
        print_json(found)
    else:
        print_answer(found, results)
    raise typer.Exit(0 if all(case.converged for case in results.cases.values()) else 1)
