"""From a line's readings to its joints' mean ζ, with what was assumed on the way."""

import math

import numpy as np

from beadloss.arrays import Floats
from beadloss.constants import GRAVITY, TURBULENT_RE
from beadloss.errors import InputError, named
from beadloss.hydraulics.line_tests.errors import (
    KNOWN_TEMPERATURE_C,
    UNKNOWN_TEMPERATURE_C,
    WALL_TOLERANCE,
    LineTestErrors,
)
from beadloss.hydraulics.line_tests.fit import LIMIT_TO_95, Excess, flow_classes
from beadloss.hydraulics.line_tests.readings import LineReadings
from beadloss.hydraulics.line_tests.response import line_response, tested_pipes
from beadloss.hydraulics.line_tests.result import LineTest, LineTestPoint
from beadloss.hydraulics.line_tests.square_law import wrong_power
from beadloss.hydraulics.line_tests.static_head import best_fit, false_standstill
from beadloss.hydraulics.lines.joints import JointGroup, joints_sum
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.system import Pipe, System
from beadloss.hydraulics.logs.curve import UNSOUND
from beadloss.notes import assume, warn
from beadloss.output.numbers import figures
from beadloss.readers.unit_system import amount

# The wall of an average pipe.
_THICKER_WALL = WALL_TOLERANCE / 2


def reduce_line_readings(
    line: Line,
    system: System,
    log: LineReadings,
    errors: LineTestErrors,
    *,
    upper_limit: bool = False,
) -> LineTest:
    """Fit the ζ of the joints in `system`, which is `line` ready to calculate."""
    pipes = tested_pipes(system)
    if not pipes:
        raise InputError(
            f"The line has no joints to test. Give {named('joints')} or {named('spacing_m')}.",
            field="joints",
        )
    main = max(pipes, key=lambda pipe: pipe.joints / pipe.area**2)
    if (fastest := reynolds(system, main, log.flows.max())) < TURBULENT_RE:
        raise InputError(
            f"{log.place}: even the largest flow is not turbulent (Re {fastest:.0f}). "
            "Check its unit, and the pipe's size."
        )
    celsius, errors = _temperatures(line, log, errors)
    response = line_response(line, system, log.flows, celsius, errors)
    metre = response.density * GRAVITY
    gauges = errors.gauges_pa(log.largest_pa)
    excess = Excess(
        log.dp_pa - line.static_head_m * metre - response.known,
        response,
        math.hypot(*gauges),
        errors.static_head_error_m * float(metre.mean()),
        log.rounding_pa,
    )
    gauges_pa = math.hypot(excess.gauges_pa, log.rounding_pa)
    misfit = log.misfit or wrong_power(log, gauges_pa, float(response.known.max()))
    if misfit:
        warn(f"{log.place}: {misfit}. {UNSOUND}")
    elif log.leave_out_idle and (cause := false_standstill(line, log, excess)):
        moving = log.moving
        log.leave_out_idle(cause)
        log, excess, celsius, metre = (
            log.take(moving),
            excess.take(moving),
            celsius[moving],
            metre[moving],
        )
        response = excess.response
    zeta, offset = best_fit(line, log, excess)
    zeta = zeta.with_common_lean(errors.bore_lean(main.segment.size()))
    weights = response.per_zeta**2 / (response.per_zeta @ response.per_zeta)
    flow, joints_pa = float(weights @ log.flows), zeta.value * response.per_zeta
    measured = excess.pa + response.known - (offset or 0.0)
    bore_share = errors.bore_share(main.segment.size())
    predicted = predicted_joints(system, flow)
    interval = joints_sum(predicted, system.beads.sum_estimated)
    test = LineTest(
        zeta=zeta.value,
        uncertainty=zeta.uncertainty,
        low=0.0 if upper_limit else zeta.value - zeta.uncertainty,
        high=zeta.value + zeta.uncertainty,
        above_zero=zeta.value > zeta.uncertainty and not upper_limit,
        upper_limit_only=upper_limit,
        predicted=sum(joint.zeta * count * weight for joint, count, weight in predicted),
        predicted_low=interval.low,
        predicted_high=interval.high,
        joints=sum(pipe.joints for pipe in pipes),
        readings=len(log.flows),
        flow_l_s=flow * 1e3,
        re=reynolds(system, main, flow),
        joints_share=float(weights @ joints_pa / (weights @ (response.known + joints_pa))),
        temperature_c=float(celsius.mean()),
        static_head_m=line.static_head_m + (offset or 0.0) / float(metre.mean()),
        static_head_fitted=offset is not None,
        budget=zeta.budget,
        limits={
            "bore_error_percent": 100 * bore_share,
            "flow_error_percent": errors.flow_error_percent,
            "dp_error_pa": max(gauges),
            "friction_error_percent": response.friction_percent,
            "roughness_error_mm": errors.roughness_error_mm,
            "temperature_error_c": errors.temperature_error_c or 0.0,
            "fittings_error_percent": errors.fittings_error_percent,
            "static_head_error_m": errors.static_head_error_m,
        },
        points=_points(log.flows, np.array([measured, response.known, joints_pa]) / metre),
        misfit=misfit,
    )
    if not errors.has_bore:
        _state_bore(main, test.zeta, zeta.budget["bore"] / LIMIT_TO_95 / bore_share)
    _check(test, log)
    return test


def reynolds(system: System, pipe: Pipe, flow: float) -> float:
    return float(flow / pipe.area * pipe.bore / system.liquid.kinematic_viscosity)


def predicted_joints(system: System, flow: float) -> list[JointGroup]:
    """Return the tested joints as predicted, weighted so that their sum is their mean ζ."""
    pipes = tested_pipes(system)
    whole = sum(pipe.joints / pipe.area**2 for pipe in pipes)
    return [
        (
            pipe.joint_zeta(max(reynolds(system, pipe, flow), TURBULENT_RE)),
            pipe.joints,
            1 / pipe.area**2 / whole,
        )
        for pipe in pipes
    ]


def _temperatures(
    line: Line, log: LineReadings, errors: LineTestErrors
) -> tuple[Floats, LineTestErrors]:
    """Return each reading's temperature, and the errors with the limit that suits its origin."""
    celsius, limit = np.full(len(log.flows), line.celsius), KNOWN_TEMPERATURE_C
    if line.temperature_c is None and log.celsius is not None:
        celsius = log.celsius
    elif line.temperature_c is None and not line.density:
        limit = UNKNOWN_TEMPERATURE_C
        assume(
            f"The test's liquid was at {amount(line.celsius, '°C')}. Friction changes by 2 % in 5 "
            f"K: give {named('temperature_c')}, or a column for it."
        )
    if errors.temperature_error_c is None:
        errors = errors.model_copy(update={"temperature_error_c": limit})
    return celsius, errors


def _points(flows: Floats, heads: Floats) -> tuple[LineTestPoint, ...]:
    """Average the readings in classes of flow. `heads` holds the read, known and joints' losses."""
    steps = flow_classes(flows)
    points = []
    for among in (steps == step for step in np.unique(steps)):
        measured, known, joints = heads[:, among].mean(axis=1).tolist()
        flow = 1e3 * math.sqrt(np.mean(flows[among] ** 2))
        points.append(LineTestPoint(flow, int(among.sum()), measured, known, known + joints))
    return tuple(points)


def _state_bore(pipe: Pipe, zeta: float, per_share: float) -> None:
    """`per_share` is how much ζ falls for a bore that is smaller by a share of itself."""
    size = pipe.segment.size()
    thinner = zeta - per_share * 2 * _THICKER_WALL * size.wall_mm / size.d_mm
    assume(
        f"The tested bore is {amount(size.d_mm, 'mm')}, within the pipe's tolerances. If the wall "
        f"is {100 * _THICKER_WALL:g} % thicker, ζ is {figures(thinner, 2)}. Measure the bore, and "
        f"give it with {named('bore_error_mm')}."
    )


def _check(test: LineTest, log: LineReadings) -> None:
    if test.high <= 0:
        warn(
            f"{log.place}: the line loses less than it would with no beads, by more than the "
            "test's errors. Check the bore, the length, the fittings, the units and the gauges."
        )
    elif test.zeta <= test.uncertainty:
        warn(
            "The test cannot tell the joints from zero. It shows only that ζ is below "
            f"{figures(test.high, 2)}."
        )
    if test.zeta - test.uncertainty > test.predicted_high > test.predicted_low:
        warn(
            "The test's ζ is above the predicted interval. Look for air, fouling, a throttled "
            "valve or unlisted fittings before you blame the beads."
        )
    if test.readings <= 1 + test.static_head_fitted:
        warn(f"{log.place}: so few readings show no scatter, and none is in the uncertainty.")
    if not test.upper_limit_only:
        assume(
            "The line is clean and full. Fouling, air pockets and unlisted fittings all read as ζ: "
            f"for an old line, give {named('upper_limit')}."
        )
