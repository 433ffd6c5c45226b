"""What a line would lose at each reading, and how far each error of the test moves that."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from beadloss.arrays import Floats, Mask
from beadloss.hydraulics.friction import friction_factor
from beadloss.hydraulics.line_tests.errors import LineTestErrors
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.system import Pipe, System
from beadloss.hydraulics.liquids import Liquid, named_liquid

FRICTION_LAW_PERCENT = 2.0
# Errors are scaled from a step this much smaller, so that no limit makes a pipe impossible.
_STEP = 0.01
# Readings within 1 % of flow and 1 °C share one λ, which keeps a long log quick.
_FLOW_CLASS = 0.01


@dataclass(frozen=True)
class Response:
    """A line's loss at each reading [Pa], as `known` + ζ · `per_zeta`."""

    known: Floats
    """The loss to friction, fittings, and joints whose ζ is not sought."""
    per_zeta: Floats
    density: Floats
    shifts: dict[str, Floats]
    """By error, how far its limit moves `known` and `per_zeta`, indexed [which, reading]."""
    friction_percent: float
    """The limit that was taken for the friction law."""

    def take(self, which: Mask) -> "Response":
        shifts = {name: shift[:, which] for name, shift in self.shifts.items()}
        own = self.known[which], self.per_zeta[which], self.density[which]
        return Response(*own, shifts, self.friction_percent)


def tested_pipes(system: System) -> list[Pipe]:
    """Return the pipes whose joints are tested: those with no ζ given, or else all with joints."""
    jointed = [pipe for pipe in system.pipes if pipe.joints]
    return [pipe for pipe in jointed if pipe.segment.zeta is None] or jointed


def line_response(
    line: Line, system: System, flows: Floats, celsius: Floats, errors: LineTestErrors
) -> Response:
    """Work out the line at each flow [m³/s] and temperature. `errors` has the temperature's."""
    moving = np.maximum(flows, 1e-9 * flows.max())
    keys = np.round(np.log(moving) / _FLOW_CLASS) * 1000 + np.round(celsius)
    _, classes, counts = np.unique(keys, return_inverse=True, return_counts=True)
    class_flows = (np.bincount(classes, moving) / counts).tolist()
    class_celsius = (np.bincount(classes, celsius) / counts).round(1).tolist()

    def liquid(temperature: float) -> Liquid:
        return system.liquid if line.density else named_liquid(line.liquid_name, temperature)

    def terms(changed: System, flow_factor: float = 1.0, warmer: float = 0.0) -> Floats:
        rows = [
            _terms(replace(changed, liquid=liquid(temperature + warmer)), flow * flow_factor)
            for flow, temperature in zip(class_flows, class_celsius, strict=True)
        ]
        return np.transpose(rows)[:, classes] * (flows * flow_factor) ** 2

    def with_pipes(change: Callable[[Pipe], Pipe]) -> System:
        return replace(system, pipes=tuple(map(change, system.pipes)))

    def narrower(pipe: Pipe) -> Pipe:
        return replace(pipe, bore=pipe.bore * (1 - _STEP * errors.bore_share(pipe.segment.size())))

    def rougher(pipe: Pipe) -> Pipe:
        return replace(pipe, roughness=pipe.roughness + _STEP * errors.roughness_error_mm / 1e3)

    def shift(changed: Floats, base: Floats, scale: float = 1 / _STEP) -> Floats:
        *known, per_zeta = (changed - base) * scale
        return np.array([sum(known), per_zeta])

    friction, fittings, given, per_zeta = base = terms(system)
    # Only Colebrook-White knows how a plastic pipe's loss changes with its roughness.
    colebrook = terms(replace(system, law="colebrook"))
    percent = errors.friction_error_percent
    if percent is None:
        departure = 100 * (friction.sum() / colebrook[0].sum() - 1)
        percent = math.hypot(FRICTION_LAW_PERCENT, departure)
    density = np.array([liquid(temperature).density for temperature in class_celsius])[classes]
    # Between gauges in unlike bores, the velocity head changes too. The line's loss leaves it out.
    ends = [density / 2 * (flows / pipe.area) ** 2 for pipe in (system.pipes[0], system.pipes[-1])]
    none, degree = np.zeros_like(flows), 1.0 if max(class_celsius) < 50 else -1.0
    shifts = {
        "bore": shift(terms(with_pipes(narrower)), base),
        "flowmeter": shift(terms(system, 1 + _STEP * errors.flow_error_percent / 100), base),
        "friction_law": np.array([friction * percent / 100, none]),
        "roughness": shift(terms(replace(with_pipes(rougher), law="colebrook")), colebrook),
        "temperature": shift(terms(system, warmer=degree), base, errors.temperature_error_c or 0.0),
        "fittings": np.array(
            [np.hypot(fittings * errors.fittings_error_percent / 100, ends[1] - ends[0]), none]
        ),
    }
    return Response(friction + fittings + given, per_zeta, density, shifts, percent)


def _terms(system: System, flow: float) -> list[float]:
    """Return the loss over Q² to friction, fittings, given joints, and the tested ones at ζ = 1."""
    friction = fittings = given = tested = 0.0
    sought = tested_pipes(system)
    for pipe in system.pipes:
        dynamic = system.liquid.density / 2 / pipe.area**2
        re = flow / pipe.area * pipe.bore / system.liquid.kinematic_viscosity
        factor = friction_factor(system.law_of(pipe), re, bore=pipe.bore, roughness=pipe.roughness)
        friction += factor * pipe.length / pipe.bore * dynamic
        fittings += sum(each.total_zeta(pipe.bore, factor) for each in pipe.fittings) * dynamic
        if any(pipe is each for each in sought):
            tested += pipe.joints * dynamic
        else:
            given += pipe.joints * (pipe.segment.zeta or 0.0) * dynamic
    return [friction, fittings, given, tested]
