"""The output of `beadloss run --dry-run`: what is left to solve, and how long it should take."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from beadloss.cases.settings import describe
from beadloss.output.numbers import duration, listed
from beadloss.workflow.folder import check_folder
from beadloss.workflow.planning.plan import Plan
from beadloss.workflow.planning.remaining import remaining_work
from beadloss.workflow.planning.reuse import find_reusable
from beadloss.workflow.planning.schedule import case_batches, expected_seconds
from beadloss.workflow.running.launch import Launch

_LISTED = 10


def forecast(
    plan: Plan, folder: Path, launch: Launch, reuse: Sequence[Path] = ()
) -> dict[str, Any]:
    check_folder(folder)
    reused = find_reusable(plan, folder, reuse)
    work = remaining_work(plan, folder, launch.workers, launch.cluster, reused)
    batches = case_batches(work, launch.workers, launch.cluster)
    workers = max(1, min(launch.workers, len(batches)))
    return {
        "cases": len(plan.cases),
        "to_solve": len(work.cases),
        "straight_pipes": len(work.pipes),
        "to_reduce": [each.file for each in plan.campaign.reductions if each.id in work.reductions],
        "batches": len(batches),
        "workers": workers,
        "estimated_cpu_s": round(work.total_seconds),
        "estimated_s": round(expected_seconds(work, launch.workers, launch.cluster)),
        "notes": plan.assumptions,
        "new": [
            {"id": i, "case": describe(case.inputs()), "cores": work.cores(i)}
            for i, case in work.cases.items()
        ],
    }


def print_forecast(expected: dict[str, Any]) -> None:
    if expected["to_reduce"]:
        print(f"Readings to reduce: {listed(expected['to_reduce'])}.")
    print(f"{expected['to_solve']} of {expected['cases']} cases to solve.")
    for case in expected["new"][:_LISTED]:
        print(f"  {case['case']}" + (f", on {case['cores']} cores" if case["cores"] > 1 else ""))
    if (rest := expected["to_solve"] - _LISTED) > 0:
        print(f"  ... and {rest} more; --json lists them all.")
    if expected["to_solve"]:
        print(
            f"Batches: {expected['batches']}. About {duration(expected['estimated_s'])} with "
            f"{expected['workers']} at once, and {duration(expected['estimated_cpu_s'])} of CPU "
            "time. The estimate is good to a factor of two."
        )
