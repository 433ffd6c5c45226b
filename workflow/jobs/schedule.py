"""A run's batches and summaries: all that the rules, and the jobs, know of a study."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from beadloss.analysis.results.stored import read_stored, typed


@dataclass(frozen=True)
class Batch:
    """Cases or straight pipes that one job solves, and what the job asks of a cluster."""

    ids: list[str]
    pipes: list[str] = field(default_factory=list)
    """The batches of straight pipes that must finish first."""
    rank: int = 0
    """The priority. A batch of higher rank starts sooner."""
    minutes: int = 1
    memory_mb: int = 1
    cores: int = 1
    """The cores that each of its cases is divided among."""


@dataclass(frozen=True)
class Schedule:
    run: str
    batches: dict[str, Batch]
    """The batches, keyed by `RUN/NAME`.

    A name starts with s for straight pipes, b for cases, and c for cases on a cluster. Batches of
    earlier runs are finished, and are listed for Snakemake's report.
    """
    written_by: dict[str, list[str]]
    """The files that each summary step writes. A step with nothing to do has none."""
    cluster: dict[str, str] | None
    """Resources that every job asks for. None if the jobs run on this machine."""
    reductions: dict[str, list[str]] = field(default_factory=dict)
    """The files that each reduction of raw readings takes in, by its id."""

    @property
    def case_batches(self) -> list[str]:
        return [name for name in self.batches if "/s" not in name]

    @property
    def summaries(self) -> list[str]:
        return [name for names in self.written_by.values() for name in names]

    def stored(self) -> dict[str, Any]:
        return vars(self) | {"batches": {name: vars(each) for name, each in self.batches.items()}}


def read_schedule(path: Path) -> Schedule:
    return read_stored(path, lambda stored: typed(Schedule, stored))
