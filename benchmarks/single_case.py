"""A fresh default `beadloss solve`, report included, against its own solver time, on two cores.

python benchmarks/single_case.py [--repeats N]. It needs a quiet machine, and exits with 1 if the
median ratio is above 2. The solver time is the case's `solver_cpu_s`, without its straight pipes.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time

BEAD = ("--d0-ratio=0.85", "--b-ratio=0.1", "--rounding=0.1", "--re=1e5")
MOST = 2


def ratio() -> float:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "beadloss", "solve", *BEAD, "--json", "--out", out]
        started = time.monotonic()
        printed = subprocess.run(command, capture_output=True, check=True).stdout
        wall = time.monotonic() - started
    solver = json.loads(printed)["solver_cpu_s"]
    print(f"{wall:.1f} s for {solver:.1f} s of solving: {wall / solver:.2f} times", flush=True)
    return wall / solver


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    return int(statistics.median(ratio() for _ in range(parser.parse_args().repeats)) > MOST)


if __name__ == "__main__":
    sys.exit(main())
