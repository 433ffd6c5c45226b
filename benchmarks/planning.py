"""How planning grows with a study: a dry run of 5,000 cases against one of 500, as a ratio.

`python benchmarks/planning.py` times `beadloss run --dry-run` and plain `snakemake -n`, in CPU
seconds, each the least of `--repeats` runs. It exits with 1 if a ratio is above 12.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SMALL, LARGE = 500, 5000
MOST = 12


def study_text(cases: int) -> str:
    heights = cases // 100
    d0_ratios = [round(0.75 + 0.2 * n / heights, 5) for n in range(heights)]
    return (
        f"sweep:\n  d0_ratio: {d0_ratios}\n  b_ratio: [0.1, 0.12, 0.15, 0.18, 0.2]\n"
        "  rounding: [0, 0.1, 0.25, 0.5, 1]\n  re: [3e4, 1e5, 3e5, 1e6]\n"
    )


def cpu_seconds(arguments: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit((done.stdout + done.stderr).decode(errors="replace"))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    seconds: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        study, out = Path(folder) / "study.yaml", f"{folder}/results"
        commands = {
            "beadloss run --dry-run": ["beadloss", "run", str(study), "--out", out, "--dry-run"],
            "snakemake -n": ["snakemake", "-n", "--config", f"study={study}", f"out={out}"],
        }
        for cases in (SMALL, LARGE):
            study.write_text(study_text(cases))
            for name, command in commands.items():
                least = min(cpu_seconds([*command, "--cores", "2"]) for _ in range(repeats))
                seconds.setdefault(name, []).append(least)
    print(f"{'':24}{SMALL:>7,} cases{LARGE:>7,} cases  ratio")
    for name, (small, large) in seconds.items():
        print(f"{name:24}{small:11.2f} s{large:11.2f} s{large / small:7.1f}")
    return int(any(large / small > MOST for small, large in seconds.values()))


if __name__ == "__main__":
    sys.exit(main())
