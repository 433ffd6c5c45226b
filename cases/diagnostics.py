"""The diagnostics of a solved case: how its run ended, its y+ and its mass balance."""

from pathlib import Path
from typing import Any

import numpy as np

from beadloss.cases.case import Case
from beadloss.cases.history import RunHistory, run_history
from beadloss.cases.kinds import kind_of
from beadloss.cases.openfoam.fields import mass_imbalance
from beadloss.cases.openfoam.layout import last_time, solver_log
from beadloss.cases.solve import Attempt
from beadloss.cases.solved import read_solved
from beadloss.errors import ToolError


def solution_figures(case: Case, attempts: list[Attempt], folder: Path) -> dict[str, Any]:
    last = attempts[-1]
    runs = [run for attempt in (*last.aligned, *attempts) for run in attempt.runs]
    if last.final.ending == "diverged":
        log = solver_log(folder).read_text("utf-8")
        raise ToolError(f"The solver diverged, even with the most under-relaxation.\n{log[-4000:]}")
    converged = last.final.ending == "settled"
    unsettled = (
        f"The flow did not settle: ζ swings by {100 * last.swing:.2g} % after "
        f"{last.final.iterations} iterations with the {last.numerics.name} settings."
    )
    return {
        "converged": converged,
        "cause": "" if converged else unsettled,
        "swing": last.swing,
        "residual": last.final.history[-1].residual,
        "iterations": last.final.iterations,
        "numerics": last.numerics.name,
        "attempts": [
            {
                "numerics": a.numerics.name,
                "ending": a.final.ending,
                "iterations": a.final.iterations,
            }
            for a in attempts
        ],
        "solver_cpu_s": sum(run.cpu_s for run in runs),
        "cores": last.final.cores,
        **({"zeta_aligned": last.aligned[-1].settled_value} if last.aligned else {}),
        **_diagnose(case, folder),
    }


def case_history(case: Case, attempts: list[Attempt]) -> list[RunHistory]:
    levels = kind_of(case).levels
    return [
        run_history(each.numerics.name, level, run.ending, run.history, len(attempts) * len(levels))
        for each in attempts
        for level, run in zip(levels, each.runs, strict=True)
    ]


def _diagnose(case: Case, folder: Path) -> dict[str, float]:
    """Compute y+ and the mass imbalance.

    It reads every field, so a solution that a full disk cut short fails here and is never kept.
    """
    solved = read_solved(folder, case)
    y_plus = (solved.wall_distance * np.sqrt(np.abs(solved.wall_shear)) * case.re).ravel()
    return {
        "y_plus_pipe": float(y_plus[0]),
        "y_plus_max": float(y_plus.max()),
        "mass_imbalance": mass_imbalance(last_time(folder)),
    }
