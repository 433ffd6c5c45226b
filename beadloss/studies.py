"""CFD from Python: a whole study, or one case."""

from pathlib import Path
from typing import Any

from beadloss.analysis.results.folder import Results
from beadloss.analysis.results.solution import Solution, check_flow, solution
from beadloss.workflow.planning.plan import plan_case, plan_study
from beadloss.workflow.planning.study import read_study
from beadloss.workflow.running.launch import choose_launch, direct_launch
from beadloss.workflow.running.runner import run_plan


def run(
    study: str | Path, out: str | Path, *, cores: int | None = None, profile: str | None = None
) -> Results:
    """Solve what `out` still lacks of a study file, or of a built-in study by its name.

    A case that fails raises nothing: see its `status` and `cause` in the results.
    """
    plan = plan_study(read_study(study))
    return run_plan(plan, Path(out), choose_launch(plan.study.cluster, cores, profile))


def solve(
    out: str | Path,
    *,
    gci: bool = False,
    velocity: float | None = None,
    temperature: float | None = None,
    **settings: Any,
) -> Solution:
    """Solve one case. `settings` are the keys of a study's `sweep`, with one value each.

    `gci` solves all three levels. `velocity` [m/s] and `temperature` [°C, default 20] give the
    pressure that keeps water from cavitating.
    """
    check_flow(velocity, temperature)
    plain = {
        key: str(value) if isinstance(value, Path) else value for key, value in settings.items()
    }
    results = run_plan(plan_case(plain, gci=gci), Path(out), direct_launch())
    return solution(results, velocity, temperature)
