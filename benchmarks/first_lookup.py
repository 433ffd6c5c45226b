"""The time and the disk space of `./run table` in a fresh clone, against an earlier commit's.

    python benchmarks/first_lookup.py [COMMIT]

No installer's cache is used. If uv is on the PATH, a clone is timed with it and without it. The
benchmark fails if, without it, the look-up takes over half of COMMIT's time, or over 600 MB.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from checkouts import ROOT, check_out

MOST_SHARE, MOST_MB = 0.5, 600


def first_lookup(commit: str, path: list[str]) -> tuple[float, float]:
    """Return the seconds until the table is printed, and the MB that the clone has grown by."""
    with tempfile.TemporaryDirectory() as folder:
        check_out(commit, Path(folder))
        variables = {"PATH": os.pathsep.join(path), "PIP_NO_CACHE_DIR": "1", "UV_NO_CACHE": "1"}
        before, started = megabytes(folder), time.monotonic()
        subprocess.run(
            ["./run", "table"],
            cwd=folder,
            env=os.environ | variables,
            check=True,
            capture_output=True,
        )
        return time.monotonic() - started, megabytes(folder) - before


def megabytes(folder: str) -> float:
    return int(subprocess.check_output(["du", "-sk", folder]).split()[0]) * 1024 / 1e6


def main() -> None:
    commit = sys.argv[1] if len(sys.argv) > 1 else "256e33a"
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    without_uv = [each for each in os.get_exec_path() if not shutil.which("uv", path=each)]
    runs = {commit: (commit, without_uv), "Now": (head, without_uv)}
    if shutil.which("uv"):
        runs["Now, with uv"] = (head, os.get_exec_path())
    found = {name: first_lookup(*run) for name, run in runs.items()}
    for name, (seconds, size) in found.items():
        print(f"{name}: {seconds:.0f} s, or {seconds / found[commit][0]:.2f}; {size:.0f} MB")
    seconds, size = found["Now"]
    sys.exit(seconds > MOST_SHARE * found[commit][0] or size > MOST_MB)


if __name__ == "__main__":
    main()
