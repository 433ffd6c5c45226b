"""Which beadloss this is. A build reads its version from here too, so this imports no sibling."""

import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

RELEASE = "0.1.0"
_ROOT = Path(__file__).resolve().parents[1]
_STATUS = ("--no-optional-locks", "status", "--porcelain=v2", "--branch", "--untracked-files=no")


@cache
def version() -> str:
    """The release and its commit, as in 0.1.0+g1a2b3c4, with `.dirty` if files have been edited.

    A clone asks git. An installed copy has the version with which it was built.
    """
    if not (_ROOT / ".git").exists():
        from importlib.metadata import distributions

        return next((d.version for d in distributions(name="beadloss", path=[str(_ROOT)])), RELEASE)
    with suppress(OSError, subprocess.CalledProcessError):
        told = subprocess.run(["git", *_STATUS], cwd=_ROOT, capture_output=True, check=True).stdout
        commit, last_line = told.split()[2].decode(), told.splitlines()[-1]
        if commit != "(initial)":
            return f"{RELEASE}+g{commit[:7]}{'' if last_line.startswith(b'#') else '.dirty'}"
    return RELEASE


def version_entry() -> dict[str, str]:
    """The key of a JSON answer, or the last column of a table, that says what made it."""
    return {"beadloss_version": version()}
