"""`beadloss table`: ζ for standard pipe sizes."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss.cli import options as shared
from beadloss.cli.flags import flag, option
from beadloss.cli.interval_options import Budget, Measured, tested_welds
from beadloss.cli.options import BEAD, OUTPUT, PIPE, AsTyped, JsonFlag
from beadloss.cli.table_options import TableOptions
from beadloss.cli.values import listed
from beadloss.errors import fields_spelt
from beadloss.notes import attach, said_so_far
from beadloss.output.terminal import print_json
from beadloss.report.unit_system import UnitSystem

List = list[str] | None
_FLOW = "The flow"
_CLASSES = (2.5, 3.2, 4, 5, 6, 6.3, 8, 10, 12.5, 16, 20, 25)
_INCHES = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5)


def table(
    material: Annotated[str | None, option("PE|PP", "Default PE.", PIPE)] = None,
    sdr: Annotated[List, option("LIST", "SDR series, such as 11,17. Default 11.", PIPE)] = None,
    dr: Annotated[List, option("LIST", "Another name for --sdr.", PIPE)] = None,
    pn: Annotated[List, option("LIST", "Pressure classes, in place of --sdr.", PIPE)] = None,
    grade: shared.Grade = None,
    wall: Annotated[AsTyped, option("MM", "The wall of one size, in place of --sdr.", PIPE)] = None,
    od: Annotated[
        List, option("LIST", "Outside diameters in mm. Default 20 to 1200.", PIPE)
    ] = None,
    dn: Annotated[List, option("LIST", "Flange sizes: 100 gives OD 110 and 125.", PIPE)] = None,
    ips: Annotated[List, option("LIST", "IPS sizes in inches, or all.", PIPE)] = None,
    dips: Annotated[List, option("LIST", "DIPS sizes in inches, or all.", PIPE)] = None,
    velocity: Annotated[AsTyped, option("M/S", "Mean velocity. Default 2.", _FLOW)] = None,
    temperature: Annotated[
        AsTyped, option("C", "The liquid's temperature. Default 20.", _FLOW)
    ] = None,
    liquid: Annotated[
        AsTyped, option("NAME", "Antifreeze by mass per cent: ethanol:30.", _FLOW)
    ] = None,
    re: Annotated[
        float | None, option("X", "One Re for all, in place of those three.", _FLOW)
    ] = None,
    spacing: Annotated[
        AsTyped, option("M", "Section length: adds effective C and roughness.", PIPE)
    ] = None,
    d0: Annotated[AsTyped, option("MM", "Smallest bore at the bead.", BEAD)] = None,
    height: shared.Height = None,
    b: shared.Width = None,
    beads: Annotated[Path | None, option("FILE", "A table of your own bead sizes.", BEAD)] = None,
    measured: Measured = None,
    source: shared.Source = None,
    budget: Budget = False,
    out: shared.Out = None,
    plot: Annotated[
        Path | None, option("FILE", "Draw ζ against size: .svg or .png.", OUTPUT)
    ] = None,
    units: shared.Units = UnitSystem.SI,
    force: shared.Force = False,
    as_json: JsonFlag = False,
    *,
    reading: TableOptions,
) -> None:
    """ζ, its 90 % interval and the equivalent length for standard pipe sizes.

    Any value may carry its unit: --velocity 5ft/s --spacing 40ft --temperature 60F.
    """
    from beadloss import tables
    from beadloss.analysis.sizes.own_beads import read_beads
    from beadloss.analysis.sizes.request import SizeRequest
    from beadloss.analysis.sizes.table import table_records
    from beadloss.hydraulics.sizes import IPS_SDR, SERIES
    from beadloss.output.files import all_or_none, write_output
    from beadloss.output.tables import table_kind
    from beadloss.readers.schema import validate
    from beadloss.report.intervals import print_sizes, sizes_markdown

    shared.refuse_clashes(
        {"the bead table": beads, "the tested welds": measured}, {"--out": out, "--plot": plot}
    )
    ratios = {*SERIES, *IPS_SDR} if ips or dips else set(SERIES)
    values = shared.given(
        material=material,
        sdr=listed("--sdr", sdr, ratios),
        dr=listed("--dr", dr, ratios),
        pn=listed("--pn", pn, _CLASSES),
        grade=grade,
        wall_mm=wall,
        od_mm=listed("--od", od),
        dn=listed("--dn", dn),
        ips="all" if ips == ["all"] else listed("--ips", ips, _INCHES),
        dips="all" if dips == ["all"] else listed("--dips", dips),
        velocity=velocity,
        temperature_c=temperature,
        liquid=liquid,
        re=re,
        spacing_m=spacing,
        d0_mm=d0,
        height_mm=height,
        b_mm=b,
    )
    beads_file, *welds_files = reading.files(beads, *measured or ())
    with fields_spelt(flag):
        values |= {"beads": read_beads(beads_file)} if beads_file else {}
        tested = tested_welds(welds_files)
        request = validate(SizeRequest, values, "")
        rows = tables.table(request, source=source, measured=tested)
    rows = attach(rows, said_so_far())
    with all_or_none():
        if plot:
            from beadloss.analysis.uncertainty.own_evidence import with_study_welds
            from beadloss.report.figures.sizes import save_size_figure

            save_size_figure(rows, with_study_welds(source, tested or ()), plot, force=force)
        if out and table_kind(out) == ".md":
            write_output(out, sizes_markdown(rows, units), force=force)
        elif out:
            shared.write_records(out, table_records(rows), units, force=force)
    if as_json:
        print_json([asdict(row) for row in rows])
    else:
        print_sizes(rows, units=units, budget=budget)
