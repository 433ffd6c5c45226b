"""Solve a seeded sample of the whole envelope, and run each case on for as long again.

    python benchmarks/envelope.py [--model NAME] [--random N] [--rim N] [--cores N] [--resume]
    python benchmarks/envelope.py [--model NAME] --summary-only

It writes benchmarks/envelope.csv, or envelope-NAME.csv for another model than sst. No fit sees
these cases, so those of sst also test the correlation. The envelope's core and its rim, which holds
the ends of the pipe catalogue, are sampled apart.
"""

import argparse
import csv
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from direct import solve_on

import beadloss
from beadloss.cases.case import Case
from beadloss.cases.ids import method_digest
from beadloss.cases.models import ModelName
from beadloss.cases.openfoam.install import find_solver
from beadloss.geometry.bead import Bead
from beadloss.output.tables import csv_text

SEED = 2009
RANDOM_CASES = 76
RIM_CASES = 40
# The core is a hexagon in d0/d and b/d, cut by h/b from 0.15 to 1.5.
CORNERS = ((0.98, 0.02), (0.98, 0.0666), (0.925, 0.25), (0.7, 0.25), (0.7, 0.1), (0.94, 0.02))


def sample(model: ModelName, count: int) -> list[tuple[str, Case]]:
    """The core's corners, and the first `count` random cases."""
    cases = [
        ("corner", Case(Bead(*sizes, rounding), re, model=model))
        for re, sizes, rounding in product((2e6, 1e4), CORNERS, (0.0, 1.0))
    ]
    random = np.random.RandomState(SEED)
    while len(cases) < 4 * len(CORNERS) + count:
        d0, b, edge, flow = random.uniform((0.7, 0.02, 0, 0), (0.98, 0.25, 1, 1)).round(4).tolist()
        if 0.15 <= (1 - d0) / 2 / b <= 1.5:
            # Squared, so that half of the beads lie in the steep part, below a rounding of 0.25.
            bead = Bead(d0, b, round(edge**2, 4))
            cases.append(("random", Case(bead, float(f"{1e4 * 200**flow:.2g}"), model=model)))
    return cases


def rim_sample(model: ModelName, count: int) -> list[tuple[str, Case]]:
    """Draw `count` random cases of the envelope that lie outside its core."""
    cases: list[tuple[str, Case]] = []
    random = np.random.RandomState(SEED + 1)
    while len(cases) < count:
        # Even in the logarithms, or nearly all would be high beads.
        height, aspect, re = np.exp(
            random.uniform(*np.log([(0.0075, 0.15, 6e3), (0.22, 1.5, 5e6)]))
        )
        d0, b, edge = np.round([1 - 2 * height, height / aspect, random.uniform() ** 2], 4).tolist()
        re = float(f"{re:.2g}")
        in_core = 0.7 <= d0 <= 0.98 and 0.02 <= b <= 0.25 and 1e4 <= re <= 2e6
        if 0.015 <= b <= 0.4 and not in_core:
            cases.append(("rim", Case(Bead(d0, b, edge), re, model=model)))
    return cases


def solve_twice_as_long(item: tuple[str, Case]) -> dict[str, Any]:
    kind, case = item
    row = {"kind": kind, **{k: case.inputs()[k] for k in _INPUTS}, **solve_on(case)}
    print(row, flush=True)
    return row


_INPUTS = ("d0_ratio", "b_ratio", "rounding", "re")
_COLUMNS = ("kind", *_INPUTS, "zeta", "converged", "numerics", "iterations", "run_to", "moved")


def read_rows(table: Path) -> list[dict[str, Any]]:
    with table.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def summarise(rows: list[dict[str, Any]], model: ModelName) -> None:
    good = [row for row in rows if row["converged"] == "true"]
    retried = sum(row["numerics"] != "standard" for row in good)
    failed = sum(row["numerics"] == "failed" for row in rows)
    short = sum(int(row["run_to"]) < 2 * int(row["iterations"]) for row in good)
    print(f"{len(good)} of {len(rows)} converged, {retried} on a retry; {failed} failed to run.")
    print(
        f"Run twice as long, ζ moved by at most {100 * max(float(r['moved']) for r in good):.2f} %."
    )
    print(f"Longer runs that ended early: {short}.")
    for kind in dict.fromkeys(row["kind"] for row in good):
        names = ("d0_ratio", "b_ratio", "re", "rounding", "zeta")
        *inputs, solved = np.array(
            [[r[n] for n in names] for r in good if r["kind"] == kind], float
        ).T
        fitted = beadloss.zeta(*inputs).zeta
        if model != "sst":
            low, median, high = np.percentile(100 * (solved / fitted - 1), [0, 50, 100])
            print(
                f"Against the sst correlation on {len(solved)} {kind} cases: "
                f"{low:+.0f} % to {high:+.0f} %, median {median:+.0f} %."
            )
            continue
        errors = 100 * np.abs(fitted / solved - 1)
        median, high, worst = np.percentile(errors, [50, 95, 100])
        print(
            f"Correlation on {len(errors)} {kind} cases: median error {median:.2f} %, "
            f"95th percentile {high:.1f} %, worst {worst:.1f} %."
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", choices=("sst", "k-omega"), default="sst")
    parser.add_argument("--random", type=int, default=RANDOM_CASES)
    parser.add_argument("--rim", type=int, default=RIM_CASES)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--resume", action="store_true", help="keep the rows already written")
    parser.add_argument("--summary-only", action="store_true")
    options = parser.parse_args()
    suffix = "" if options.model == "sst" else f"-{options.model}"
    table = Path(__file__).with_name(f"envelope{suffix}.csv")
    if not options.summary_only:
        rows = read_rows(table) if options.resume and table.exists() else []
        origin = {"solver": str(find_solver()), "method": method_digest(find_solver().fork)}
        names = [*_COLUMNS, *origin]
        with ProcessPoolExecutor(options.cores) as pool:
            cases = sample(options.model, options.random) + rim_sample(options.model, options.rim)
            for row in pool.map(solve_twice_as_long, cases[len(rows) :]):
                rows.append(row | origin)
                cells = ([each.get(name) for name in names] for each in rows)
                table.write_text(csv_text(names, cells), encoding="utf-8")
    summarise(read_rows(table), options.model)


if __name__ == "__main__":
    main()
