"""Solver CPU time per ζ, beside that of the case in `hand_built.py`.

    python benchmarks/solver_speed.py [--cores N] [--budget TIMES] [--tuned-only]

The baseline is charged only until it stays within 0.2 % of its final ζ. beadloss is charged for all
that it runs, coarse start and stopping rule included.

The tutorial's settings have two faults on a wall-resolved mesh:

- Its Gauss-Seidel smoother stalls GAMG. Where it does, a cap on `maxIter` is tried too, and the
  cheaper run is charged.
- Its tolerance can stop ω from being solved at all, since the wall cells rule that residual. ζ then
  holds still at a wrong value. Such a run is listed, and repeated with `minIter 1` for its ζ; the
  cheaper of the two is charged.

A second, tuned baseline has neither fault. A bead on which a baseline does not settle within the
budget is left out of that mean. The budget is a multiple of beadloss's time, so that the same beads
settle on a slower machine.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from statistics import geometric_mean

from direct import developed_flows, solve_directly
from hand_built import Baseline, Changes, solve_by_hand

from beadloss.cases.case import Case
from beadloss.geometry.bead import Bead

# The dearest first, so that the cores finish together.
CASES = (
    Case(Bead(0.85, 0.10, 0.25), 1e6),
    Case(Bead(0.88, 0.05, 0.0), 3e5),
    Case(Bead(0.82, 0.15, 0.1), 1e5),
    Case(Bead(0.80, 0.10, 0.25), 5e4),
    Case(Bead(0.78, 0.12, 1.0), 3e4),
    Case(Bead(0.93, 0.05, 0.05), 2e4),
    Case(Bead(0.88, 0.20, 0.0), 1.5e4),
    Case(Bead(0.72, 0.20, 0.5), 1e4),
)
CAP = 100
TUNED = Changes(pressure_smoother="DIC", pressure_max_iter=CAP, min_iter=1)
# The validation study has about eight cases for each Re, and the reference study many more.
CASES_PER_RE = 8


@dataclass(frozen=True)
class Comparison:
    seconds: float
    zeta: float
    baselines: dict[str, Baseline]
    frozen: Baseline | None = None
    """The tutorial's run, if it stopped solving ω short of the solution."""


def compare(case: Case, budget: float, tuned_only: bool) -> Comparison:
    def by_hand(changes: Changes, rival: Baseline | None = None) -> Baseline:
        baseline = solve_by_hand(case, changes, budget * seconds, rival)
        print(f"Re {case.re:g}, {changes}: {baseline}", file=sys.stderr, flush=True)
        return baseline

    def capped_or_not(changes: Changes) -> Baseline:
        free = by_hand(changes)
        if free.most_sweeps <= CAP:
            return free
        capped = by_hand(replace(changes, pressure_max_iter=CAP), free)
        return min(free, capped, key=lambda each: each.seconds)

    attempts = solve_directly(case)
    if attempts[-1].final.ending != "settled":
        raise SystemExit(f"beadloss did not converge on {case}.")
    zeta = attempts[-1].final.history[-1].value
    seconds = sum(run.cpu_s for attempt in attempts for run in attempt.runs)
    seconds += sum(flow.cpu_s for flow in developed_flows(case).values()) / CASES_PER_RE
    print(f"Re {case.re:g}, beadloss: {seconds:.1f} s, ζ {zeta:.5f}", file=sys.stderr, flush=True)
    tuned = by_hand(TUNED)
    if tuned_only:
        return Comparison(seconds, zeta, {"tuned": tuned})
    tutorial, frozen = capped_or_not(Changes()), None
    if tutorial.differs_from(tuned.zeta):
        frozen, tutorial = tutorial, capped_or_not(Changes(min_iter=1))
        tutorial = replace(tutorial, seconds=min(tutorial.seconds, frozen.seconds))
    return Comparison(seconds, zeta, {"tutorial": tutorial, "tuned": tuned}, frozen)


def print_table(comparisons: list[Comparison]) -> None:
    names = list(comparisons[0].baselines)
    ratios: dict[str, list[float]] = {name: [] for name in names}
    print("| d0/d | b/d | rounding | Re | beadloss |", *(f"{n} | ratio | Δζ |" for n in names))
    for case, own in zip(CASES, comparisons, strict=True):
        bead = case.bead
        cells = [bead.d0_ratio, bead.b_ratio, bead.rounding, f"{case.re:g}", f"{own.seconds:.1f} s"]
        for name, baseline in own.baselines.items():
            if baseline.ending != "settled":
                cells += [baseline.ending, "", ""]
                continue
            ratios[name].append(baseline.seconds / own.seconds)
            difference = 100 * (own.zeta / baseline.zeta - 1)
            cells += [
                f"{baseline.seconds:.0f} s",
                f"{ratios[name][-1]:.1f}",
                f"{difference:+.2f} %",
            ]
        print("|", " | ".join(map(str, cells)), "|")
    for case, own in zip(CASES, comparisons, strict=True):
        if own.frozen:
            difference = 100 * (own.zeta / own.frozen.zeta - 1)
            print(
                f"Re {case.re:g}: the tutorial needed minIter 1; without, Δζ {difference:+.2f} %."
            )
    for name, values in ratios.items():
        mean = f"{geometric_mean(values):.1f}" if values else "none"
        print(f"Against the {name} baseline: geometric mean {mean}, on {len(values)} beads.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--budget", type=float, default=100, help="in times beadloss's CPU time")
    parser.add_argument("--tuned-only", action="store_true", help="leave out the slow baseline")
    options = parser.parse_args()
    one = partial(compare, budget=options.budget, tuned_only=options.tuned_only)
    with ProcessPoolExecutor(options.cores) as pool:
        print_table(list(pool.map(one, CASES)))


if __name__ == "__main__":
    main()
