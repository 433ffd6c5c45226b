"""Print the checks of the 90 % interval: the left-out sizes, or synthetic populations."""

import argparse
import math

from beadloss.analysis.measured import published_joints
from beadloss.analysis.uncertainty.checks.left_out import leave_sizes_out
from beadloss.analysis.uncertainty.checks.synthetic import POPULATIONS, coverage
from beadloss.analysis.uncertainty.interval import JointLoss
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_table


def print_left_out() -> None:
    checked = leave_sizes_out(published_joints())
    columns: dict[str, list[JointLoss | None]] = {
        "From the wall": [each.from_wall for each in checked],
        "From its own bead": [each.from_bead for each in checked],
        "After one test": [each.after_partner for each in checked],
    }
    rows = [[each.joint.name, f"{each.joint.zeta:.2f}"] for each in checked]
    held, errors = ["Inside", ""], ["RMS of ln error", ""]
    for predictions in columns.values():
        inside, squares = [], []
        for row, each, found in zip(rows, checked, predictions, strict=True):
            if found is None:
                row.append("")
                continue
            inside.append(found.low <= each.joint.zeta <= found.high)
            squares.append(math.log(found.zeta / each.joint.zeta) ** 2)
            mark = "" if inside[-1] else "MISS  "
            row.append(f"{mark}{found.zeta:.2f} ({found.low:.2f} to {found.high:.2f})")
        held.append(f"{sum(inside)} of {len(inside)}")
        errors.append(f"{math.sqrt(sum(squares) / len(squares)):.2f}")
    print_table(["Joint", "Measured", *columns], [*rows, held, errors])


def print_synthetic(trials: int) -> None:
    shares = {name: coverage(population, trials) for name, population in POPULATIONS.items()}
    rows = [[name, *(percent(share, 0) for share in own.values())] for name, own in shares.items()]
    print_table(["Synthetic population", *next(iter(shares.values()))], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--synthetic", type=int, metavar="TRIALS", help="trials of each population")
    if trials := parser.parse_args().synthetic:
        print_synthetic(trials)
    else:
        print_left_out()
