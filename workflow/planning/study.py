"""A study file: its keys, and how it is found and read."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from beadloss.analysis.sizes.request import SizeRequest
from beadloss.cases.models import ModelName
from beadloss.errors import InputError
from beadloss.geometry.mesh.spacing import Level
from beadloss.hydraulics.settings import Count, Number, Positive, Settings
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.schema import validate

BUILT_IN = Path(__file__).parents[1] / "studies"
MOST_CASES = 100_000

_Item = TypeVar("_Item")
Several = Annotated[
    list[_Item],
    BeforeValidator(lambda value: value if value is None or isinstance(value, list) else [value]),
    Field(min_length=1),
]
"""A list, or one value that stands for a list of one."""
Span = Annotated[Sequence[Number], Field(min_length=2, max_length=2)]
Shape = Literal["default", "double-lobe"]


class Sweep(Settings):
    """Every combination of the lists. A key that is left out takes the study's value."""

    d0_ratio: Several[Number] | None = None
    b_ratio: Several[Number] | None = None
    bore_mm: Several[Positive] | None = None
    d0_mm: Several[Positive] | None = None
    b_mm: Several[Positive] | None = None
    trace: Several[str] | None = None
    trace_tolerance_mm: Several[Positive] | None = None
    reverse_flow: Several[bool] | None = None
    rounding: Several[Number] | None = None
    re: Several[Number]
    d_star_mm: Several[Positive] | None = None
    d_star_ratio: Several[Number] | None = None
    narrowing_length: Several[Number] | None = None
    residual_height_mm: Several[Positive | None] | None = None
    residual_height: Several[Number | None] | None = None
    level: Several[Level] | None = None
    model: Several[ModelName] | None = None
    shape: Several[Shape] | None = None
    lobe_height_ratio: Several[Number] | None = None
    lobe_width_ratio: Several[Number] | None = None
    groove_depth: Several[Number] | None = None
    second_joint: Several[Number | None] | None = None
    upstream_tap: Several[Number] | None = None
    downstream_tap: Several[Number] | None = None
    inlet_margin: Several[Number] | None = None
    outlet_margin: Several[Number] | None = None
    wedge_degrees: Several[Number] | None = None

    @model_validator(mode="after")
    def _one_bead(self) -> Self:
        self.at_most_one("d0_ratio", "d0_mm", "trace", why="the bead's height")
        self.at_most_one("b_ratio", "b_mm", "trace", why="the bead's width")
        self.at_most_one("rounding", "trace", why="the bead's edges")
        self.at_most_one("shape", "trace", why="the bead's shape")
        self.at_most_one("d_star_ratio", "d_star_mm", why="the narrowing")
        self.at_most_one("residual_height", "residual_height_mm", why="the trim")
        given = {name for name, values in self if values}
        if self.trace is None:
            for keys in (("d0_ratio", "d0_mm"), ("b_ratio", "b_mm"), ("rounding",)):
                if given.isdisjoint(keys):
                    raise ValueError(f"{' or '.join(keys)} is missing. Add it.")
            if stray := sorted(given & {"trace_tolerance_mm", "reverse_flow"}):
                raise ValueError(f"{stray[0]} applies only to a trace.")
        in_mm = sorted(name for name in given if name.endswith("_mm") or name == "trace")
        if in_mm and self.bore_mm is None:
            raise ValueError(f"{in_mm[0]} is in millimetres, so it needs bore_mm too.")
        return self


class Sample(Settings):
    """A seeded, space-filling sample between limits. The defaults span the whole envelope."""

    cases: Annotated[Count, Field(ge=1)]
    seed: Count = 0
    d0_ratio: Span = (0.70, 0.98)
    b_ratio: Span = (0.02, 0.25)
    h_over_b: Span = (0.15, 1.5)
    rounding: Span = (0.0, 1.0)
    re: Several[Number]
    """Each case takes one of these, since each Re costs a straight pipe."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for name, top in (("d0_ratio", 0.996), ("b_ratio", 2), ("h_over_b", 100), ("rounding", 1)):
            low, high = getattr(self, name)
            if not (0 <= low <= high <= top and (low > 0 or name == "rounding")):
                raise ValueError(f"{name} must be [lowest, highest], between 0 and {top:g}.")
        return self


class Cluster(Settings):
    """For `--profile slurm`, and any other executor that reads these resources."""

    partition: str | None = None
    account: str | None = None
    jobs: Annotated[Count, Field(ge=1)] = 50
    """At most this many at once."""
    job_minutes: Positive = 20
    """Cases are packed into jobs of about this length."""
    time_limit_minutes: Annotated[Count, Field(ge=1)] | None = None
    memory_mb: Annotated[Count, Field(ge=1)] = 1500


class Study(Settings):
    measured: Several[str] | None = None
    joint_roundings: Several[Number] = Field(default=[0, 0.1, 0.25, 0.5, 0.75, 1])
    joint_d_star: bool = False
    verification: bool = False
    sweep: Several[Sweep] | None = None
    sample: Several[Sample] | None = None
    sizes: Several[SizeRequest] | None = None
    gci: bool = False
    keep: Literal["fields", "results"] = "fields"
    cluster: Cluster = Cluster()

    level: Level = "medium"
    model: ModelName = "sst"
    shape: Shape = "default"
    lobe_height_ratio: Number | None = None
    lobe_width_ratio: Number | None = None
    groove_depth: Number | None = None
    residual_height: Number | None = None
    second_joint: Number | None = None
    upstream_tap: Number | None = None
    downstream_tap: Number | None = None
    inlet_margin: Number | None = None
    outlet_margin: Number | None = None
    wedge_degrees: Number | None = None

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not (self.measured or self.sweep or self.sample or self.sizes or self.verification):
            raise ValueError("there is nothing to solve. Add measured, sweep, sample or sizes.")
        if not {0, 1} <= set(self.joint_roundings):
            raise ValueError("joint_roundings must hold 0 and 1: the gate's band spans them.")
        if self.joint_d_star and not self.measured:
            raise ValueError("joint_d_star applies only to measured joints.")
        if self.second_joint and (self.measured or self.sizes):
            raise ValueError(
                "measured and sizes are of single joints. Put second_joint in a sweep."
            )
        return self

    def case_settings(self) -> dict[str, Any]:
        """What every case takes, unless its sweep says otherwise."""
        return {k: v for k, v in self if k in Sweep.model_fields and v is not None}


@dataclass(frozen=True)
class StudyFile:
    study: Study
    name: str
    place: str
    """How messages name it."""
    folder: Path
    """What its paths are relative to."""


def read_study(source: str | Path) -> StudyFile:
    """From a YAML file, or by the name of a built-in study."""
    names = sorted(path.stem for path in BUILT_IN.glob("*.yaml"))
    path = Path(source)
    if str(source) in names and not path.is_file():
        path = BUILT_IN / f"{source}.yaml"
    elif not path.exists():
        raise InputError(
            f"{source}: no such study file. Give a YAML file, or a built-in: {', '.join(names)}."
        )
    return StudyFile(
        validate(Study, read_yaml(path), str(source)), path.stem, str(source), path.parent
    )
