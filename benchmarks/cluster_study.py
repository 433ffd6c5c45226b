"""What a study costs on a Slurm cluster with accounting, and how that grows with its size.

python benchmarks/cluster_study.py [--cases 100,1000] [--keep DIR]

Run it on a login node, in a folder that the nodes can see. With no cluster at hand, put
`python tests/workflow/running/local_slurm.py` in front of the command.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

STUDY = """\
level: coarse
sample: {{cases: {cases}, re: [1e4]}}
cluster: {{job_minutes: 2}}
"""


@dataclass(frozen=True)
class Cost:
    converged: int
    jobs: int
    wall_s: float
    solver_s: float
    jobs_cpu_s: float
    login_cpu_s: float
    login_peak_mb: float

    @property
    def cpu_s(self) -> float:
        return self.jobs_cpu_s + self.login_cpu_s


def resident_mb(process: psutil.Process) -> float:
    """Sum the resident memory of a process and its descendants. Shared pages count in each."""
    total = 0
    for each in (process, *process.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += each.memory_info().rss
    return total / 2**20


def accounted_cpu_s(jobs: list[str]) -> float:
    """Sum the jobs' CPU time, once the accounting has recorded that they all completed."""
    query = ["sacct", "--noheader", "--parsable2", "--format=JobID,State,TotalCPU"]
    for _ in range(60):
        answer = subprocess.check_output([*query, f"--jobs={','.join(jobs)}"], text=True)
        times = re.findall(r"(?m)^\d+\|COMPLETED\|(?:(\d+)-)?(?:(\d+):)?(\d+):([\d.]+)$", answer)
        if len(times) == len(jobs):
            units = (86400, 3600, 60, 1)
            return sum(float(n or 0) * s for row in times for n, s in zip(row, units, strict=True))
        time.sleep(1)
    sys.exit(f"Not every job completed:\n{answer}")


def measure(cases: int, home: Path) -> Cost:
    study, out = home / f"{cases}.yaml", home / str(cases)
    study.write_text(STUDY.format(cases=cases))
    command = [sys.executable, "-P", "-m", "beadloss", "run", str(study), "--out", str(out)]
    out.mkdir()
    started, peak_mb = time.monotonic(), 0.0
    process = psutil.Popen([*command, "--profile", "slurm"], stdout=subprocess.DEVNULL)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        peak_mb = max(peak_mb, resident_mb(process))
        time.sleep(0.25)
    wall_s, usage = time.monotonic() - started, ended[2]

    results = [json.loads(path.read_bytes()) for path in out.glob("cases/*/result.json")]
    if len(results) != cases:
        sys.exit(f"{len(results)} of {cases} cases have a result. See `beadloss status {out}`.")
    solver_s = sum(result["solver_cpu_s"] for result in results)
    solver_s += sum(json.loads(path.read_bytes())["cpu_s"] for path in out.glob("straight/*.json"))
    jobs = re.findall(r"SLURM jobid (\d+)", (out / "logs/beadloss-snakemake.log").read_text())
    return Cost(
        converged=sum(result["converged"] for result in results),
        jobs=len(jobs),
        wall_s=wall_s,
        solver_s=solver_s,
        jobs_cpu_s=accounted_cpu_s(jobs),
        login_cpu_s=usage.ru_utime + usage.ru_stime,
        login_peak_mb=peak_mb,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", default="100,1000")
    parser.add_argument("--keep", type=Path, help="an empty folder to leave the results in")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=".") as scratch:
        for cases in map(int, options.cases.split(",")):
            cost = measure(cases, (options.keep or Path(scratch)).resolve())
            print(
                f"{cost.converged} of {cases} cases converged, in {cost.jobs} jobs and "
                f"{cost.wall_s:.0f} s. The solver took {100 * cost.solver_s / cost.cpu_s:.0f} % of "
                f"{cost.cpu_s:.0f} s of CPU. The login node took {cost.login_cpu_s:.0f} s of that, "
                f"and at most {cost.login_peak_mb:.0f} MB.",
                flush=True,
            )


if __name__ == "__main__":
    main()
