"""Joint losses for an EPANET network."""

from collections.abc import Iterable
from pathlib import Path

from beadloss.analysis.uncertainty.records import Measured
from beadloss.bead_model import Source, bead_model
from beadloss.errors import InputError, named
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.networks.bead import given_zeta, zeta_by_bore
from beadloss.hydraulics.networks.checks import check_pipes, with_series
from beadloss.hydraulics.networks.choice import chosen_pipes, possible_names
from beadloss.hydraulics.networks.minor_losses import with_joints
from beadloss.hydraulics.networks.summary import NetworkJoints
from beadloss.hydraulics.quantities import SPACING
from beadloss.hydraulics.ratings import class_assumption
from beadloss.notes import assume, repeat, warn, with_notes
from beadloss.output.files import write_output
from beadloss.readers.formats.epanet.network import read_network
from beadloss.readers.schema import validate


@with_notes
def epanet(
    path: str | Path,
    out: str | Path,
    *,
    spacing_m: float,
    zeta: float | None = None,
    pipes: Iterable[str] | None = None,
    tags: Iterable[str] | None = None,
    match: Iterable[str] | None = None,
    sdr: float | None = None,
    pn: float | None = None,
    grade: str | None = None,
    height_mm: float | None = None,
    b_mm: float | None = None,
    velocity: float | None = None,
    source: Source = None,
    measured: Measured = None,
    force: bool = False,
) -> NetworkJoints:
    """Copy an EPANET network, and add each pipe's joints to its minor loss coefficient.

    Parameters
    ----------
    path, out : path
        The .inp file, which is never changed, and the copy to write.
    spacing_m : float
        The length of a pipe section in metres, in a US network too.
    zeta : float, optional
        The loss coefficient of every joint. Default: the correlation's, for each bore.
    pipes, tags, match : str or list of str, optional
        Only the pipes with one of these ids or tags, or with such a text in their tag or comment.
        Default: all. An empty list is refused.
    sdr, pn, grade : float or str, optional
        The wall, which sets the bead, as in `Segment`. Default: that of the standard pipe with
        each bore, or else SDR 11.
    height_mm, b_mm : float, optional
        The bead's own height and width.
    velocity : float, default 2
        The velocity in m/s that sets Re for the correlation.
    source, measured : path, optional
        As in `pipeline`.
    force : bool
        Replace `out` if it exists.

    Returns
    -------
    NetworkJoints
        The joints that were added, by pipe and by bore.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     copy = Path(folder, "joints.inp")
    ...     epanet("examples/pipeline/network.inp", copy, spacing_m=6, tags=["PE"]).joints
    249
    """
    if Path(out).exists() and Path(path).exists() and Path(out).samefile(path):
        raise InputError(f"{out} is the input file, which is never replaced. Choose another name.")
    spacing_m = SPACING.read("spacing_m", spacing_m)
    ids, labels, texts = _choice(pipes=pipes, tags=tags, match=match)
    network = read_network(path, possible_names(ids + labels), texts)
    chosen = chosen_pipes(network, ids, labels, texts)
    bead = {"sdr": sdr, "pn": pn, "grade": grade, "height_mm": height_mm, "b_mm": b_mm}
    segment = validate(Segment, bead | {"length_m": 1}, "")
    beads = bead_model(source, measured)
    if zeta is None:
        repeat(segment)
        joint_zeta = zeta_by_bore(network, beads, segment, velocity)
    else:
        unused = bead | {"velocity": velocity, "source": source, "measured": measured}
        joint_zeta = given_zeta(zeta, unused)
    data, result = with_joints(network, chosen, spacing_m, joint_zeta, beads)
    check_pipes(network, result)
    if segment.pn:
        assume(class_assumption(segment.pn, segment.grade, inches=network.in_inches))
    elif grade:
        warn(f"{named('grade')} is not used, since {named('pn')} is not given.")
    if zeta is None and not (segment.height_mm and segment.b_mm):
        stated = segment.stated_sdr(inches=network.in_inches)
        result = with_series(network, result, stated)
    write_output(out, data, force=force)
    return result


def _choice(**given: Iterable[str] | None) -> list[list[str]]:
    """Each way to choose pipes as a list of texts. A filter that matched nothing is no choice."""
    lists = [
        [names]
        if isinstance(names, str)
        else [str(name) for name in (() if names is None else names)]
        for names in given.values()
    ]
    for key, names in given.items():
        if names is None or any(lists):
            continue
        if not isinstance(names, tuple):
            raise InputError(
                f"{named(key)} is empty, so no pipe is chosen. For all pipes, leave it out.",
                field=key,
            )
        # Programs pass () for "not given", which was once the default.
        warn(f"{named(key)} is (), which counts as not given, so every pipe is edited.")
    return lists
