"""Add the joints of an EPANET network's pipes to their minor loss coefficients."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal

from beadloss.errors import InputError, errors_at
from beadloss.hydraulics.lines.joints import GivenZeta, JointZeta
from beadloss.hydraulics.lines.segment import SMALLEST_BORE_MM
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.networks.choice import listing
from beadloss.hydraulics.networks.edit import edited, has_cut_note, has_note, own_minor_loss
from beadloss.hydraulics.networks.placement import Link, joints_of_links
from beadloss.hydraulics.networks.summary import EditedPipe, NetworkJoints, summary
from beadloss.notes import warn
from beadloss.output.numbers import counted
from beadloss.readers.formats.epanet.network import Network, NetworkPipe
from beadloss.readers.formats.epanet.rows import LONGEST_LINE_BEFORE_2_2, Row
from beadloss.readers.unit_system import amount
from beadloss.version import version

_SIGNATURE = b"; Joints added by beadloss "
_SHORT = "left alone, since the row ends before its roughness. Complete it."
_CUT = (
    "left alone, since the comment ends in a cut-off [beadloss] note, so the minor loss may "
    "hold joints already. Start from the original file, or reset the minor loss and the note."
)
_SURPLUS = (
    "the text after the pipe's columns is now a comment. With it, EPANET 2.1 and 2.2 read neither "
    "the row's minor loss nor its status. Now they read both."
)
_LONG = (
    f"the line is now over {LONGEST_LINE_BEFORE_2_2} bytes, too long for EPANET before 2.2. "
    "Shorten its comment."
)


def with_joints(
    network: Network,
    pipes: Sequence[NetworkPipe],
    spacing: float,
    joint_zeta: Callable[[float], JointZeta],
    beads: BeadModel,
) -> tuple[bytes, NetworkJoints]:
    """The edited file, and what `pipes` received. `joint_zeta` takes the bore [m]."""
    links = {pipe.id: Link(*pipe.nodes, pipe.columns.length) for pipe in pipes if pipe.columns}
    counts = dict(zip(links, joints_of_links(list(links.values()), spacing), strict=True))
    lines = list(network.text.lines)
    results, left_alone, refusals = [], [], []
    remarks: dict[str, list[str]] = defaultdict(list)
    for pipe in pipes:
        place = f"{network.name}, line {pipe.index + 1}, pipe {pipe.id}"
        row, columns = Row.of(lines[pipe.index]), pipe.columns
        if columns is None or has_cut_note(row):
            remarks[_CUT if columns else _SHORT].append(pipe.id)
            left_alone.append(pipe.id)
            continue
        joints = counts[pipe.id]
        try:
            joint = joint_zeta(columns.bore) if joints else GivenZeta(0.0)
        except InputError as error:
            remarks[f"left alone. {error}"].append(pipe.id)
            left_alone.append(pipe.id)
            # Design studies mark a pipe that is not yet sized by a diameter such as 0.0001.
            if columns.bore * 1e3 >= SMALLEST_BORE_MM:
                refusals.append(error.at(place))
            continue
        with errors_at(place):
            own, added = own_minor_loss(row, columns), Decimal(f"{joints * joint.zeta:.4f}")
            new = edited(row, columns, own, added) if added or has_note(row) else row
        lines[pipe.index] = bytes(new)
        if new != row and columns.surplus is not None:
            remarks[_SURPLUS].append(pipe.id)
        if row.width <= LONGEST_LINE_BEFORE_2_2 < new.width:
            remarks[_LONG].append(pipe.id)
        results.append(EditedPipe(pipe.id, columns, joints, joint, own, added, has_note(row)))
    # What fails for every pipe is the fault of the settings or of the units, not of a pipe.
    if refusals and not any(pipe.joints for pipe in results):
        raise refusals[0]
    for text, ids in remarks.items():
        warn(f"{counted(len(ids), 'pipe')} ({listing(ids)}): {text}")
    if results and not any(pipe.joints for pipe in results):
        warn(f"No run of chosen pipes is longer than {amount(spacing, 'm')}, so none has a joint.")
    if obstacle := network.text.obstacle():
        warn(
            f"Like {network.name}, the copy {obstacle}, which EPANET cannot read. "
            "Save it as ANSI text with Windows line ends."
        )
    lines = lines if lines == list(network.text.lines) else _signed(lines)
    return network.text.saved(lines), summary(network, results, left_alone, beads)


def _signed(lines: list[bytes]) -> list[bytes]:
    """End the file with a comment that names this version, in place of an earlier pass's."""
    *others, last = (line for line in lines if not line.startswith(_SIGNATURE))
    end = Row.of(lines[0]).end
    return [*others, last if Row.of(last).end else last + end, _SIGNATURE, version().encode(), end]
