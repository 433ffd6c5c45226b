"""`beadloss epanet`: add joint losses to an EPANET network."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from beadloss import networks
from beadloss.cli import options as shared
from beadloss.cli.flags import Given, argument, model_flags, option
from beadloss.cli.interval_options import EvidenceOptions, print_advice
from beadloss.cli.options import PIPE, JsonFlag
from beadloss.cli.table_options import TableOptions
from beadloss.hydraulics.lines.segment import Segment
from beadloss.output.numbers import figures
from beadloss.output.terminal import print_json, print_table
from beadloss.readers.keys import with_own_keys
from beadloss.readers.unit_system import UnitSystem

_BORES_SHOWN = 30
_WHICH = "Which pipes"
_Texts = list[str] | None


def epanet(
    network: Annotated[Path, argument("IN.inp", "The network. Never changed.")],
    out: Annotated[Path, argument("OUT.inp", "The copy to write.")],
    *,
    spacing_m: Annotated[Any, option("M", "Pipe-section length in metres, in any network.", PIPE)],
    velocity: Annotated[Any, option("M/S", "Sets Re for ζ. Default 2.", PIPE)] = None,
    bead: Annotated[Given, model_flags(Segment, "sdr", "pn", "grade", "zeta", "height_mm", "b_mm")],
    pipes: Annotated[_Texts, option("IDS", "Only these, such as 10,11.", _WHICH)] = None,
    tags: Annotated[_Texts, option("TAGS", "Only those with these tags.", _WHICH)] = None,
    match: Annotated[_Texts, option("TEXT", "Or with this in a tag or comment.", _WHICH)] = None,
    evidence: EvidenceOptions,
    units: shared.Units = UnitSystem.SI,
    force: shared.Force = False,
    as_json: JsonFlag = False,
    reading: TableOptions,
) -> None:
    """Copy an EPANET network, adding each pipe's joints to its minor loss.

    The wall sets the bead. By default, it is that of the standard pipe with each bore.
    """
    shared.refuse_clashes({"the tested welds": evidence.measured}, {"OUT.inp": out})
    asked = with_own_keys(Segment, bead) | {"spacing_m": spacing_m, "velocity": velocity}
    asked |= evidence.arguments(reading.files(*evidence.measured or ()))
    result = networks.epanet(
        network, out, **asked, pipes=pipes, tags=tags, match=match, force=force
    )
    if as_json:
        print_json(asdict(result))
        return
    rows = [
        [units.size(bore.d_mm), *([f"{bore.sdr:g}"] if bore.sdr else [])]
        + [str(bore.pipes), str(bore.joints), figures(bore.zeta)]
        + ([f"{figures(bore.low, 2)} to {figures(bore.high, 2)}"] if "zeta" not in bead else [])
        for bore in result.bores[:_BORES_SHOWN]
    ]
    if rows:
        series = ["SDR"] if result.bores[0].sdr else []
        header = [units.heading("Bore", "mm"), *series, "Pipes", "Joints", "ζ"]
        header.append("90 % interval of the mean")
        print_table(header[: len(rows[0])], rows, text_columns=())
        more = len(result.bores) - len(rows)
        print(f"... and {more} more bores; --json lists every pipe.\n" if more else "")
    print(
        f"Wrote {out}: {result.joints} joints on {sum(bore.pipes for bore in result.bores)} of "
        f"{result.pipes_in_network} pipes (flow units {result.units})."
    )
    if replaced := sum(edited.replaced for edited in result.pipes):
        print(f"Pipes whose joints from an earlier pass were replaced: {replaced}.")
    print_advice(result.budget if evidence.budget else None, result.advice)
