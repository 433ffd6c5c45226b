"""What is left to solve in a results folder, laid out as batches for Snakemake.

Each run has a folder of its own, `.beadloss/runs/<token>`, which is Snakemake's working directory.
It holds nothing that a later run needs: finished cases are in `cases/`, and nowhere else.
"""

import json
import math
import secrets
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from beadloss.analysis.results.folder import RESULT_NAME, STUDY_NAME, failure_log
from beadloss.analysis.results.stored import stored_bytes
from beadloss.cases.case import Case, StraightPipe
from beadloss.workflow.folder import OUTPUTS, RUNS_NAME, SCHEDULE_NAME, read_whole, write_outputs
from beadloss.workflow.planning.batches import (
    LOCAL_BATCH_S,
    STRAIGHT_PIPE_S,
    estimated_seconds,
    pack,
)
from beadloss.workflow.planning.plan import Plan, provenance
from beadloss.workflow.planning.study import Cluster
from beadloss.workflow.running.leftovers import clear_earlier_runs

# Beyond this, Snakemake's own work on the jobs would be felt.
_MOST_LOCAL_BATCHES = 1000


@dataclass(frozen=True)
class Remaining:
    cases: dict[str, Case]
    pipes: dict[str, StraightPipe]
    seconds: dict[str, float]
    """The estimate for each of the two."""

    @cached_property
    def total_seconds(self) -> float:
        return math.fsum(self.seconds.values())


def remaining_work(plan: Plan, folder: Path) -> Remaining:
    def is_done(case_id: str) -> bool:
        result = read_whole(folder / "cases" / case_id / RESULT_NAME)
        return result is not None and (plan.study.keep == "results" or result["fields_kept"])

    cases = {case_id: case for case_id, case in plan.cases.items() if not is_done(case_id)}
    needed = {case.straight_pipe(level): None for case in cases.values() for level in case.levels}
    pipes = {pipe.id(plan.solver): pipe for pipe in needed}
    pipes = {
        k: pipe for k, pipe in pipes.items() if not read_whole(folder / "straight" / f"{k}.json")
    }
    seconds = {case_id: estimated_seconds(case) for case_id, case in cases.items()}
    return Remaining(
        cases, pipes, seconds | {k: STRAIGHT_PIPE_S[v.level] for k, v in pipes.items()}
    )


def case_batches(work: Remaining, cores: int, cluster: Cluster | None) -> list[list[str]]:
    return _packed({case_id: work.seconds[case_id] for case_id in work.cases}, cores, cluster)


def new_run(folder: Path) -> Path:
    return folder / RUNS_NAME / secrets.token_hex(4)


def begin_run(plan: Plan, work: Remaining, folder: Path, run: Path) -> None:
    """Record the study, and withdraw what earlier runs said of it. Only under the folder's lock."""
    clear_earlier_runs(folder, run, list(work.cases))
    stale: dict[str, bytes | None] = dict.fromkeys(OUTPUTS)
    write_outputs(folder, stale | {STUDY_NAME: stored_bytes(plan.stored())}, replacing="figures/")
    for name in (*work.cases, *work.pipes):
        failure_log(folder, name).unlink(missing_ok=True)
    for case_id in work.cases:
        if not read_whole(result := folder / "cases" / case_id / RESULT_NAME):
            result.unlink(missing_ok=True)


def write_run(plan: Plan, work: Remaining, run: Path, cores: int, cluster: Cluster | None) -> None:
    """Write the batches into the run's folder, and touch nothing else."""
    for name in ("batches", "finished"):
        (run / name).mkdir(parents=True)
    pipe_batches = _packed({name: work.seconds[name] for name in work.pipes}, cores, cluster)
    batch_of = {work.pipes[k]: f"s{n}" for n, batch in enumerate(pipe_batches) for k in batch}
    common = {
        "solver": vars(plan.solver),
        "provenance": provenance(plan.solver),
        "keep": plan.study.keep,
    }
    batches: dict[str, dict[str, Any]] = {}
    for prefix, packed in (("s", pipe_batches), ("b", case_batches(work, cores, cluster))):
        for number, ids in enumerate(packed):
            cases = [work.cases[i] for i in ids if i in work.cases]
            pipes = {case.straight_pipe(level) for case in cases for level in case.levels}
            items = {i: work.cases[i].inputs() if cases else vars(work.pipes[i]) for i in ids}
            (run / "batches" / f"{prefix}{number}.json").write_text(
                json.dumps(common | {"items": items})
            )
            batches[f"{prefix}{number}"] = {
                "pipes": sorted({batch_of[pipe] for pipe in pipes if pipe in batch_of}),
                "rank": len(packed) - number,
                "minutes": _time_limit(sum(work.seconds[i] for i in ids), cluster),
            }
    resources: dict[str, Any] = {}
    if cluster:
        named = {"slurm_partition": cluster.partition, "slurm_account": cluster.account}
        resources = {"mem_mb": cluster.memory_mb} | {k: v for k, v in named.items() if v}
    schedule = {"resources": resources, "batches": batches}
    (run / SCHEDULE_NAME).write_text(json.dumps(schedule))


def _packed(costs: dict[str, float], cores: int, cluster: Cluster | None) -> list[list[str]]:
    if cluster:
        return pack(costs, 0, 60 * cluster.job_minutes)
    return pack(costs, cores, max(LOCAL_BATCH_S, sum(costs.values()) / _MOST_LOCAL_BATCHES))


def _time_limit(seconds: float, cluster: Cluster | None) -> int:
    """Room for a slower node and for retries."""
    return (cluster and cluster.time_limit_minutes) or math.ceil(15 + 4 * seconds / 60)
