"""Standard sizes against vendors' tables."""

import csv
from pathlib import Path

import pytest

from beadloss.hydraulics.sizes import (
    IPS_SDR,
    SERIES,
    ips_size,
    ips_sizes,
    metric_size,
    metric_sizes,
)


def test_walls_are_within_a_tenth_of_a_millimetre_of_the_vendors():
    text = Path(__file__).with_name("pipe_walls.csv").read_text()
    gaps = [
        abs(metric_size(float(row["od_mm"]), float(key.removeprefix("sdr_"))).wall_mm - float(wall))
        for row in csv.DictReader(text.splitlines())
        for key, wall in row.items()
        if key != "od_mm"
    ]
    assert len(gaps) == 48
    assert max(gaps) < 0.1001
    assert sum(gap < 1e-9 for gap in gaps) >= 40


def test_sdr_11_runs_from_20_to_1200():
    first, *_, last = metric_sizes(11)
    assert (first.od_mm, first.wall_mm, last.od_mm) == (20, 2, 1200)


@pytest.mark.parametrize("sdr", SERIES)
def test_a_metric_series_rises_and_keeps_near_its_sdr(sdr):
    sizes = metric_sizes(sdr)
    assert [size.d_mm for size in sizes] == sorted({size.d_mm for size in sizes})
    assert all(0.9 < size.od_mm / size.wall_mm / sdr < 1.02 for size in sizes)


@pytest.mark.parametrize("sdr", IPS_SDR)
def test_an_ips_series_has_its_dimension_ratio(sdr):
    assert all(s.od_mm / s.wall_mm == pytest.approx(sdr, rel=0.02) for s in ips_sizes(sdr))


def test_ips_6_is_six_and_five_eighths_inches():
    assert ips_size(6, 17).od_mm == pytest.approx(6.625 * 25.4, abs=0.05)
