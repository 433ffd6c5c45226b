"""A study file: its keys, and how it is found and read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from beadloss.analysis.sizes.request import SizeRequest
from beadloss.errors import InputError
from beadloss.notes import Noted, with_notes
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.input_model import Count, InputModel, Number, Positive
from beadloss.readers.schema import validate
from beadloss.workflow.planning.sweeps import Several, StudyWide, Sweep
from beadloss.workflow.raw_tests import LineFile, RigFile

BUILT_IN = Path(__file__).parents[1] / "studies"
MOST_CASES = 100_000

Limits = Annotated[Sequence[Number], Field(min_length=2, max_length=2)]


class Sample(InputModel):
    """A seeded, space-filling sample between limits. The defaults span the envelope's core."""

    cases: Annotated[Count, Field(ge=1)]
    seed: Count = 0
    d0_ratio: Limits = (0.70, 0.98)
    b_ratio: Limits = (0.02, 0.25)
    h_over_b: Limits = (0.15, 1.5)
    rounding: Limits = (0.0, 1.0)
    re: Several[Number]
    """Each case takes one of these, since each Re costs a straight pipe."""
    rim: bool = False
    """These cases widen the fit's range, and do not move it within that of the other cases."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for name, top in (("d0_ratio", 0.996), ("b_ratio", 2), ("h_over_b", 100), ("rounding", 1)):
            low, high = getattr(self, name)
            if not (0 <= low <= high <= top and (low > 0 or name == "rounding")):
                raise ValueError(f"{name} must be [lowest, highest], between 0 and {top:g}.")
        return self


class Cluster(InputModel):
    """The resources to ask for with `--profile slurm`, or any executor that reads them."""

    partition: str | None = None
    account: str | None = None
    jobs: Annotated[Count, Field(ge=1)] | None = None
    """The most jobs that run at once. None leaves it to the profile."""
    job_minutes: Positive = 20
    """Cases are packed into jobs of about this length."""
    time_limit_minutes: Annotated[Count, Field(ge=1)] | None = None
    memory_mb: Annotated[Count, Field(ge=1)] | None = None
    """None asks for what a job's cases are expected to need."""
    cores: Annotated[Count, Field(ge=1)] | None = None
    """The most cores that a 3-D case is divided among, on one node."""


class Study(StudyWide):  # type: ignore[misc]
    """The keys of a study file. docs/studies.md describes them."""

    title: str | None = None
    measured: Several[str] | None = None
    rig_tests: Several[RigFile] | None = None
    line_tests: Several[LineFile] | None = None
    keep_all: bool = False
    """Count the study's own welds in full, however far they are from the expected."""
    joint_roundings: Several[Number] = Field(default=[0, 0.1, 0.25, 0.5, 0.75, 1])
    joint_d_star: bool = False
    other_closure: bool = False
    verification: bool = False
    sweep: Several[Sweep] | None = None
    literature: Several[Sweep] | None = None
    sample: Several[Sample] | None = None
    sizes: Several[SizeRequest] | None = None
    gci: bool = False
    keep: Literal["fields", "results"] = "fields"
    cluster: Cluster = Cluster()

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        joints = self.measured or self.rig_tests
        parts = (joints, self.line_tests, self.sweep, self.sample, self.sizes, self.literature)
        if not (any(parts) or self.verification):
            raise ValueError("there is nothing to solve. Add measured, sweep, sample or sizes.")
        if not {0, 1} <= set(self.joint_roundings):
            raise ValueError("joint_roundings must hold 0 and 1: the gate's band spans them.")
        for key in ("joint_d_star", "other_closure"):
            if getattr(self, key) and not joints:
                raise ValueError(f"{key} applies only to measured joints.")
        if self.verification and self.model == "laminar":
            raise ValueError("verification checks a turbulence model. Leave out model: laminar.")
        if self.second_joint and (joints or self.sizes):
            raise ValueError(
                "measured and sizes are of single joints. Put second_joint in a sweep."
            )
        return self

    def case_settings(self) -> dict[str, Any]:
        """Return the settings that every case takes, unless its sweep says otherwise."""
        return {k: v for k, v in self if k in StudyWide.model_fields and v is not None}


@dataclass(frozen=True)
class StudyFile(Noted):
    """A study, and where it was read from."""

    study: Study
    name: str
    place: str
    """The name that messages give the file."""
    folder: Path
    """The folder that the study's paths are relative to."""


@with_notes
def read_study(source: str | Path | Mapping[str, Any]) -> StudyFile:
    """Read a study from a YAML file, a built-in one by its name, or one from its keys."""
    if isinstance(source, Mapping):
        place = "The study"
        return StudyFile(validate(Study, _as_in_a_file(source), place), "study", place, Path())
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


def _as_in_a_file(value: Any) -> Any:
    """Turn paths into text, and tuples and ranges into lists, at any depth."""
    if isinstance(value, Mapping):
        return {key: _as_in_a_file(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return list(map(_as_in_a_file, value))
    return str(value) if isinstance(value, Path) else value
