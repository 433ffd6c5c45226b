"""What a network's own numbers say about the pipes that received joints."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from beadloss.constants import DEFAULT_SDR, FOOT
from beadloss.errors import named
from beadloss.hydraulics import quantities
from beadloss.hydraulics.bores import is_standard_od, match_bore, sdr_assumption
from beadloss.hydraulics.lines.joints import C_INCLUDES_BEADS, C_WITH_BEADS
from beadloss.hydraulics.networks.choice import listing
from beadloss.hydraulics.networks.summary import NetworkJoints
from beadloss.notes import assume, warn
from beadloss.output.numbers import counted
from beadloss.readers.formats.epanet.network import Network
from beadloss.readers.unit_system import amount

_DOUBTS_SHOWN = 8
_WRONG_UNITS = "Check the file's Units: US flow units make its diameters inches."
_BORE = replace(quantities.BORE, if_low=_WRONG_UNITS, if_high=_WRONG_UNITS)
_ROUGHNESS = replace(quantities.ROUGHNESS, if_low="Is it in metres or feet?")


def check_pipes(network: Network, result: NetworkJoints) -> None:
    """Warn of roughnesses and diameters that are in another unit, or mean something else."""
    edited = {pipe.id for pipe in result.pipes if pipe.joints and pipe.zeta}
    doubts: dict[str, list[str]] = defaultdict(list)
    for pipe in network.pipes:
        if pipe.id in edited and pipe.columns:
            for doubt in filter(None, _doubts(network, pipe.columns.bore, pipe.columns.roughness)):
                doubts[doubt].append(pipe.id)
    for doubt, ids in sorted(doubts.items(), key=lambda pair: -len(pair[1]))[:_DOUBTS_SHOWN]:
        warn(f"{counted(len(ids), 'pipe')} ({listing(ids)}): {doubt}")
    _check_diameters([bore.d_mm for bore in result.bores], inches=network.in_inches)


def with_series(network: Network, result: NetworkJoints, sdr: float | None) -> NetworkJoints:
    """The result with the SDR that sized each bore's bead. `sdr` is the user's, if any."""
    matches = {bore.d_mm: match_bore(bore.d_mm, inches=network.in_inches) for bore in result.bores}
    if sdr is None:
        for d_mm, match in matches.items():
            if match.pipes:
                assume(sdr_assumption(d_mm, match))
        if unknown := [amount(d_mm, "mm") for d_mm, match in matches.items() if not match.pipes]:
            warn(
                f"No standard pipe has a bore of {listing(unknown)}, so SDR {DEFAULT_SDR:g} is "
                f"assumed. In SDR 17, ζ is about half as large. Give {named('sdr')}."
            )
    elif others := [
        f"{amount(d_mm, 'mm')} is that of {match.pipes[0].name}"
        for d_mm, match in matches.items()
        if match.pipes and all(pipe.sdr != sdr for pipe in match.pipes)
    ]:
        warn(f"Every pipe is taken as SDR {sdr:g}, but a bore of {listing(others)}.")
    bores = (replace(bore, sdr=sdr or matches[bore.d_mm].sdr) for bore in result.bores)
    return replace(result, bores=tuple(bores))


def _doubts(network: Network, bore: float, roughness: float | None) -> list[str | None]:
    doubts = [_BORE.doubt(round(bore * 1e3, 6), of="a bore of")]
    if roughness is not None and network.head_loss == "D-W":
        to_mm = FOOT if network.in_inches else 1.0  # from thousandths of a foot
        doubts.append(_ROUGHNESS.doubt(roughness * to_mm, of="roughness"))
    elif roughness is not None and network.head_loss == "H-W":
        doubts.append(quantities.C_FACTOR.doubt(roughness, of="C"))
        doubts.append(C_INCLUDES_BEADS if C_WITH_BEADS[0] <= roughness <= C_WITH_BEADS[1] else None)
    return doubts


def _check_diameters(bores_mm: Sequence[float], *, inches: bool) -> None:
    doubtful = [d_mm for d_mm in bores_mm if match_bore(d_mm, inches=inches).is_outside_diameter]
    # 90 mm is a bore too, but among nothing but outside diameters it is as doubtful as they are.
    if doubtful and all(map(is_standard_od, bores_mm)):
        doubtful = list(bores_mm)
    if sizes := [amount(d_mm, "mm") for d_mm in doubtful]:
        warn(
            f"These diameters are also outside diameters of PE pipe: {listing(sizes)}. They are "
            "taken as bores, as EPANET takes them. If they are not bores, correct the network: "
            "SDR 11 pipe then loses over twice as much as it shows."
        )
