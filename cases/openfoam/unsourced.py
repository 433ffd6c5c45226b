"""Installs of OpenFOAM that put nothing on the PATH until their etc/bashrc is sourced."""

import re
import shlex
from contextlib import suppress
from pathlib import Path

# The packages of openfoam.com and of openfoam.org, then where either is usually compiled.
_PLACES = ["usr/lib/openfoam/*", "opt/openfoam*", "opt/OpenFOAM-*", "opt/OpenFOAM/OpenFOAM-*"]
_AT_HOME = "OpenFOAM/OpenFOAM-*"


def unsourced_installs() -> list[Path]:
    """The etc/bashrc of each compiled install. The highest version is first: v2412 before 13."""
    folders: set[Path] = set()
    for root, place in [*(("/", place) for place in _PLACES), ("~", _AT_HOME)]:
        # A folder may be closed to this user, and a user may have no home.
        with suppress(OSError, RuntimeError):
            tools = Path(root).expanduser().glob(f"{place}/platforms/*/bin/gmshToFoam")
            homes = (tool.parents[3] for tool in tools)
            folders.update(home for home in homes if (home / "etc" / "bashrc").is_file())
    return [folder / "etc" / "bashrc" for folder in sorted(folders, key=_version, reverse=True)]


def sourcing_advice() -> str:
    """How to use such an install, or nothing if there is none."""
    commands = [f"  source {shlex.quote(str(path))}" for path in unsourced_installs()]
    if not commands:
        return ""
    which = "this" if len(commands) == 1 else "one of these"
    advice = f"OpenFOAM is installed, but not loaded. Run {which}, or add it to ~/.bashrc:"
    return "\n".join([advice, *commands])


def _version(folder: Path) -> tuple[list[int], Path]:
    return [int(number) for number in re.findall(r"\d+", folder.name)], folder
