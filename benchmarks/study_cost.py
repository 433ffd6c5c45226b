"""Where a study's time, memory and disk go, and what a second core gains. Needs a quiet machine.

python benchmarks/study_cost.py [STUDY] [--cores 2,1] [--keep DIR]
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def measure(study: str, cores: int, keep: Path | None) -> float:
    """Run the study afresh, held to that many processors, and return its wall time."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    with tempfile.TemporaryDirectory() as scratch:
        out, started = Path(scratch), time.monotonic()
        command = [sys.executable, "-m", "beadloss", "run", study, "--out", scratch]
        process = subprocess.Popen(
            [*command, "--cores", str(cores)],
            stdout=subprocess.DEVNULL,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        # This covers every descendant; its memory is that of the largest.
        _, status, usage = os.wait4(process.pid, 0)
        wall, cpu = time.monotonic() - started, usage.ru_utime + usage.ru_stime
        results = [json.loads(path.read_bytes()) for path in out.glob("cases/*/result.json")]
        solver = sum(result["solver_cpu_s"] for result in results)
        solver += sum(
            json.loads(path.read_bytes())["cpu_s"] for path in out.glob("straight/*.json")
        )
        disk = max(
            sum(path.stat().st_size for path in (out / "cases" / result["id"]).rglob("*"))
            for result in results
            if result["inputs"]["level"] != "fine"
        )
        if keep:
            shutil.copytree(out, keep / f"{cores}-cores")
    print(
        f"{cores} cores: exit code {os.waitstatus_to_exitcode(status)}, {len(results)} cases in "
        f"{wall:.0f} s; the solver took {100 * solver / cpu:.0f} % of {cpu:.0f} s of CPU; largest "
        f"process {usage.ru_maxrss / 1024:.0f} MB; largest default case {disk / 1e6:.1f} MB",
        flush=True,
    )
    return wall


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", nargs="?", default="validation")
    parser.add_argument("--cores", default="2,1")
    parser.add_argument("--keep", type=Path, help="a folder to copy the results into")
    options = parser.parse_args()
    walls = {
        cores: measure(options.study, cores, options.keep)
        for cores in map(int, options.cores.split(","))
    }
    if len(walls) > 1:
        many, few = max(walls), min(walls)
        print(f"{many} cores are {walls[few] / walls[many]:.2f} times as fast as {few}.")


if __name__ == "__main__":
    main()
