"""The time of the tests that commit 256e33a had, then and now, and that of `./run quick`.

    git worktree add ../released 256e33a && python benchmarks/suite_time.py ../released

Each runs as its own `./run test` would, with its modules compiled. A shared machine's speed can
change by a third between two runs, so the order is then, now, now, then, and the means are
compared. It fails if the tests take over 70 % of their wall time then, or `./run quick` a minute.
"""

import re
import resource
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import fmean

from checkouts import ENVIRONMENT, ROOT

MOST_SHARE, MOST_QUICK_S = 0.7, 60
# What the slow tests that have since been renamed are called now. The others took 0.1 s in all.
SUCCESSORS = {
    "test_every_flag_key_name_and_number_is_still_there",
    "test_plain_snakemake_waits_for_a_stalled_controller_and_a_result_that_arrives_late",
    "test_with_no_accounting_a_study_survives_a_cancelled_job_and_a_killed_run",
}


def timed(checkout: Path, *command: str) -> tuple[float, float]:
    """Return the wall time and the CPU time [s] of a command, which must succeed."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run(command, cwd=checkout, env=ENVIRONMENT, capture_output=True, text=True)
    wall, after = time.monotonic() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    print(f"{checkout.name}: {done.stdout.splitlines()[-1]}", flush=True)
    return wall, sum(after[:2]) - sum(before[:2])


def means(runs: Iterable[tuple[float, float]]) -> list[float]:
    return [fmean(times) for times in zip(*runs, strict=True)]


def collected(checkout: Path, *options: str) -> list[str]:
    """List the ids of a checkout's tests. This also installs it, and compiles its modules."""
    subprocess.run(["envs/setup.sh", "test"], cwd=checkout, env=ENVIRONMENT, check=True)
    command = [".venv/bin/python", "-m", "pytest", "--collect-only", "-q", *options]
    listed = subprocess.check_output(command, cwd=checkout, env=ENVIRONMENT, text=True)
    return [line for line in listed.splitlines() if "::" in line]


def name_of(test_id: str) -> str:
    return re.findall(r"::(test\w*)", test_id)[0]


def main() -> None:
    then = Path(sys.argv[1]).resolve()
    names = {*map(name_of, collected(then)), *SUCCESSORS}
    today = collected(ROOT)
    # A test of that release itself cannot have been one of its tests.
    kept = {each for each in today if name_of(each) in names and "[256e33a]" not in each}
    # pytest collects far more slowly from a list of the tests to run.
    left_out = [f"--deselect={each}" for each in today if each not in kept]
    if missed := kept - set(collected(ROOT, *left_out)):
        sys.exit(f"A newer test's name is the start of these, so they would not run: {missed}")
    pytest = (".venv/bin/python", "-m", "pytest", "-q", "-n", "auto", "--dist", "loadgroup")
    first = timed(then, *pytest)
    new = means(timed(ROOT, *pytest, *left_out) for _ in range(2))
    old = means([first, timed(then, *pytest)])
    for kind, before, now in zip(("Wall", "CPU"), old, new, strict=True):
        print(f"{kind} time: {before:.0f} s then, {now:.0f} s now, or {now / before:.2f}")
    # The first call fills mypy's cache.
    timed(ROOT, "./run", "quick", "--collect-only", "-q")
    quick, _ = timed(ROOT, "./run", "quick", "-q")
    print(f"./run quick: {quick:.0f} s")
    sys.exit(new[0] > MOST_SHARE * old[0] or quick >= MOST_QUICK_S)


if __name__ == "__main__":
    main()
