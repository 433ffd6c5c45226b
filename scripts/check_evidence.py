"""Check the 90 % interval after a user's own evidence, on seeded synthetic welds. No CFD is run.

    python scripts/check_evidence.py campaigns | sound | wild

`campaigns` goes from a rig's raw readings and a table of beads to the design values. `sound` counts
the warnings on tables with nothing wrong in them, and `wild` spoils one row in five.

The welds are made physically, and not drawn from the error model: each has a bead of its own, and
loses what the correlation gives for that bead, times an error that no bead shows.
"""

import argparse
import math
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import beadloss
from beadloss.analysis.bead_rule import bead_size
from beadloss.analysis.lab.saved_joint import with_result
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.interval import total
from beadloss.analysis.uncertainty.own_evidence import own_evidence
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.records import Measured
from beadloss.analysis.uncertainty.weld_record import Origin, WeldRecord
from beadloss.arrays import Floats
from beadloss.constants import NORMAL_95, RE_PER_MM
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.liquids import water
from beadloss.hydraulics.sizes import PipeSize, metric_size
from beadloss.notes import collect
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_table

Row = dict[str, Any]
Shares = dict[str, float]

_TRIALS = 400
_NEW_WELDS = 100
_RIG_LIMIT, _LINE_LIMIT = 0.05, 0.15
_SENSOR_LIMIT_PA = 15.0
_SIZES = [metric_size(od, sdr) for od in (63, 110, 160, 315, 630, 900) for sdr in (11, 17)]
_OF_A_CAMPAIGN = {"tested size": 110, "size with beads": 250, "size with neither": 400}


@dataclass(frozen=True)
class Population:
    """Synthetic welding, by standard deviations of logarithms."""

    crew_bead: float = 0.14
    weld_bead: float = 0.09
    """The bead's height, from crew to crew and from weld to weld."""
    crew_shape: float = 0.15
    weld_shape: float = 0.15
    """The part of ζ that no bead size shows."""
    reading: float = 0.05
    """The error of a bead's measured height."""
    heavy_tails: bool = False


POPULATIONS = {
    "Like the published joints": Population(),
    "The bead's size decides ζ": Population(0.17, 0.11, 0, 0, 0),
    "The bead's size shows little": Population(0.06, 0.04, 0.35, 0.25, 0.12),
    "Welds differ twice as much": Population(weld_bead=0.18, weld_shape=0.3),
    "Outliers (Student's t, 3 degrees)": Population(heavy_tails=True),
}


class World:
    """One draw of the correlation's true error, which grows with the size, and of each crew."""

    def __init__(self, population: Population, random: np.random.Generator) -> None:
        self.population, self.random = population, random
        self._bias, self._drift = self.draw(0.24), self.draw(0.25)
        self._crews: dict[PipeSize, tuple[float, float]] = defaultdict(
            lambda: (self.draw(population.crew_bead), self.draw(population.crew_shape))
        )

    def draw(self, deviation: float, count: int | None = None) -> Any:
        if self.population.heavy_tails:
            return deviation * self.random.standard_t(3, count) / 3**0.5
        return deviation * self.random.normal(size=count)

    def welds(self, size: PipeSize, count: int) -> tuple[Floats, Floats, Floats]:
        """Make welds. Return their heights as measured, their widths and their true ζ."""
        (bead, shape), rule = self._crews[size], bead_size(size.d_mm, size.wall_mm)
        growth = np.clip(bead + self.draw(self.population.weld_bead, count), -1, 0.8)
        height = rule.height_mm * np.exp(growth)
        width = rule.b_mm * np.exp(growth / 2 + self.draw(0.1, count))
        correlation = error_model().correlation
        beads = 1 - 2 * height / size.d_mm, width / size.d_mm, RE_PER_MM * size.d_mm
        error = self._bias + self._drift * math.log(size.od_mm / 63) + shape
        error += self.draw(self.population.weld_shape, count)
        zetas = correlation.zeta(*beads) * np.exp(error)
        return height * np.exp(self.draw(self.population.reading, count)), width, zetas

    def line_zeta(self, size: PipeSize) -> float:
        """Build a line, and return the mean whole loss of its joints."""
        rule = bead_size(size.d_mm, size.wall_mm)
        share, _ = error_model().whole_share(rule.d0_ratio, RE_PER_MM * size.d_mm)
        return share * float(self.welds(size, _NEW_WELDS)[2].mean())

    def rows(self, kind: str, size: PipeSize, count: int) -> list[Row]:
        """Make the rows of a table of welds: `beads`, `rig` tests or tested `lines`."""
        pipe = {"od_mm": size.od_mm, "sdr": size.sdr}
        # Half of an instrument's variance is shared by its tests.
        errors = (self.draw(1) + self.draw(1, count)) / 2**0.5 / NORMAL_95
        heights, widths, zetas = self.welds(size, count)
        if kind == "beads":
            sizes = zip(heights.round(1), widths.round(1), strict=True)
            return [pipe | {"height_mm": height, "b_mm": width} for height, width in sizes]
        if kind == "rig":
            zetas = zetas * np.exp(_RIG_LIMIT * errors)
            return [pipe | {"zeta": zeta, "uncertainty": _RIG_LIMIT} for zeta in zetas]
        zetas = np.array([self.line_zeta(size) for _ in errors]) * (1 + _LINE_LIMIT * errors)
        return [pipe | line_cells(zeta) for zeta in zetas]

    def covered(self, size: PipeSize, measured: Measured) -> tuple[float, bool]:
        """Return the share of new welds inside their interval, and whether a new line is."""
        evidence, bead = own_evidence(None, measured), bead_size(size.d_mm, size.wall_mm)
        asked = evidence.model, size, bead, RE_PER_MM * size.d_mm, evidence.weighed
        weld, zetas = joint_loss(*asked), self.welds(size, _NEW_WELDS)[2]
        line = total([(joint_loss(*asked, whole=True), _NEW_WELDS, 1 / _NEW_WELDS)])
        inside = float(np.mean((weld.low <= zetas) & (zetas <= weld.high)))
        return inside, line.low <= self.line_zeta(size) <= line.high


def line_cells(zeta: float) -> Row:
    limits = {"zeta_low": zeta * (1 - _LINE_LIMIT), "zeta_high": zeta * (1 + _LINE_LIMIT)}
    return {"zeta": zeta, "line_joints": _NEW_WELDS} | limits


def spoilt(row: Row, random: np.random.Generator) -> Row:
    """Make a row wild: its ζ is 5 to 100 times off, or its bead is mistyped or in another unit."""
    if "zeta" in row:
        zeta = row["zeta"] * math.exp(random.choice([-1, 1]) * random.uniform(1.6, 4.6))
        return row | (line_cells(zeta) if "line_joints" in row else {"zeta": zeta})
    height, width = row["height_mm"], row["b_mm"]
    slips = [(height / 25.4, width / 25.4), (height / 10, width / 10), (height / 10, width)]
    slips += [(width, height), (height / 4, width), (height, 10 * width)]
    return row | dict(zip(("height_mm", "b_mm"), slips[random.integers(len(slips))], strict=True))


def sound_tables(population: Population, trials: int, seed: int = 0) -> Shares:
    """Return the share of sound tables that get a warning, and of true values inside the interval.

    A table has one to three groups, each of one to eight beads or rig tests or one to three lines.
    """
    random, found = np.random.default_rng(seed), defaultdict(list)
    for _ in range(trials):
        world, rows = World(population, random), []
        sizes = [
            _SIZES[index] for index in random.integers(len(_SIZES), size=random.integers(1, 4))
        ]
        for size in sizes:
            kind = str(random.choice(["beads", "rig", "lines"]))
            rows += world.rows(kind, size, int(random.integers(1, 4 if kind == "lines" else 9)))
        with collect() as notes:
            weld, line = world.covered(sizes[0], rows)
        for name, value in (("warned", bool(notes.warnings)), ("weld", weld), ("line", line)):
            found[name].append(value)
    return _means(found)


def wild_tables(kind: str, trials: int, seed: int = 0) -> Shares:
    """Spoil one row in five. Return how often it is named, and how the intervals then cover.

    `moved` is the median change that it makes to the ζ of another size.
    """
    random, found, moved = np.random.default_rng(seed), defaultdict(list), []
    for _ in range(trials):
        world = World(Population(), random)
        size, other = (_SIZES[index] for index in random.permutation(len(_SIZES))[:2])
        first, *rest = world.rows(kind, size, 5)
        rows = [spoilt(first, random), *rest]
        with collect() as notes:
            weld, line = world.covered(size, rows)
            named = any("row 1:" in each or "rows 1-5:" in each for each in notes.warnings)
            moved.append(abs(_zeta(other, rows) / _zeta(other, rest) - 1))
        for name, value in (("named", named), ("weld", weld), ("line", line)):
            found[name].append(value)
    return _means(found) | {"moved": float(np.median(moved))}


def _zeta(size: PipeSize, measured: Measured) -> float:
    evidence, bead = own_evidence(None, measured), bead_size(size.d_mm, size.wall_mm)
    return joint_loss(evidence.model, size, bead, RE_PER_MM * size.d_mm, evidence.weighed).zeta


def campaigns(population: Population, trials: int, seed: int = 0) -> Shares:
    """Return the share of new welds inside the design interval, for three kinds of size.

    Three welds of OD 110 are tested in a rig. Their beads are measured, as are three of OD 250.
    """
    random, found = np.random.default_rng(seed), defaultdict(list)
    sizes = {name: metric_size(od, 17) for name, od in _OF_A_CAMPAIGN.items()}
    tested, with_beads, _ = sizes.values()
    for _ in range(trials):
        world = World(population, random)
        heights, widths, zetas = world.welds(tested, 3)
        rows = world.rows("beads", with_beads, 3)
        rows += [
            {"joint": f"A{n}", "od_mm": tested.od_mm, "sdr": 17, "height_mm": h, "b_mm": b}
            for n, (h, b) in enumerate(zip(heights, widths, strict=True))
        ]
        with collect():
            measured: list[Any] = [*rows, *_tested_in_a_rig(tested, zetas, random)]
            for name, size in sizes.items():
                found[name].append(world.covered(size, measured)[0])
    return _means(found)


def _tested_in_a_rig(
    size: PipeSize, zetas: Floats, random: np.random.Generator
) -> list[WeldRecord]:
    """Write each weld's raw readings, from one rig whose errors lie within their limits."""
    rig, liquid = beadloss.Rig(size.d_mm, dp_error_pa=_SENSOR_LIMIT_PA), water(20)
    offsets = random.uniform(-_SENSOR_LIMIT_PA, _SENSOR_LIMIT_PA, 2)
    gain = 1 + random.uniform(-1, 1) * rig.flow_error_percent / 100
    velocities = np.repeat([1.5, 2, 2.5, 3, 3.5, 4], 5)
    dynamic, reynolds = liquid.density * velocities**2 / 2, velocities * rig.bore
    factors = [
        friction_factor("prandtl", re / liquid.kinematic_viscosity, bore=1) for re in reynolds
    ]
    straight, records = 15 * np.array(factors) * dynamic, []
    with tempfile.TemporaryDirectory() as folder:
        for number, zeta in enumerate(zetas):
            drops = np.column_stack([straight, straight + zeta * dynamic]) + offsets
            flows = gain * velocities * math.pi / 4 * rig.bore**2 * 1e3
            readings = np.column_stack([flows, drops + random.normal(0, 8, drops.shape)])
            path, header = Path(folder, "synthetic.csv"), "Q [l/s],dp12 [Pa],dp23 [Pa]"
            np.savetxt(path, readings, "%.2f", ",", header=header, comments="")
            weld = WeldRecord(f"A{number}", size.d_mm, 0, origin=Origin(path.name))
            result = beadloss.reduce_readings(path, rig, temperature_c=20)
            # As in a study, a test that cannot tell ζ from zero gives no row.
            records += [with_result(weld, result)] if result.zeta > result.uncertainty else []
    return records


def _means(found: dict[str, list[float]]) -> Shares:
    return {name: float(np.mean(values)) for name, values in found.items()}


def _print(title: str, cases: dict[str, Any], check: Callable[[Any, int], Shares]) -> None:
    shares = {name: check(case, _TRIALS) for name, case in cases.items()}
    rows = [[name, *map(percent, own.values())] for name, own in shares.items()]
    print_table([title, *next(iter(shares.values()))], rows)


if __name__ == "__main__":
    checks: dict[str, Any] = {
        "campaigns": ("Population", POPULATIONS, campaigns),
        "sound": ("Population", POPULATIONS, sound_tables),
        "wild": ("Five rows of", {kind: kind for kind in ("beads", "rig", "lines")}, wild_tables),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    _print(*checks[parser.parse_args().check])
