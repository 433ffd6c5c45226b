"""Reduce one raw file of a study, as `beadloss lab` or `line-test` would."""

from dataclasses import asdict, replace
from pathlib import Path

from matplotlib.figure import Figure

from beadloss.analysis.lab.readings.sensors import LogOptions
from beadloss.analysis.lab.reduction import reduce_log
from beadloss.analysis.lab.saved_joint import with_result
from beadloss.analysis.results.campaign import ReducedTest
from beadloss.analysis.results.file_names import reduction_name
from beadloss.analysis.results.stored import read_stored, stored_bytes, typed
from beadloss.analysis.saved_welds import rounded_line
from beadloss.analysis.uncertainty.records import record_of, row_of
from beadloss.analysis.uncertainty.weld_record import Origin, WeldRecord
from beadloss.errors import InputError
from beadloss.line_tests import reduce_line_log, tested_line
from beadloss.lines import system_of
from beadloss.notes import collect, warn
from beadloss.output.files import write_whole
from beadloss.output.numbers import short, two_figures
from beadloss.readers.schema import validate
from beadloss.readers.tables.sheet import cell_text
from beadloss.readers.unit_system import UnitSystem
from beadloss.report.figures.lab import lab_figure
from beadloss.report.figures.line_test import line_test_figure
from beadloss.report.figures.style import figure_bytes, report_style
from beadloss.workflow.raw_tests import LineFile, ReductionTask, RigFile, Specimen, files_digest

# ζ changes by a few per cent over this factor in Re, so a case this near the plateau will do.
_NEAR_THE_PLATEAU = 1.3


def reduce_file(reduction_id: str, run: Path, folder: Path) -> None:
    """Write the result of every test in the file. A test that gives none does not fail the job."""
    name = reduction_name(reduction_id)
    task = read_stored(run / name, lambda stored: typed(ReductionTask, stored))
    with report_style():
        tests = [asdict(_reduced(task, specimen)) for specimen in task.specimens]
    if files_digest(task.paths[: 1 + len(task.keys.get("joined_with", ()))]) != task.digest:
        raise InputError(f"{task.paths[0]} changed after the study was planned. Run it again.")
    write_whole(folder / name, stored_bytes({"tests": tests}))


def _reduced(task: ReductionTask, specimen: Specimen) -> ReducedTest:
    path = Path(task.paths[0])

    def portable(message: str) -> str:
        for each in task.paths:
            message = message.replace(each, Path(each).name)
        return message

    try:
        with collect(pass_on=False) as notes:
            record, figure = (_rig_test if task.kind == "rig" else _line_test)(task, specimen)
    except InputError as error:
        return ReducedTest(specimen.name, path.name, cause=portable(str(error)))
    joint = record.as_joint()
    if joint and specimen.solved_re:
        # The gate compares like with like, and ζ is constant over the plateau.
        joint = replace(joint, re_min=specimen.solved_re, re_max=specimen.solved_re)
    return ReducedTest(
        specimen.name,
        path.name,
        row_of(record),
        joint=joint,
        plot=figure_bytes(figure).decode(),
        warnings=list(map(portable, notes.warnings)),
        assumptions=list(map(portable, notes.assumptions)),
    )


def _rig_test(task: ReductionTask, specimen: Specimen) -> tuple[WeldRecord, Figure]:
    assert specimen.weld
    entry, weld = validate(RigFile, task.keys, ""), record_of(specimen.weld)
    result, history = reduce_log(
        entry.table(task.paths, specimen.label),
        entry.rig(weld.d0_mm if weld.b_mm else None, weld.b_mm),
        LogOptions(entry.ranges, entry.signals, entry.temperature_c, entry.manometer_density),
        None,
    )
    record, solved = with_result(weld, result), specimen.solved_re
    low, high = result.re_min / _NEAR_THE_PLATEAU, result.re_max * _NEAR_THE_PLATEAU
    if solved and not low <= solved <= high:
        warn(
            f"CFD solves this weld at Re {short(solved)}, but it was tested from Re "
            f"{result.re_min:,.0f} to {result.re_max:,.0f}. To compare like with like, add "
            f"re: {short(two_figures(record.re))} beside its file in rig_tests."
        )
    return record, lab_figure(result, history, specimen.name)


def _line_test(task: ReductionTask, specimen: Specimen) -> tuple[WeldRecord, Figure]:
    entry, path = validate(LineFile, task.keys, ""), Path(task.paths[0])
    line, file = entry.described(task.line), entry.table(task.paths, specimen.label)
    system = system_of(line, None, None)
    test, history = reduce_line_log(
        line, system, file, entry.errors(), upper_limit=entry.upper_limit
    )
    record = rounded_line(tested_line(system, test, specimen.name))
    figure = line_test_figure(line, system, test, history, UnitSystem.SI, specimen.name)
    origin = Origin(path.name, material=cell_text(entry.material), source=path.name)
    return replace(record, origin=origin), figure
