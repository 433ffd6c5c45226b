"""`beadloss solve`: one CFD case."""

from pathlib import Path
from typing import Annotated

from beadloss.cases.settings import SETTINGS
from beadloss.cli.cfd.run import Cores
from beadloss.cli.flags import Given, flag, option, setting_flags
from beadloss.cli.options import OUTPUT, JsonFlag, given
from beadloss.cli.trace import TraceFlags
from beadloss.errors import fields_spelt
from beadloss.output.terminal import print_json

_CASE, _CAVITATION = "The case", "The cavitation limit"


def solve(
    *,
    settings: Annotated[Given, (*setting_flags(SETTINGS.values(), _CASE),)],
    bore: Annotated[float | None, option("MM", "The pipe's bore, for sizes in mm.", _CASE)] = None,
    trace: Annotated[Path | None, option("FILE", "A traced outline of the bead.", _CASE)] = None,
    gci: Annotated[bool, option("", "Solve all three levels.", _CASE)] = False,
    cores: Cores = None,
    velocity: Annotated[float | None, option("M/S", "Mean velocity.", _CAVITATION)] = None,
    temperature: Annotated[
        float | None, option("C", "The water's. Default 20.", _CAVITATION)
    ] = None,
    of_trace: TraceFlags,
    out: Annotated[Path, option("DIR", "Default results/solve.", OUTPUT)] = Path("results/solve"),
    as_json: JsonFlag = False,
) -> int:
    """Solve one bead by CFD. Its figures and report are written to the results folder."""
    from beadloss.analysis.results.solution import check_flow
    from beadloss.cli.cfd.progress import run_with_progress
    from beadloss.cli.cfd.solve_answer import answer, print_answer
    from beadloss.workflow.planning.plan import plan_case
    from beadloss.workflow.running.launch import direct_launch

    settings = given(**settings, **of_trace, bore_mm=bore, trace=trace and str(trace))
    with fields_spelt(flag):
        check_flow(velocity, temperature)
        plan = plan_case(settings, gci=gci, place="")
    results = run_with_progress(plan, out, launch=direct_launch(cores))
    found = answer(results, velocity, temperature)
    if as_json:
        print_json(found)
    else:
        print_answer(found, results)
    return 0 if all(case.converged for case in results.cases.values()) else 1
