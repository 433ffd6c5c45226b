"""The time of each look-up command, against that of another checkout of beadloss.

git worktree add ../released 256e33a && python benchmarks/lookup_startup.py ../released
"""

import sys
import tempfile
from pathlib import Path

from checkouts import ROOT, cpu_seconds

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
