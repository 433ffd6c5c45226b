"""A medium 3-D case on two cores and on one: `beadloss solve`, fresh, with its report.

    python benchmarks/divided_case.py [--rounds N]

On a shared machine one pair of runs can be off by a fifth. So a round solves on 1, 2, 2 and 1
cores, which cancels a steady drift, and the mean times of all rounds are compared. It fails if two
cores are less than 1.6 times as fast, give another id, or move ζ by more than the stopping rule's
tolerance. A round of both pipes takes a quarter of an hour.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from statistics import fmean
from typing import Any

from beadloss.cases.numerics import HALF_PIPE_ATTEMPTS

# The first bead and the sixth of docs/misalignment.md, each offset by a tenth of its wall.
BEADS = {
    "OD 32, SDR 11": "--d0-ratio 0.859 --b-ratio 0.191 --rounding 0.1 --re 87000 "
    "--offset-ratio 0.011",
    "OD 630, SDR 17": "--d0-ratio 0.96 --b-ratio 0.036 --rounding 0.087 --re 1.1e6 "
    "--offset-ratio 0.0067",
}
LEAST_SPEED_UP = 1.6


def solved(flags: str, cores: int) -> dict[str, Any]:
    """Return the command's JSON, with its wall time as `wall_s`."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-P", "-m", "beadloss", "solve", "--json", "--out", folder]
        started = time.monotonic()
        done = subprocess.run(
            [*command, *flags.split(), "--cores", str(cores)], capture_output=True, check=True
        )
        wall_s = time.monotonic() - started
    result: dict[str, Any] = json.loads(done.stdout)
    if result["cores"] != cores:
        sys.exit(f"The case did not get {cores} cores. `beadloss doctor` checks MPI.")
    print(f"  --cores {cores}: {wall_s:.0f} s, {result['iterations']} iterations", flush=True)
    return result | {"wall_s": wall_s}


def meets_target(name: str, flags: str, rounds: int) -> bool:
    runs = [solved(flags, cores) for cores in (1, 2, 2, 1) * rounds]
    on_one, on_two = ([run for run in runs if run["cores"] == cores] for cores in (1, 2))
    slow, fast = (fmean(run["wall_s"] for run in each) for each in (on_one, on_two))
    pairs = list(zip(on_one, on_two, strict=True))
    ratios = [one["wall_s"] / two["wall_s"] for one, two in pairs]
    change = max((two["zeta"] / one["zeta"] - 1 for one, two in pairs), key=abs)
    same_id = len({run["id"] for run in runs}) == 1
    print(
        f"{name}: {runs[0]['cells']} cells; {slow:.0f} s on one core and {fast:.0f} s on two, "
        f"{slow / fast:.2f} times as fast (single pairs {min(ratios):.2f} to {max(ratios):.2f}); "
        f"ζ moves by {100 * change:+.3f} %; same id: {same_id}",
        flush=True,
    )
    same_zeta = abs(change) <= HALF_PIPE_ATTEMPTS[0].tolerance
    return slow / fast >= LEAST_SPEED_UP and same_id and same_zeta


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2)
    rounds = parser.parse_args().rounds
    met = [meets_target(name, flags, rounds) for name, flags in BEADS.items()]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
