"""Tests of built lines, and the planning of any measurement that would narrow an interval."""

from pathlib import Path

from beadloss.analysis.plans.forecast import FEWEST_LINE_JOINTS, Forecast
from beadloss.analysis.plans.plan import MeasurementPlan, measurement_plan
from beadloss.analysis.plans.trials import USUAL_LINE_JOINTS, USUAL_SPACING_M
from beadloss.analysis.saved_welds import save_line_record
from beadloss.analysis.sizes.request import SizeRequest, sized_beads
from beadloss.analysis.uncertainty.interval import JointLoss
from beadloss.analysis.uncertainty.own_evidence import own_evidence
from beadloss.analysis.uncertainty.pipes import joint_loss
from beadloss.analysis.uncertainty.records import Measured
from beadloss.analysis.uncertainty.tested_line import line_record
from beadloss.analysis.uncertainty.weld_record import WeldRecord
from beadloss.bead_model import Source
from beadloss.constants import DEFAULT_VELOCITY
from beadloss.errors import InputError, named
from beadloss.hydraulics.line_tests.errors import LineTestErrors
from beadloss.hydraulics.line_tests.log import steady_readings
from beadloss.hydraulics.line_tests.reduction import reduce_line_readings
from beadloss.hydraulics.line_tests.result import LineTest
from beadloss.hydraulics.lines.checks import checked_losses
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.losses import joint_groups
from beadloss.hydraulics.lines.system import BuiltLine, System
from beadloss.hydraulics.logs.history import History
from beadloss.lines import system_of
from beadloss.notes import assume, attach, collect, repeat, warn, with_notes
from beadloss.output.files import all_or_none
from beadloss.output.numbers import listed
from beadloss.readers.tables.table_file import TablePath
from beadloss.readers.unit_system import UnitSystem, amount


@with_notes
def line_test(
    line: Line,
    readings: TablePath,
    errors: LineTestErrors | None = None,
    *,
    upper_limit: bool = False,
    save: str | Path | None = None,
    name: str | None = None,
    replace: bool = False,
    source: Source = None,
    measured: Measured = None,
    plot: str | Path | None = None,
    force: bool = False,
) -> LineTest:
    """Find the mean ζ of a built line's joints from its flows and pressures.

    Parameters
    ----------
    line : Line
        The line between the two gauges. If only some segments give a ζ, theirs is taken as known.
    readings : path
        A log of the flow, the pressures at inlet and outlet or their difference, and perhaps the
        temperature, with the unit in each title.
    errors : LineTestErrors, optional
        The limits of the test's errors, in place of their defaults.
    upper_limit : bool
        The line is old, fouled or may hold air, so its joints lose at most what is read.
    save : path, optional
        Add the result to this CSV table of welds, which `measured` reads.
    name : str, optional
        Its name there. Default: that of `readings`.
    replace : bool
        Let it replace the saved row of the same name.
    source, measured : path, optional
        As in `pipeline`. They change the prediction that the test is held against, not the test.
    plot : path, optional
        Draw the log and the fit in this .png or .svg file.
    force : bool
        Let the plot replace a file that beadloss did not write.

    Returns
    -------
    LineTest
        The mean ζ, with its 95 % limits and their parts.

    Examples
    --------
    >>> from beadloss import read_line
    >>> main = read_line("examples/pipeline/trunk_main.yaml")
    >>> test = line_test(main, "examples/pipeline/commissioning.csv")
    >>> test.low < 0.09 < test.high, test.joints
    (True, 199)
    """
    check_saving(save, name, replace=replace)
    system = system_of(line, source, measured)
    test, history = reduce_line_log(line, system, readings, errors, upper_limit=upper_limit)
    with all_or_none():
        if plot:
            from beadloss.report.figures.line_test import line_test_figure
            from beadloss.report.figures.style import save_figure

            figure = line_test_figure(line, system, test, history, UnitSystem.SI)
            save_figure(figure, plot, force=force)
        if save is not None:
            name = Path(readings).stem if name is None else name
            save_line_record(Path(save), tested_line(system, test, name), replacing=replace)
    return test


def check_saving(save: str | Path | None, name: str | None, *, replace: bool) -> None:
    if save is None and (name is not None or replace):
        option = named("replace" if replace else "name")
        raise InputError(f"{option} is for the saved row. Give {named('save')} too.")


def reduce_line_log(
    line: Line, system: System, path: TablePath, errors: LineTestErrors | None, *, upper_limit: bool
) -> tuple[LineTest, History]:
    """Return the test with its notes, and what became of each row of the log."""
    with collect() as notes:
        repeat(line)
        repeat(errors)
        readings, history = steady_readings(path, line, system.pa_per_m)
        errors = errors or LineTestErrors()
        test = reduce_line_readings(line, system, readings, errors, upper_limit=upper_limit)
        checked_losses(system, test.flow_l_s / 1e3)
    return attach(test, notes), history()


def tested_line(system: System, test: LineTest, name: str) -> WeldRecord:
    """Return a test as a record for the table of welds, unless it is unsound or impossible."""
    if test.misfit:
        raise InputError(f"The test was not saved, since {test.misfit}.")
    if test.high <= 0:
        raise InputError(
            f"ζ = {test.zeta:.2g} ± {test.uncertainty:.2g} is below 0, so the line is not as "
            "described. The test was not saved."
        )
    record = line_record(system, test, name)
    if record.d0_mm:
        warn(
            "The saved test counts for every weld of its size. If these beads were trimmed, keep "
            "it in a table of its own."
        )
    return record


@with_notes
def plan_tests(
    subject: SizeRequest | Line,
    errors: LineTestErrors | None = None,
    *,
    source: Source = None,
    measured: Measured = None,
) -> MeasurementPlan:
    """Say what rig tests, a line test and measured beads would need, and the interval to expect.

    Parameters
    ----------
    subject : SizeRequest or Line
        One pipe size, or a liquid's line. A line with no flow is planned for 2 m/s.
    errors : LineTestErrors, optional
        The limits of a line test's errors, in place of their defaults.
    source, measured : path, optional
        As in `pipeline`. The plan starts from what `measured` already holds.

    Returns
    -------
    MeasurementPlan
        The interval now, and after each measurement.

    Examples
    --------
    >>> plan = plan_tests(SizeRequest(od_mm=630, sdr=17))
    >>> [(test.kind, test.practical) for test in plan.tests[1:3]]
    [('rig', False), ('line', True)]
    """
    if isinstance(subject, SizeRequest):
        line, alone = _size_forecasts(subject, errors, source, measured)
    else:
        line = alone = _line_forecast(subject, errors, source, measured)
    if line.built is None:
        spacing = getattr(subject, "spacing_m", None) or USUAL_SPACING_M
        assume(
            f"The tested line is level, has {USUAL_LINE_JOINTS} joints {amount(spacing, 'm')} "
            f"apart and no fittings, and carries water at {amount(DEFAULT_VELOCITY, 'm/s')}."
        )
    known = errors is not None and errors.has_bore
    return measurement_plan(line, alone.joint, alone.sentence(), bore_is_known=known)


def _size_forecasts(
    request: SizeRequest, errors: LineTestErrors | None, source: Source, measured: Measured
) -> tuple[Forecast, Forecast]:
    """Return the forecasts for a usual line of the size, and for one weld as `table` has it."""
    # Without its spacing, the request says nothing of an effective C.
    spacing_m = request.spacing_m
    row, *others = rows = sized_beads(request.model_copy(update={"spacing_m": None}))
    if others:
        names = listed([each.size.name for each in rows], most=3)
        raise InputError(
            f"A plan is for one pipe size, not for {len(rows)} ({names}). Give its "
            f"{named('od_mm')} and {named('sdr')}.",
            field="od_mm",
        )
    evidence = own_evidence(source, measured)
    inputs = evidence.model, row.size, row.bead, row.re, evidence.weighed
    line = [(joint_loss(*inputs, whole=True), USUAL_LINE_JOINTS, 1.0)]
    weld = [(joint_loss(*inputs), 1, 1.0)]
    return Forecast(line, None, spacing_m, errors), Forecast(weld, None, spacing_m, errors)


def _line_forecast(
    line: Line, errors: LineTestErrors | None, source: Source, measured: Measured
) -> Forecast:
    system = system_of(line, source, measured)
    areas = [pipe.area for pipe in system.pipes if pipe.joints and pipe.segment.zeta is None]
    if not areas:
        raise InputError(
            "The line has no joints whose ζ is estimated, so there is nothing to narrow. Give "
            f"{named('joints')} or {named('spacing_m')}, and no {named('zeta')}.",
            field="joints",
        )
    if line.flow_l_s is None:
        assume(
            f"The line's flow is that of {amount(DEFAULT_VELOCITY, 'm/s')}. Give "
            f"{named('flow_l_s')}."
        )
    flow = line.flow() if line.flow_l_s else DEFAULT_VELOCITY * min(areas)
    groups = joint_groups(system, checked_losses(system, flow))
    joints = [(joint, n, weight) for joint, n, weight in groups if isinstance(joint, JointLoss)]
    forecast = Forecast(joints, BuiltLine(line, system, flow), None, errors)
    if forecast.built is None:
        warn(
            f"This line is no good for a line test, which needs {FEWEST_LINE_JOINTS} joints or "
            "more in turbulent flow."
        )
    return forecast
