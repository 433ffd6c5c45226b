"""Judge a run that no one watched, by the product's stopping rule, from the times that it wrote."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from beadloss.cases.history import thinned
from beadloss.cases.numerics import Numerics
from beadloss.cases.openfoam.by_hand import SolverLog
from beadloss.cases.openfoam.run import DIVERGED_ABOVE, WATCHED
from beadloss.cases.settling import Checkpoint, Ending, run_ending, swing, window_start
from beadloss.notes import warn

# Each costs the reading of a field.
_MOST_READ = 120
# So many within the window, at least, or a swing could pass between them.
_FEWEST_IN_WINDOW = 5
# With fewer, the residuals must be this many times below their usual limit.
_STRICTER = 10


@dataclass(frozen=True)
class Judgement:
    ending: Ending
    cause: str
    checkpoints: list[Checkpoint]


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
    for time in thinned(times, _MOST_READ):
        if (zeta := zeta_at(time)) is not None:
            logged = log.residuals.get(int(time), {}) if log else {}
            by_field = {name: logged[name] for name in WATCHED if name in logged}
            worst = max(by_field.values(), default=0)
            checkpoints.append(Checkpoint(int(time), zeta, worst, by_field))
    sound = [each for each in checkpoints if abs(each.value) + each.residual < DIVERGED_ABOVE]
    if (log and log.overflowed) or checkpoints[-1] not in sound:
        return Judgement("diverged", "The solver diverged.", sound)
    checkpoints, latest = sound, sound[-1]
    if log and log.last < end:
        warn(
            f"The newest log, {log.name}, ends at iteration {log.last}, but the fields that were "
            f"read are those of {end}. If they are from an earlier run, delete them."
        )
    if end <= numerics.window:
        cause = (
            f"It stopped after {end} iterations, and ζ must hold still for {numerics.window} or "
            "more. Run it for longer."
        )
        return Judgement("unsettled", cause, checkpoints)
    start = window_start(end, numerics)
    within = sum(each.iteration >= start for each in checkpoints)
    if within < _FEWEST_IN_WINDOW or checkpoints[0].iteration > start + numerics.check_every:
        return _by_residuals(checkpoints, log, numerics, floor)
    if run_ending(checkpoints, numerics, floor) == "settled":
        if not latest.by_field:
            warn("No log has the last iteration's residuals, so ζ alone shows the convergence.")
        return Judgement("settled", "", checkpoints)
    moved = swing(checkpoints, numerics, floor)
    cause = f"ζ still moves by {100 * moved:.2g} % after {end} iterations."
    if latest.residual > numerics.residual_limit:
        cause += f" A residual is {latest.residual:.2g}, and the limit {numerics.residual_limit:g}."
    return Judgement("unsettled", cause, checkpoints)


def _by_residuals(
    checkpoints: list[Checkpoint], log: SolverLog | None, numerics: Numerics, floor: float
) -> Judgement:
    """Judge a run that kept too few solutions, by a stricter limit on its residuals."""
    end, limit = checkpoints[-1].iteration, numerics.residual_limit / _STRICTER
    late = range(math.ceil(window_start(end, numerics, part=0.5)), end + 1)
    logged = [log.residuals.get(each) if log else None for each in late]
    are_low = all(each and all(each.get(name, 0) <= limit for name in WATCHED) for each in logged)
    too_few = (
        f"Too few solutions were kept from iteration {window_start(end, numerics):.0f} on to show "
        "that ζ holds still"
    )
    advice = f"writeInterval {numerics.check_every} and purgeWrite 0"
    if are_low and swing(checkpoints, numerics, floor) <= numerics.tolerance:
        warn(f"{too_few}, but the residuals stay under {limit:g}. To check ζ, set {advice}.")
        return Judgement("settled", "", checkpoints)
    return Judgement("unsettled", f"{too_few}. Run it for longer, with {advice}.", checkpoints)
