"""What a run needs of the files that it resumes from: `solve.json` and a straight pipe's."""

from dataclasses import dataclass

from beadloss.analysis.results.folder import stored_result
from beadloss.analysis.results.stored import Content, typed
from beadloss.cases.models import MODELS


@dataclass(frozen=True)
class StoredFlow:
    friction_factor: float
    rows: dict[str, list[float] | list[tuple[float, float, float]]]
    iterations: int
    cpu_s: float


def stored_solve(stored: Content) -> Content:
    """It becomes the result once the taps have been read, so it must hold all the rest."""
    stored_result(stored | {"zeta": 0, "lowest_cp": 0})
    return stored | {"files": typed(dict[str, int], stored["files"])}


def stored_flow(stored: Content) -> StoredFlow:
    flow = typed(StoredFlow, stored)
    names = ("U", *MODELS[stored["inputs"]["model"]].wall_conditions)
    if len({len(flow.rows[name]) for name in names}) > 1 or not flow.rows["U"]:
        raise ValueError("its rows differ in length")
    return flow
