"""`beadloss table`: ζ for standard pipe sizes."""

import re as regex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss.cli import options as shared
from beadloss.cli.interval_options import Budget, Measured
from beadloss.cli.options import JsonFlag, option
from beadloss.errors import InputError, fields_spelt
from beadloss.notes import attach, said_so_far
from beadloss.output.terminal import print_json

List = list[str] | None


def table(
    material: Annotated[str | None, option("PE|PP", "Default PE.")] = None,
    sdr: Annotated[List, option("LIST", "SDR series, such as 11,17. Default 11.")] = None,
    od: Annotated[List, option("LIST", "Outside diameters in mm. Default 20 to 1200.")] = None,
    dn: Annotated[List, option("LIST", "Flange sizes: 100 gives OD 110 and 125.")] = None,
    ips: Annotated[List, option("LIST", "IPS sizes in inches, or all.")] = None,
    dips: Annotated[List, option("LIST", "DIPS sizes in inches, or all.")] = None,
    velocity: Annotated[float | None, option("M/S", "Mean velocity. Default 2.")] = None,
    temperature: shared.Temperature = None,
    re: Annotated[float | None, option("X", "One Re for all, in place of those two.")] = None,
    d0: shared.D0 = None,
    height: shared.Height = None,
    b: shared.Width = None,
    beads: Annotated[Path | None, option("FILE", "A table of your own bead sizes.")] = None,
    measured: Measured = None,
    source: shared.Source = None,
    budget: Budget = False,
    out: shared.Out = None,
    plot: Annotated[Path | None, option("FILE", "Draw ζ against size: .svg or .png.")] = None,
    force: shared.Force = False,
    as_json: JsonFlag = False,
) -> None:
    """ζ, its 90 % interval and the equivalent length for standard pipe sizes."""
    from beadloss import tables
    from beadloss.analysis.sizes.request import SizeRequest, read_beads
    from beadloss.analysis.sizes.table import table_cells
    from beadloss.analysis.uncertainty.welds import read_welds
    from beadloss.output.tables import table_kind, write_table
    from beadloss.readers.schema import validate
    from beadloss.report.intervals import print_sizes

    inputs = {"the bead table": beads, "the tested welds": measured}
    shared.refuse_clashes(inputs, {"--out": out, "--plot": plot})
    if out:
        table_kind(out)
    values = shared.given(
        material=material,
        sdr=_numbers("--sdr", sdr),
        od_mm=_numbers("--od", od),
        dn=_numbers("--dn", dn, prefix="DN"),
        ips="all" if ips == ["all"] else _numbers("--ips", ips),
        dips="all" if dips == ["all"] else _numbers("--dips", dips),
        velocity=velocity,
        temperature_c=temperature,
        re=re,
        d0_mm=d0,
        height_mm=height,
        b_mm=b,
        beads=read_beads(beads) if beads else None,
    )
    tested = read_welds(measured)
    with fields_spelt(shared.flag):
        request = validate(SizeRequest, values, "")
        rows = tables.table(request, source=source, measured=tested)
    rows = attach(rows, said_so_far())
    if plot:
        from beadloss.report.figures.sizes import save_size_figure

        save_size_figure(rows, tested, plot, force=force)
    if out:
        write_table(out, *table_cells(rows), force=force)
    if as_json:
        print_json([asdict(row) for row in rows])
    else:
        print_sizes(rows, budget=budget)


def _numbers(name: str, lists: List, *, prefix: str = "") -> list[float] | None:
    if not lists:
        return None
    numbers = []
    text = regex.sub(f"(?i){prefix}", "", ",".join(lists))
    for word in regex.split(r"[,;\s]+", text.strip(",; ")):
        try:
            numbers.append(float(word))
        except ValueError:
            hint = (
                "For a flange size, use --dn"
                if word.upper().startswith("DN")
                else "Give numbers with commas between them"
            )
            raise InputError(f"{name}: {word!r} is not a number. {hint}.") from None
    return numbers
