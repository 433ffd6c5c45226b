"""Judge a run that no one watched, by the product's stopping rule, from the times that it wrote."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from beadloss.cases.numerics import Numerics
from beadloss.cases.openfoam.by_hand import SolverLog
from beadloss.cases.openfoam.run import DIVERGED_ABOVE, WATCHED
from beadloss.cases.settling import Checkpoint, Ending, run_ending, swing, window_start
from beadloss.notes import warn

# Each costs the reading of a field.
_MOST_READ = 120
# So many within the window, at least, or a swing could pass between them.
_FEWEST_IN_WINDOW = 5


@dataclass(frozen=True)
class Judgement:
    ending: Ending
    cause: str
    checkpoints: list[Checkpoint]
    swing: float | None = None


def judge_run(
    times: Sequence[float],
    zeta_at: Callable[[float], float | None],
    log: SolverLog | None,
    numerics: Numerics,
    floor: float,
) -> Judgement:
    """`zeta_at` gives None for a time that cannot be read. The last one must be readable."""
    if not all(time.is_integer() for time in times):
        return Judgement("unsettled", "Its times are not the iterations of a steady run.", [])
    end, checkpoints = int(times[-1]), []
    for time in times[:: -math.ceil(len(times) / _MOST_READ)][::-1]:
        if (zeta := zeta_at(time)) is not None:
            logged = log.residuals.get(int(time), {}) if log else {}
            by_field = {name: logged[name] for name in WATCHED if name in logged}
            worst = max(by_field.values(), default=0)
            checkpoints.append(Checkpoint(int(time), zeta, worst, by_field))
    latest = checkpoints[-1]
    if (log and log.overflowed) or not abs(latest.value) + latest.residual < DIVERGED_ABOVE:
        return Judgement("diverged", "The solver diverged.", checkpoints)
    if log and log.last < end:
        warn(
            f"The newest log, {log.name}, ends at iteration {log.last}, but the fields that were "
            f"read are those of {end}. If they are from an earlier run, delete them."
        )
    if cause := _too_little_to_judge(checkpoints, numerics):
        return Judgement("unsettled", cause, checkpoints)
    moved = swing(checkpoints, numerics, floor)
    if run_ending(checkpoints, numerics, floor) == "settled":
        if not latest.by_field:
            warn("No log has the last iteration's residuals, so ζ alone shows the convergence.")
        return Judgement("settled", "", checkpoints, moved)
    cause = f"ζ still moves by {100 * moved:.2g} % after {end} iterations."
    if latest.residual > numerics.residual_limit:
        cause += f" A residual is {latest.residual:.2g}, and the limit {numerics.residual_limit:g}."
    return Judgement("unsettled", cause, checkpoints, moved)


def _too_little_to_judge(checkpoints: Sequence[Checkpoint], numerics: Numerics) -> str:
    end = checkpoints[-1].iteration
    if end <= numerics.window:
        return (
            f"It stopped after {end} iterations, and ζ must hold still for {numerics.window} or "
            "more. Run it for longer."
        )
    start = window_start(end, numerics)
    within = sum(each.iteration >= start for each in checkpoints)
    if within < _FEWEST_IN_WINDOW or checkpoints[0].iteration > start + numerics.check_every:
        return (
            f"Too few solutions were kept to show that ζ holds still. It takes {_FEWEST_IN_WINDOW} "
            f"or more, spread from iteration {start:.0f} to {end}. Run it for longer, with "
            f"writeInterval {numerics.check_every} and purgeWrite 0."
        )
    return ""
