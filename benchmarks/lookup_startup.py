"""The time of each look-up command, against that of another checkout of beadloss.

git worktree add ../released 256e33a && python benchmarks/lookup_startup.py ../released
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
NETWORK = ROOT / "examples" / "pipeline" / "network.inp"
PIPE = ["--sdr", "11", "--length", "800", "--spacing", "6"]
GAS = ["--gas", "methane", "--inlet-pressure", "5", "--normal-flow", "900"]
COMMANDS = {
    "zeta": ["zeta", "--d0-ratio", "0.85", "--b-ratio", "0.1", "--re", "1e5"],
    "table": ["table"],
    "pipeline": ["pipeline", "--od", "110", *PIPE, "--flow", "12"],
    "pipeline, by its bore": ["pipeline", "--bore", "90", *PIPE[2:], "--flow", "12"],
    "pipeline, sizing": ["pipeline", *PIPE, "--flow", "12", "--max-loss", "25"],
    "pipeline, gas": ["pipeline", "--od", "110", *PIPE, *GAS],
    "epanet": ["epanet", str(NETWORK), "out.inp", "--spacing", "6", "--force"],
}
REPEATS = 9


def cpu_seconds(checkout: Path, arguments: list[str], folder: str) -> float:
    """CPU time, so that other programs on the machine change it little."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [sys.executable, "-P", "-m", "beadloss", *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(checkout.resolve()), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        check=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    checkouts = ROOT, Path(sys.argv[1])
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments in COMMANDS.items():
            turns = [
                [cpu_seconds(each, arguments, folder) for each in checkouts] for _ in range(REPEATS)
            ]
            ours, theirs = map(min, zip(*turns, strict=True))
            print(f"{name}: {ours:.2f} s, or {ours / theirs:.2f} of the other checkout's")


if __name__ == "__main__":
    main()
