"""The friction laws side by side, and beside a manufacturer's loss table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from beadloss.hydraulics.friction import LAWS
from beadloss.hydraulics.lines.losses import System, line_losses


@dataclass(frozen=True)
class LawResult:
    """The line under one law. `gradient_kpa_m` is its friction per metre of pipe."""

    law: str
    flow_l_s: float
    gradient_kpa_m: float
    friction_pa: float
    total_pa: float
    in_range: bool


def compare_laws(system: System, flows: Sequence[float]) -> dict[str, list[LawResult]]:
    """Each law at each flow [m³/s]. The fully rough law is left out for a perfectly smooth pipe."""
    smooth = any(pipe.roughness == 0 for pipe in system.pipes)
    return {
        law: [_law_result(replace(system, law=law), flow) for flow in flows]
        for law in LAWS
        if not (law == "rough" and smooth)
    }


def mean_deviation(results: Sequence[LawResult], gradients_kpa_m: Sequence[float]) -> float:
    """The mean of law / table − 1 over a loss table's rows."""
    pairs = zip(results, gradients_kpa_m, strict=True)
    return sum(result.gradient_kpa_m / stated - 1 for result, stated in pairs) / len(results)


def _law_result(system: System, flow: float) -> LawResult:
    losses = line_losses(system, flow)
    # Without joints, the only warnings left are the law's own.
    bare = replace(system, pipes=tuple(replace(pipe, joints=0) for pipe in system.pipes))
    return LawResult(
        system.law,
        losses.flow_l_s,
        losses.friction_pa / 1e3 / sum(pipe.length for pipe in system.pipes),
        losses.friction_pa,
        losses.total_pa,
        in_range=not line_losses(bare, flow).warnings,
    )
