"""Points of a system curve, under the titles that people give them."""

import pytest

from beadloss import fit_system_curve
from beadloss.readers.formats.design_tables import read_curve_points

HEADS = "2,0.4\n3,0.9\n5,2.5\n"
PASCALS = "0.02,2000\n0.03,4500\n0.05,12500\n"


@pytest.mark.parametrize(
    ("content", "resistance"),
    [
        ("Flow rate (l/s),Head loss (m)\n" + HEADS, 9.80665e8),
        ("Flow rate (l/s) Head loss (m)\n" + HEADS.replace(",", " "), 9.80665e8),
        ("Pump flow [l/s],Measured head loss [mm]\n" + HEADS, 9.80665e5),
        ("Q,H\n2 l/s,0.4 m\n3 l/s,0.9 m\n5 l/s,2.5 m\n", 9.80665e8),
        ("flow_rate_m3s,pressure_drop_Pa\n" + PASCALS, 5e6),
        ("FlowRate_m3_per_s,diffPressure_Pa\n" + PASCALS, 5e6),
    ],
)
def test_the_points_give_their_curve(saved, content, resistance):
    flows, losses = read_curve_points(saved(content), 9806.65)
    assert [loss / (flow / 1000) ** 2 for flow, loss in zip(flows, losses, strict=True)] == (
        pytest.approx([resistance] * 3)
    )
    assert fit_system_curve(flows, losses).exponent == pytest.approx(2)
