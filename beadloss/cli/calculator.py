"""`beadloss calculator`: a page that calculates a line in a browser."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss.cli import options as shared
from beadloss.cli.flags import option
from beadloss.cli.interval_options import Measured
from beadloss.cli.options import OUTPUT
from beadloss.cli.table_options import TableOptions
from beadloss.output.numbers import counted
from beadloss.output.terminal import print_json


def calculator(
    out: Annotated[
        Path, option("FILE", "The page to write. Default calculator.html.", OUTPUT)
    ] = Path("calculator.html"),
    measured: Measured = None,
    source: shared.Source = None,
    force: shared.Force = False,
    as_json: shared.JsonFlag = False,
    *,
    reading: TableOptions,
) -> None:
    """Write one HTML file that calculates a welded water line in a browser, offline.

    With --measured or --from, your own tests or study are built into the page.
    """
    from beadloss.calculator import write_calculator

    shared.refuse_clashes({"the tested welds": measured}, {"--out": out})
    welds_files = [file for file in reading.files(*measured or ()) if file]
    page = write_calculator(out, source=source, measured=welds_files, force=force)
    if as_json:
        print_json(asdict(page))
        return
    counts = {"tested weld": page.tested_welds, "measured bead": page.measured_beads}
    welds = "".join(f", {counted(count, noun)}" for noun, count in counts.items() if count)
    print(f"Wrote {page.path} ({page.size_bytes / 1e3:.0f} kB{welds}). Open it in a browser.")
