"""Check a line test's 95 % limits on a week of a pumping station's log.

    python scripts/check_logs.py [TRIALS]

Each log has a pump's cycles with their ramps and surges, gauges that drift and round, and a spell
in which one channel is dead. The bore's error would hide all that, so each station is also tested
with the line and the instruments' calibration known exactly. All of it is synthetic and seeded.
"""

import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import scipy

from beadloss import InputError, Line, LineTestErrors, Segment, line_test, pipeline
from beadloss.arrays import Floats
from beadloss.constants import BAR, GRAVITY
from beadloss.hydraulics.gauges import gauge_range
from beadloss.hydraulics.line_tests.errors import OD_TOLERANCE, WALL_TOLERANCE
from beadloss.hydraulics.liquids import water
from beadloss.notes import collect
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_table

WEEK_S = 7 * 86_400
TITLES = ["Time", "Flow [l/s]", "Inlet pressure [bar]", "Outlet pressure [bar]"]
EXACT = LineTestErrors(
    bore_error_mm=0,
    flow_error_percent=0,
    dp_error_pa=0,
    friction_error_percent=0,
    roughness_error_mm=0,
    temperature_error_c=0,
)
_CELSIUS, _STATIC_HEAD_M, _OUTLET_PA, _VELOCITY = 12.0, 22.0, 0.4 * BAR, 1.6
_WAVE_SPEED, _RAMP_S, _DRIFT_S = 330.0, 8.0, 3 * 3600


@dataclass(frozen=True)
class Station:
    """A pumped main with a joint every 12 m, and how it is run and logged."""

    od_mm: float = 250
    length_m: float = 1800
    interval_s: float = 60
    speeds: tuple[float, ...] = (0.6, 0.8, 1.0)
    """Each run of the pump has one of these shares of the largest flow."""
    step_bar: float = 0.01
    drained_m: float = 0.0
    """How much of its static head the idle main loses."""

    def line(self, **real: float) -> Line:
        size = real or {"od_mm": self.od_mm, "sdr": 17}
        pipe = Segment.model_validate(size | {"length_m": self.length_m, "spacing_m": 12})
        return Line(segments=[pipe], temperature_c=_CELSIUS)


STATIONS = {
    "OD 250, 1.8 km, three speeds, each minute": Station(),
    "The same, every 10 s": Station(interval_s=10),
    "The same, every 15 minutes": Station(interval_s=900),
    "One speed": Station(speeds=(1,)),
    "Gauges that read to 0.001 bar": Station(step_bar=0.001),
    "Gauges that read to 0.1 bar": Station(step_bar=0.1),
    "An idle main that drains by 2 m": Station(drained_m=2),
    "OD 630, 8 km": Station(630, 8000),
}


def week_log(
    station: Station,
    zeta: float,
    random: np.random.Generator,
    *,
    exact: bool,
    span_s: float = WEEK_S,
) -> pd.DataFrame:
    """Make the log of a main whose joints have `zeta`. Unless `exact`, all has its usual error."""

    def within(limit: float) -> float:
        return 0.0 if exact else float(random.uniform(-limit, limit))

    def over(limit: float) -> float:
        return 0.0 if exact else float(random.uniform(0, limit))

    def noise() -> Floats:
        """White noise, and half as much of a drift over hours."""
        memory = math.exp(-station.interval_s / _DRIFT_S)
        white, fresh = random.normal(size=(2, len(seconds)))
        return white + scipy.signal.lfilter([0.5 * math.sqrt(1 - memory**2)], [1, -memory], fresh)

    seconds = np.arange(0, span_s, station.interval_s)
    size = station.line().segments[0].size()
    bore_mm = size.od_mm * (1 + over(OD_TOLERANCE)) - 2 * size.wall_mm * (1 + over(WALL_TOLERANCE))
    real = station.line(bore_mm=bore_mm, roughness_mm=0.0015 + over(0.0055), zeta=zeta)
    density, area = water(_CELSIUS).density, math.pi / 4 * (bore_mm / 1e3) ** 2
    velocity, surge = _cycles(station, seconds, random)
    tabled = np.linspace(0.05, 1.01 * _VELOCITY, 12)
    losses = [pipeline(real, 1e3 * area * each) for each in tabled]
    law = 1 + within(0.02)
    per_square = [
        (law * at.friction_pa + at.joints_pa) / v**2 for at, v in zip(losses, tabled, strict=True)
    ]
    loss = scipy.interpolate.CubicSpline(tabled, per_square)(velocity) * velocity**2
    head = _STATIC_HEAD_M - station.drained_m * (velocity < 0.01)
    dp = loss + density * (GRAVITY * head + surge)
    inlet_limit, outlet_limit = (0.0025 * gauge_range(_OUTLET_PA + pa) for pa in (dp.max(), 0))
    inlet = _OUTLET_PA + dp + within(inlet_limit) + within(inlet_limit) * loss / loss.max()
    gauges = inlet + 1000 * noise(), _OUTLET_PA + within(outlet_limit) + 300 * noise()
    flow = 1e3 * area * velocity * (1 + within(0.01) + 0.004 * noise())
    channels = [
        flow.round(1),
        *((pa / BAR / station.step_bar).round() * station.step_bar for pa in gauges),
    ]
    dead = channels[random.integers(3)]
    start, length = (
        int(len(seconds) * random.uniform(*share)) for share in ((0, 0.85), (0.02, 0.15))
    )
    dead[start : start + length] = random.choice([0, dead[start]])
    stamps = pd.Timestamp("2025-03-03") + pd.to_timedelta(seconds, "s")
    return pd.DataFrame(dict(zip(TITLES, [stamps, *(c.round(4) for c in channels)], strict=True)))


def _cycles(
    station: Station, seconds: Floats, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Return the velocity, and the pressure over density that its changes add at the pump."""
    switches = np.cumsum(random.uniform(1200, 7200, int(seconds[-1] // 1200) + 2)) - 7200
    levels = (
        _VELOCITY * random.choice(station.speeds, len(switches)) * (np.arange(len(switches)) % 2)
    )
    now = np.searchsorted(switches, seconds, "right") - 1
    since, change = seconds - switches[now], levels[now] - levels[now - 1]
    period = 4 * station.length_m / _WAVE_SPEED
    # The column takes longer to start in a long main. Friction damps a surge only while it flows.
    ramp_s = max(_RAMP_S, period / 3)
    remaining = np.exp(-since / ramp_s)
    swing = np.exp(-since / (period * np.where(levels[now], 1, 8))) * np.sin(
        math.tau * since / period
    )
    inertia = station.length_m * change * remaining / ramp_s * (change > 0)
    return levels[now] - change * remaining, inertia + 0.4 * _WAVE_SPEED * change * swing


def coverage(station: Station, trials: int, *, exact: bool, seed: int = 0) -> tuple[float, float]:
    """Return the share of true values inside the limits, and their median half-width over ζ.

    A log that is refused or called unsound counts as a miss.
    """
    random, hits, widths = np.random.default_rng(seed), 0, []
    with tempfile.TemporaryDirectory() as folder, collect(pass_on=False):
        for _ in range(trials):
            zeta, path = random.uniform(0.05, 0.2), Path(folder, "log.csv")
            week_log(station, zeta, random, exact=exact).to_csv(path, index=False)
            try:
                test = line_test(station.line(), path, EXACT if exact else None)
            except InputError:
                continue
            hits += test.low <= zeta <= test.high and not test.misfit
            widths.append(test.uncertainty / zeta)
    return hits / trials, float(np.median(widths))


if __name__ == "__main__":
    count, rows = int(sys.argv[1]) if sys.argv[1:] else 200, []
    for seed, (name, each) in enumerate(STATIONS.items()):
        found = (coverage(each, count, exact=exact, seed=seed) for exact in (False, True))
        rows.append([name, *(percent(share, 1) for pair in found for share in pair)])
    print_table(["Station", "Covered", "± ζ", "Exact line: covered", "± ζ"], rows)
