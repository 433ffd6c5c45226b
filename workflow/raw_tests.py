"""The keys of a study's `rig_tests` and `line_tests`, and the task of reducing one such file."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from beadloss.analysis.lab.rig import Rig
from beadloss.errors import InputError, named
from beadloss.hydraulics.line_tests.errors import LineTestErrors
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.segment import Name, Segment
from beadloss.readers.formats.line_log import read_line_log
from beadloss.readers.formats.readings import read_rig_log
from beadloss.readers.input_model import InputModel, Millimetres, Positive
from beadloss.readers.keys import own_keys, unknown_key, with_own_keys
from beadloss.readers.quantity import Quantity
from beadloss.readers.schema import validate
from beadloss.readers.tables.screening import Screen
from beadloss.readers.tables.table_file import TableFile
from beadloss.readers.weld_row import WeldRow

REDUCTION_REVISION = 2
"""Raise this when a change to a reduction moves its result, so that stored ones are made again."""


class RawFile(InputModel):
    """A file of readings, and how to read it. The reader's keys are those of `TableFile`."""

    other_names: ClassVar = {"column": "columns", "unit": "units"}

    file: str
    joined_with: list[str] = Field(default_factory=list)
    by: Name | None = None
    """The title of the column that names each test, where the file holds several."""
    name: Name | None = None
    material: str = ""
    where: dict[Name, Name] = Field(default_factory=dict)
    columns: dict[str, str | int] = Field(default_factory=dict)
    units: dict[str, str] = Field(default_factory=dict)
    rows: Name | list[int] | None = None
    keep_all: bool = False
    skip_unreadable: bool = False
    decimal: str | None = None
    sheet: Name | None = None

    @model_validator(mode="after")
    def _one_source_of_names(self) -> Self:
        self.at_most_one("by", "name", why="the test's name")
        return self

    def table(self, paths: Sequence[str | Path], label: str | None = None) -> TableFile:
        """Return the file with its options, narrowed to the test that `by` calls `label`.

        `paths` start with those of `file` and `joined_with`.
        """
        options = {key: getattr(self, key) for key in _READER_KEYS}
        options["joined_with"] = paths[1 : 1 + len(self.joined_with)]
        if self.by and label is not None:
            options["where"] = self.where | {self.by: label}
        return TableFile(paths[0], **options)


_READER_KEYS = RawFile.model_fields.keys() & {each.name for each in fields(TableFile)}
_Limit = Annotated[float, Quantity("mm", "not negative")]


class RigFile(RawFile):
    """A rig's log. The keys are the options of `beadloss lab`, with the unit in the name."""

    other_names: ClassVar = RawFile.other_names | {"range": "ranges", "signal": "signals"}

    bore_mm: Millimetres
    od_mm: Millimetres | None = None
    d0_mm: Millimetres | None = None
    b_mm: Millimetres | None = None
    l12_mm: Millimetres | None = None
    l23_mm: Millimetres | None = None
    friction: str | None = None
    roughness_mm: _Limit | None = None
    dp_error_pa: Annotated[float, Quantity("Pa", "not negative")] | None = None
    flow_error_percent: Annotated[float, Quantity("%", "not negative")] | None = None
    bore_error_mm: _Limit | None = None
    temperature_c: Annotated[float, Quantity("°C", "any")] | None = None
    manometer_density: Annotated[float, Quantity("kg/m3")] | None = None
    ranges: dict[str, str] = Field(default_factory=dict)
    signals: dict[str, str] = Field(default_factory=dict)
    re: Positive | None = None
    """The Re at which CFD solves its welds. The default is that of water at 2 m/s."""

    @model_validator(mode="after")
    def _is_a_rig(self) -> Self:
        self.at_most_one("by", "d0_mm", why="which weld is meant")
        self.rig(self.d0_mm, self.b_mm)
        return self

    def rig(self, d0_mm: float | None, b_mm: float | None) -> Rig:
        """Return the rig with one weld in it."""
        given = {each.name: getattr(self, each.name) for each in fields(Rig)}
        given |= {"d0_mm": d0_mm, "b_mm": b_mm}
        return Rig(**{key: value for key, value in given.items() if value is not None})

    def read(self, paths: Sequence[Path]) -> Screen:
        file, thermometer = self.table(paths), self.temperature_c is None
        return read_rig_log(file, reference=not self.friction, thermometer=thermometer).screen


class LineFile(RawFile):
    """A built line's log. Its further keys are those of a segment, a line and a test's errors."""

    model_config = ConfigDict(extra="allow")

    line: str | None = None
    """The line's YAML file, in place of the keys of one segment."""
    upper_limit: bool = False

    @model_validator(mode="after")
    def _is_a_line(self) -> Self:
        if self.line and (of_pipe := self._keys_of(Segment)):
            raise InputError(
                f"{self.line} describes the pipe. Put {named(min(of_pipe))} in that file instead."
            )
        for key in self.model_extra or ():
            if not any(self._keys_of(model, key) for model in _OF_A_LINE_TEST):
                advice = unknown_key(key, [LineFile, *_OF_A_LINE_TEST])
                raise InputError(f"{named(key)}: unknown key. {advice}", field=key)
        return self

    def described(self, in_file: Mapping[str, Any] | None) -> Line:
        """Return the line: that of the file `line`, if any, with these keys laid over it."""
        if in_file is None:
            in_file = {"segments": [self._keys_of(Segment)]}
        return validate(Line, {**with_own_keys(Line, in_file), **self._keys_of(Line)}, "")

    def errors(self) -> LineTestErrors:
        return validate(LineTestErrors, self._keys_of(LineTestErrors), "")

    def read(self, paths: Sequence[Path]) -> Screen:
        return read_line_log(self.table(paths), thermometer=False)[0].screen

    def _keys_of(self, model: type[BaseModel], only: str | None = None) -> dict[str, Any]:
        further = {k: v for k, v in (self.model_extra or {}).items() if only in (None, k)}
        if "fitting" in further:
            further["fittings"] = further.pop("fitting")
        return {k: v for k, v in with_own_keys(model, further).items() if k in own_keys(model)}


_OF_A_LINE_TEST: tuple[type[BaseModel], ...] = (Segment, Line, LineTestErrors)


@dataclass(frozen=True)
class Specimen:
    """One test in a raw file, and what is known of its weld before the readings are reduced."""

    name: str
    label: str | None
    """What the column `by` calls it."""
    weld: WeldRow | None = None
    """A rig test's pipe and bead."""
    solved_re: float | None = None
    """The Re of its CFD cases, if it has any."""


@dataclass(frozen=True)
class ReductionTask:
    """Everything that the reduction of one raw file depends on."""

    kind: Literal["rig", "line"]
    keys: dict[str, Any]
    line: dict[str, Any] | None
    """The content of a line's YAML file."""
    specimens: list[Specimen]
    digest: str
    """The `files_digest` of the raw files."""
    paths: list[str]
    """The raw files, and then a line's YAML file."""

    @property
    def id(self) -> str:
        """A hash of the task. Where its files lie is no part of it, so a study may be moved."""
        keys = self.keys | {"file": Path(self.paths[0]).name, "line": None}
        content = asdict(self) | {"keys": keys, "paths": None, "revision": REDUCTION_REVISION}
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def files_digest(paths: Sequence[str | Path]) -> str:
    digest = hashlib.sha256()
    for path in paths:
        with Path(path).open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()
