"""`beadloss table`: ζ for standard pipe sizes."""

from __future__ import annotations

import re as regex
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from beadloss.cli import design_options as shared
from beadloss.cli.design_options import option
from beadloss.cli.output import JsonFlag, print_json, print_table, warn
from beadloss.errors import InputError
from beadloss.output.numbers import figures

if TYPE_CHECKING:
    from beadloss.analysis.sizes.table import SizeRow

List = list[str] | None


def table(
    material: Annotated[str | None, option("PE|PP", "Default PE.")] = None,
    sdr: Annotated[List, option("LIST", "SDR series, such as 11,17. Default 11.")] = None,
    od: Annotated[List, option("LIST", "Outside diameters in mm. Default 20 to 1200.")] = None,
    ips: Annotated[List, option("LIST", "IPS sizes in inches, or all.")] = None,
    velocity: Annotated[float | None, option("M/S", "Mean velocity. Default 2.")] = None,
    temperature: shared.Temperature = None,
    re: Annotated[float | None, option("X", "One Re for all, in place of those two.")] = None,
    d0: shared.D0 = None,
    height: shared.Height = None,
    b: shared.Width = None,
    beads: Annotated[Path | None, option("FILE", "A table of your own bead sizes.")] = None,
    source: shared.Source = None,
    out: shared.Out = None,
    force: shared.Force = False,
    as_json: JsonFlag = False,
) -> None:
    """ζ, its 90 % interval and the equivalent length for standard pipe sizes."""
    from beadloss import tables
    from beadloss.analysis.sizes.request import SizeRequest, read_beads
    from beadloss.analysis.sizes.table import table_cells
    from beadloss.output.tables import write_table
    from beadloss.readers.schema import validate

    shared.refuse_clashes({"the bead table": beads}, {"--out": out})
    values = shared.given(
        material=material,
        sdr=_numbers("--sdr", sdr),
        od_mm=_numbers("--od", od),
        ips="all" if ips == ["all"] else _numbers("--ips", ips),
        velocity=velocity,
        temperature_c=temperature,
        re=re,
        d0_mm=d0,
        height_mm=height,
        b_mm=b,
        beads=read_beads(beads) if beads else None,
    )
    with shared.told_in_flags():
        request = validate(SizeRequest, values, shared.FLAGS)
    rows = tables.table(request, source=source)
    sizes = request.sizes()
    unused = [own for own in request.beads if not any(own.fits(s, request.material) for s in sizes)]
    if unused:
        names = [f"IPS {own.ips:g}" if own.ips else f"OD {own.od_mm:g}" for own in unused]
        warn(
            f"{beads}: {len(unused)} of its {len(request.beads)} beads fit no size, SDR and "
            f"material of this table, and are not used ({', '.join(dict.fromkeys(names))})."
        )
    if out:
        write_table(out, *table_cells(rows), force=force)
    if as_json:
        print_json([asdict(row) for row in rows])
    else:
        _print_rows(rows)


def _numbers(name: str, lists: List) -> list[float] | None:
    if not lists:
        return None
    numbers = []
    for word in regex.split(r"[,;\s]+", ",".join(lists).strip(",; ")):
        try:
            numbers.append(float(word))
        except ValueError:
            raise InputError(
                f"{name}: {word!r} is not a number. Give numbers with commas between them."
            ) from None
    return numbers


def _print_rows(rows: Sequence[SizeRow]) -> None:
    from beadloss.hydraulics.lines.losses import EXTRAPOLATIONS

    cells = [_cells(row) for row in rows]
    header = [name for name in cells[0] if any(row[name] for row in cells)]
    text = [header.index(name) for name in ("Bead", "Outside") if name in header]
    print_table(header, [[row[name] for name in header] for row in cells], text_columns=text)
    print(
        f"\n{rows[0].material}; sizes in mm. h, b: the bead's height and width. "
        "le: pipe that loses as much as one joint."
    )
    for key, reason in EXTRAPOLATIONS.items():
        if any(key in row["Outside"] for row in cells):
            print(f"Extrapolated, {key}: {reason}.")


def _cells(row: SizeRow) -> dict[str, str]:
    outside = {"walls": row.outside_walls, "measured": row.outside_measured, "cfd": row.outside_cfd}
    return {
        "IPS": f"{row.ips:g}" if row.ips else "",
        "OD": f"{round(row.od_mm, 1):g}",
        "SDR": f"{row.sdr:g}",
        "Wall": f"{row.wall_mm:.1f}",
        "Bore": f"{row.d_mm:.1f}",
        "h": f"{row.height_mm:.1f}",
        "b": f"{row.b_mm:.1f}",
        "Bead": row.bead,
        "Re": f"{row.re:.1e}".replace("e+0", "e"),
        "ζ": figures(row.zeta, 2),
        "90 % interval": f"{figures(row.low, 2)} to {figures(row.high, 2)}",
        "le [m]": figures(row.equivalent_length_m, 2),
        "Measured ζ": "" if row.measured_zeta is None else f"{row.measured_zeta:.2f}",
        "Outside": ", ".join(key for key, flagged in outside.items() if flagged),
    }
