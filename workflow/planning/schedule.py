"""Pack the remaining work of a study into batches, which share their start-up costs."""

import math
import os
import re
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from beadloss.analysis.correlation.study_fit import fewest_cases
from beadloss.analysis.results.file_names import (
    CASES_NAME,
    CORRELATION_NAME,
    DATASHEET_NAME,
    LITERATURE_NAME,
    REPORT_NAME,
    SIZES_NAME,
    VALIDATION_NAME,
    WELDS_NAME,
)
from beadloss.cases.kinds import kind_of
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.workflow.folder import is_users_file
from beadloss.workflow.jobs.schedule import Batch, Schedule, read_schedule
from beadloss.workflow.jobs.summaries import has_gate
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.planning.remaining import RemainingWork
from beadloss.workflow.planning.study import Cluster

# Beyond this, Snakemake's own work on the jobs would be felt.
_MOST_LOCAL_BATCHES = 1000
LOCAL_BATCH_S = 120.0

_SHORTEST_BATCH_S = 8.0
_LEAST_MEMORY_MB = 1500


def make_schedule(
    plan: Plan, work: RemainingWork, folder: Path, run: str, cores: int, cluster: Cluster | None
) -> Schedule:
    def batch(ids: list[str], rank: int, pipes: list[str]) -> Batch:
        each = work.cores(ids[0])
        if not cluster:
            return Batch(ids, pipes, rank, cores=each)
        # Room for a slower node, for retries, and for a node with no working MPI.
        minutes = math.ceil(15 + 4 * work.seconds_of(ids) / 60)
        needs = (2 * kind_of(work.cases[i]).memory_mb(each) for i in ids if i in work.cases)
        memory = cluster.memory_mb or max([_LEAST_MEMORY_MB, *needs])
        return Batch(ids, pipes, rank, cluster.time_limit_minutes or minutes, memory, each)

    of_cases = case_batches(work, cores, cluster)
    of_pipes = _packed({name: work.seconds[name] for name in work.pipes}, cores, cluster)
    names = [f"{run}/s{number}" for number in range(len(of_pipes))]
    home = {work.pipes[i]: name for name, ids in zip(names, of_pipes, strict=True) for i in ids}
    batches = _finished_batches(plan, folder)
    batches |= {
        n: batch(ids, len(of_cases) + 1, []) for n, ids in zip(names, of_pipes, strict=True)
    }
    for number, ids in enumerate(of_cases):
        cases = (work.cases[i] for i in ids)
        pipes = {case.straight_pipe(level) for case in cases for level in case.levels}
        needed = sorted({home[pipe] for pipe in pipes if pipe in home})
        name = f"{run}/{'c' if cluster else 'b'}{number}"
        batches[name] = batch(ids, len(of_cases) - number, needed)

    resources = _resources(cluster) if cluster else None
    # Relative, so that nothing is reduced again when a study moves together with its results.
    raw_files = {
        task.id: [os.path.relpath(path, folder.resolve()) for path in task.paths]
        for task in plan.reductions
    }
    return Schedule(run, batches, _summaries(plan, folder), resources, raw_files)


def _summaries(plan: Plan, folder: Path) -> dict[str, list[str]]:
    """List the files that each summary step will write."""
    design = plan.design
    steps: dict[str, dict[str, object]] = {
        "table": {CASES_NAME: True, WELDS_NAME: plan.has_own_welds},
        "fit": {
            CORRELATION_NAME: len(design.fit) >= fewest_cases(design),
            LITERATURE_NAME: design.literature,
            SIZES_NAME: design.sizes,
        },
        "validate": {VALIDATION_NAME: has_gate(design) or plan.campaign.cases},
        "report": {REPORT_NAME: True, DATASHEET_NAME: design.sizes},
    }
    written: dict[str, list[str]] = {step: [] for step in steps}
    for step, files in steps.items():
        for name in (name for name, is_wanted in files.items() if is_wanted):
            if is_users_file(folder, name):
                warn(f"{folder / name} is your own file, so the study's is not written there.")
            else:
                written[step].append(name)
    return written


def _resources(cluster: Cluster) -> dict[str, str]:
    asked = {"slurm_partition": cluster.partition, "slurm_account": cluster.account}
    return {name: value for name, value in asked.items() if value}


def case_batches(work: RemainingWork, cores: int, cluster: Cluster | None) -> list[list[str]]:
    """Return the batches in starting order: the longest first, so that all cores finish together.

    The cases of a batch take the same number of cores. A long local run starts with its shortest
    batch, which soon shows whether the set-up works.
    """
    batches = []
    for each in sorted(set(map(work.cores, work.cases)), reverse=True):
        costs = {i: work.wall_seconds([i]) for i in work.cases if work.cores(i) == each}
        batches += _packed(costs, max(1, cores // each), cluster)
    return batches if cluster or len(batches) <= 2 * cores else [batches[-1], *batches[:-1]]


def expected_seconds(work: RemainingWork, workers: int, cluster: Cluster | None) -> float:
    """Estimate a run's time on so many cores, or with so many of a cluster's jobs at once."""
    batches = case_batches(work, workers, cluster)
    longest = max(map(work.wall_seconds, batches), default=0.0)
    cores = sum(work.cores(batch[0]) for batch in batches[:workers])
    busy = max(1, cores if cluster else min(cores, workers))
    return max(work.total_seconds / busy, longest)


def recorded_runs(folder: Path) -> list[str]:
    """List the runs that have a plan in the folder, the latest last."""
    names = (path.parent.name for path in (folder / "runs").glob("*/plan.json"))
    return sorted((name for name in names if re.fullmatch(r"\d+-[0-9a-f]+", name)), key=_number)


def new_run_name(folder: Path) -> str:
    """Make a name that was never used, so that no earlier run's job is taken for this run's."""
    return f"{max(map(_number, recorded_runs(folder)), default=0) + 1}-{secrets.token_hex(3)}"


def _number(run: str) -> int:
    return int(run.partition("-")[0])


def _finished_batches(plan: Plan, folder: Path) -> dict[str, Batch]:
    """Find the earlier batches that solved cases of this study, and their straight pipes."""
    found: dict[str, Batch] = {}
    for run in recorded_runs(folder):
        # A damaged record costs only its run times in Snakemake's report.
        with suppress(InputError, KeyError):
            earlier = read_schedule(folder / "runs" / run / "plan.json")
            for name in earlier.case_batches:
                batch = earlier.batches[name]
                is_done = (folder / "runs" / name / "taps.json").exists()
                if name.startswith(run) and is_done and not plan.cases.keys().isdisjoint(batch.ids):
                    found |= {each: earlier.batches[each] for each in (*batch.pipes, name)}
    return found


def _packed(costs: dict[str, float], cores: int, cluster: Cluster | None) -> list[list[str]]:
    if cluster:
        return pack(costs, 0, 60 * cluster.job_minutes)
    return pack(costs, cores, max(LOCAL_BATCH_S, sum(costs.values()) / _MOST_LOCAL_BATCHES))


def pack(costs: Mapping[str, float], workers: int, longest_s: float) -> list[list[str]]:
    """Pack the longest cases first, in batches that shrink so that all workers finish together.

    With no `workers`, as on a cluster, where each job waits in a queue, they do not shrink.

    >>> [len(batch) for batch in pack({str(n): 10 for n in range(40)}, workers=2, longest_s=60)]
    [6, 6, 6, 6, 6, 4, 2, 2, 1, 1]
    """
    remaining = math.fsum(costs.values())
    batches: list[list[str]] = []
    room = 0.0
    for name, cost in sorted(costs.items(), key=lambda item: -item[1]):
        if room <= 0:
            share = remaining / (1.5 * workers) if workers else math.inf
            room = min(max(share, _SHORTEST_BATCH_S), longest_s)
            batches.append([])
        batches[-1].append(name)
        room -= cost
        remaining -= cost
    return batches
