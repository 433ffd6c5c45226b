"""How long a line test takes for a long log, as ratios within one run.

    python benchmarks/long_log.py [CHECKOUT]

It times `pipeline --test` on synthetic logs of 100,000 and 1,000,000 rows, a second apart. With
the path of another checkout, it times that one too.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "scripts"))

from check_logs import Station, week_log  # noqa: E402

LINE = "--od 250 --sdr 17 --length 1800 --spacing 12 --temperature 12"
STAMPS = {
    "2025-03-03 06:00:00": "%Y-%m-%d %H:%M:%S",
    "03/03/2025 06:00:00 AM": "%m/%d/%Y %I:%M:%S %p",
}


def cpu_seconds(checkout: Path, log: Path) -> float:
    """Return the lesser CPU time of two runs."""
    command = [sys.executable, "-P", "-m", "beadloss", "pipeline", *LINE.split(), "--test", log]
    environment = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    times = []
    for _ in range(2):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(command, env=environment, check=True, capture_output=True)
        times.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(times)


def main() -> None:
    log = week_log(Station(interval_s=1), 0.12, np.random.default_rng(0), exact=True, span_s=1e6)
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short.csv"), Path(folder, "long.csv")
        for example, layout in STAMPS.items():
            log[: len(log) // 10].to_csv(short, index=False, date_format=layout)
            log.to_csv(long, index=False, date_format=layout)
            tenth, whole = (cpu_seconds(ROOT, path) for path in (short, long))
            print(f"Stamps as {example}: {whole:.1f} s, {whole / tenth:.1f} times a tenth's")
            for other in sys.argv[1:]:
                print(f"  {whole / cpu_seconds(Path(other).resolve(), long):.2f} times {other}'s")


if __name__ == "__main__":
    main()
