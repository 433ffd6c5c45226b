"""The calculator page, printed as a calculation sheet."""

import pytest

# One worker, so that each browser starts once.
pytestmark = pytest.mark.xdist_group("calculator-sheet")
LINE = "od=110&sdr=11&length=800&spacing=6&flow=12&temperature=10"


@pytest.mark.parametrize(
    ("question", "paper", "words"),
    [
        ("ips=4&dr=11&length=3000ft&joints=9&flow=150gpm&units=us", "A4", "System curve"),
        (f"{LINE}&price=0.2&static-head=18", "Letter", "System curve"),
        (
            "od=1200&sdr=41&length=400000&spacing=0.2&flow=14000&temperature=70&price=1&hours=8"
            "&static-head=2000&roughness=2&years=200",
            "Letter",
            "may cavitate",
        ),
    ],
    ids=["us", "priced", "many warnings"],
)
def test_it_prints_on_one_page_in_type_of_at_least_8_pt(calculator, sheet, question, paper, words):
    printed = sheet(calculator(question, width=375), paper)
    assert printed.pages == 1
    assert 8 <= printed.smallest < 9
    for each in (words, "beadloss 0.", "Vytápění", "--sdr"):
        assert printed.says(each), each
    assert not printed.says("Joints from")


def test_what_is_left_of_the_example_is_marked_as_assumed_also_in_a_link(calculator, sheet):
    page = calculator()
    page.select_option("#field-size", "160")
    page.click("#field-flow")
    page.keyboard.type("25")
    page = calculator(page.evaluate("location.hash")[1:])
    printed = sheet(page)
    for each in ("0.2 per kWh", "4000 h a year", "Length 800 m", "Section length 6 m", "10 °C"):
        assert printed.says(f"{each} (assumed)"), each
    for each in ("Pipe OD 160 SDR 11", "Flow 25 L/s"):
        assert printed.says(each)
        assert not printed.says(f"{each} (assumed)")

    page.fill("#field-price", "0.20")
    assert page.text_content("[data-kind=example]").endswith(
        ": length, section length, temperature and running time."
    )
    assert "per kWh (assumed)" not in page.text_content("#inputs")


def test_with_no_price_the_sheet_gives_what_its_energy_rests_on(calculator, sheet, command):
    page = calculator(f"{LINE}&hours=3000&years=30")
    printed = sheet(page)
    assert printed.says("Running time 3000 h a year Efficiency 70 % (assumed)")
    assert not printed.says("30 years")
    again = command(page.text_content("#command").removeprefix("beadloss ") + " --json")
    shown = float(page.get_attribute("#energy_kwh_per_year", "data-value"))
    assert shown == pytest.approx(again.json["debeading"]["energy_kwh_per_year"], rel=0.003)
