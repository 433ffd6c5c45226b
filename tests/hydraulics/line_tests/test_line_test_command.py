"""`pipeline --test`: its flags, and the layouts of a log. All are the synthetic example's."""

from pathlib import Path

import numpy as np
import pytest

TEST = "pipeline trunk_main.yaml --test"


@pytest.fixture
def example(command):
    """The example's flows [m³/h], inlet and outlet pressures [bar], and temperatures."""
    return np.loadtxt("commissioning.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)).T


def written(titles, *columns):
    np.savetxt("log.csv", np.transpose(columns), "%.6f", ",", header=titles, comments="")
    return f"{TEST} log.csv"


def test_the_example_holds_the_zeta_that_it_was_made_with(command):
    found = command(f"{TEST} commissioning.csv --json").json["test"]
    assert 0.06 < found["low"] < 0.09 < found["high"] < 0.13
    assert found["static_head_m"] == pytest.approx(14.3, abs=0.1)
    assert sum(point["readings"] for point in found["points"]) == found["readings"] == 30
    last = found["points"][-1]
    assert last["without_beads_m"] < 0.8 * last["fitted_m"]
    assert last["fitted_m"] == pytest.approx(last["measured_m"], rel=0.01)


LAYOUTS = {
    "Q [l/s],p1 [kPa],p2 [kPa],T [°C]": lambda q, a, b, t: (q / 3.6, 100 * a, 100 * b, t),
    "Flow (gpm),Upstream pressure (psi),Downstream pressure (psi),Temp (°F)": lambda q, a, b, t: (
        q * 4.402868,
        a * 14.503774,
        b * 14.503774,
        1.8 * t + 32,
    ),
    "Q [m3/h],dp [bar],Temperature [°C]": lambda q, a, b, t: (q, a - b, t),
    "Q [m3/h],Inlet head [m],Outlet head [m],T [°C]": lambda q, a, b, t: (
        q,
        a * 1e5 / 999.6 / 9.80665,
        b * 1e5 / 999.6 / 9.80665,
        t,
    ),
    "Q [m3/h],p in [bara],p out [bara],T [°C]": lambda q, a, b, t: (q, a + 1, b + 1, t),
    "t [s],Motor temperature [°C],Q [m3/h],p in [bar],p out [bar],Water temp [°C]": (
        lambda q, a, b, t: (np.arange(len(q)), t + 50, q, a, b, t)
    ),
}


@pytest.mark.parametrize("titles", LAYOUTS)
def test_every_layout_gives_the_same_zeta(command, example, titles):
    plain = command(f"{TEST} commissioning.csv --json").json["test"]
    found = command(written(titles, *LAYOUTS[titles](*example)) + " --json").json["test"]
    assert found["zeta"] == pytest.approx(plain["zeta"], rel=0.01)


def test_a_surge_and_a_reverse_flow_are_left_out_by_name(command, example):
    flow, inlet, *_ = example
    inlet[20], flow[3] = inlet[20] + 1.5, -300
    done = command(written("Q [m3/h],p1 [bar],p2 [bar],T [°C]", *example) + " --json")
    assert done.json["test"]["readings"] == 28
    assert done.json["test"]["zeta"] == pytest.approx(0.099, abs=0.002)
    assert "row 22" in done.err and "surge" in done.err
    assert "row 5" in done.err and "reverse flow" in done.err


@pytest.mark.parametrize(
    ("titles", "message"),
    [
        ("Q [m3/h],p2 [bar],p1 [bar],T [°C]", "swapped"),
        ("Q [m3/h],p1 [bara],p2 [barg],T [°C]", "atmosphere"),
        ("Q [m3/h],p1,p2,T [°C]", "unit"),
        ("Q [m3/h],A [bar],B [bar],T [°C]", "inlet"),
    ],
)
def test_a_log_that_could_be_misread_is_refused(command, example, titles, message):
    done = command(written(titles, *example))
    assert done.code == 2
    assert message in done.err


def test_a_scada_systems_own_tags_can_be_named(command, example):
    question = written("FT101 [m3/h],PT101 [bar],PT102 [bar],TT101 [°C]", *example)
    names = "--column flow=FT101 --column inlet=PT101 --column outlet=PT102"
    done = command(f"{question} {names} --column temperature=TT101 --json")
    assert done.json["test"]["zeta"] == pytest.approx(0.099, abs=0.001)


@pytest.mark.parametrize(
    ("flag", "limit", "value", "part"),
    [
        ("--bore-error 0.1%", "bore_error_percent", 0.1, "bore"),
        ("--bore-error 0.5552mm", "bore_error_percent", 0.1, "bore"),
        ("--flow-error 0.2", "flow_error_percent", 0.2, "flowmeter"),
        ("--dp-error 2mbar", "dp_error_pa", 200, "gauges"),
        ("--friction-error 1", "friction_error_percent", 1, "friction_law"),
        ("--roughness-error 0.001", "roughness_error_mm", 0.001, "roughness"),
        ("--fittings-error 10", "fittings_error_percent", 10, "fittings"),
        ("--temperature-error 0.2", "temperature_error_c", 0.2, "temperature"),
    ],
)
def test_each_default_can_be_replaced(command, flag, limit, value, part):
    usual, own = (
        command(f"{TEST} commissioning.csv --json {more}").json["test"] for more in ("", flag)
    )
    assert own["limits"][limit] == pytest.approx(value)
    scale = value / usual["limits"][limit]
    # By default the outlet's gauge is the better one, so the gauges' part falls a little less.
    assert 0.95 < own["budget"][part] / usual["budget"][part] / scale < 1.42


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("pipeline trunk_main.yaml --flow 400 --save w.csv", "It belongs to a line test"),
        ("pipeline trunk_main.yaml --flow 400 --flow-error 2", "--flow-error does not apply"),
        ("pipeline gas_main.yaml --test commissioning.csv", "--test"),
        (f"{TEST} commissioning.csv --flow-error -1", "--flow-error"),
        (f"{TEST} commissioning.csv --name a", "--save"),
        (f"{TEST} commissioning.csv --save commissioning.csv", "commissioning.csv"),
    ],
)
def test_flags_that_do_not_go_together(command, question, message):
    before = Path("commissioning.csv").read_bytes()
    done = command(question)
    assert done.code == 2
    assert message in done.err
    assert Path("commissioning.csv").read_bytes() == before


def test_the_picture_and_the_table_are_written(command):
    done = command(f"{TEST} commissioning.csv --plot test.svg --out test.csv --units us")
    assert done.code == 0
    assert "psi" in done.out
    assert "gpm" in Path("test.svg").read_text()
    assert len(Path("test.csv").read_text().splitlines()) == 6
