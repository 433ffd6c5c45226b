"""ζ and its limits for each catalogue pipe, tabulated over Re and the number of joints.

The model is only sampled, so the tables follow whatever it does. `scripts/tables.js` reads them.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, cast

import numpy as np
from numpy.polynomial import chebyshev

from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.correlation.fitted import Correlation
from beadloss.analysis.correlation.surface import RIM_BLEND
from beadloss.analysis.uncertainty.interval import JointLoss, total
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.analysis.uncertainty.welds import indices_of_size
from beadloss.constants import TURBULENT_RE
from beadloss.hydraulics.lines.joints import EXTRAPOLATIONS
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.lines.system import BeadModel
from beadloss.hydraulics.liquids import water
from beadloss.hydraulics.sizes import (
    IPS_SDR,
    SERIES,
    PipeSize,
    dips_sizes,
    ips_sizes,
    metric_sizes,
)
from beadloss.report.calculator.packing import ALPHABET, packed

HIGHEST_VELOCITY = 15.0
"""The tables reach this velocity [m/s] in water of any temperature."""
LOG_STEP = 2e-4
"""Logarithms are stored as whole multiples of this."""
JOINT_COUNTS = (10**9, 12, 5, 3, 2, 1)
"""The limits of a sum of joints are interpolated between these counts, in 1 / count."""

# A panel is a range of ln Re over which the page lays one polynomial through the samples. Its
# degree rises with its width. Beyond the CFD cases ζ hardly changes, and a cubic is enough.
_WIDTH_PER_DEGREE = 0.55 / LOG_STEP
_HIGHEST_DEGREE, _HIGHEST_DEGREE_BEYOND_CFD = 7, 3
# A panel is halved while its last Chebyshev term is larger than this, in ln ζ. A user's tests or
# study put kinks into the curves, where the terms fall slowly, so those get the finer limit.
_LARGEST_TERM, _LARGEST_TERM_WITH_OWN_DATA = 0.004 / LOG_STEP, 0.0008 / LOG_STEP
_NARROWEST_PANEL = math.log(1.1) / LOG_STEP
_LEAST_GAP_TO_A_TEST = math.log(1.25) / LOG_STEP


@dataclass(frozen=True)
class _Sample:
    """The model at one pipe and Re. All but `joint` are logarithms, in steps of `LOG_STEP`."""

    joint: JointLoss
    zeta: int
    low: int
    high: int
    """`low` and `high` are one weld's limits over ζ."""
    averaging: tuple[int, ...]
    """For each of `JOINT_COUNTS`, the limits of the joints' mean over one weld's: lows, highs."""

    @classmethod
    def of(cls, joint: JointLoss) -> "_Sample":
        means = [total([(joint, count, 1 / count)]) for count in JOINT_COUNTS]
        low, high = joint.low, joint.high
        averaging = [each.low / low for each in means] + [each.high / high for each in means]
        zeta, below, above = map(_steps, (joint.zeta, low / joint.zeta, high / joint.zeta))
        return cls(joint, zeta, below, above, tuple(map(_steps, averaging)))


def catalogue() -> dict[str, list[PipeSize]]:
    """List the standard pipes, under the flag that names their series."""
    return {
        "od": [size for sdr in SERIES for size in metric_sizes(sdr)],
        "ips": [size for sdr in IPS_SDR for size in ips_sizes(sdr)],
        "dips": [size for sdr in IPS_SDR for size in dips_sizes(sdr)],
    }


def zeta_tables(
    beads: BeadModel, correlation: Correlation, tested: Welds, shipped: BeadModel
) -> dict[str, Any]:
    """Tabulate every pipe of the catalogue. `tested` are the records that `beads` holds.

    A pipe that they bear on is also tabulated as `shipped` has it, to show what they changed.
    """
    kinks = _kinks(correlation, [record.re for record in tested if record.zeta is not None])
    cfd = range(*map(_steps, correlation.surface.extent.re))
    # Most samples average in one of a few ways, so each way is stored once.
    averagings: dict[tuple[int, ...], int] = {}

    def table(model: BeadModel, size: PipeSize) -> dict[str, Any]:
        sample = _sampler(model, size)
        largest = _LARGEST_TERM if model is shipped else _LARGEST_TERM_WITH_OWN_DATA
        spans = _spans(size, kinks)
        panels = [each for span in spans for each in _panels(sample, *span, cfd, largest)]
        return _columns(sample, panels, averagings)

    pipes: list[dict[str, Any]] = []
    shipped_tables = {}
    for series, sizes in catalogue().items():
        for size in sizes:
            if evidence := indices_of_size(tested, size):
                shipped_tables[len(pipes)] = table(shipped, size)
            facts = {"series": series, **_sizes(size), "evidence": evidence}
            pipes.append(facts | table(beads, size))
    return {
        "alphabet": ALPHABET,
        "logStep": LOG_STEP,
        "jointCounts": JOINT_COUNTS,
        "extrapolations": EXTRAPOLATIONS,
        "averagings": list(map(packed, averagings)),
        "columns": list(pipes[0]),
        "pipes": [list(pipe.values()) for pipe in pipes],
        "shipped": shipped_tables,
    }


def _sizes(size: PipeSize) -> dict[str, Any]:
    """Name a pipe, and give its outside diameter, wall, bore, bead height and bead width."""
    bead = bead_size(size.d_mm, size.wall_mm)
    lengths = size.od_mm, size.wall_mm, size.d_mm, round(bead.height_mm, 3), round(bead.b_mm, 3)
    return {"size": size.ips or size.dips or size.od_mm, "sdr": size.sdr, "mm": lengths}


def _sampler(beads: BeadModel, size: PipeSize) -> Callable[[int], _Sample]:
    """Return a function from ln Re, in steps, to the model's answer for one pipe."""
    od_mm = None if size.ips or size.dips else size.od_mm
    segment = Segment(od_mm=od_mm, ips=size.ips, dips=size.dips, sdr=size.sdr, length_m=1)

    @cache
    def sample(log_re: int) -> _Sample:
        re = max(math.exp(log_re * LOG_STEP), TURBULENT_RE)
        return _Sample.of(cast(JointLoss, beads.joint(segment, size.d_mm / 1e3, re)))

    return sample


def _kinks(correlation: Correlation, tested_re: Sequence[float]) -> list[int]:
    """List the ln Re at which panels end: where a range ends, and at tests beyond the measured."""
    low, high = correlation.measured.re
    kinks = set(map(_steps, (low, high, *correlation.surface.extent.re)))
    if core := correlation.surface.core:
        blended = core.re[0] / math.exp(RIM_BLEND), core.re[1] * math.exp(RIM_BLEND)
        kinks |= set(map(_steps, (*core.re, *blended)))
    for place in sorted(_steps(re) for re in tested_re if not low <= re <= high):
        if all(abs(place - kink) > _LEAST_GAP_TO_A_TEST for kink in kinks):
            kinks.add(place)
    return sorted(kinks)


def _spans(size: PipeSize, kinks: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Divide a pipe's range of ln Re at the kinks."""
    last = _steps(HIGHEST_VELOCITY * size.d_mm / 1e3 / water(100).kinematic_viscosity)
    ends = [_steps(TURBULENT_RE)]
    for kink in kinks:
        # A panel needs room for a sample between its ends.
        if ends[-1] + 2 <= kink <= last - 2:
            ends.append(kink)
    return pairwise([*ends, last])


def _panels(
    sample: Callable[[int], _Sample], start: int, end: int, cfd: range, largest: float
) -> Iterator[list[int]]:
    """Yield the places of the samples in each panel that this span of ln Re needs."""
    middle = (start + end) // 2
    highest = _HIGHEST_DEGREE if middle in cfd else _HIGHEST_DEGREE_BEYOND_CFD
    degree = min(2 + int((end - start) / _WIDTH_PER_DEGREE), highest)
    nodes = chebyshev.chebpts2(degree + 1)
    places = [round(start + (end - start) * (1 + node) / 2) for node in nodes]
    curves = [(s.zeta, s.zeta + s.low, s.zeta + s.high) for s in map(sample, places)]
    last_term = np.abs(chebyshev.chebfit(nodes, curves, degree)[-1]).max()
    if last_term > largest and end - start > _NARROWEST_PANEL:
        yield from _panels(sample, start, middle, cfd, largest)
        yield from _panels(sample, middle, end, cfd, largest)
    else:
        yield places


def _columns(
    sample: Callable[[int], _Sample],
    panels: Sequence[list[int]],
    averagings: dict[tuple[int, ...], int],
) -> dict[str, Any]:
    places = sorted({place for panel in panels for place in panel})
    rows = [sample(place) for place in places]
    bits = {key: 1 << index for index, key in enumerate(EXTRAPOLATIONS)}
    columns = {
        # These two have a value for each panel, and the others for each sample.
        "degrees": [len(panel) - 1 for panel in panels],
        "outside": [sum(bits[key] for key in sample(panel[1]).joint.outside) for panel in panels],
        "re": places,
        "zeta": [row.zeta for row in rows],
        "low": [row.low for row in rows],
        "high": [row.high for row in rows],
        "averaging": [averagings.setdefault(row.averaging, len(averagings)) for row in rows],
    }
    return {name: packed(values) for name, values in columns.items()}


def _steps(value: float) -> int:
    return round(math.log(value) / LOG_STEP)
