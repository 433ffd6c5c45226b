"""Joint losses for an EPANET network."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from beadloss.bead_model import Source, bead_model
from beadloss.errors import InputError
from beadloss.hydraulics.networks.bead import given_zeta, zeta_by_bore
from beadloss.hydraulics.networks.choice import chosen_pipes, possible_names
from beadloss.hydraulics.networks.minor_losses import with_joints
from beadloss.hydraulics.networks.summary import NetworkJoints
from beadloss.output.files import write_output
from beadloss.readers.formats.epanet.network import read_network

if TYPE_CHECKING:
    from beadloss.analysis.uncertainty.welds import Measured


def epanet(
    path: str | Path,
    out: str | Path,
    *,
    spacing_m: float,
    zeta: float | None = None,
    pipes: Sequence[str] = (),
    tags: Sequence[str] = (),
    sdr: float | None = None,
    height_mm: float | None = None,
    b_mm: float | None = None,
    velocity: float | None = None,
    source: Source = None,
    measured: Measured = None,
    force: bool = False,
) -> NetworkJoints:
    """Copy the network at `path` to `out`, with each pipe's joints added to its minor loss.

    `pipes` (ids) and `tags` choose pipes; by default all are taken. Without `zeta`, the
    correlation gives it for each bore, at `velocity` (default 2 m/s) of water at 20 °C, for a
    bead of `height_mm` and `b_mm` or else that of the wall of `sdr` (default 11). `measured`
    is a table of your own tested welds.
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


def _listed(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]
