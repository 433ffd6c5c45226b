"""Solver CPU time per ζ, beside that of a case built by hand.

    python benchmarks/solver_speed.py [--cores N] [--beads 0,1,...]

The baseline has the same mesh round the bead and the same schemes. It has a uniform inlet 70d
ahead, a uniform start, the linear solvers and relaxation of OpenFOAM's pitzDaily tutorial, and the
default process environment. It takes Δp12 from the 15d before its upstream tap. It is charged only
up to the iteration from which it stays within 0.2 % of its final ζ. beadloss is charged for all
that it runs, coarse start and stopping rule included.
"""

import argparse
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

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
    Case(Bead(0.82, 0.15, 0.1), 1e5),
    Case(Bead(0.72, 0.20, 0.5), 1e4),
    Case(Bead(0.78, 0.12, 1.0), 3e4),
    Case(Bead(0.88, 0.05, 0.0), 3e5),
    Case(Bead(0.93, 0.06, 0.05), 1e5),
    Case(Bead(0.80, 0.10, 0.25), 1e6),
)
RUN_IN = 70
WITHIN = 0.002
CAP = 50
# The validation study has about eight cases for each Re, and the reference study many more.
CASES_PER_RE = 8

_NUMERICS = replace(ATTEMPTS[0], max_iterations=3000, check_every=20, window=200)


def baseline(
    case: Case, cap: int | None, give_up_s: float = np.inf
) -> tuple[float, int, float, bool]:
    """The CPU time charged (inf if it never settles), iterations, ζ, and if GAMG stalled."""
    nodes = grid_nodes(case.bead, replace(case.domain(case.level), upstream=RUN_IN))
    x = (nodes[1:, 0] + nodes[:-1, 0]).real / 2

    def zeta(time_folder: Path) -> float:
        wall = read_fields(time_folder, ["p"], len(x))["p"][:, 0]
        first, second = np.interp([case.taps[0] - 15, case.taps[0]], x, wall)
        return case.zeta(x, wall, 2 * (first - second) / 15)

    def verdict(history: list[Checkpoint]) -> Ending | None:
        if swing(history, _NUMERICS, 1e-3) <= WITHIN:
            return "settled"
        solvers = psutil.Process().children()
        return "unsettled" if sum(sum(p.cpu_times()[:2]) for p in solvers) > give_up_s else None

    with scratch_folder() as folder:
        _write_baseline(folder, case, nodes, cap)
        run = run_solver(folder, _NUMERICS.check_every, zeta, verdict, tuned=False)
        log = (folder / LOG_NAME).read_text("utf-8")
    stalled = any(int(n) >= CAP for n in re.findall(r"for p,.*No Iterations (\d+)", log))
    if run.ending != "settled":
        return np.inf, run.iterations, np.nan, stalled
    final = run.history[-1].value
    last_off = max(c.iteration for c in run.history if abs(c.value / final - 1) > WITHIN)
    # It came within the band some time after that checkpoint; the baseline gets the benefit.
    return float(re.findall(r"ExecutionTime = (\S+)", log)[last_off]), last_off + 1, final, stalled


def _write_baseline(folder: Path, case: Case, nodes: np.ndarray, cap: int | None) -> None:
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
        "p": pressure | ({"maxIter": cap} if cap else {}),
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


def compare(case: Case) -> float | None:
    attempts = solve_directly(case)
    own = sum(run.cpu_s for attempt in attempts for run in attempt.runs)
    own += sum(flow.cpu_s for flow in developed_flows(case).values()) / CASES_PER_RE
    best = baseline(case, CAP)
    if best[3]:
        best = min(best, baseline(case, None, give_up_s=min(1.5 * best[0], 600)))
    seconds, iterations, zeta, _ = best
    bead, final = case.bead, attempts[-1].final
    print(
        f"| {bead.d0_ratio} | {bead.b_ratio} | {bead.rounding} | {case.re:.0e} | {own:.1f} "
        f"| {seconds:.1f} ({iterations}) | {seconds / own:.1f} | {final.history[-1].value:.4f} "
        f"| {100 * (final.history[-1].value / zeta - 1):+.2f} % |",
        flush=True,
    )
    return seconds / own if np.isfinite(seconds) else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--beads", default=",".join(map(str, range(len(CASES)))))
    options = parser.parse_args()
    cases = [CASES[int(index)] for index in options.beads.split(",")]
    print(
        "| d0/d | b/d | rounding | Re | beadloss [s] | baseline [s] (iterations) | ratio | ζ | Δζ |"
    )
    with ProcessPoolExecutor(options.cores) as pool:
        ratios = list(pool.map(compare, cases))
    for case, ratio in zip(cases, ratios, strict=True):
        if ratio is None:
            print(f"The baseline never settled on {case.bead.d0_ratio}, Re {case.re:g}: left out.")
    print(f"Geometric mean of the ratios: {geometric_mean(filter(None, ratios)):.1f}")


if __name__ == "__main__":
    main()
