"""The three kinds of measurement as they would be made, each with its typical result.

A typical result is the predicted ζ, with welds that scatter as the published pairs do.
"""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from beadloss.analysis.uncertainty.interval import Subject
from beadloss.analysis.uncertainty.weld_record import Welds
from beadloss.constants import BAR, DEFAULT_VELOCITY, NORMAL_95, RE_PER_MM, TAP_SPAN_BORES
from beadloss.hydraulics.gauges import GAUGE_CLASS_PERCENT, gauge_range
from beadloss.notes import collect

if TYPE_CHECKING:
    from beadloss.hydraulics.line_tests.errors import LineTestErrors
    from beadloss.hydraulics.lines.system import BuiltLine

# Below the 4.3 m/s at which the published rig began to cavitate.
RIG_VELOCITIES = (1.0, 2.0, 3.0)
# A judgement: four times the flow of the published rig.
PRACTICAL_RIG_FLOW_L_S = 100.0
USUAL_LINE_JOINTS, USUAL_SPACING_M = 100, 12.0
# A straight approach, the two sections between the taps, and a run-out.
_RIG_BORES = 30 + 2 * TAP_SPAN_BORES + 10
_RIG_FLOW_PERCENT, _RIG_BORE_PERCENT = 0.5, 0.2
_SCATTER_OF_PAIRS = 0.2
_LINE_FLOWS = (0.0, 0.5, 0.75, 1.0)
_LEAST_LINE_PRESSURE = 0.5 * BAR


@dataclass(frozen=True)
class TypicalTrial:
    """A measurement's typical `records`, and what it needs, as in `PlannedTest`."""

    records: Welds
    joints: int
    pipe_length_m: float | None = None
    flows_l_s: tuple[float, ...] = ()
    signal_pa: float | None = None
    loss_pa: float | None = None
    sensor_range_pa: float | None = None
    sensor_error_pa: float | None = None
    flow_error_percent: float | None = None
    bore_error_percent: float | None = None
    uncertainty: float | None = None


def rig_flows_l_s(bore_mm: float) -> tuple[float, ...]:
    return tuple(velocity * math.pi / 4 * bore_mm**2 / 1e3 for velocity in RIG_VELOCITIES)


def rig_is_practical(bore_mm: float) -> bool:
    return rig_flows_l_s(bore_mm)[-1] <= PRACTICAL_RIG_FLOW_L_S


def rig_trial(subject: Subject, welds: int) -> TypicalTrial:
    """Test single welds with water, between two differential sensors, as `beadloss lab` does."""
    bore_mm, fastest = subject.weld.bore_mm, RIG_VELOCITIES[-1]
    re = RE_PER_MM * bore_mm
    zeta, dynamic = subject.zetas(re)[0], 998.2 * fastest**2 / 2
    # Only the sensors' range depends on λ. References: Haaland, J. Fluids Eng. 105 (1983) 89-90.
    factor = (1.8 * math.log10(re * fastest / DEFAULT_VELOCITY / 6.9)) ** -2
    # The range leaves room for a weld that loses twice as much.
    sensor_range = gauge_range((TAP_SPAN_BORES * factor + 2 * zeta) * dynamic)
    sensor_error = GAUGE_CLASS_PERCENT / 100 * sensor_range
    # ζ goes with the difference of two sensors, with Q⁻² and with d⁴. Weak signals weigh less.
    sensors = 2**0.5 * sensor_error / (zeta * dynamic) * (fastest / np.array(RIG_VELOCITIES)) ** 2
    mean = float(np.average(sensors, weights=1 / (sensors**2 / 3 + 0.01**2)))
    limits = mean, 0.02 * _RIG_FLOW_PERCENT, 0.04 * _RIG_BORE_PERCENT
    uncertainty = NORMAL_95 / 3**0.5 * math.hypot(*limits)
    errors = np.linspace(-_SCATTER_OF_PAIRS, _SCATTER_OF_PAIRS, welds) if welds > 1 else [0.0]
    weld = replace(subject.weld, re=re, uncertainty=uncertainty)
    return TypicalTrial(
        tuple(replace(weld, zeta=zeta * math.exp(error)) for error in errors),
        welds,
        _RIG_BORES * bore_mm / 1e3,
        rig_flows_l_s(bore_mm),
        zeta * dynamic,
        (TAP_SPAN_BORES * factor + zeta) * dynamic,
        sensor_range,
        sensor_error,
        _RIG_FLOW_PERCENT,
        _RIG_BORE_PERCENT,
        uncertainty,
    )


def beads_trial(subject: Subject, beads: int) -> TypicalTrial:
    return TypicalTrial((subject.weld,) * beads, beads)


def usual_line(subject: Subject, spacing_m: float | None) -> "BuiltLine":
    """Return a level line of this pipe with no fittings, which carries water at 2 m/s."""
    # Imported here and below, so that a look-up of a small pipe does not wait for them.
    from beadloss.hydraulics.lines.line import Line
    from beadloss.hydraulics.lines.segment import Segment
    from beadloss.hydraulics.lines.system import ONLY_GIVEN, BuiltLine, line_system

    weld = subject.weld
    segment = Segment.model_construct(
        bore_mm=weld.bore_mm,
        wall_mm=weld.wall_mm,
        length_m=(USUAL_LINE_JOINTS + 1) * (spacing_m or USUAL_SPACING_M),
        joints=USUAL_LINE_JOINTS,
        zeta=subject.zetas(RE_PER_MM * weld.bore_mm)[1],
    )
    line = Line.model_construct(segments=[segment], friction="colebrook")
    flow = DEFAULT_VELOCITY * math.pi / 4 * (weld.bore_mm / 1e3) ** 2
    return BuiltLine(line, line_system(line, ONLY_GIVEN), flow)


def line_trial(subject: Subject, built: "BuiltLine", errors: "LineTestErrors") -> TypicalTrial:
    """Read two gauges at four flows, the first at standstill, and reduce that as a real test."""
    from beadloss.analysis.uncertainty.tested_line import line_record
    from beadloss.hydraulics.line_tests.readings import LineReadings
    from beadloss.hydraulics.line_tests.reduction import predicted_joints, reduce_line_readings
    from beadloss.hydraulics.line_tests.response import line_response

    line, system = built.line, built.system
    flows, celsius = built.flow * np.array(_LINE_FLOWS), np.full(len(_LINE_FLOWS), line.celsius)
    zeta = sum(joint.zeta * n * weight for joint, n, weight in predicted_joints(system, built.flow))
    response = line_response(line, system, flows, celsius, errors)
    signals = zeta * response.per_zeta
    dp = line.static_pa + response.known + signals
    outlet = _LEAST_LINE_PRESSURE - min(dp.min(), 0)
    largest = outlet + float(dp.max()), outlet
    with collect(pass_on=False):
        readings = LineReadings("", flows, dp, celsius, largest)
        test = reduce_line_readings(line, system, readings, errors)
        record = line_record(system, test, "")
    if subject.bead_given:
        record = replace(record, d0_mm=subject.weld.d0_mm, b_mm=subject.weld.b_mm)
    return TypicalTrial(
        (record,),
        test.joints,
        sum(pipe.length for pipe in system.pipes),
        tuple((1e3 * flows).tolist()),
        float(signals[-1]),
        float(signals[-1] + response.known[-1]),
        gauge_range(max(largest)),
        test.limits["dp_error_pa"],
        errors.flow_error_percent,
        test.limits["bore_error_percent"],
        test.uncertainty / zeta,
    )
