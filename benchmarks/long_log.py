"""How long a line test takes for a long log, as ratios within one run.

    python benchmarks/long_log.py [CHECKOUT]

It times a line test on synthetic logs of 100,000 and 1,000,000 rows, a second apart. With
the path of another checkout, it times that one too.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from checkouts import ROOT, cpu_seconds

sys.path.insert(0, str(ROOT / "scripts"))

from check_logs import Station, week_log

LINE = "--od 250 --sdr 17 --length 1800 --spacing 12 --temperature 12"
STAMPS = {
    "2025-03-03 06:00:00": "%Y-%m-%d %H:%M:%S",
    "03/03/2025 06:00:00 AM": "%m/%d/%Y %I:%M:%S %p",
}


def least_seconds(checkout: Path, log: Path) -> float:
    """Return the lesser CPU time of two runs, in the spelling that f1fa72e knows too."""
    arguments = ["pipeline", *LINE.split(), "--test", log.name]
    return min(cpu_seconds(checkout, arguments, str(log.parent)) for _ in range(2))


def main() -> None:
    log = week_log(Station(interval_s=1), 0.12, np.random.default_rng(0), exact=True, span_s=1e6)
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short.csv"), Path(folder, "long.csv")
        for example, layout in STAMPS.items():
            log[: len(log) // 10].to_csv(short, index=False, date_format=layout)
            log.to_csv(long, index=False, date_format=layout)
            tenth, whole = (least_seconds(ROOT, path) for path in (short, long))
            print(f"Stamps as {example}: {whole:.1f} s, {whole / tenth:.1f} times a tenth's")
            for other in sys.argv[1:]:
                print(f"  {whole / least_seconds(Path(other), long):.2f} times {other}'s")


if __name__ == "__main__":
    main()
