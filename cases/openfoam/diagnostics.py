"""What a solve has to say for itself: how it ended, its y+ and its mass balance."""

from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFieldFile

from beadloss.cases.case import NODES_NAME, Case
from beadloss.cases.first_guess import cell_centres
from beadloss.cases.models import MODELS
from beadloss.cases.openfoam.fields import field_names, read_fields
from beadloss.cases.openfoam.run import LOG_NAME
from beadloss.cases.solve import Attempt
from beadloss.errors import ToolError
from beadloss.geometry.profile import Points


def solution_figures(case: Case, attempts: list[Attempt], folder: Path) -> dict[str, Any]:
    last, runs = attempts[-1], [run for attempt in attempts for run in attempt.runs]
    if last.final.ending == "diverged":
        log = (folder / LOG_NAME).read_text("utf-8")
        raise ToolError(f"The solver diverged, even with the gentlest settings.\n{log[-4000:]}")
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
        **_diagnose(case, np.load(folder / NODES_NAME), folder / str(last.final.iterations)),
    }


def _diagnose(case: Case, nodes: Points, time_folder: Path) -> dict[str, float]:
    """Reads every field, so a solution cut short by a full disk fails here and is never kept."""
    fields = read_fields(time_folder, field_names(MODELS[case.model]), len(nodes) - 1)
    wall = nodes[:, 0]
    tangent = np.diff(wall) / np.abs(np.diff(wall))
    distance = np.abs(((cell_centres(nodes)[:, 0] - wall[:-1]) / tangent).imag)
    speed = np.abs(((fields["U"][:, 0, 0] + 1j * fields["U"][:, 0, 1]) / tangent).real)
    eddy = _on_patch(time_folder / "nut", "pipeWall") if "nut" in fields else 0.0
    y_plus = np.sqrt((1 + eddy * case.re) * speed * distance * case.re)
    inflow, outflow = (_on_patch(time_folder / "phi", end).sum() for end in ("inlet", "outlet"))
    return {
        "y_plus_pipe": float(y_plus[0]),
        "y_plus_max": float(y_plus.max()),
        "mass_imbalance": float(abs(1 + outflow / inflow)),
    }


def _on_patch(path: Path, patch: str) -> Any:
    patches: Any = FoamFieldFile(path).boundary_field
    return np.asarray(patches[patch].value)
