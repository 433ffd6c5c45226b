"""What a user's own run leaves in a case: its solutions, its log, its viscosity and its model."""

import re
import warnings
from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from foamlib import FoamFile

from beadloss.cases.openfoam.run import iterations_in

_TIME_NAME = re.compile(r"\d+(\.\d+)?(e[-+]\d+)?")
_LOG_NAMES = ("log*", "*.log", "*.out")
_CRASH = re.compile(r"sigFpe::sigHandler|Floating point exception(?! trapping)")
# Any other entry of the turbulence dictionary changes the model.
_USUAL_ENTRIES = ("RASModel", "model", "turbulence", "printCoeffs")


@dataclass(frozen=True)
class SolverLog:
    name: str
    residuals: dict[int, dict[str, float]]
    """Each iteration's initial residuals by field. Of several runs in one log, the last counts."""
    last: int
    overflowed: bool
    """Whether a floating-point exception ended the last run."""


def solution_times(folder: Path) -> dict[float, str]:
    """Map each time after 0 that has a pressure to its folder's name, the latest last."""
    names = (path.parent.name for name in ("p", "p.gz") for path in folder.glob(f"*/{name}"))
    times = {float(name): name for name in names if _TIME_NAME.fullmatch(name)}
    return {time: times[time] for time in sorted(times) if time > 0}


def needs_reconstructing(folder: Path) -> bool:
    """Tell whether a decomposed run has got further than the case's own latest solution."""
    of_parts = [time for part in folder.glob("processor*") for time in solution_times(part)]
    return max(of_parts, default=0) > max(solution_times(folder), default=0)


def latest_log(folder: Path, ignored: Container[str]) -> SolverLog | None:
    """Read the newest file beside the case that is a solver's log."""
    found = {path for name in _LOG_NAMES for path in folder.glob(name) if path.is_file()}
    for path in sorted(found, key=lambda each: each.stat().st_mtime_ns, reverse=True):
        text = "" if path.name in ignored else path.read_text("utf-8", "replace")
        if "Solving for" in text:
            steps = list(iterations_in(text.splitlines()))
            overflowed = bool(_CRASH.search(text.rpartition("\nTime = ")[2]))
            return SolverLog(path.name, dict(steps), steps[-1][0] if steps else 0, overflowed)
    return None


def viscosity(folder: Path) -> float | None:
    """Read the kinematic viscosity. None if it is not one plain number."""
    entries = _dictionary(folder, "physicalProperties", "transportProperties")
    if entries.get("transportModel", "Newtonian") == "Newtonian":
        with suppress(KeyError, TypeError, ValueError):
            nu = float(getattr(entries["nu"], "value", entries["nu"]))
            return nu if nu > 0 else None
    return None


def turbulence_model(folder: Path) -> str:
    """Name the turbulence model, as OpenFOAM does, and say if it is not in its usual form."""
    entries = _dictionary(folder, "momentumTransport", "turbulenceProperties")
    kind = str(entries.get("simulationType", "a model that cannot be read"))
    if not isinstance(own := entries.get(kind, {}), Mapping) or kind != "RAS":
        return kind
    if own.get("turbulence", True) not in (True, "on"):
        return "turbulence off"
    name = own.get("model") or own.get("RASModel")
    extra = [key for key in own if key not in _USUAL_ENTRIES]
    return f"{name} with its own {extra[0]}" if extra else str(name)


def _dictionary(folder: Path, *names: str) -> Mapping[Any, Any]:
    """Read the first of these files in `constant`. openfoam.org prefers its newer names."""
    for name in names:
        # foamlib warns of an entry that is given twice. Like OpenFOAM, it takes the last.
        with suppress(OSError, ValueError), warnings.catch_warnings(action="ignore"):
            return FoamFile(folder / "constant" / name).as_dict()
    return {}
