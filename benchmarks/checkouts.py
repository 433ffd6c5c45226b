"""Run a checkout of beadloss with its own packages, since releases differ in those they need."""

import os
import resource
import subprocess
from collections.abc import Sequence
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Modules are compiled once, as they are for a user.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}


def check_out(commit: str, folder: Path) -> None:
    """Clone this repository into an empty folder, at that commit."""
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=folder, check=True)


@cache
def command_of(checkout: Path) -> tuple[str, ...]:
    """Install what the checkout lacks, and return its `beadloss` command."""
    subprocess.run(["envs/setup.sh", "python"], cwd=checkout, env=ENVIRONMENT, check=True)
    venv = ".venv-conda" if (checkout / ".venv-conda" / "conda.stamp").exists() else ".venv"
    return (str(checkout.resolve() / venv / "bin" / "python"), "-P", "-m", "beadloss")


def cpu_seconds(checkout: Path, arguments: Sequence[str], folder: str) -> float:
    """Return one command's CPU time, which other programs on the machine change little."""
    command = [*command_of(checkout), *arguments]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        command,
        cwd=folder,
        env=ENVIRONMENT | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"{checkout}: `{arguments[0]}` failed.\n{done.stderr}")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
