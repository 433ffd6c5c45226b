"""How the time and memory of reading and preparing a trace grow with its points.

`python benchmarks/trace_scaling.py [POINTS]` exits with 1 if a point costs twice as much in the
large file as in one with a quarter of the points.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from faulty_traces import synthetic_scan
from reader_scaling import GROWTH, in_new_process, peak_megabytes

import beadloss.geometry.trace.prepare
from beadloss import trace

HEIGHT = 3.2


def write(path: Path, count: int) -> None:
    random = np.random.RandomState(0)
    line = synthetic_scan(HEIGHT, 7, count) * np.exp(0.01j)
    if path.stem == "noisy":
        line += 1j * random.normal(0, 0.02, count)
    if path.stem == "shuffled":
        line = random.permutation(line)
    np.savetxt(path, np.c_[line.real, line.imag], "%.7f", ",", header="x_mm,z_mm", comments="")


def measure(path: Path) -> tuple[float, float]:
    """CPU seconds, and the rise of peak memory in MB."""
    before, start = peak_megabytes(), time.process_time()
    if abs(trace(path, 51.4).height_mm / HEIGHT - 1) > 0.01:
        raise beadloss.ToolError(f"{path.name} gave a wrong bead.")
    return time.process_time() - start, max(peak_megabytes() - before, 1)


def main() -> int:
    largest, passed = int(sys.argv[1]) if sys.argv[1:] else 200_000, True
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("smooth", "noisy", "shuffled"):
            path, costs = Path(folder) / f"{kind}.csv", []
            for count in (largest // GROWTH, largest):
                in_new_process(write, path, count)
                costs.append(in_new_process(measure, path))
            seconds, memory = np.divide(costs[1], costs[0])
            print(
                f"{kind:9}{largest:,} points: {costs[1][0]:.1f} s, {costs[1][1]:.0f} MB. "
                f"Against a quarter: time × {seconds:.1f}, memory × {memory:.1f}"
            )
            passed &= max(seconds, memory) < 2 * GROWTH
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
