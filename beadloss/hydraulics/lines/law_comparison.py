"""The friction laws side by side, and beside a manufacturer's loss table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean

from beadloss.errors import InputError
from beadloss.hydraulics.friction import LINE_LAWS, range_warning
from beadloss.hydraulics.lines.checks import checked_losses
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.system import System
from beadloss.notes import Noted, row_with_notes
from beadloss.readers.formats.design_tables import read_loss_table
from beadloss.readers.tables.table_file import TablePath


@dataclass(frozen=True)
class LawResult(Noted):
    """A line under one friction law.

    Attributes
    ----------
    law : str
        The name of the friction law.
    flow_l_s : float
        The flow in L/s.
    gradient_kpa_m, friction_pa : float
        The friction per metre of pipe, and in all.
    total_pa : float
        Friction, joints, fittings and static head together.
    in_range : bool
        Whether every segment is within the law's stated range.
    """

    law: str
    flow_l_s: float
    gradient_kpa_m: float
    friction_pa: float
    total_pa: float
    in_range: bool


@dataclass(frozen=True)
class LossTable(Noted):
    """A maker's table of pipe losses, and each friction law at its flows.

    Attributes
    ----------
    flows_l_s, gradients_kpa_m : list of float
        The table's rows for the line's bore.
    laws : dict
        For each law's name, a list of `LawResult` with one for each row.
    mean_deviation : dict
        For each law's name, the mean of law / table − 1.
    """

    flows_l_s: list[float]
    gradients_kpa_m: list[float]
    laws: dict[str, list[LawResult]]
    mean_deviation: dict[str, float]

    @property
    def rows(self) -> list[dict[str, float]]:
        """The table, with each law's gradient beside every row."""
        return [
            {"flow_l_s": flow, "table_kpa_m": self.gradients_kpa_m[row]}
            | {f"{law}_kpa_m": at[row].gradient_kpa_m for law, at in self.laws.items()}
            for row, flow in enumerate(self.flows_l_s)
        ]


def compare_laws(system: System, flows: Sequence[float]) -> dict[str, list[LawResult]]:
    """Each law at each flow [m³/s]. The fully rough law is left out for a perfectly smooth pipe."""
    smooth = any(pipe.roughness == 0 for pipe in system.pipes)
    return {
        law: [row_with_notes(partial(_law_result, replace(system, law=law), f)) for f in flows]
        for law in LINE_LAWS
        if not (law == "rough" and smooth)
    }


def loss_table(line: Line, system: System, path: TablePath) -> LossTable:
    """The rows for the line's own bore, beside every law."""
    if len(line.segments) > 1:
        raise InputError("A loss table holds for one pipe. Give a line of one segment.")
    flows, gradients = read_loss_table(path, line.segments[0].size().d_mm)
    laws = compare_laws(system, [flow / 1e3 for flow in flows])
    deviations = {
        law: fmean(
            at.gradient_kpa_m / stated - 1 for at, stated in zip(row, gradients, strict=True)
        )
        for law, row in laws.items()
    }
    return LossTable(flows, gradients, laws, deviations)


def _law_result(system: System, flow: float) -> LawResult:
    losses = checked_losses(system, flow)
    return LawResult(
        system.law,
        losses.flow_l_s,
        losses.friction_pa / 1e3 / sum(pipe.length for pipe in system.pipes),
        losses.friction_pa,
        losses.total_pa,
        in_range=not any(
            range_warning(system.law_of(pipe), part.re, bore=pipe.bore, roughness=pipe.roughness)
            for pipe, part in zip(system.pipes, losses.segments, strict=True)
        ),
    )
