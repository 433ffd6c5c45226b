"""Plan a study's own evidence: read its tables, list its raw tests, and join beads to tests."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from beadloss.analysis.lab.saved_joint import check_outside_diameter
from beadloss.analysis.measured import published_joints
from beadloss.analysis.uncertainty.fitting import error_model
from beadloss.analysis.uncertainty.records import read_welds, row_of
from beadloss.analysis.uncertainty.repeats import (
    each_weld_once,
    place_of,
    same_bore,
    weld_name,
    with_bead_of,
)
from beadloss.analysis.uncertainty.weighing import weigh_records
from beadloss.analysis.uncertainty.weld_record import Origin, WeldRecord, Welds
from beadloss.constants import RE_PER_MM
from beadloss.errors import InputError, errors_at
from beadloss.hydraulics.lines.line import read_line
from beadloss.notes import assume, collect, warn
from beadloss.output.numbers import listed, two_figures
from beadloss.readers.formats.yaml_file import read_yaml
from beadloss.readers.measured_joint import Joint
from beadloss.readers.tables.sheet import cell_text, quoted
from beadloss.readers.weld_row import WeldRow
from beadloss.workflow.planning.study import StudyFile
from beadloss.workflow.raw_tests import LineFile, ReductionTask, RigFile, Specimen, files_digest

BeadsByName = dict[str, list[WeldRecord]]


@dataclass
class OwnWelds:
    """A study's evidence before anything is reduced."""

    joints: list[Joint] = field(default_factory=list)
    """The welds of its tables that have both a bead and a ζ, with the published ones."""
    rows: list[WeldRow] = field(default_factory=list)
    """The other rows of its tables."""
    tasks: list[ReductionTask] = field(default_factory=list)
    to_test: list[WeldRecord] = field(default_factory=list)
    """The welds that have both a bead and a raw test, each at the Re that it is solved at."""


def plan_welds(source: StudyFile) -> OwnWelds:
    """Read the study's tables and raw files. Whatever cannot be read is refused now."""
    study, found, beads = source.study, OwnWelds(), defaultdict(list)
    records = _read_tables(source)
    for record in records:
        if joint := record.as_joint():
            found.joints.append(joint)
        else:
            found.rows.append(replace(row_of(record), table=Path(record.origin.table).name))
        if record.zeta is None:
            beads[record.name.casefold()].append(record)
    names = [(record.name, place_of([record])) for record in records if record.zeta is not None]
    for key in ("rig_tests", "line_tests"):
        for number, entry in enumerate(getattr(study, key) or (), start=1):
            place = f"{key}, item {number}"
            with errors_at(f"{source.place}, {place}"):
                found.tasks.append(task := _task(entry, source.folder, beads, found.to_test))
            names += [(specimen.name, place) for specimen in task.specimens]
    _refuse_repeated(source, names)
    return found


def _read_tables(source: StudyFile) -> Welds:
    records: list[WeldRecord] = []
    for name in source.study.measured or ():
        is_published = name.strip().casefold() == "published"
        records += read_welds(published_joints() if is_published else source.folder / name)
    tests = [record for record in records if record.zeta is not None]
    _refuse_repeated(source, [(weld_name(each), place_of([each])) for each in tests])
    welds = tuple(replace(each, name=weld_name(each)) for each in each_weld_once(records))
    by_name: dict[str, list[WeldRecord]] = defaultdict(list)
    for weld in welds:
        others = by_name[weld.name.casefold()]
        twins = [each for each in (*others, weld) if same_bore(each.bore_mm, weld.bore_mm)]
        _refuse_repeated(source, [(each.name, place_of([each])) for each in twins])
        others.append(weld)
    # What the check finds is said with the results. What it refuses must not wait for them.
    if own := tuple(each for each in welds if each.origin.table):
        with collect(pass_on=False):
            weigh_records(error_model(), own)
    return welds


def _refuse_repeated(source: StudyFile, names: Sequence[tuple[str, str]]) -> None:
    """Refuse a name that two of these pairs of a name and its place have."""
    places: dict[str, str] = {}
    for name, place in names:
        if name.casefold() in places:
            raise InputError(
                f"{source.place}: the name {quoted(name)} ({place}) is already in an earlier "
                f"table or test ({places[name.casefold()]}). Give each specimen its own name, and "
                "list each file once."
            )
        places[name.casefold()] = place


def _task(
    entry: RigFile | LineFile, folder: Path, beads: BeadsByName, to_test: list[WeldRecord]
) -> ReductionTask:
    """Plan one raw file, and add to `to_test` those of its welds that CFD can solve."""
    path = folder / entry.file
    line: Any = None
    paths = [path, *(folder / other for other in entry.joined_with)]
    specimens, digest = list(_specimens(entry, paths)), files_digest(paths)
    if isinstance(entry, RigFile):
        welds = [_weld(entry, path, each.name, beads) for each in specimens]
        _state_unsolved(path, welds, has_beads=bool(beads))
        for index, weld in enumerate(welds):
            solved_re = weld.re if weld.d0_mm and weld.b_mm else None
            specimens[index] = replace(specimens[index], weld=row_of(weld), solved_re=solved_re)
            to_test += [weld] if solved_re else []
    else:
        if entry.line:
            paths.append(folder / entry.line)
            read_line(paths[-1])
            line = read_yaml(paths[-1])
        entry.errors()
        if not any(segment.joint_count() for segment in entry.described(line).segments):
            raise InputError("the line has no joints. Give joints or spacing_m.")
    return ReductionTask(
        "rig" if isinstance(entry, RigFile) else "line",
        entry.model_dump(mode="json", exclude_unset=True),
        line,
        specimens,
        digest,
        [str(each.resolve()) for each in paths],
    )


def _specimens(entry: RigFile | LineFile, paths: Sequence[Path]) -> Iterator[Specimen]:
    path = paths[0]
    # The reduction says what there is to say of the file.
    with collect(pass_on=False):
        screen = entry.read(paths)
    if entry.by:
        yield from (Specimen(label, label) for label in screen.specimens(entry.by))
    else:
        if isinstance(entry, RigFile) and (title := screen.specimen_column()):
            raise InputError(
                f"{path} holds several specimens, and each has its own result. Add by: {title}."
            )
        name = cell_text(entry.name or "") or " ".join([path.stem, *entry.where.values()])
        yield Specimen(name, None)


def _weld(entry: RigFile, path: Path, name: str, beads: BeadsByName) -> WeldRecord:
    """Describe a weld that is to be tested, with the bead of its name if a table has one."""
    check_outside_diameter(entry.od_mm, entry.bore_mm)
    weld = WeldRecord(
        name,
        entry.bore_mm,
        two_figures(entry.re or RE_PER_MM * entry.bore_mm),
        d0_mm=entry.d0_mm,
        b_mm=entry.b_mm,
        od_mm=entry.od_mm,
        origin=Origin(path.name, material=cell_text(entry.material), source=path.name),
    )
    if not (namesakes := beads.get(name.casefold())):
        return weld
    bead = min(namesakes, key=lambda each: abs(each.bore_mm - weld.bore_mm))
    if not same_bore(bead.bore_mm, weld.bore_mm):
        raise InputError(
            f"weld {quoted(name)} is tested in a bore of {weld.bore_mm:g} mm, but its bead "
            f"({place_of([bead])}) is in one of {bead.bore_mm:g} mm. Correct one, or rename it."
        )
    if entry.d0_mm or entry.b_mm:
        raise InputError(
            f"weld {quoted(name)} has its bead both here and in {place_of([bead])}. Keep one."
        )
    weld = with_bead_of(weld, bead)
    entry.rig(weld.d0_mm if weld.b_mm else None, weld.b_mm)
    return weld


def _state_unsolved(path: Path, welds: Sequence[WeldRecord], *, has_beads: bool) -> None:
    """Name the welds that lack a bead. Beside a table of beads, a name is probably misspelt."""
    if lacking := [quoted(weld.name) for weld in welds if not (weld.d0_mm and weld.b_mm)]:
        (warn if has_beads else assume)(
            f"{path.name}: no table in measured gives the bead's height and width for "
            f"{listed(lacking)}. Such a test counts for its pipe size, but is not solved by CFD "
            "and does not go through the gate."
        )
