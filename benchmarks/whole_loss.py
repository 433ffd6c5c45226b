"""ζ at the laboratory's tap against the whole loss, from one study's wall pressures.

    beadloss run benchmarks/studies/whole_loss.yaml --out results/whole_loss
    python benchmarks/whole_loss.py results/whole_loss

It writes the table that ships as analysis/data/whole_loss.csv, and prints what that shows.
"""

import sys
from dataclasses import replace

import numpy as np

from beadloss import read_results
from beadloss.analysis.uncertainty.whole_loss import TABLE, whole_loss
from beadloss.cases.case import Case
from beadloss.output.tables import write_table

INPUTS = ("d0_ratio", "b_ratio", "rounding", "re", "level", "model")
TAPS = (10, 20, 30, 50, 100)


def main(folder: str) -> None:
    results = read_results(folder)
    rows = []
    for result in results.cases.values():
        if not (result.converged and result.friction_factor):
            print(f"Left out, {result.status}: {result.id}")
            continue
        case = Case.from_inputs(result.inputs)
        x, cp = np.loadtxt(results.case_folder(result.id) / "wall.csv", delimiter=",", skiprows=1).T
        order = x.argsort(kind="stable")
        zetas = [
            replace(case, setup=replace(case.setup, downstream_tap=tap)).zeta(
                x[order], cp[order] / 2, result.friction_factor
            )
            for tap in TAPS
            if tap <= case.setup.downstream_tap
        ]
        cells = [float(f"{zeta:.6g}") for zeta in zetas] + [None] * (len(TAPS) - len(zetas))
        origin = [result.id, results.provenance["solver"], results.provenance["method"]]
        rows.append([*(result.inputs[name] for name in INPUTS), *cells, *origin])
    header = [*INPUTS, *(f"zeta_{tap}d" for tap in TAPS), "id", "solver", "method"]
    write_table(TABLE, header, rows, force=True)
    print(f"Wrote {len(rows)} cases to {TABLE}.\n{whole_loss()}")


if __name__ == "__main__":
    main(sys.argv[1])
