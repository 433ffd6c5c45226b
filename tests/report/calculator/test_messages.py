"""What the calculator page says beside a field, and by the result that is pinned on a phone."""

import re

import pytest

from beadloss.readers.quantity import Quantity
from beadloss.readers.units import spellings, unit_named
from beadloss.report.calculator.fields import FIELDS

# One worker, so that each browser starts once.
pytestmark = pytest.mark.xdist_group("calculator-messages")
LINE = "od=110&sdr=11&length=800&spacing=6&flow=12&temperature=10"
# Whether the element's first line is on the screen, with nothing over it.
IN_SIGHT = """each => {
    const {left, top} = each.getBoundingClientRect();
    return each.contains(document.elementFromPoint(left + 12, top + 8));
}"""
# Types each text into a field, and returns the field's value in the printed command.
TYPE_EACH = """([name, texts]) => texts.map(text => {
    const field = document.getElementById(`field-${name}`);
    field.value = text;
    field.dispatchEvent(new Event("input", {bubbles: true}));
    return document.getElementById("flags").textContent.match(`--${name} ([^ ]+)`)?.[1];
})"""


def words(page, selector):
    return page.inner_text(selector).replace("\N{NBSP}", " ")


def test_on_a_phone_a_warning_stands_beside_its_field_and_by_the_pinned_result(calculator):
    page = calculator(f"{LINE}&price=0.2", width=375)
    for name, text, beside, pinned in [
        ("flow", "0.05", "The flow is laminar", "laminar flow"),
        ("flow", "0.3", "The flow is transitional", "transitional flow"),
        ("flow", "28", "may cavitate", "may cavitate"),
        ("static-head", "200", "rated for 16 bar", "above the pipe's rating"),
        ("length", "9000", "rated for 16 bar", "above the pipe's rating"),
        ("static-head", "-100", "gravity alone", "cost is overstated"),
        ("spacing", "0.5", "diameters apart", "closely spaced"),
        ("spacing", "900", "one section", "no joint"),
        ("temperature", "60", "unusually high", "unusual temperature"),
    ]:
        good = page.input_value(f"#field-{name}")
        page.fill(f"#field-{name}", text)
        for place, expected in ((f"#message-{name}", beside), ("#summary strong", pinned)):
            assert expected in words(page, place), text
            assert page.locator(place).evaluate(IN_SIGHT), text
        page.fill(f"#field-{name}", good)
    assert page.locator("#summary strong, .message *").count() == 0

    linked = calculator(f"{LINE}&static-head=200", width=375)
    assert "rated for 16 bar" in words(linked, "#message-sdr")


def test_an_absurd_value_in_us_units_gets_the_check_that_a_metric_one_does(calculator):
    page = calculator(f"{LINE}&units=us")
    for name, text, unit, side in [
        ("length", "5000000", "ft", "high"),
        ("spacing", "0.5", "ft", "low"),
        ("static-head", "9000", "ft", "high"),
        ("roughness", "0.1", "in", "high"),
        ("flow", "0.01", "gpm", "low"),
        ("temperature", "150", "°F", "high"),
    ]:
        page.fill(f"#field-{name}", text)
        assert f"{text} {unit} is unusually {side}. If you mean it, type “{text} {unit}”." in words(
            page, f"#message-{name}"
        )
    linked = calculator(page.evaluate("location.hash")[1:])
    assert linked.locator("#warnings [data-kind=unusual]").count() == 6
    linked.fill("#field-temperature", "150 °F")
    assert words(linked, "#message-temperature").startswith("Read as 150 °F.")
    assert linked.locator("#warnings [data-kind=unusual]").count() == 5


def test_no_si_unit_is_left_in_us_units(calculator, only_pipes, command, tmp_path):
    only_pipes("OD 110 SDR 11", "IPS 4 SDR 11")
    (tmp_path / "welds.csv").write_text("joint,ips,sdr,zeta\nsynthetic,4,11,0.25\n")
    assert "2 m/s" in command("calculator --measured welds.csv").out
    si = re.compile(r"\d\s(m|mm|m/s|L/s|m3/h|m?Pa|kPa|bar|°C|kg/m³)(?!\w)")
    question = "ips=4&dr=11&length=3000ft&spacing=40ft&flow=600gpm&price=1"
    page = calculator(question, page="calculator.html")
    assert si.search(words(page, "footer"))
    page.get_by_label("US", exact=True).check()
    assert not si.findall(words(page, "body"))
    for each in ("1.002 cP", "is for 68 °F", "water at 6.56 ft/s"):
        assert each in words(page, "body")


def test_a_point_that_may_mark_thousands_is_shown_with_the_other_reading(calculator):
    page = calculator(LINE)
    for name, text, read, other in [
        ("length", "12.500", "12.5 m", "12500 m"),
        ("length", "1.000", "1 m", "1000 m"),
        ("length", "2.000 ft", "2 ft", "2000 ft"),
        ("hours", "4.000", "4 h", "4000 h"),
    ]:
        page.fill(f"#field-{name}", text)
        assert f"Read as {read}." in words(page, f"#message-{name}")
        page.get_by_role("button", name=other).click()
        assert f"--{name} {other.split()[0]}" in page.text_content("#command")
    for text in ("0.500", "12.50", "1200.500"):
        page.fill("#field-length", text)
        assert page.locator("#message-length button").count() == 0


def test_a_unit_is_read_in_each_spelling_that_the_command_reads(calculator):
    page = calculator(LINE.replace("spacing=6", "joints=0"))
    for name, number, more in [
        ("length", "7", ["feet", "Feet", "µm", "'"]),
        ("flow", "0.001", ["m3/hr", "m³/hr", "gal per min", "ML/d", "MLD"]),
        ("temperature", "45", ["deg F", "°C"]),
    ]:
        quantity = Quantity(FIELDS[name].quantity.unit, "any")
        # The page refuses 45 K, which is ice, and megalitres with a small m.
        known = spellings(unit_named(quantity.unit)[0]).keys() - {"k", "kelvin", "ml/d", "ml/day"}
        texts = [f"{number} {unit}" for unit in [*more, *sorted(known)]]
        texts = [text for text in texts if abs(quantity.read(name, text)) > 1e-9]
        for text, written in zip(texts, page.evaluate(TYPE_EACH, [name, texts]), strict=True):
            assert written, text
            assert quantity.read(name, written) == quantity.read(name, text), text
        page.fill(f"#field-{name}", "10")


def test_a_price_may_carry_its_currency_but_not_cents_or_mwh(calculator):
    page = calculator(LINE)
    texts = ["$0.12", "0,12 €", "US$ 0.12/kWh", "0.12 CZK per kWh", "£.12"]
    assert page.evaluate(TYPE_EACH, ["price", texts]) == ["0.12"] * len(texts)
    assert words(page, "#message-price") == "Read as 0.12 per kWh."
    for text in ("12 ¢", "12 ct", "120 €/MWh"):
        page.fill("#field-price", text)
        assert "Give the number alone, per kWh." in words(page, "#message-price")
