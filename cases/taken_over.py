"""Read a case that a user has run by hand, and check it against the one that it started from."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beadloss.arrays import Floats
from beadloss.cases.any_mesh import AnyMesh
from beadloss.cases.case import Case
from beadloss.cases.models import MODELS
from beadloss.cases.numerics import Numerics
from beadloss.cases.openfoam import by_hand
from beadloss.cases.openfoam.changes import FileList
from beadloss.cases.openfoam.fields import mass_imbalance
from beadloss.cases.openfoam.layout import NODES_NAME
from beadloss.cases.rerun import Judgement, judge_run
from beadloss.cases.settling import swing_floor
from beadloss.cases.solved import SolvedFields
from beadloss.errors import InputError
from beadloss.notes import warn
from beadloss.output.numbers import listed, percent

_SAME_RE, _SAME_FRICTION = 0.002, 0.02
# In pipe diameters: how far the inlet disturbs the wall's pressure, and a bead ahead of itself.
_INLET_REACH, _BEAD_REACH = 0.5, 2.0
# Copying a folder leaves its files this far apart in time, with no edit.
_COPYING_S = 1.0


@dataclass(frozen=True)
class TakenOver:
    """The latest solution of such a case. What needs the viscosity is None if that is unknown."""

    time: float
    zeta: float
    judgement: Judgement | None
    """None if the solution is still the stored one."""
    changed_files: list[str]
    y_plus_pipe: float | None
    y_plus_max: float | None
    mass_imbalance: float | None
    wall_cp: tuple[Floats, Floats]
    solved: SolvedFields | None
    """None if the mesh is not the stored one."""


# A run that diverged leaves infinities.
@np.errstate(all="ignore")
def read_taken_over(
    folder: Path, case: Case, friction_factor: float, written: FileList, numerics: Numerics
) -> TakenOver:
    """Read the case in `folder`, which was `written` for `case` and stops by `numerics`."""
    log = by_hand.latest_log(folder, [n for n in written.files if written.is_intact(folder, n)])
    times = by_hand.solution_times(folder)
    _require_solution(folder, bool(times), log)
    if not written.is_intact(folder, NODES_NAME):
        raise InputError(f"{folder / NODES_NAME} is missing or damaged. Export the case again.")
    time = max(times)
    mesh, latest = AnyMesh(folder, case, time), folder / times[time]
    wall = mesh.wall_pressure(time)
    assert wall is not None
    x, pressure = wall
    if not x[0] <= case.taps[0] < case.taps[1] <= x[-1]:
        raise InputError(
            f"{folder}: the wall runs from x/d = {x[0]:.3g} to {x[-1]:.3g}, which leaves out a "
            f"tap. They are at {case.taps[0]:g} and {case.taps[1]:g}, with the bead's foot at 0."
        )

    def zeta_at(earlier: float) -> float | None:
        found = mesh.wall_pressure(earlier)
        return case.zeta(*found, friction_factor) if found else None

    judgement, changed = None, written.changed_inputs(folder)
    if log or len(times) > 1 or written.fields_changed(folder):
        floor = swing_floor(has_bead=not case.bead.is_plain)
        judgement = judge_run(list(times), zeta_at, log, numerics, floor)
    _check_changes_were_run(folder, changed, latest, log, is_rerun=bool(judgement))

    nu = by_hand.viscosity(folder)
    re = mesh.speed * mesh.bore / nu if nu else None
    solved = mesh.on_own_grid(np.load(folder / NODES_NAME), re or case.re)
    causes = _changes_to_the_pipe(folder, case, re, is_own_mesh=solved is not None)
    if not causes and judgement and judgement.ending == "settled":
        causes = _change_of_friction(x, pressure, friction_factor)
    if causes:
        warn(
            f"The case has {listed(causes)}, so the stored straight pipe is the wrong reference. "
            f"ζ still subtracts its friction, λ = {friction_factor:.4g}, and each 1 % of error in "
            f"that is {0.01 * friction_factor * case.plain_length:.2g} in ζ. The inlet's profiles "
            "came from it too."
        )
    y_plus, imbalance = mesh.y_plus(re) if re else None, None
    with suppress(OSError, KeyError, ValueError):
        imbalance = mass_imbalance(latest)
    return TakenOver(
        time=time,
        zeta=case.zeta(x, pressure, friction_factor),
        judgement=judgement,
        changed_files=changed,
        y_plus_pipe=None if y_plus is None else float(mesh.wall.by_ring(y_plus)[1][0]),
        y_plus_max=None if y_plus is None else float(y_plus.max()),
        mass_imbalance=imbalance,
        wall_cp=(x, 2 * (pressure - np.interp(case.taps[0], x, pressure))),
        solved=solved,
    )


def _require_solution(folder: Path, has_times: bool, log: by_hand.SolverLog | None) -> None:
    if by_hand.needs_reconstructing(folder):
        raise InputError(f"{folder}: the latest solution is decomposed. Run reconstructPar first.")
    if not (folder / "system" / "controlDict").is_file():
        raise InputError(f"{folder} has no system/controlDict. Export the case again.")
    if has_times:
        return
    if not log:
        raise InputError(f"{folder} holds no solution. Run it first, as with ./Allrun.")
    ending = "diverged" if log.overflowed else "stopped"
    raise InputError(
        f"{folder} holds no solution: the solver {ending} after iteration {log.last}, before it "
        f"wrote one. See {log.name}, and writeInterval in system/controlDict."
    )


def _check_changes_were_run(
    folder: Path, changed: list[str], latest: Path, log: by_hand.SolverLog | None, *, is_rerun: bool
) -> None:
    """Warn of edits that cannot have acted on the latest solution."""
    solved_at = max(path.stat().st_mtime for path in latest.glob("p*"))
    restarted = log is not None and 1 not in log.residuals
    unused = [
        name
        for name in changed
        if name.startswith(("0/", "constant/", "system/fv"))
        and (folder / name).exists()
        and (
            not is_rerun
            or (folder / name).stat().st_mtime > solved_at + _COPYING_S
            or (restarted and name.startswith("0/"))
        )
    ]
    if unused:
        warn(
            f"The solution may not include the changes to {listed(unused)}: it is older than they "
            "are, or its run did not start from 0/. Delete the solutions, and run the case again."
        )


def _changes_to_the_pipe(
    folder: Path, case: Case, re: float | None, *, is_own_mesh: bool
) -> list[str]:
    """Name the changes that would give a straight pipe another λ."""
    causes = []
    model, stored = by_hand.turbulence_model(folder), MODELS[case.model].ras_model or "laminar"
    if model != stored:
        causes.append(f"{model} in place of {stored}")
    if re is None:
        causes.append("a viscosity that is not one plain number")
    elif abs(re / case.re - 1) > _SAME_RE:
        causes.append(f"Re {re:.6g} in place of {case.re:.6g}")
    return causes if is_own_mesh else [*causes, "another mesh"]


def _change_of_friction(x: Floats, pressure: Floats, friction_factor: float) -> list[str]:
    """Measure λ ahead of the bead, which shows any other such change: a rough wall, for one."""
    start, end = x[0] + _INLET_REACH, -_BEAD_REACH
    if end - start < 1:
        return []
    before, after = np.interp([start, end], x, pressure)
    change = 2 * (before - after) / (end - start) / friction_factor - 1
    if abs(change) <= _SAME_FRICTION:
        return []
    return [f"a friction ahead of the bead that differs by {percent(change, signed=True)}"]
