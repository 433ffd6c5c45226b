"""Check the 90 % interval by leaving sizes out or on synthetic welds, or print its widths."""

import argparse
import math

from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.measured import published_joints
from beadloss.analysis.sizes.request import SizeRequest
from beadloss.analysis.uncertainty.checks.left_out import leave_sizes_out
from beadloss.analysis.uncertainty.checks.synthetic import POPULATIONS, coverage
from beadloss.analysis.uncertainty.interval import JointLoss, total
from beadloss.analysis.uncertainty.model import error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.hydraulics.sizes import PipeSize, metric_size
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_table
from beadloss.readers.formats.joints import Joint

_TRIALS = 400
_OD_MM = (63, 110, 160, 225, 315, 450, 630, 900)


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


def print_synthetic() -> None:
    shares = {name: coverage(population, _TRIALS) for name, population in POPULATIONS.items()}
    rows = [[name, *(percent(share, 0) for share in own.values())] for name, own in shares.items()]
    print_table(["Synthetic population", *next(iter(shares.values()))], rows)


def print_widths() -> None:
    rows = []
    for sdr in (11, 17):
        sizes = [metric_size(od, sdr) for od in _OD_MM]
        ratios = zip(*map(_widths, sizes), strict=True)
        for name, own in zip(
            ("one weld", "100 joints", "one weld, after 3 tests"), ratios, strict=True
        ):
            rows.append([f"SDR {sdr}, {name}", *(f"{ratio:.1f}" for ratio in own)])
    print_table(["OD", *map(str, _OD_MM)], rows)


def _widths(size: PipeSize) -> list[float]:
    bead, re = bead_size(size.d_mm, size.wall_mm), SizeRequest().reynolds(size.d_mm)
    before = joint_loss(error_model(), size, bead, re)
    tested = tuple(
        Joint("", bead.d_mm, bead.d0_mm, bead.b_mm, before.zeta * math.exp(error), re, re, 0.1)
        for error in (-0.2, 0, 0.2)
    )
    after = joint_loss(error_model(), size, bead, re, tested)
    return [each.high / each.low for each in (before, total([(before, 100, 1)]), after)]


if __name__ == "__main__":
    checks = {"sizes": print_left_out, "synthetic": print_synthetic, "widths": print_widths}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    checks[parser.parse_args().check]()
