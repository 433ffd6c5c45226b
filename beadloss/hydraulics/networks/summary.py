"""What a network's pipes edited: by pipe, by bore and in all."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from beadloss.hydraulics.lines.joints import JointsSum, JointZeta, joints_sum, state_extrapolation
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.networks.choice import listing
from beadloss.notes import Noted, warn
from beadloss.readers.formats.epanet.network import Columns, Network
from beadloss.readers.unit_system import amount


class EditedPipe(NamedTuple):
    """A pipe with its `own` minor loss, and what its joints `added`."""

    id: str
    columns: Columns
    joints: int
    joint: JointZeta
    own: Decimal
    added: Decimal
    replaced: bool


@dataclass(frozen=True)
class PipeJoints:
    """The joints that one pipe of a network received.

    Attributes
    ----------
    id : str
        The pipe's id in the network.
    length_m, d_mm : float
        The length and the bore.
    joints : int
        The number of joints.
    zeta, low, high : float
        The whole loss coefficient of one joint, and the limits that hold 90 % of single welds.
    extrapolated : bool
        Whether ζ lies outside the measured joints or the CFD cases.
    own_minor_loss, minor_loss : float
        The minor loss coefficient without joints, and as it was written.
    minor_loss_low, minor_loss_high : float
        The 90 % interval of `minor_loss`.
    replaced : bool
        Whether the joints of an earlier pass were taken out first.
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
    """The joints in all of a network's pipes of one bore.

    Attributes
    ----------
    d_mm : float
        The bore.
    pipes, joints, tested_welds : int
        The number of pipes, of their joints, and of your tested welds that are of this bore.
    zeta, low, high : float
        The joints' mean loss coefficient, and its 90 % interval.
    budget : dict
        Each part of that interval, as a 90 % half-width in ln ζ.
    sdr : float or None
        The series whose wall sized the bead. None if the bead or ζ was given.
    """

    d_mm: float
    pipes: int
    joints: int
    zeta: float
    low: float
    high: float
    tested_welds: int
    budget: dict[str, float] = field(hash=False)
    sdr: float | None = None


@dataclass(frozen=True)
class NetworkJoints(Noted):
    """The joints that were added to an EPANET network.

    Attributes
    ----------
    units : str
        The file's flow units.
    pipes_in_network, joints : int
        The number of all pipes, chosen or not, and of the joints that were added.
    extrapolated : bool
        Whether any ζ lies outside the measured joints or the CFD cases.
    pipes : tuple of PipeJoints
        The chosen pipes.
    left_alone : tuple of str
        The ids of chosen pipes that could not be given joints. The warnings say why.
    bores : tuple of BoreJoints
        The same joints, summed up by bore.
    budget : dict
        Each part of the interval of all joints, as if every pipe had the same velocity.
    advice : str
        Which measurement would narrow that interval most.
    """

    units: str
    pipes_in_network: int
    joints: int
    extrapolated: bool
    pipes: tuple[PipeJoints, ...]
    left_alone: tuple[str, ...]
    bores: tuple[BoreJoints, ...]
    advice: str
    budget: dict[str, float] = field(hash=False)


def summary(
    network: Network,
    edited: Sequence[EditedPipe],
    left_alone: Sequence[str],
    beads: BeadModel,
) -> NetworkJoints:
    by_bore: dict[float, list[EditedPipe]] = defaultdict(list)
    for pipe in edited:
        if pipe.joints > 0:
            by_bore[pipe.columns.bore].append(pipe)
    groups = dict(sorted(by_bore.items()))

    @cache
    def summed(bore: float, joints: int) -> JointsSum:
        return joints_sum(
            [(groups[bore][0].joint, joints, 1.0)] if joints else [], beads.sum_estimated
        )

    bores, summands = [], []
    for bore, pipes in groups.items():
        joint, count = pipes[0].joint, sum(pipe.joints for pipe in pipes)
        all_of_them = summed(bore, count)
        low, high = all_of_them.low / count, all_of_them.high / count
        sizes = _mm(bore), len(pipes), count
        bores.append(BoreJoints(*sizes, joint.zeta, low, high, joint.tested, all_of_them.budget))
        summands.append((joint, count, 1.0))
    whole = joints_sum(summands, beads.sum_estimated)
    _check_zetas(edited, bores, beads)
    return NetworkJoints(
        units=network.units,
        pipes_in_network=len(network.pipes),
        joints=sum(bore.joints for bore in bores),
        extrapolated=any(pipe.joint.outside for pipe in edited),
        pipes=tuple(_pipe(pipe, summed(pipe.columns.bore, pipe.joints)) for pipe in edited),
        left_alone=tuple(left_alone),
        bores=tuple(bores),
        advice=beads.advise(summands),
        budget=whole.budget,
    )


def _pipe(pipe: EditedPipe, joints: JointsSum) -> PipeJoints:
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


def _check_zetas(
    edited: Sequence[EditedPipe], bores: Sequence[BoreJoints], beads: BeadModel
) -> None:
    for keys in (("walls", "measured"), ("cfd",)):
        if outside := [found for pipe in edited if (found := {*keys} & {*pipe.joint.outside})]:
            state_extrapolation(
                set().union(*outside), f" for {len(outside)} of {len(edited)} pipes"
            )
    with_beads = {_mm(pipe.columns.bore) for pipe in edited if pipe.joint.measured_beads}
    untested = [b.d_mm for b in bores if not (b.tested_welds or b.d_mm in with_beads)]
    if beads.tested_welds and untested:
        warn(
            f"No tested weld has a bore of {listing([amount(d_mm, 'mm') for d_mm in untested])}. "
            "Welds count little for other sizes."
        )


def _mm(bore: float) -> float:
    return round(bore * 1e3, 9)
