"""ζ against pipe size, with its interval and the measured joints."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from beadloss.analysis.measured import published_joints
from beadloss.analysis.sizes.table import SizeRow
from beadloss.analysis.uncertainty.records import read_welds
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.analysis.uncertainty.welds import indices_of_size, with_nominal_walls
from beadloss.hydraulics.sizes import PipeSize
from beadloss.report.figures.style import (
    BLACK,
    COLOURS,
    DASHES,
    ZETA,
    Picture,
    new_figure,
    plain_log_ticks,
    report_style,
    save_figure,
    style_axes,
)

_MOST_BANDS = 2


def size_chart(
    rows: Sequence[SizeRow], tested: Welds = (), inches: tuple[float, float] = (4.8, 3.9)
) -> Picture | None:
    """Draw the report's chart of ζ against pipe size. None if no size has a ζ."""
    if not any(math.isfinite(row.zeta) for row in rows):
        return None
    return Picture.of(_figure(rows, tested, *inches), "sizes.svg", "ζ against pipe size")


def save_size_figure(
    rows: Sequence[SizeRow], tested: Welds, path: str | Path, *, force: bool = False
) -> None:
    with report_style():
        save_figure(_figure(rows, tested, 7.0, 4.8), path, force=force)


def _figure(rows: Sequence[SizeRow], tested: Welds, width: float, height: float) -> Figure:
    figure = new_figure(width, height)
    axes = style_axes(figure.subplots())
    series = _series(rows)
    for (name, sizes), colour, dashes in zip(series.items(), cycle(COLOURS[:6]), cycle(DASHES)):
        od, zeta, low, high = np.array([(r.od_mm, r.zeta, r.low, r.high) for r in sizes]).T
        axes.plot(od, zeta, marker="o", ms=3, color=colour, linestyle=dashes, label=name)
        label = "90 % interval" if name == next(iter(series)) else ""
        # Overlapping bands hide each other, and a band cannot show a size that stands out.
        if len(series) <= _MOST_BANDS and len(sizes) > 2 and not tested:
            axes.fill_between(od, low, high, color=colour, alpha=0.15, lw=0, label=label)
        else:
            axes.vlines(od, low, high, color=colour, alpha=0.4, lw=2, label=label)
    _joints(axes, read_welds(published_joints()), "Published, SDR 11", "o", "white")
    # Series share their outside diameters, so a test has the colour of the one that it belongs to.
    fills = {
        tested[index]: colour
        for sizes, colour in zip(series.values(), cycle(COLOURS[:6]))
        for row in sizes
        for index in indices_of_size(tested, PipeSize(row.od_mm, row.wall_mm, row.sdr))
    }
    tests = [each for each in tested if each.zeta is not None]
    for label, marker, own in (
        ("Tested welds", "D", [each for each in tests if not each.line]),
        ("Tested lines", "s", [e for e in tests if e.line and not e.shows_only_a_limit]),
        ("Upper limits", "v", [each for each in tests if each.shows_only_a_limit]),
    ):
        by_fill = defaultdict(list)
        for each in own:
            shown = replace(each, zeta=each.line_limits[1]) if each.shows_only_a_limit else each
            by_fill[fills.get(each, BLACK)].append(shown)
        for number, (fill, joints) in enumerate(by_fill.items()):
            _joints(axes, tuple(joints), "" if number else label, marker, fill)
    axes.set(xscale="log", yscale="log", xlabel="outside diameter [mm]", ylabel=ZETA)
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis)
    figure.legend(loc="outside upper center", ncols=round(width / 1.7), columnspacing=1.0)
    return figure


def _series(rows: Sequence[SizeRow]) -> dict[str, list[SizeRow]]:
    series, several = defaultdict(list), len({row.material for row in rows}) > 1
    for row in sorted(rows, key=lambda row: (row.material, row.sdr, row.od_mm)):
        if math.isfinite(row.zeta):
            kind = "IPS " if row.ips else "DIPS " if row.dips else ""
            material = f"{row.material} " if several else ""
            series[f"{material}{kind}SDR {row.sdr:g}"].append(row)
    return series


def _joints(axes: Axes, joints: Welds, label: str, marker: str, fill: str) -> None:
    if joints:
        od = [j.od_mm or j.bore_mm + 2 * (j.wall_mm or 0) for j in with_nominal_walls(joints)]
        zetas = [joint.zeta or 0.0 for joint in joints]
        axes.plot(od, zetas, marker, ms=5, color=BLACK, mfc=fill, label=label)
