"""Check that a line test's 95 % limits, and the 90 % interval after it, hold what they claim.

    python scripts/check_line_tests.py [TRIALS]

Each trial draws a site's welds from the error model, and a real line and real instruments from
the default limits. It writes their log, reduces it with `line_test`, saves the result, and predicts
the next line of that site. All of it is synthetic and seeded.
"""

import math
import sys
import tempfile
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from beadloss import Fitting, InputError, Line, Segment, line_test, pipeline
from beadloss.arrays import Floats
from beadloss.constants import GRAVITY, NORMAL_90
from beadloss.hydraulics.gauges import gauge_range
from beadloss.hydraulics.line_tests.errors import OD_TOLERANCE, WALL_TOLERANCE
from beadloss.hydraulics.liquids import water
from beadloss.notes import collect
from beadloss.output.numbers import percent
from beadloss.output.terminal import print_table

_CELSIUS, _STATIC_HEAD_M, _FITTINGS_ZETA, _OUTLET_PA = 12.0, 8.0, 2.0, 1e5
_VELOCITY, _NEXT_JOINTS = 1.8, 100


@dataclass(frozen=True)
class RealLine:
    """A line as it was really built."""

    bore_mm: float
    length_m: float
    roughness_mm: float
    joints_zeta: float
    fittings_zeta: float
    celsius: float


def own_losses(real: RealLine, flows_l_s: Floats) -> tuple[Floats, Floats]:
    """Return the friction and the local losses [m] at each flow, from `pipeline`."""
    local = [Fitting(zeta=real.joints_zeta + real.fittings_zeta)]
    sizes = {key: getattr(real, key) for key in ("bore_mm", "length_m", "roughness_mm")}
    line = Line(segments=[Segment(**sizes, fittings=local)], temperature_c=real.celsius)
    found = [pipeline(line, flow) for flow in flows_l_s]
    return np.array([at.friction_m for at in found]), np.array([at.fittings_m for at in found])


def epanet_losses(real: RealLine, flows_l_s: Floats) -> tuple[Floats, Floats]:
    """Return the same from the EPANET engine, with a plain and a jointed pipe for each flow."""
    from wntr.epanet.toolkit import ENepanet
    from wntr.epanet.util import EN

    pipes = [(f, k) for k in (0, real.joints_zeta + real.fittings_zeta) for f in flows_l_s]
    sizes = f"{real.length_m} {real.bore_mm} {real.roughness_mm}"
    # EPANET's viscosity is relative to 1.1e-5 ft²/s.
    viscosity = water(real.celsius).kinematic_viscosity / (1.1e-5 * 0.3048**2)
    lines = ["[JUNCTIONS]", *(f"n{i} 0 {flow}" for i, (flow, _) in enumerate(pipes))]
    lines += ["[RESERVOIRS]", "lake 900", "[PIPES]"]
    lines += [f"p{i} lake n{i} {sizes} {zeta}" for i, (_, zeta) in enumerate(pipes)]
    lines += ["[OPTIONS]", "Units LPS", "Headloss D-W", f"Viscosity {viscosity}", "[END]"]
    Path("line.inp").write_text("\n".join(lines))
    engine = ENepanet()
    engine.ENopen("line.inp", "line.rpt", "")
    engine.ENsolveH()
    losses = [engine.ENgetlinkvalue(index + 1, EN.HEADLOSS) for index in range(len(pipes))]
    engine.ENclose()
    plain, jointed = np.reshape(losses, (2, -1))
    return plain, jointed - plain


@dataclass(frozen=True)
class Scenario:
    """A described line, and how it is logged: `readings` at each share of the largest flow."""

    od_mm: float
    sdr: float
    joints: int
    spacing_m: float
    flows: tuple[float, ...] = (0, 0.4, 0.7, 1)
    readings: int = 3
    drift: float = 0.0
    """The correlation of the scatter from one reading to the next."""
    fouling: float | None = None
    """The most that fouling adds to the friction. If given, the test is for an upper limit."""
    losses: Callable[[RealLine, Floats], tuple[Floats, Floats]] = own_losses

    def line(self, joints: int) -> Line:
        pipe = Segment(
            od_mm=self.od_mm,
            sdr=self.sdr,
            length_m=(joints + 1) * self.spacing_m,
            joints=joints,
            fittings=[Fitting(zeta=_FITTINGS_ZETA)],
        )
        flow = _VELOCITY * math.pi / 4 * pipe.size().d_mm ** 2 / 1e3
        return Line(
            segments=[pipe], flow_l_s=flow, static_head_m=_STATIC_HEAD_M, temperature_c=_CELSIUS
        )


SCENARIOS = {
    "OD 630 SDR 17, 200 joints at 12 m": Scenario(630, 17, 200, 12),
    "OD 250 SDR 11, 150 joints at 6 m, by EPANET": Scenario(250, 11, 150, 6, losses=epanet_losses),
    "OD 90 SDR 11, 100 joints at 6 m, one flow": Scenario(90, 11, 100, 6, (1,), 5),
    "OD 400 SDR 17, a drifting log of 240 readings": Scenario(
        400, 17, 80, 12, (0.6, 0.8, 1), 80, 0.9
    ),
    "OD 160 SDR 17, 30 joints at 50 m: a weak signal": Scenario(160, 17, 30, 50),
    "OD 315 SDR 11, an upper limit: clean": Scenario(315, 11, 100, 12, fouling=0),
    "The same, with up to 10 % more friction": Scenario(315, 11, 100, 12, fouling=0.1),
    "The same, with up to 100 % more": Scenario(315, 11, 100, 12, fouling=1),
}


def write_log(scenario: Scenario, zeta: float, random: np.random.Generator, path: Path) -> None:
    """Write the log of a real line whose joints have the mean `zeta`."""

    def within(limit: float) -> float:
        return float(random.uniform(-limit, limit))

    def scatter(count: int) -> Floats:
        values = random.normal(size=count)
        for index in range(1, count):
            fresh = values[index] * (1 - scenario.drift**2) ** 0.5
            values[index] = scenario.drift * values[index - 1] + fresh
        return values

    line = scenario.line(scenario.joints)
    size = line.segments[0].size()
    # Neither the wall nor the OD is ever under its nominal size, and no roughness is below 0.
    real = RealLine(
        size.od_mm * (1 + random.uniform(0, OD_TOLERANCE))
        - 2 * size.wall_mm * (1 + random.uniform(0, WALL_TOLERANCE)),
        line.segments[0].length_m,
        random.uniform(0.0015, 0.007),
        scenario.joints * zeta,
        _FITTINGS_ZETA * (1 + within(0.3)),
        _CELSIUS + within(1),
    )
    flows = 1e3 * line.flow() * np.array(scenario.flows)
    friction, local = np.zeros((2, len(flows)))
    friction[flows > 0], local[flows > 0] = scenario.losses(real, flows[flows > 0])
    friction *= 1 + within(0.02) + random.uniform(0, scenario.fouling or 0)
    head = np.repeat(friction + local, scenario.readings) + _STATIC_HEAD_M + within(0.2)
    dp, count = head * water(real.celsius).density * GRAVITY, len(head)
    inlet_limit, outlet_limit = (0.0025 * gauge_range(_OUTLET_PA + pa) for pa in (dp.max(), 1))
    inlet = _OUTLET_PA + dp + within(inlet_limit) + within(inlet_limit) * dp / dp.max()
    inlet += inlet_limit * scatter(count)
    outlet = _OUTLET_PA + within(outlet_limit) + outlet_limit * scatter(count)
    read = np.repeat(flows, scenario.readings) * (1 + within(0.01) + 0.005 * scatter(count))
    titles = "Q [l/s],inlet [Pa],outlet [Pa]"
    np.savetxt(
        path, np.column_stack([read, inlet, outlet]), "%.5f", ",", header=titles, comments=""
    )


def coverage(scenario: Scenario, trials: int, seed: int = 0) -> dict[str, float]:
    """Return the shares of true values inside the test's limits and the later intervals."""
    random, tested, following = (
        np.random.default_rng(seed),
        *map(scenario.line, (scenario.joints, _NEXT_JOINTS)),
    )
    hits: dict[str, list[float]] = {"test": [], "line": [], "weld": [], "ratio": []}
    with tempfile.TemporaryDirectory() as folder, chdir(folder), collect(pass_on=False):
        one = pipeline(scenario.line(1))
        weld = one.budget["weld_to_weld"] / NORMAL_90
        site = math.sqrt(sum(part**2 for part in one.budget.values()) / NORMAL_90**2 - weld**2)
        for _ in range(trials):
            median = one.segments[0].zeta * math.exp(random.normal(0, site))
            built, later = (
                median * np.exp(random.normal(0, weld, count))
                for count in (scenario.joints, _NEXT_JOINTS)
            )
            write_log(scenario, built.mean(), random, log := Path("log.csv"))
            (saved := Path("welds.csv")).unlink(missing_ok=True)
            try:
                test = line_test(tested, log, upper_limit=scenario.fouling is not None, save=saved)
            except InputError:
                # A reading that is clearly below 0 is refused, and counts as a miss.
                hits["test"].append(False)
                continue
            after = pipeline(following, measured=saved)
            (part,), per_zeta = after.segments, after.joints_pa / after.segments[0].zeta
            hits["test"].append(test.low <= built.mean() <= test.high)
            hits["line"].append(
                after.joints_low_pa <= later.mean() * per_zeta <= after.joints_high_pa
            )
            hits["weld"].append(float(np.mean((part.low <= later) & (later <= part.high))))
            hits["ratio"].append(after.joints_high_pa / after.joints_low_pa)
    ratio = float(np.median(hits.pop("ratio")))
    return {name: float(np.mean(each)) for name, each in hits.items()} | {"ratio": ratio}


if __name__ == "__main__":
    rows = []
    for name, scenario in SCENARIOS.items():
        *shares, ratio = coverage(scenario, int(sys.argv[1]) if sys.argv[1:] else 1000).values()
        rows.append([name, *(percent(share, 0) for share in shares), f"{ratio:.1f}"])
    print_table(
        ["Line", "Test's 95 %", "Next line's 90 %", "Its welds' 90 %", "Median ratio"], rows
    )
