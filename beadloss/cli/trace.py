"""`beadloss trace`: a traced outline as it would be meshed."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from beadloss.cli.flags import RARE, Given, argument, option, setting_flags
from beadloss.cli.options import OUTPUT, PIPE, READING_TRACE, Force, JsonFlag, refuse_clashes
from beadloss.geometry.setting import declared
from beadloss.geometry.trace.options import TraceOptions
from beadloss.output.terminal import print_json

TraceFlags = Annotated[
    Given, (*setting_flags(declared(TraceOptions).values(), READING_TRACE),), RARE
]


def trace(
    file: Annotated[Path, argument("FILE", "The outline's points.")],
    bore: Annotated[float, option("MM", "The pipe's bore.", PIPE)],
    plot: Annotated[Path | None, option("FILE", "Default results/trace/NAME.png.", OUTPUT)] = None,
    force: Force = False,
    as_json: JsonFlag = False,
    *,
    options: TraceFlags,
) -> None:
    """Draw a traced outline as it would be meshed, over its raw points. Needs no OpenFOAM."""
    from beadloss import traces

    plot = plot or Path("results/trace") / f"{file.stem}.png"
    refuse_clashes({"the trace": file}, {"--plot": plot})
    bead = traces.trace(file, bore, plot=plot, force=force, **options)
    if as_json:
        print_json(asdict(bead) | {"plot": str(plot)})
        return
    print(
        f"Bead {bead.height_mm:.2f} mm high and {bead.b_mm:.2f} mm wide in a bore of {bore:g} mm: "
        f"d0/d {bead.d0_ratio:.4f}, b/d {bead.b_ratio:.4f}\nDrawn in {plot}."
    )
