"""`beadloss epanet`: add joint losses to an EPANET network."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss.cli import options as shared
from beadloss.cli.flags import argument, flag, option
from beadloss.cli.interval_options import Budget, Measured, print_advice, tested_welds
from beadloss.cli.options import BEAD, PIPE, AsTyped, JsonFlag
from beadloss.cli.table_options import TableOptions
from beadloss.errors import InputError, fields_spelt
from beadloss.output.numbers import figures
from beadloss.output.terminal import print_json, print_table
from beadloss.report.unit_system import UnitSystem

_BORES_SHOWN = 30
_WHICH = "Which pipes"
_MATCH = "Only the pipes whose tag or comment holds this text. Repeatable."


def epanet(
    network: Annotated[Path, argument("IN.inp", "The network. Never changed.")],
    out: Annotated[Path, argument("OUT.inp", "The copy to write.")],
    spacing: Annotated[str, option("M", "Pipe-section length in metres, in any network.", PIPE)],
    zeta: Annotated[AsTyped, option("X", "ζ of a joint. Default: the correlation.", BEAD)] = None,
    pipe: Annotated[
        list[str] | None, option("IDS", "Only these pipes, such as 10,11.", _WHICH)
    ] = None,
    tag: Annotated[
        list[str] | None, option("TAGS", "Only the pipes with these tags.", _WHICH)
    ] = None,
    match: Annotated[list[str] | None, option("TEXT", _MATCH, _WHICH)] = None,
    sdr: Annotated[
        AsTyped, option("X", "Sets the wall, so the bead. Default: by the bore.", PIPE)
    ] = None,
    dr: Annotated[AsTyped, option("X", "Another name for --sdr.", PIPE)] = None,
    pn: Annotated[AsTyped, option("BAR", "Pressure class, in place of --sdr.", PIPE)] = None,
    grade: shared.Grade = None,
    height: shared.Height = None,
    b: shared.Width = None,
    velocity: Annotated[AsTyped, option("M/S", "Sets Re for ζ. Default 2.", PIPE)] = None,
    measured: Measured = None,
    source: shared.Source = None,
    budget: Budget = False,
    units: shared.Units = UnitSystem.SI,
    force: shared.Force = False,
    as_json: JsonFlag = False,
    *,
    reading: TableOptions,
) -> None:
    """Copy an EPANET network, adding each pipe's joints to its minor loss."""
    from beadloss import networks

    shared.refuse_clashes({"the tested welds": measured}, {"OUT.inp": out})
    if sdr and dr:
        raise InputError("--sdr and --dr set the same thing. Give only one.")
    numbers = shared.given(
        spacing_m=spacing,
        zeta=zeta,
        sdr=sdr or dr,
        pn=pn,
        height_mm=height,
        b_mm=b,
        velocity=velocity,
    )
    with fields_spelt(flag):
        result = networks.epanet(
            network,
            out,
            **numbers,
            pipes=pipe or None,
            tags=tag or None,
            match=match or None,
            grade=grade,
            source=source,
            measured=tested_welds(reading.files(*measured or ())),
            force=force,
        )
    if as_json:
        print_json(asdict(result))
        return
    rows = [
        [units.size(bore.d_mm), *([f"{bore.sdr:g}"] if bore.sdr else [])]
        + [str(bore.pipes), str(bore.joints), figures(bore.zeta)]
        + ([f"{figures(bore.low, 2)} to {figures(bore.high, 2)}"] if zeta is None else [])
        for bore in result.bores[:_BORES_SHOWN]
    ]
    if rows:
        series = ["SDR"] if result.bores[0].sdr else []
        header = [
            units.heading("Bore", "mm"),
            *series,
            "Pipes",
            "Joints",
            "ζ",
            "90 % interval of the mean",
        ]
        print_table(header[: len(rows[0])], rows, text_columns=())
        more = len(result.bores) - len(rows)
        print(f"... and {more} more bores; --json lists every pipe.\n" if more else "")
    print(
        f"Wrote {out}: {result.joints} joints on {sum(bore.pipes for bore in result.bores)} of "
        f"{result.pipes_in_network} pipes (flow units {result.units})."
    )
    if replaced := sum(edited.replaced for edited in result.pipes):
        print(f"Pipes whose joints from an earlier pass were replaced: {replaced}.")
    print_advice(result.budget if budget else None, result.advice)
