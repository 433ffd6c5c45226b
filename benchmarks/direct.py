"""Solve a case in this process, with the product's own stages, for benchmarks that look inside."""

from functools import cache
from typing import Any

from beadloss.cases.case import Case
from beadloss.cases.kinds import kind_of
from beadloss.cases.numerics import Numerics
from beadloss.cases.openfoam.install import scratch_folder
from beadloss.cases.settling import Checkpoint, Ending, run_ending
from beadloss.cases.solve import Attempt, Flows, StopRule, prepare, solve
from beadloss.cases.straight import solve_straight_pipe
from beadloss.errors import ToolError

_straight_pipe = cache(solve_straight_pipe)


def developed_flows(case: Case) -> Flows:
    return {level: _straight_pipe(case.straight_pipe(level)) for level in case.levels}


def solve_directly(case: Case, stop: StopRule = run_ending) -> list[Attempt]:
    with scratch_folder() as folder:
        kind_of(case).mesh(folder)
        prepare(case, folder, folder)
        return solve(case, developed_flows(case), folder, stop=stop)


def solve_on(case: Case, stretch: int = 2) -> dict[str, Any]:
    """What the product would answer, and how far ζ moves if the run is `stretch` times as long."""
    stops: dict[str, Checkpoint] = {}

    def stop(history: list[Checkpoint], numerics: Numerics, floor: float) -> Ending | None:
        if numerics.name not in stops:
            ending = run_ending(history, numerics, floor)
            if ending != "settled":
                return ending
            stops[numerics.name] = history[-1]
        long_enough = history[-1].iteration >= stretch * stops[numerics.name].iteration
        return "settled" if long_enough else None

    try:
        attempts = solve_directly(case, stop)
    except ToolError as error:
        print(f"{case}: {error}", flush=True)
        return {"converged": False, "numerics": "failed"}
    # The product stops at the first attempt that settles, even if its longer run is cut short.
    attempt = next((a for a in attempts if a.numerics.name in stops), attempts[-1])
    if not (history := attempt.final.history):
        return {"converged": False, "numerics": "failed"}
    first = stops.get(attempt.numerics.name, history[-1])
    later = [c.value for c in history if c.iteration >= first.iteration]
    aligned = attempt.aligned[-1].settled_value if attempt.aligned else None
    return {
        "zeta": round(first.value, 8),
        "zeta_aligned": aligned and round(aligned, 8),
        "converged": bool(stops),
        "numerics": attempt.numerics.name,
        "iterations": first.iteration,
        "run_to": history[-1].iteration,
        "moved": round(max(abs(value / first.value - 1) for value in later), 6),
    }
