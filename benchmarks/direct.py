"""Solve a case in this process, with the product's own stages, for benchmarks that look inside."""

from functools import cache

from beadloss.cases.case import Case
from beadloss.cases.kinds import kind_of
from beadloss.cases.openfoam.install import scratch_folder
from beadloss.cases.settling import verdict
from beadloss.cases.solve import Attempt, Flows, StopRule, prepare, solve
from beadloss.cases.straight import solve_straight_pipe

_straight_pipe = cache(solve_straight_pipe)


def developed_flows(case: Case) -> Flows:
    return {level: _straight_pipe(case.straight_pipe(level)) for level in case.levels}


def solve_directly(case: Case, stop: StopRule = verdict) -> list[Attempt]:
    with scratch_folder() as folder:
        kind_of(case).mesh(folder)
        prepare(case, folder, folder)
        return solve(case, developed_flows(case), folder, stop=stop)
