"""Add the joints of an EPANET network's pipes to their minor loss coefficients."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from beadloss.errors import InputError
from beadloss.hydraulics.lines.losses import JointZeta, joint_count
from beadloss.hydraulics.quantities import positive
from beadloss.readers.formats.epanet import Network, NetworkPipe

# Left in a pipe's comment, so that a later pass can take back what this one added.
_NOTE = re.compile(r"\[beadloss \+(\d+(?:\.\d+)?)\]")
# EPANET 2.2 reads 1023 bytes at a time, and takes the rest of a longer line for a new row.
_LONGEST_LINE = 1023


@dataclass(frozen=True)
class PipeJoints:
    """What one pipe received. `own_minor_loss` is its coefficient without any joints."""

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


def chosen_pipes(network: Network, ids: Sequence[str], tags: Sequence[str]) -> list[NetworkPipe]:
    """The pipes with any of the ids or tags, or all if there are none. Commas part a list."""
    wanted_ids = _known(ids, [pipe.id for pipe in network.pipes], "id", network.name)
    wanted_tags = _known(tags, [p.tag for p in network.pipes if p.tag], "tag", network.name)
    return [
        pipe
        for pipe in network.pipes
        if not (ids or tags) or pipe.id in wanted_ids or pipe.tag in wanted_tags
    ]


def with_joints(
    network: Network,
    pipes: Sequence[NetworkPipe],
    spacing: float,
    joint_zeta: Callable[[float], JointZeta],
) -> tuple[bytes, list[PipeJoints]]:
    """The edited file, and what each of `pipes` received. `joint_zeta` takes the bore [m]."""
    positive("spacing_m", spacing)
    lines = list(network.lines)
    results = []
    for pipe in pipes:
        place = f"{network.name}, line {pipe.index + 1}, pipe {pipe.id}"
        joints = joint_count(pipe.length, spacing)
        try:
            joint = joint_zeta(pipe.bore) if joints else JointZeta(0.0, 0.0, 0.0)
        except InputError as error:
            raise InputError(f"{place}: {error}") from error
        line = lines[pipe.index]
        note = _NOTE.search(line, pipe.span[1])
        # Decimals take back exactly what was added, and keep the user's own digits.
        own = Decimal(pipe.minor_loss) - Decimal(note[1] if note else 0)
        if note and own < 0:
            raise InputError(
                f"{place}: the minor loss ({pipe.minor_loss}) is less than its comment says was "
                f"added. If the joints were taken out by hand, delete {note[0]} too."
            )
        added = Decimal(f"{joints * joint.zeta:.4f}")
        if added or note:
            lines[pipe.index] = _edited(line, pipe.span, own + added, added)
            if len(lines[pipe.index].encode(errors="replace")) > _LONGEST_LINE:
                raise InputError(
                    f"{place}: the line would be too long for EPANET. Shorten its comment."
                )
        results.append(
            PipeJoints(
                id=pipe.id,
                length_m=round(pipe.length, 9),
                d_mm=round(pipe.bore * 1e3, 9),
                joints=joints,
                zeta=joint.zeta,
                low=joint.low,
                high=joint.high,
                extrapolated=bool(joint.outside),
                own_minor_loss=float(own),
                minor_loss=float(own + added),
                replaced=note is not None,
            )
        )
    return network.mark + network.encode("".join(lines)), results


def _edited(line: str, span: tuple[int, int], minor_loss: Decimal, added: Decimal) -> str:
    start, end = span
    text = line.rstrip("\r\n\x1a")
    rest, note = text[end:], f"[beadloss +{added.normalize():f}]"
    if _NOTE.search(rest):
        rest = _NOTE.sub(note, rest, count=1)
    elif ";" not in rest:
        rest += f" ;{note}"
    else:
        rest += note if rest.endswith(";") else f" {note}"
    gap = " " if start == end else ""
    return f"{text[:start]}{gap}{minor_loss.normalize():f}{rest}{line[len(text) :]}"


def _known(asked: Sequence[str], present: Sequence[str], kind: str, place: str) -> set[str]:
    names = dict.fromkeys(present)
    wanted = [
        part
        for item in asked
        for part in ([item] if item in names else map(str.strip, item.split(",")))
    ]
    for name in wanted:
        if name not in names:
            shown = ", ".join(list(names)[:12]) + (", ..." if len(names) > 12 else "")
            way_out = f"Its pipes have: {shown}" if names else "Tag the pipes under [TAGS] first."
            raise InputError(f"{place} has no pipe with the {kind} {name!r}. {way_out}")
    return set(wanted)
