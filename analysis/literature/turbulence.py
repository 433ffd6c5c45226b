"""Derive the interval's turbulence part from the checks of form drag and of the wake's friction.

docs/uncertainty.md gives the rule. "Saving" is the wall friction that a wake saves.
"""

import csv
import math
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any

import numpy as np

from beadloss.analysis.correlation.wake import TurbulenceError
from beadloss.analysis.literature.evidence import shipped_literature
from beadloss.analysis.literature.references import RIDGE_LAWS
from beadloss.analysis.measured import published_joints
from beadloss.analysis.results.case_table import read_case_table
from beadloss.analysis.results.file_names import CASES_NAME
from beadloss.analysis.results.stored import SHIPPED
from beadloss.analysis.results.study_results import CaseResult, Results

STEP_TABLE = SHIPPED / "step.csv"
"""benchmarks/step/solve.py writes it."""

_STEP_EXPANSION = 9 / 8
_LIKE_MEASURED_HEIGHT = 0.06


@dataclass(frozen=True)
class StepSaving:
    """The saving behind Driver and Seegmiller's step, in step heights of undisturbed wall."""

    cfd: float
    measured: float
    error: float
    reattachment: float

    @property
    def false_share(self) -> float:
        return 1 - self.measured / self.cfd


@dataclass(frozen=True)
class RibSplit:
    """What one ribbed tube adds to λ with SST, and what it lacks of Webb's, in the two parts."""

    height: float
    spacing: float
    form: float
    friction: float
    miss: float
    friction_miss: float
    """The part of `miss` that is friction, in the proportion in which k-ω differs from SST."""


@dataclass(frozen=True)
class BeadDrift:
    """The parts of one bead's ζ with SST, and k-ω's results over SST's."""

    height: float
    re: float
    form_over_zeta: float
    k_omega_form: float
    k_omega_zeta: float


def step_saving(model: str, level: str = "medium") -> StepSaving:
    """Integrate the saving over the measured stations, each source against its own upstream Cf.

    Undisturbed friction falls with the square of the speed as the channel widens. The error takes
    the stations behind the step as wrong together, and the upstream one on its own.
    """
    with STEP_TABLE.open(encoding="utf-8-sig") as file:
        rows = [r for r in csv.DictReader(file) if (r["model"], r["level"]) == (model, level)]
    names = ("x", "cf", "measured", "error")
    x, cf, measured, error = np.array([[row[name] for name in names] for row in rows], float).T

    def behind(values: Any) -> float:
        return float(np.trapezoid(values[x > 0], x[x > 0]))

    return StepSaving(
        behind(_STEP_EXPANSION**-2 - cf / cf[0]),
        behind(_STEP_EXPANSION**-2 - measured / measured[0]),
        math.hypot(behind(error), behind(measured) * error[0] / measured[0]) / measured[0],
        float(rows[0]["reattachment"]),
    )


def rib_splits() -> list[RibSplit]:
    """Split the miss of each shipped ribbed tube."""

    def parts(case: CaseResult) -> Any:
        found = np.array([case.developed_form, case.developed_shear, case.friction_factor], float)
        return np.array([found[0], found[1] - found[2]])

    cases = read_case_table(SHIPPED / "literature" / CASES_NAME).values()
    splits, pairs = [], {sst.id: (sst, other) for sst, other in _model_pairs(cases)}
    for each in shipped_literature().of("ribs", "sst"):
        own, other = map(parts, pairs[each.id])
        miss, apart = each.reference - each.cfd, other - own
        figures = (*own, miss, miss * apart[1] / apart.sum())
        splits.append(RibSplit(each.height, each.spacing or 0, *map(float, figures)))
    return splits


def bead_drifts(cases: Collection[CaseResult]) -> list[BeadDrift]:
    drifts = []
    for pair in _model_pairs(cases):
        (form, zeta), other = np.array([[case.zeta_form, case.zeta] for case in pair], float)
        ratios, inputs = (form / zeta, *other / (form, zeta)), pair[0].inputs
        drifts.append(BeadDrift((1 - inputs["d0_ratio"]) / 2, inputs["re"], *map(float, ratios)))
    return drifts


def turbulence_summary(drift: Results) -> dict[str, Any]:
    """Return the content of `turbulence.json`: the error, and the figures on the way to it."""
    step, ribs, evidence = step_saving("sst"), rib_splits(), shipped_literature()
    readings = {
        "step": step.false_share,
        "ribs": fmean(rib.friction_miss / -rib.friction for rib in ribs),
        "ribs_bound": fmean(rib.miss / -rib.friction for rib in ribs),
    }
    false_share = fmean([readings["step"], readings["ribs"]])
    share_variance = fmean((each - false_share) ** 2 for each in readings.values())
    share_variance += (step.error / step.cfd) ** 2
    form_variance = sum(
        fmean(math.log1p(each.difference) ** 2 for f in families for each in evidence.of(f, "sst"))
        for families in (RIDGE_LAWS, ["thin plate"])
    )

    beads = bead_drifts(drift.cases.values())
    height, form, k_omega = np.array(
        [(b.height, b.form_over_zeta, b.k_omega_form) for b in beads]
    ).T
    low, d0_ratio = height < _LIKE_MEASURED_HEIGHT, max(j.d0_ratio for j in published_joints())
    distance = np.log((1 - d0_ratio) / 2 / height[low])
    more_saved, models_part = (v[low] - v[~low].mean() for v in (form, np.log(k_omega)))
    variance = share_variance * more_saved**2 + (form_variance + models_part**2) * form[low] ** 2
    error = TurbulenceError(
        d0_ratio,
        shift=float(false_share * (more_saved @ distance) / (distance @ distance)),
        rate_below=float(variance.mean() / distance.mean()),
        rate_above=(evidence.model_uncertainty("sst") or 0) ** 2 / math.log(2),
    )
    return {
        "error": asdict(error),
        "false_share": {"value": false_share, "deviation": share_variance**0.5, **readings},
        "form_deviation": form_variance**0.5,
        "provenance": drift.provenance,
    }


def _model_pairs(cases: Collection[CaseResult]) -> Iterator[tuple[CaseResult, CaseResult]]:
    """Yield each SST case with the same case for k-ω."""
    for sst in (case for case in cases if case.inputs["model"] == "sst"):
        wanted = sst.inputs | {"model": "k-omega"}
        yield from ((sst, other) for other in cases if other.inputs == wanted)
