"""`literature.json`, and the model uncertainty that follows from it."""

import math
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from beadloss.analysis.results.file_names import LITERATURE_NAME
from beadloss.analysis.results.stored import SHIPPED, read_stored, typed

FAMILIES = {
    "ribs": "Ribbed tubes against Webb et al.",
    "Arie ridge": "Single ridges against Arie et al.",
    "RAE ridge": "Single ridges against the RAE's tests",
    "thick plate": "Thick plates against Idelchik",
    "thin plate": "Thin plates against ISO 5167",
    "smooth pipe": "Smooth pipe against McKeon et al.",
}


@dataclass(frozen=True)
class LiteratureComparison:
    """One converged case beside its published reference.

    `cfd` and `reference` are ζ of a plate, the form drag of a ridge, λ of smooth pipe, or the λ
    that ribs add.
    """

    id: str
    family: str
    model: str
    level: str
    d0_ratio: float
    b_ratio: float
    re: float
    spacing: float | None
    joint_count: int | None
    cfd: float
    reference: float
    difference: float
    """The relative difference, cfd / reference − 1."""
    friction_drift: float | None
    developed: bool | None

    @property
    def height(self) -> float:
        return (1 - self.d0_ratio) / 2


@dataclass(frozen=True)
class LiteratureResults:
    """All the comparisons of a study, as `literature.json` stores them."""

    comparisons: list[LiteratureComparison]
    provenance: dict[str, Any]

    @property
    def models(self) -> list[str]:
        return list(dict.fromkeys(each.model for each in self.comparisons))

    def of(self, family: str, model: str) -> list[LiteratureComparison]:
        return [each for each in self.comparisons if (each.family, each.model) == (family, model)]

    def rms_log_error(self, family: str, model: str) -> float | None:
        """Return the RMS of ln(cfd / reference). Nothing is corrected, so a bias counts in full."""
        errors = [math.log1p(each.difference) for each in self.of(family, model) if each.cfd > 0]
        return math.sqrt(math.fsum(e**2 for e in errors) / len(errors)) if errors else None

    def model_uncertainty(self, model: str) -> float | None:
        """Return the model's RMS log error on the kind of obstacle where it does worst, if any.

        A mean over the kinds would depend on how many cases each was given.
        """
        errors = (self.rms_log_error(each, model) for each in FAMILIES if each != "smooth pipe")
        return max((error for error in errors if error is not None), default=None)

    def stored(self) -> dict[str, Any]:
        uncertainty = {model: self.model_uncertainty(model) for model in self.models}
        return {"model_uncertainty": uncertainty, **asdict(self)}


def shipped_literature() -> LiteratureResults:
    return read_stored(SHIPPED / "literature" / LITERATURE_NAME, partial(typed, LiteratureResults))
