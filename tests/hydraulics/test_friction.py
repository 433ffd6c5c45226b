"""Water and the friction laws against published numbers."""

import csv
import math
from pathlib import Path

import pytest
from fluids.friction import Prandtl_von_Karman_Nikuradse

from beadloss.errors import InputError
from beadloss.hydraulics.friction import LAWS, friction_factor, range_warning
from beadloss.hydraulics.lines.line import Line
from beadloss.hydraulics.lines.segment import Segment
from beadloss.hydraulics.liquids import vapour_pressure, water
from beadloss.lines import pipeline


@pytest.mark.parametrize("law", ["blasius", "advani", "mach", "shevelev"])
def test_nesvadbas_gradients_are_reproduced_to_the_last_digit(law):
    text = Path(__file__).with_name("friction_gradients.csv").read_text()
    rows = list(csv.DictReader(text.splitlines()))
    computed = []
    for row in rows:
        pipe = Segment(bore_mm=float(row["bore_mm"]), length_m=1)
        line = Line(segments=[pipe], density=999.6, viscosity=1.307e-6 * 999.6, friction=law)
        computed.append(f"{pipeline(line, float(row['flow_l_s'])).friction_pa / 1e3:.3f}")
    assert len(rows) == 40
    assert computed == [row[f"{law}_kpa_m"] for row in rows]


@pytest.mark.parametrize("re", [4e3, 1e5, 1e7])
@pytest.mark.parametrize(("law", "relative"), [("prandtl", 0), ("colebrook", 1e-3)])
def test_implicit_laws_solve_their_equation(law, relative, re):
    root = math.sqrt(friction_factor(law, re, bore=0.1, roughness=0.1 * relative))
    assert 1 / root == pytest.approx(-2 * math.log10(relative / 3.7 + 2.51 / (re * root)))


@pytest.mark.parametrize("re", [4e3, 1e5, 1e8])
def test_prandtls_law_is_the_one_that_the_gate_uses_whatever_the_roughness(re):
    found = friction_factor("prandtl", re, bore=0.1, roughness=1e-4)
    assert found == pytest.approx(Prandtl_von_Karman_Nikuradse(re), rel=1e-13)


def test_herrman_and_the_fully_rough_law():
    assert friction_factor("herrman", 1e5, bore=0.1) == pytest.approx(0.01789, abs=5e-6)
    # Moody's chart at k/d = 0.01.
    rough = friction_factor("rough", 1e7, bore=0.1, roughness=1e-3)
    assert rough == pytest.approx(0.038, abs=2e-4)


@pytest.mark.parametrize("law", LAWS)
def test_every_law_is_laminar_at_low_re_and_has_no_jump_above(law):
    def factor(re):
        return friction_factor(law, re, bore=0.05, roughness=1e-5)

    assert factor(1000) == 0.064
    for edge in (2300, 4000):
        assert factor(edge - 1e-4) == pytest.approx(factor(edge + 1e-4))


@pytest.mark.parametrize(
    ("law", "re", "roughness", "words"),
    [
        ("blasius", 2.1e5, 0, "outside the range"),
        ("mach", 2.1e5, 0, "outside the range"),
        ("shevelev", 2.1e5, 0, "outside the range"),
        ("advani", 1.9e4, 0, "outside the range"),
        ("herrman", 9e3, 0, "outside the range"),
        ("colebrook", 3000, 0, "transitional"),
        ("prandtl", 1e5, 1e-4, "smooth-pipe law"),
        ("rough", 1e5, 1e-6, "not fully rough"),
    ],
)
def test_a_law_warns_outside_its_range(law, re, roughness, words):
    assert words in range_warning(law, re, bore=0.05, roughness=roughness)


def test_no_smooth_law_warns_in_ordinary_plastic_pipe():
    warned = [law for law in LAWS if range_warning(law, 1e5, bore=0.05, roughness=7e-6)]
    assert warned == ["rough"]


@pytest.mark.parametrize(
    ("celsius", "density", "viscosity"),
    [
        (0, 999.84, 1.792e-3),
        (10, 999.70, 1.306e-3),
        (60, 983.20, 0.466e-3),
        (100, 958.35, 0.282e-3),
    ],
)
def test_water_matches_the_steam_tables(celsius, density, viscosity):
    assert water(celsius).density == pytest.approx(density, abs=0.02)
    assert water(celsius).viscosity == pytest.approx(viscosity, abs=1e-6)


def test_water_boils_at_one_atmosphere_and_refuses_kelvin():
    assert vapour_pressure(99.974) == pytest.approx(101_325, abs=5)
    with pytest.raises(InputError, match="kelvin"):
        water(293)
