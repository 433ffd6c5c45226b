"""Synthetic logs of a main with ζ = 0.12."""

import numpy as np
import pandas as pd
import pytest

from beadloss import Line, Segment, TableFile, line_test, pipeline

FLOW, INLET, OUTLET = "Flow [l/s]", "Inlet pressure [bar]", "Outlet pressure [bar]"


class Main:
    """A main of any size, with a static head of 22 m and water at 12 °C."""

    def __init__(self, od_mm):
        self.pipe = {"od_mm": od_mm, "sdr": 17, "length_m": 7 * od_mm, "joints": 150}
        self.top_flow = 1.6 * np.pi / 4 * Segment(**self.pipe).size().d_mm ** 2 / 1e3

    def line(self, **whole):
        return Line(segments=[Segment(**self.pipe)], **{"temperature_c": 12} | whole)

    def dp_bar(self, shares):
        real = Line(segments=[Segment(**self.pipe, zeta=0.12)], temperature_c=12, static_head_m=22)
        tabled = np.linspace(0.02, 1.1, 28)
        losses = [pipeline(real, each * self.top_flow).total_pa - real.static_pa for each in tabled]
        return (real.static_pa + np.interp(shares, tabled, losses / tabled**2) * shares**2) / 1e5

    def log(self, shares=(0, 0.6, 0.8, 1), hold=12, interval_s=300, seed=0):
        """Each share of the top flow is held for so many readings."""
        shares = np.repeat(np.array(shares, float), hold)
        noise = np.random.default_rng(seed).normal(size=(3, len(shares)))
        seconds = pd.to_timedelta(interval_s * np.arange(len(shares)), "s")
        return pd.DataFrame(
            {
                "Time": pd.Timestamp("2025-03-04 22:00") + seconds,
                FLOW: (self.top_flow * shares * (1 + 0.002 * noise[0])).round(2),
                INLET: (0.4 + self.dp_bar(shares) + 0.002 * noise[1]).round(4),
                OUTLET: (0.4 + 0.002 * noise[2]).round(4),
            }
        )

    def test(self, log, whole=None, errors=None, **options):
        if isinstance(log, pd.DataFrame):
            log.to_csv("log.csv", index=False)
            log = "log.csv"
        return line_test(self.line(**whole or {}), TableFile(log, **options), errors)


@pytest.fixture(params=[110, 630], ids="OD {}".format)
def each_main(request, command):
    return Main(request.param)


@pytest.fixture
def main(command):
    return Main(250)
