"""The spells in which a channel is stuck at one value."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.hydraulics.logs.curve import LossCurve, flow_ratio
from beadloss.hydraulics.logs.noise import resolution

# A channel that repeats so seldom has more noise than its last digit, at any flow.
_LIVELY = 0.25
# How likely a log is to hold such a run, by how often the channel repeats itself elsewhere.
_IMPOSSIBLE = 1e-8
_SHORTEST, _MOST_TRIED = 3, 6
_OTHER_FLOW = 0.95


def dead_runs(
    values: Floats,
    flow: Floats,
    moving: Mask,
    differences: Sequence[tuple[Floats, float]],
    curve: LossCurve,
) -> Mask:
    """Find the runs of one value in which a channel is dead. At standstill any may be still.

    `differences` are the pressure differences, each with its resolution.
    """
    run = np.r_[0, np.cumsum(np.diff(values) != 0)]
    lengths = np.bincount(run, moving)
    repeats = np.maximum(lengths - 1, 0)
    other_steps = np.maximum(moving.sum() - 1 - repeats, 0)
    chance = (repeats.sum() - repeats + 1) / (other_steps + 2)
    is_dead = (chance < _LIVELY) & (len(lengths) * chance**repeats < _IMPOSSIBLE)

    # A link that fails gives an exact 0, far from all that the channel reads otherwise.
    others = np.abs(values[moving & (values != 0)])
    if others.size and others.min() > 3 * resolution(values, np.zeros(len(values) - 1, bool)):
        is_dead |= (np.bincount(run, values == 0) > 0) & (lengths >= _SHORTEST)

    # A coarse gauge repeats itself for long. It is dead only if the other readings contradict it.
    strict = replace(curve, own_share=0)
    for suspect in np.argsort(-lengths, kind="stable")[:_MOST_TRIED][::-1]:
        own = moving & (run == suspect)
        rest = moving & ~own & ~is_dead[run]
        # At the end of its range, a sensor stays the same while the flow changes.
        is_long = own.sum() > _SHORTEST or (own.sum() > 1 and flow_ratio(flow[own]) < _OTHER_FLOW)
        if is_long and own.sum() <= rest.sum() and not is_dead[suspect]:
            # A gauge that holds still does not flicker, so only its rounding is allowed for.
            far = (strict.far_from(flow, dp, step / 3, rest) for dp, step in differences)
            is_dead[suspect] = any(each[own].mean() > 0.25 for each in far)
    return is_dead[run]
