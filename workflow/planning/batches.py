"""What a case costs, and cases packed into batches so that start-up costs are shared."""

import math
from collections.abc import Mapping

from beadloss.cases.case import Case
from beadloss.cases.kinds import kind_of

LOCAL_BATCH_S = 120.0
STRAIGHT_PIPE_S = {"coarse": 0.5, "medium": 1.0, "fine": 3.0}

_SHORTEST_BATCH_S = 8.0


def estimated_seconds(case: Case) -> float:
    """On one core of a recent server. Good to a factor of about two."""
    return kind_of(case).seconds()


def estimated_memory_mb(case: Case) -> int:
    """The peak of the job that solves it: Python and the solver together."""
    return kind_of(case).memory_mb()


def pack(costs: Mapping[str, float], workers: int, longest_s: float) -> list[list[str]]:
    """Dearest first, in batches that shrink towards the end, so that all workers finish together.

    With no `workers`, as on a cluster, where each job waits in a queue, they do not shrink.

    >>> [len(batch) for batch in pack({str(n): 10 for n in range(40)}, workers=2, longest_s=60)]
    [6, 6, 6, 6, 6, 4, 2, 2, 1, 1]
    """
    remaining = math.fsum(costs.values())
    batches: list[list[str]] = []
    room = 0.0
    for name, cost in sorted(costs.items(), key=lambda item: -item[1]):
        if room <= 0:
            share = remaining / (1.5 * workers) if workers else math.inf
            room = min(max(share, _SHORTEST_BATCH_S), longest_s)
            batches.append([])
        batches[-1].append(name)
        room -= cost
        remaining -= cost
    return batches
