"""Where a study's time, memory and disk go, and what a second core gains. Needs a quiet machine.

python benchmarks/study_cost.py [STUDY] [--cores 2,1] [--keep DIR] [--against COMMIT]

`--against` runs that commit's code too, and compares its cost and its ζ.
"""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from checkouts import ENVIRONMENT, ROOT, check_out, command_of


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    solver_s: float
    zetas: dict[str, float]


def measure(study: str, cores: int, keep: Path | None, code: Path = ROOT) -> Cost:
    """Run the study afresh, held to that many processors."""
    beadloss = command_of(code)
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    with tempfile.TemporaryDirectory() as scratch:
        out, started = Path(scratch), time.monotonic()
        process = subprocess.Popen(
            [*beadloss, "run", study, "--out", scratch, "--cores", str(cores)],
            env=ENVIRONMENT,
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
    return Cost(wall, cpu, solver, {result["id"]: result["zeta"] for result in results})


def compare(new: Cost, old: Cost, commit: str) -> None:
    """Both do the same solving, so its time measures the machine's pace during each run."""
    pace = new.solver_s / old.solver_s
    wall, cpu = new.wall_s / old.wall_s, new.cpu_s / old.cpu_s
    same = sum(old.zetas.get(name) == zeta for name, zeta in new.zetas.items())
    print(
        f"Against {commit}: {wall:.3f} times the wall time and {cpu:.3f} times the CPU, or "
        f"{wall / pace:.3f} and {cpu / pace:.3f} for equal solver time. {same} of "
        f"{len(new.zetas)} cases have the same id and exactly the same ζ."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", nargs="?", default="validation")
    parser.add_argument("--cores", default="2,1")
    parser.add_argument("--keep", type=Path, help="a folder to copy the results into")
    parser.add_argument("--against", metavar="COMMIT")
    options = parser.parse_args()
    counts = [int(each) for each in options.cores.split(",")]
    many, few = max(counts), min(counts)
    if options.against:
        with tempfile.TemporaryDirectory() as code:
            check_out(options.against, Path(code))
            old = measure(options.study, many, None, Path(code))
    costs = {cores: measure(options.study, cores, options.keep) for cores in counts}
    if many > few:
        gain = costs[few].wall_s / costs[many].wall_s
        print(f"{many} cores are {gain:.2f} times as fast as {few}.")
    if options.against:
        compare(costs[many], old, options.against)


if __name__ == "__main__":
    main()
