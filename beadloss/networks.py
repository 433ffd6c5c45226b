"""Joint losses for an EPANET network."""

from collections.abc import Iterable
from pathlib import Path

from beadloss.analysis.uncertainty.welds import Measured
from beadloss.bead_model import Source, bead_model
from beadloss.errors import InputError
from beadloss.hydraulics.networks.bead import given_zeta, zeta_by_bore
from beadloss.hydraulics.networks.choice import chosen_pipes, possible_names
from beadloss.hydraulics.networks.minor_losses import with_joints
from beadloss.hydraulics.networks.summary import NetworkJoints
from beadloss.notes import with_notes
from beadloss.output.files import write_output
from beadloss.readers.formats.epanet.network import read_network


@with_notes
def epanet(
    path: str | Path,
    out: str | Path,
    *,
    spacing_m: float,
    zeta: float | None = None,
    pipes: Iterable[str] = (),
    tags: Iterable[str] = (),
    sdr: float | None = None,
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
    pipes, tags : list of str, optional
        Only the pipes with one of these ids or tags. Default: all.
    sdr : float, default 11
        The outside diameter over the wall, which sets the bead.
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

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     copy = Path(folder, "joints.inp")
    ...     epanet("examples/pipeline/network.inp", copy, spacing_m=6, tags=["PE"]).joints
    248
    """
    if Path(out).exists() and Path(path).exists() and Path(out).samefile(path):
        raise InputError(f"{out} is the input file, which is never replaced. Choose another name.")
    bead = {"sdr": sdr, "height_mm": height_mm, "b_mm": b_mm}
    beads = bead_model(source, measured)
    if zeta is None:
        joint_zeta = zeta_by_bore(beads, bead, velocity)
    else:
        unused = bead | {"velocity": velocity, "source": source, "measured": measured}
        joint_zeta = given_zeta(zeta, unused)
    ids, labels = _listed(pipes), _listed(tags)
    network = read_network(path, possible_names(ids + labels))
    chosen = chosen_pipes(network, ids, labels)
    data, result = with_joints(network, chosen, spacing_m, joint_zeta, beads)
    write_output(out, data, force=force)
    return result


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]
