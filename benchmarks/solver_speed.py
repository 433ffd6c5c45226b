"""Solver CPU time per ζ, beside that of a case built by hand.

    python benchmarks/solver_speed.py [--cores N] [--budget SECONDS]

The baseline has the same mesh round the bead and the same schemes. It has a uniform inlet 70d
ahead, a uniform start, the linear solvers and relaxation of OpenFOAM's pitzDaily tutorial, and the
default process environment. It takes Δp12 from the 15d before its upstream tap. It is charged only
up to the iteration from which it stays within 0.2 % of its final ζ. beadloss is charged for all
that it runs, coarse start and stopping rule included.

The tutorial's Gauss-Seidel smoother stalls GAMG on thin cells, which is much of the baseline's
cost. Where the baseline does not settle within the budget, the bead is left out of the mean, and a
run with the DIC smoother is shown in its place.
"""

import argparse
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np
import psutil
from direct import developed_flows, solve_directly
from foamlib import FoamFieldFile, FoamFile

from beadloss.cases.case import Case
from beadloss.cases.fields import read_fields, write_fields
from beadloss.cases.folder import convert_mesh, write_dictionaries
from beadloss.cases.models import MODELS
from beadloss.cases.numerics import ATTEMPTS
from beadloss.cases.openfoam import scratch_folder
from beadloss.cases.run import LOG_NAME, run_solver
from beadloss.cases.settling import Checkpoint, Ending, swing
from beadloss.geometry.bead import Bead
from beadloss.geometry.grid import grid_nodes
from beadloss.geometry.wedge import write_wedge

CASES = (
    Case(Bead(0.72, 0.20, 0.5), 1e4),
    Case(Bead(0.93, 0.05, 0.05), 2e4),
    Case(Bead(0.78, 0.12, 1.0), 3e4),
    Case(Bead(0.82, 0.15, 0.1), 1e5),
    Case(Bead(0.88, 0.05, 0.0), 3e5),
)
RUN_IN = 70
WITHIN = 0.002
CAP = 100
# The validation study has about eight cases for each Re, and the reference study many more.
CASES_PER_RE = 8
# No run from a uniform start comes near its ζ sooner.
_FEWEST_ITERATIONS = 300

_NUMERICS = replace(ATTEMPTS[0], max_iterations=5000, check_every=20, window=200)


class Baseline(NamedTuple):
    seconds: float
    """Infinite if it did not settle."""
    iterations: int
    zeta: float
    stalled: bool


def baseline(case: Case, pressure_solver: dict[str, Any], budget_s: float) -> Baseline:
    nodes = grid_nodes(case.bead, replace(case.domain(case.level), upstream=RUN_IN))
    x = (nodes[1:, 0] + nodes[:-1, 0]).real / 2

    def zeta(time_folder: Path) -> float:
        wall = read_fields(time_folder, ["p"], len(x))["p"][:, 0]
        first, second = np.interp([case.taps[0] - 15, case.taps[0]], x, wall)
        return case.zeta(x, wall, 2 * (first - second) / 15)

    def verdict(history: list[Checkpoint]) -> Ending | None:
        if swing(history, _NUMERICS, 1e-3) <= WITHIN:
            return "settled"
        used = sum(sum(solver.cpu_times()[:2]) for solver in psutil.Process().children())
        at_least = used * max(1, _FEWEST_ITERATIONS / history[-1].iteration)
        return "unsettled" if len(history) > 2 and at_least > budget_s else None

    with scratch_folder() as folder:
        _write_baseline(folder, case, nodes, pressure_solver)
        run = run_solver(folder, _NUMERICS.check_every, zeta, verdict, tuned=False)
        log = (folder / LOG_NAME).read_text("utf-8")
    stalled = any(int(n) >= CAP for n in re.findall(r"for p,.*No Iterations (\d+)", log))
    if run.ending != "settled":
        return Baseline(np.inf, run.iterations, np.nan, stalled)
    final = run.history[-1].value
    last_off = max(c.iteration for c in run.history if abs(c.value / final - 1) > WITHIN)
    # It came within the band some time after that checkpoint; the baseline gets the benefit.
    seconds = float(re.findall(r"ExecutionTime = (\S+)", log)[last_off])
    return Baseline(seconds, last_off + 1, final, stalled)


def _write_baseline(folder: Path, case: Case, nodes: np.ndarray, changes: dict[str, Any]) -> None:
    write_dictionaries(folder, case.re, case.model, _NUMERICS)
    write_wedge(nodes, case.rig.wedge_degrees, folder / "pipe.msh")
    convert_mesh(folder, folder / "pipe.msh")
    pressure = {"solver": "GAMG", "smoother": "GaussSeidel", "tolerance": 1e-6, "relTol": 0.1}
    others = {
        "solver": "smoothSolver",
        "smoother": "symGaussSeidel",
        "tolerance": 1e-5,
        "relTol": 0.1,
    }
    solution = FoamFile(folder / "system" / "fvSolution")
    del solution["cache"]
    solution["solvers"] = {
        "p": pressure | changes,
        '"(U|k|omega)"': others,
    }
    solution["relaxationFactors"] = {"equations": {"U": 0.9, '".*"': 0.9}}
    # 5 % turbulence, with a mixing length of 0.07d.
    k = 1.5 * 0.05**2
    omega = k**0.5 / (0.09**0.25 * 0.07)
    ones = np.ones((nodes.shape[0] - 1, nodes.shape[1] - 1))
    fields = {"U": ones[..., None] * [1.0, 0, 0], "p": 0 * ones, "nut": 0 * ones}
    fields |= {"k": k * ones, "omega": omega * ones}
    write_fields(folder / "0", fields, {n: v[0] for n, v in fields.items()}, MODELS[case.model])
    FoamFieldFile(folder / "0" / "p").boundary_field["inlet"] = {"type": "zeroGradient"}


def compare(case: Case, budget_s: float) -> float:
    attempts = solve_directly(case)
    zeta = attempts[-1].final.history[-1].value
    own = sum(run.cpu_s for attempt in attempts for run in attempt.runs)
    own += sum(flow.cpu_s for flow in developed_flows(case).values()) / CASES_PER_RE
    # If the cap is never reached, this is the uncapped run too.
    tutorial = baseline(case, {"maxIter": CAP}, budget_s)
    if tutorial.stalled:
        tutorial = min(tutorial, baseline(case, {}, min(1.6 * tutorial.seconds, budget_s)))
    mended = not np.isfinite(tutorial.seconds)
    shown = baseline(case, {"maxIter": CAP, "smoother": "DIC"}, budget_s) if mended else tutorial
    bead = case.bead
    cells = [bead.d0_ratio, bead.b_ratio, bead.rounding, f"{case.re:.0e}", f"{own:.1f} s"]
    cells += [f"{shown.seconds:.0f} s{' with DIC' * mended}", f"{shown.seconds / own:.1f}"]
    cells += [f"{100 * (zeta / shown.zeta - 1):+.2f} %"]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return tutorial.seconds / own


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--budget", type=float, default=100, help="CPU seconds for a baseline run")
    options = parser.parse_args()
    print("| d0/d | b/d | rounding | Re | beadloss | baseline | ratio | Δζ |")
    with ProcessPoolExecutor(options.cores) as pool:
        ratios = np.array(list(pool.map(partial(compare, budget_s=options.budget), CASES)))
    settled = np.isfinite(ratios)
    left_out = [f"Re {c.re:g}" for c, kept in zip(CASES, settled, strict=True) if not kept]
    print(f"Geometric mean {geometric_mean(ratios[settled]):.1f}; left out: {left_out}")


if __name__ == "__main__":
    main()
