"""What a network's pipes received: by pipe, by bore and in all."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from beadloss.hydraulics.lines.joints import EXTRAPOLATIONS, JointsSum, JointZeta, joints_sum
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.networks.choice import listing
from beadloss.readers.formats.epanet.network import Columns, Network


class Received(NamedTuple):
    id: str
    columns: Columns
    joints: int
    joint: JointZeta
    own: Decimal
    added: Decimal
    replaced: bool


@dataclass(frozen=True)
class PipeJoints:
    """What one pipe received. `own_minor_loss` is its coefficient without any joints.

    `low` to `high` holds 90 % of single welds. The minor loss's limits are for all its joints.
    """

    id: str
    length_m: float
    d_mm: float
    joints: int
    zeta: float
    low: float
    high: float
    extrapolated: bool
    own_minor_loss: float
    minor_loss: float
    replaced: bool
    minor_loss_low: float
    minor_loss_high: float


@dataclass(frozen=True)
class BoreJoints:
    """The joints in all pipes of one bore. `low` to `high` is the 90 % interval of their mean ζ."""

    d_mm: float
    pipes: int
    joints: int
    zeta: float
    low: float
    high: float
    tested_welds: int
    budget: dict[str, float] = field(hash=False)


@dataclass(frozen=True)
class NetworkJoints:
    """`pipes` are the chosen ones, out of `pipes_in_network`. `units` are the file's flow units.

    `left_alone` holds the ids of chosen pipes that could not be given joints. The warnings say why.
    `budget` and `advice` are for the sum of all joints, as if every pipe had the same velocity.
    """

    units: str
    pipes_in_network: int
    joints: int
    extrapolated: bool
    pipes: tuple[PipeJoints, ...]
    warnings: tuple[str, ...]
    left_alone: tuple[str, ...]
    bores: tuple[BoreJoints, ...]
    advice: str
    budget: dict[str, float] = field(hash=False)


def summary(
    network: Network,
    received: Sequence[Received],
    left_alone: Sequence[str],
    warnings: Sequence[str],
    beads: BeadModel,
) -> NetworkJoints:
    by_bore: dict[float, list[Received]] = defaultdict(list)
    for pipe in received:
        by_bore[pipe.columns.bore] += [pipe] * (pipe.joints > 0)
    groups = {bore: pipes for bore, pipes in sorted(by_bore.items()) if pipes}

    @cache
    def summed(bore: float, joints: int) -> JointsSum:
        return joints_sum([(groups[bore][0].joint, joints, 1.0)] if joints else [], beads.total)

    bores, terms = [], []
    for bore, pipes in groups.items():
        joint, count = pipes[0].joint, sum(pipe.joints for pipe in pipes)
        all_of_them = summed(bore, count)
        low, high = all_of_them.low / count, all_of_them.high / count
        sizes = _mm(bore), len(pipes), count
        bores.append(BoreJoints(*sizes, joint.zeta, low, high, joint.tested, all_of_them.budget))
        terms.append((joint, count, 1.0))
    whole = joints_sum(terms, beads.total)
    return NetworkJoints(
        units=network.units,
        pipes_in_network=len(network.pipes),
        joints=sum(bore.joints for bore in bores),
        extrapolated=any(pipe.joint.outside for pipe in received),
        pipes=tuple(_pipe(pipe, summed(pipe.columns.bore, pipe.joints)) for pipe in received),
        warnings=(*warnings, *_doubts(received, bores, beads)),
        left_alone=tuple(left_alone),
        bores=tuple(bores),
        advice=whole.advice,
        budget=whole.budget,
    )


def _pipe(pipe: Received, joints: JointsSum) -> PipeJoints:
    return PipeJoints(
        id=pipe.id,
        length_m=round(pipe.columns.length, 9),
        d_mm=_mm(pipe.columns.bore),
        joints=pipe.joints,
        zeta=pipe.joint.zeta,
        low=pipe.joint.low,
        high=pipe.joint.high,
        extrapolated=bool(pipe.joint.outside),
        own_minor_loss=float(pipe.own),
        minor_loss=float(pipe.own + pipe.added),
        replaced=pipe.replaced,
        minor_loss_low=round(float(pipe.own) + joints.low, 4),
        minor_loss_high=round(float(pipe.own) + joints.high, 4),
    )


def _doubts(
    received: Sequence[Received], bores: Sequence[BoreJoints], beads: BeadModel
) -> list[str]:
    warnings = []
    if outside := [pipe.joint.outside for pipe in received if pipe.joint.outside]:
        keys = set().union(*outside)
        reasons = "; ".join(text for key, text in EXTRAPOLATIONS.items() if key in keys)
        warnings.append(
            f"ζ is extrapolated for {len(outside)} of {len(received)} pipes: {reasons}."
        )
    untested = [f"{bore.d_mm:g}" for bore in bores if not bore.tested_welds]
    if beads.tested_welds and untested:
        warnings.append(
            f"No tested weld has a bore of {listing(untested)} mm. "
            "Welds count little for other sizes."
        )
    return warnings


def _mm(bore: float) -> float:
    return round(bore * 1e3, 9)
