"""`beadloss table`: ζ for standard pipe sizes."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss import tables
from beadloss.analysis.sizes.own_beads import read_beads
from beadloss.analysis.sizes.request import SizeRequest
from beadloss.analysis.sizes.table import table_records
from beadloss.cli.flags import Given, model_flags, option
from beadloss.cli.interval_options import EvidenceOptions, tested_welds
from beadloss.cli.options import OutputOptions, Plot
from beadloss.cli.table_options import TableOptions
from beadloss.cli.values import listed
from beadloss.hydraulics.lines.segment import JOINTS
from beadloss.hydraulics.sizes import IPS_SDR, SERIES
from beadloss.notes import attach, said_so_far
from beadloss.output.files import all_or_none, write_output
from beadloss.output.tables import table_kind
from beadloss.output.terminal import print_json
from beadloss.readers.schema import validate
from beadloss.report.intervals import print_sizes, sizes_markdown

_CLASSES = (2.5, 3.2, 4, 5, 6, 6.3, 8, 10, 12.5, 16, 20, 25)
_INCHES = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5)


def table(
    *,
    sizes: Annotated[Given, model_flags(SizeRequest)],
    beads: Annotated[Path | None, option("FILE", "A table of your own bead sizes.", JOINTS)] = None,
    evidence: EvidenceOptions,
    plot: Plot = None,
    output: OutputOptions,
    reading: TableOptions,
) -> None:
    """ζ, its 90 % interval and the equivalent length for standard pipe sizes.

    Any value may carry its unit: --velocity 5ft/s --spacing 40ft --temperature 60F.
    """
    output.check({"the bead table": beads, "the tested welds": evidence.measured}, plot)
    ratios = {*SERIES, *IPS_SDR} if sizes.keys() & {"ips", "dips"} else set(SERIES)
    standard = {"sdr": ratios, "dr": ratios, "pn": set(_CLASSES), "ips": set(_INCHES)}
    for key, typed in sizes.items():
        if isinstance(typed, list):
            is_all = typed == ["all"] and key in ("ips", "dips")
            sizes[key] = "all" if is_all else listed(key, typed, standard.get(key, ()))
    beads_file, *welds_files = reading.files(beads, *evidence.measured or ())
    sizes |= {"beads": read_beads(beads_file)} if beads_file else {}
    tested, source = tested_welds(welds_files), evidence.source
    rows = tables.table(validate(SizeRequest, sizes, ""), source=source, measured=tested)
    rows = attach(rows, said_so_far())
    with all_or_none():
        if plot:
            from beadloss.analysis.uncertainty.own_evidence import with_study_welds
            from beadloss.report.figures.sizes import save_size_figure

            save_size_figure(rows, with_study_welds(source, tested or ()), plot, force=output.force)
        if output.out and table_kind(output.out) == ".md":
            write_output(output.out, sizes_markdown(rows, output.units), force=output.force)
        else:
            output.write(table_records(rows))
    if output.as_json:
        print_json([asdict(row) for row in rows])
    else:
        print_sizes(rows, units=output.units, budget=evidence.budget)
