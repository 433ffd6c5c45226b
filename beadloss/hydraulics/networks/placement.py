"""Where the joints fall in a network, however its mains are cut into pipes.

A node of a model is no end of a pipe section. So the sections are laid out from one end of each
connected part, along the shortest way, with a joint at every multiple of the spacing. In a loop
they are laid from both sides until they meet.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from beadloss.hydraulics.lines.joints import joint_count


class Link(NamedTuple):
    """A pipe's two nodes, and its length in metres."""

    start: bytes
    end: bytes
    length: float


def joints_of_links(links: Sequence[Link], spacing: float) -> list[int]:
    """Each link's number of joints. One that falls on a node goes to the pipe after it.

    >>> joints_of_links([Link(b"a", b"b", 10), Link(b"b", b"c", 10), Link(b"c", b"d", 28)], 12)
    [0, 1, 2]
    """
    distances = _distances(links)
    counts = []
    for link in links:
        ends = distances[link.start], distances[link.end]
        meeting = joint_count((sum(ends) + link.length) / 2, spacing)
        counts.append(sum(max(meeting - joint_count(end, spacing), 0) for end in ends))
    return counts


def _distances(links: Sequence[Link]) -> dict[bytes, float]:
    """Each node's distance from the start of its connected part, by Dijkstra's method."""
    neighbours: dict[bytes, list[tuple[float, bytes]]] = defaultdict(list)
    for start, end, length in links:
        neighbours[start].append((length, end))
        neighbours[end].append((length, start))
    distances: dict[bytes, float] = {}

    # Cutting a pipe adds a node of two pipes. Those come last, so that no cut moves the start.
    def priority(node: bytes) -> tuple[bool, int, bytes]:
        return len(neighbours[node]) == 2, len(neighbours[node]), node

    for origin in sorted(neighbours, key=priority):
        queue = [(0.0, origin)]
        while queue:
            distance, node = heapq.heappop(queue)
            if node not in distances:
                distances[node] = distance
                for length, neighbour in neighbours[node]:
                    heapq.heappush(queue, (distance + length, neighbour))
    return distances
