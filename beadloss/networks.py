"""Joint losses for an EPANET network."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from beadloss.errors import InputError, named
from beadloss.hydraulics.friction import TURBULENT_RE
from beadloss.hydraulics.lines.line import Segment
from beadloss.hydraulics.lines.losses import EXTRAPOLATIONS, JointZeta
from beadloss.hydraulics.minor_losses import PipeJoints, chosen_pipes, with_joints
from beadloss.hydraulics.quantities import not_negative, positive
from beadloss.hydraulics.water import water
from beadloss.lines import correlated_zeta
from beadloss.output.files import write_output
from beadloss.readers.formats.epanet import read_network
from beadloss.readers.schema import validate


@dataclass(frozen=True)
class NetworkJoints:
    """`pipes` are the chosen ones, out of `pipes_in_network`. `units` are the file's flow units."""

    units: str
    pipes_in_network: int
    joints: int
    extrapolated: bool
    pipes: tuple[PipeJoints, ...]
    warnings: tuple[str, ...]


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
    source: str | Path | None = None,
    force: bool = False,
) -> NetworkJoints:
    """Copy the network at `path` to `out`, with each pipe's joints added to its minor loss.

    `pipes` (ids) and `tags` choose pipes; by default all are taken. Without `zeta`, the
    correlation gives it for each bore, at `velocity` (default 2 m/s) of water at 20 °C, for a
    bead of `height_mm` and `b_mm` or else that of the wall of `sdr` (default 11).
    """
    if Path(out).exists() and Path(path).exists() and Path(out).samefile(path):
        raise InputError(f"{out} is the input file, which is never replaced. Choose another name.")
    bead = {"sdr": sdr, "height_mm": height_mm, "b_mm": b_mm}
    for name, value in (bead | {"velocity": velocity, "source": source}).items():
        if zeta is not None and value is not None:
            raise InputError(
                f"{named(name)} serves only the correlation, which {named('zeta')} replaces. "
                "Drop one.",
                field=name,
            )
    given = None if zeta is None else JointZeta(not_negative("zeta", zeta), zeta, zeta)
    segment = validate(Segment, bead | {"length_m": 1}, "")
    speed = positive("velocity", 2.0 if velocity is None else velocity)
    outside: set[str] = set()

    @cache
    def joint_zeta(bore: float) -> JointZeta:
        if given:
            return given
        re = speed * bore / water(20.0).kinematic_viscosity
        if re < TURBULENT_RE:
            raise InputError(
                f"Re {re:.0f} is not turbulent in a bore of {bore * 1e3:g} mm, so bead ζ is "
                "unsupported. Check the file's units, or give a higher velocity."
            )
        joint = correlated_zeta(
            segment.model_copy(update={"bore_mm": bore * 1e3}), bore, re, source
        )
        outside.update(joint.outside)
        return joint

    network = read_network(path)
    chosen = chosen_pipes(network, _listed(pipes), _listed(tags))
    data, results = with_joints(network, chosen, spacing_m, joint_zeta)
    write_output(out, data, force=force)

    warnings = []
    if outside:
        count = sum(pipe.extrapolated for pipe in results)
        reasons = "; ".join(text for key, text in EXTRAPOLATIONS.items() if key in outside)
        warnings.append(f"ζ is extrapolated for {count} of {len(results)} pipes: {reasons}.")
    if not any(pipe.joints for pipe in results):
        warnings.append(f"No chosen pipe is longer than {spacing_m:g} m, so none has a joint.")
    if network.encoding not in ("utf-8", "cp1252"):
        warnings.append(
            f"{out} is in {network.encoding}, like its input. EPANET needs it saved as ANSI."
        )
    return NetworkJoints(
        network.units,
        len(network.pipes),
        sum(pipe.joints for pipe in results),
        bool(outside),
        tuple(results),
        tuple(warnings),
    )


def _listed(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]
