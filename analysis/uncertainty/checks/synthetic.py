"""How often the interval holds the truth, in seeded synthetic populations of welds.

Each trial draws new results for the published joints, fits everything to them, and predicts welds
that it then draws from the same population.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from beadloss.analysis.bead_rule import BeadSize, bead_size
from beadloss.analysis.correlation.fitted import load_correlation
from beadloss.analysis.correlation.study_fit import surface_curves
from beadloss.analysis.measured import published_joints
from beadloss.analysis.uncertainty.checks.left_out import refitted
from beadloss.analysis.uncertainty.interval import JointLoss, Total, total
from beadloss.analysis.uncertainty.model import Basis, ErrorModel, error_model
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.welds import points_of
from beadloss.arrays import Floats
from beadloss.hydraulics.sizes import metric_size
from beadloss.readers.formats.joints import Joint

_PIPES = (metric_size(75, 11), metric_size(50, 11))
_RE = 1e5
_JOINTS = 50
_TESTS = 3
_TEST_UNCERTAINTY = 0.1
_SITES = 40
_TESTED_SITES = 4


@dataclass(frozen=True)
class Population:
    """Standard deviations of ln ζ. With `reading`, the designer gives a measured bead."""

    size: float
    weld: float
    bias: float = 0.0
    reading: float = 0.0
    heavy_tails: bool = False


POPULATIONS = {
    "Like the published joints": Population(0.35, 0.2, bias=0.15),
    "Sizes differ more": Population(0.6, 0.1),
    "Welds differ more": Population(0.1, 0.45),
    "Outliers (Student's t, 3 degrees)": Population(0.35, 0.2, heavy_tails=True),
    "Bead given, and misread": Population(0.25, 0.2, reading=0.4),
}


def coverage(population: Population, trials: int, seed: int = 0) -> dict[str, float]:
    """The share of truths inside the interval: of a weld and of a line, before and after tests.

    The line has 50 joints in each of two sizes, whose errors are one and the same.
    """
    random, shipped, joints = np.random.default_rng(seed), error_model(), published_joints()
    given = population.reading > 0
    curves, sizes = surface_curves(load_correlation().surface, joints), points_of(joints).sizes
    _, misses = shipped.misses(Basis(given, given), shipped.evidence)
    typical = np.array([joint.zeta for joint in joints]) / np.exp(misses)
    beads = [bead_size(pipe.d_mm, pipe.wall_mm) for pipe in _PIPES]
    beads = [replace(bead, height_given=given, b_given=given) for bead in beads]
    truths = np.array([joint.zeta for joint in _predicted(shipped, beads)])

    def draw(deviation: float, *shape: int) -> Floats:
        heavy = population.heavy_tails
        return deviation * (
            random.standard_t(3, shape) / 3**0.5 if heavy else random.normal(size=shape)
        )

    hits = defaultdict(list)
    for _ in range(trials):
        errors = (
            draw(population.size, 9)[sizes] + draw(population.reading, 9) + draw(population.weld, 9)
        )
        zetas = typical * np.exp(population.bias + errors)
        model = refitted([replace(j, zeta=z) for j, z in zip(joints, zetas, strict=True)], curves)

        shared = population.bias + draw(population.size, _SITES) + draw(population.reading, _SITES)
        welds = truths * np.exp(shared[:, None, None] + draw(population.weld, _SITES, _JOINTS, 2))
        before = _predicted(model, beads)
        hits["weld"].append(_inside(welds[:, :, 0], before[0]))
        hits["line"].append(_inside(welds.sum(axis=(1, 2)), total((j, _JOINTS, 1) for j in before)))

        for site in range(_TESTED_SITES):
            rig = _TEST_UNCERTAINTY / 1.96 / 2**0.5 * (random.normal() + random.normal(size=_TESTS))
            results = truths[0] * np.exp(shared[site] + draw(population.weld, _TESTS) + rig)
            bead = beads[0].d_mm, beads[0].d0_mm, beads[0].b_mm
            tested = tuple(Joint("", *bead, z, _RE, _RE, _TEST_UNCERTAINTY) for z in results)
            after, own = joint_loss(model, _PIPES[0], beads[0], _RE, tested), welds[site, :, 0]
            hits["weld, after tests"].append(_inside(own, after))
            hits["line, after tests"].append(_inside(own.sum(), total([(after, _JOINTS, 1)])))
    return {name: float(np.mean(shares)) for name, shares in hits.items()}


def _predicted(model: ErrorModel, beads: list[BeadSize]) -> list[JointLoss]:
    return [joint_loss(model, pipe, bead, _RE) for pipe, bead in zip(_PIPES, beads, strict=True)]


def _inside(truths: Floats, interval: JointLoss | Total) -> float:
    return float(np.mean((interval.low <= truths) & (truths <= interval.high)))
