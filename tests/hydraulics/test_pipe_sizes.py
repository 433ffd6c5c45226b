"""Standard sizes against vendors' tables."""

import csv
from pathlib import Path

import pytest
from fluids.piping import schedule_lookup

from beadloss.analysis.measured import published_joints
from beadloss.hydraulics.sizes import (
    IPS_SDR,
    SERIES,
    dips_size,
    ips_size,
    ips_sizes,
    metric_size,
    metric_sizes,
)


def test_walls_are_the_vendors():
    text = Path(__file__).with_name("pipe_walls.csv").read_text()
    gaps = [
        abs(metric_size(float(row["od_mm"]), float(key.removeprefix("sdr_"))).wall_mm - float(wall))
        for row in csv.DictReader(text.splitlines())
        for key, wall in row.items()
        if key != "od_mm"
    ]
    assert len(gaps) == 48
    assert max(gaps) < 1e-9


def differences(maker):
    """How many walls the maker lists, and those that are not ours, by OD and SDR."""
    text = Path(__file__).with_name("makers_walls.csv").read_text()
    walls = {
        (int(row["od_mm"]), float(sdr)): float(row[sdr])
        for row in csv.DictReader(text.splitlines())
        for sdr in list(row)[2:]
        if row["maker"] == maker and row[sdr]
    }
    return len(walls), {k: wall for k, wall in walls.items() if metric_size(*k).wall_mm != wall}


def test_walls_are_those_of_two_makers_tables_of_iso_4427():
    assert differences("Vesbo") == (77, {})
    assert differences("Roto") == (102, {(160, 6): 26.5, (180, 9): 20.6})


def test_large_walls_are_close_to_those_of_as_nzs_4130():
    count, others = differences("Vinidex")
    assert (count, len(others)) == (52, 8)
    far = {size for size, wall in others.items() if abs(metric_size(*size).wall_mm - wall) > 0.21}
    assert far == {(1000, 11), (1200, 17)}


def test_dips_has_the_outside_diameters_of_cast_iron_pipe():
    known = {}
    for name in ("DR25C900", "CIDR25C905"):
        known |= dict(zip(schedule_lookup[name][0], schedule_lookup[name][2], strict=True))
    assert len(known) == 14
    assert {size: dips_size(size, 17).od_mm for size in known} == pytest.approx(known, abs=0.06)


def test_the_measured_joints_have_the_dn_that_their_authors_give():
    assert all(j.name.endswith(f"DN{metric_size(j.od_mm, 11).dn}") for j in published_joints())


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
    for size in ips_sizes(sdr):
        assert size.wall_mm == pytest.approx(max(size.od_mm / sdr, 0.062 * 25.4), rel=0.02)


def test_ips_6_is_six_and_five_eighths_inches():
    assert ips_size(6, 17).od_mm == pytest.approx(6.625 * 25.4, abs=0.05)
