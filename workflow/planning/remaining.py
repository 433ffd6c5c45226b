"""Find which of a plan's cases and straight pipes a results folder still lacks."""

import math
from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from beadloss.analysis.results.campaign import stored_tests
from beadloss.analysis.results.file_names import reduction_name
from beadloss.analysis.results.stored import read_if_intact
from beadloss.cases.case import Case, StraightPipe
from beadloss.cases.kinds import kind_of
from beadloss.workflow.jobs.context import has_result, stored_flow
from beadloss.workflow.planning.cores import cluster_cores, local_cores
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.planning.study import Cluster

STRAIGHT_PIPE_S = {"coarse": 0.5, "medium": 1.0, "fine": 3.0}


@dataclass(frozen=True)
class RemainingWork:
    cases: dict[str, Case]
    pipes: dict[str, StraightPipe]
    seconds: dict[str, float]
    """The estimated solving time of each case and each pipe, by its id."""
    divided: dict[str, int]
    """The cores of each case that has more than one."""
    reductions: list[str]
    """The ids of the raw files that are still to be reduced."""

    def cores(self, name: str) -> int:
        return self.divided.get(name, 1)

    def wall_seconds(self, ids: list[str]) -> float:
        return math.fsum(self.seconds[i] / self.cores(i) for i in ids)

    def seconds_of(self, ids: Iterable[str]) -> float:
        """Add up the times of cases or pipes, exactly and so in any order."""
        return math.fsum(self.seconds[i] for i in ids)

    @cached_property
    def total_seconds(self) -> float:
        return self.seconds_of(self.seconds)


def remaining_work(
    plan: Plan,
    folder: Path,
    cores: int = 1,
    cluster: Cluster | None = None,
    reused: Container[str] = (),
) -> RemainingWork:
    """Find what is left to solve. `reused` has the ids of what other folders will supply."""
    cases = {
        i: case
        for i, case in plan.cases.items()
        if i not in reused and not has_result(folder, i, plan.study.keep)
    }
    needed = {case.straight_pipe(level): None for case in cases.values() for level in case.levels}
    pipes = {pipe.id(plan.solver): pipe for pipe in needed}
    pipes = {
        k: pipe
        for k, pipe in pipes.items()
        if k not in reused and not read_if_intact(folder / "straight" / f"{k}.json", stored_flow)
    }
    seconds = {case_id: kind_of(case).seconds() for case_id, case in cases.items()}
    seconds |= {k: STRAIGHT_PIPE_S[v.level] for k, v in pipes.items()}
    # From the whole study, so that a resumed run divides a case as the first run would have.
    given = cluster_cores(cases, cluster) if cluster else local_cores(plan.cases, cores)
    ids = (task.id for task in plan.reductions)
    reductions = [i for i in ids if not read_if_intact(folder / reduction_name(i), stored_tests)]
    divided = {i: n for i, n in given.items() if n > 1}
    return RemainingWork(cases, pipes, seconds, divided, reductions)
