"""The calculator page as a designer types into it and links to it."""

import re
from urllib.parse import quote

import pytest

# One worker, so that each browser starts once.
pytestmark = pytest.mark.xdist_group("calculator-in-use")
LINE = "od=110&sdr=11&length=800&spacing=6&flow=12&temperature=10"
PRICED = f"{LINE}&price=0.2"
RESULTS = """Object.fromEntries([...document.querySelectorAll("[id][data-value]")]
    .map(each => [each.id, Number(each.dataset.value)]))"""
# What is shown, and every coordinate in the pictures.
SHOWN = """document.body.innerText
    + [...document.querySelectorAll("svg")].map(each => each.outerHTML).join()"""
NONSENSE = re.compile(r"NaN|Infinity|undefined|null|\[object")
# Changes the address of an open page, and waits until the page has heard of it.
FOLLOW = """address => new Promise(done => {
    addEventListener("hashchange", () => done(), {once: true});
    location.hash = address;
})"""


def results(page):
    assert not NONSENSE.search(page.evaluate(SHOWN))
    return page.evaluate(RESULTS)


def address(page):
    # `page.url` hears of a change only later.
    return page.evaluate("location.href")


def message(page, name):
    return page.inner_text(f"#message-{name}")


def assert_no_answer(page):
    assert results(page) == {}
    assert page.locator("svg *, .notes li, #inputs *").count() == 0
    assert not re.search(r"\d", page.inner_text(".cards").replace("90 %", ""))
    assert page.inner_text("#headline").startswith("No answer yet")


def test_a_bad_value_has_a_message_beside_it_and_leaves_no_answer(calculator):
    page = calculator(PRICED)
    before = results(page)
    for name, text, words in [
        ("flow", "", "Enter the flow"),
        ("flow", "-12", "above 0"),
        ("flow", "0", "above 0"),
        ("flow", "12000", "1890 m/s in this pipe"),
        ("flow", "1e999", "out of all proportion"),
        ("flow", "1e-300", "out of all proportion"),
        ("flow", "NaN", "not a number"),
        ("flow", "0x10", "not a unit"),
        ("flow", "12 bar", "not a unit"),
        ("flow", "1 ml/d", "not a unit"),
        ("length", "1e13", "out of all proportion"),
        ("length", "1,500", "may be 1.5 or 1500"),
        ("length", "1.500,5", "no thousands mark"),
        ("length", "1 500", "no thousands mark"),
        ("length", "1'500", "no thousands mark"),
        ("spacing", " ", "Enter the section length"),
        ("spacing", "1e-8", "more joints than any line has"),
        ("temperature", "-5", "from 0 °C to 100 °C"),
        ("temperature", "283", "from 0 °C to 100 °C"),
        ("roughness", "150", "a C factor"),
        ("roughness", "-1", "0 or more"),
    ]:
        good = page.input_value(f"#field-{name}")
        page.fill(f"#field-{name}", text)
        assert words in message(page, name).replace("\N{NBSP}", " "), text
        assert page.get_attribute(f"#field-{name}", "aria-invalid") == "true"
        assert_no_answer(page)
        page.fill(f"#field-{name}", good)
    assert results(page) == before
    assert page.locator("[aria-invalid=true]").count() == 0


def test_a_bad_term_of_pumping_takes_away_only_the_cost(calculator):
    page = calculator(PRICED)
    before = results(page)
    for name, text in [("price", "-1"), ("hours", "9000"), ("efficiency", "0.7"), ("years", "0")]:
        good = page.input_value(f"#field-{name}")
        page.fill(f"#field-{name}", text)
        assert "must be" in message(page, name)
        after = results(page)
        assert after["total_m"] == before["total_m"]
        assert not after.keys() & {"power_w", "break_even_per_joint", "break_even_high"}
        page.fill(f"#field-{name}", good)


def test_extreme_but_sound_values_give_numbers(calculator):
    page = calculator()
    for line in [
        "length=1e12&spacing=1e4&flow=90&price=1e12&years=1e12&static-head=-1e12",
        "length=1e-9&joints=1000000000&flow=1e-9&price=0&static-head=1e12",
        "length=1e-9&joints=1000000000&flow=95&temperature=100&roughness=4.5&price=1",
        "length=5&spacing=6&flow=12&price=1",
        "length=5&joints=0&flow=1e-9&temperature=0",
    ]:
        page.evaluate(FOLLOW, f"od=110&sdr=11&{line}")
        assert results(page)["friction_pa"] > 0, line
        assert page.locator("#curve-chart .chosen").count() == 1


def test_laminar_flow_follows_hagen_poiseuille_and_says_so(calculator):
    page = calculator(LINE)
    page.fill("#field-flow", "0.05")
    found = results(page)
    assert found["friction_pa"] == pytest.approx(
        32 * 1.306e-3 * 800 * found["velocity_m_s"] / 0.09**2, rel=1e-3
    )
    assert "effective_c" not in found
    assert "laminar" in page.inner_text("#warnings")


def test_a_decimal_comma_is_read_and_an_open_one_is_asked_about(calculator):
    page = calculator(LINE.replace("flow=12", "flow=12.5"))
    expected = results(page)
    for text in ("12,5", "0,0125 m³/s", "45m3/h"):
        page.fill("#field-flow", text)
        assert results(page) == expected
        assert message(page, "flow") == "Read as 12.5\N{NBSP}L/s."
    page.fill("#field-length", "1,500")
    page.get_by_role("button", name="1500 m").click()
    assert (page.input_value("#field-length"), results(page)["joints"]) == ("1500", 249)


def test_a_change_of_units_converts_the_values_and_keeps_the_question(calculator):
    page = calculator(f"{PRICED}&static-head=18")
    before = results(page)
    page.get_by_label("US", exact=True).check()
    shown = [page.input_value(f"#field-{name}") for name in ("length", "flow", "temperature")]
    assert shown == ["2624.67", "190.204", "50"]
    assert results(page) == before
    assert float(page.inner_text("#total_m")) == round(before["total_m"] / 0.3048)
    assert float(page.inner_text("#total_pa")) == round(before["total_pa"] / 6894.757, 1)
    assert not re.search(r"\d\s(m|mm|L/s|kPa|bar|°C)\b", page.inner_text("#answer"))

    page.fill("#field-length", "3000")
    assert "length=3000ft" in address(page)
    page.get_by_label("SI", exact=True).check()
    assert page.input_value("#field-length") == "914.4"
    # 150 °C is refused, and must not turn into 150 °F, which is not.
    page.fill("#field-temperature", "150")
    page.get_by_label("US", exact=True).check()
    assert page.input_value("#field-temperature") == "302"
    assert_no_answer(page)


def test_the_address_follows_the_form_and_brings_the_question_back(calculator):
    page = calculator(LINE)
    page.fill("#field-flow", "12.0")
    assert address(page).endswith(f"#{LINE}")
    page.select_option("#field-series", "ips")
    assert page.inner_text("#headline").startswith("IPS 4 DR 11")
    page.select_option("#field-counting", "joints")
    page.fill("#field-joints", "7")
    page.get_by_label("US", exact=True).check()
    for name, text in [("flow", "150"), ("efficiency", "65"), ("price", "0,15")]:
        page.fill(f"#field-{name}", text)
    again = calculator(address(page).partition("#")[2])
    assert results(again) == results(page) != {}
    assert again.inner_text("#answer") == page.inner_text("#answer")
    assert again.input_value("#field-efficiency") == "65"


def test_a_link_with_a_bad_part_never_gives_another_questions_answer(calculator):
    page = calculator(LINE)
    for old, new, place, words in [
        ("od=110", "od=111", "message-size", "no OD “111”"),
        ("od=110", "ips=110", "message-size", "no IPS “110”"),
        ("od=110&", "", "message-size", "Choose one"),
        ("sdr=11", "sdr=12", "message-sdr", "no SDR “12”"),
        ("sdr=11&", "", "message-sdr", "Choose one"),
        ("od=110&sdr=11", "od=20&sdr=41", "message-sdr", "comes in SDR 6, 7.4, 9 and 11"),
        ("flow=12", "flow=1,500", "message-flow", "may be"),
        ("flow=12", "flow=%E0%A4", "message-flow", "not a number"),
        ("spacing=6", "joints=2.5", "message-joints", "whole number"),
        ("od=110", "od=110&ips=4", "strays", "clashes"),
        ("flow=12", "flow=12&flow=13", "strays", "clashes"),
        ("spacing=6", "spacing=6&joints=3", "strays", "clashes"),
        ("flow=12", "flow=12&units=imperial", "strays", "neither si nor us"),
        ("flow=12", "flow=12&__proto__=1", "strays", "__proto__"),
        ("flow=12", "flow=12&liquid=ethanol:30", "strays", "liquid=ethanol:30"),
    ]:
        page.evaluate(FOLLOW, LINE.replace(old, new))
        assert words in page.inner_text(f"#{place}"), new
        assert_no_answer(page)
    page.fill("#field-length", "801")
    assert "liquid=ethanol:30" in address(page)
    page.get_by_role("button", name="Answer without it").click()
    assert results(page)["joints"] == 133
    assert "liquid" not in address(page)


def test_text_from_the_address_stays_text(calculator, hostile_names):
    page = calculator()
    for text in hostile_names[:3]:
        coded = quote(text, safe="")
        page.evaluate(FOLLOW, f"od={coded}&sdr={coded}&flow={coded}&length=1{coded}&{coded}=1")
        for place in ("message-size", "message-sdr", "message-length", "strays"):
            assert text in page.inner_text(f"#{place}")
        assert page.input_value("#field-flow") == text
        assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


def test_the_page_says_what_it_assumed_and_what_is_extrapolated(calculator):
    page = calculator("od=630&sdr=11&length=800&spacing=12&flow=400&price=0.2&hours=4000")
    assumed, beyond = (
        page.inner_text(each).replace("\N{NBSP}", " ")
        for each in ("#assumptions", "#extrapolations")
    )
    assert all(each in assumed for each in ("20 °C", "0.0015 mm", "70 %", "20 years", "5 %"))
    assert "of pumping a year" not in assumed
    assert "thicker than in the published tests (57.2 mm, against 2.9 mm to 8.2 mm)" in beyond
    assert all(each in beyond for each in ("bead is lower", "bead is narrower", "Re is higher"))
    page.evaluate(FOLLOW, "od=63&sdr=11&length=800&spacing=12&flow=4&temperature=20")
    assert "20" not in page.inner_text("#assumptions")
    assert not page.get_by_text("ζ is extrapolated").is_visible()


def test_the_pictures_show_the_numbers_on_their_axes(calculator):
    page = calculator(f"{LINE}&static-head=18")
    found = results(page)

    def place(selector, name):
        return float(page.locator(selector).first.get_attribute(name))

    def tick(chart, text):
        return place(f"#{chart} text.end:text-is('{text}')", "y") - 4

    def above(chart, low, high):
        """How far the marked point lies from the tick `low` to the tick `high`."""
        return (place(f"#{chart} .chosen", "cy") - tick(chart, low)) / (
            tick(chart, high) - tick(chart, low)
        )

    assert 0.1 * 10 ** above("size-chart", 0.1, 1) == pytest.approx(found["zeta"], rel=1e-3)
    assert 40 + 20 * above("curve-chart", 40, 60) == pytest.approx(found["total_m"], rel=1e-3)
    assert page.locator("#size-chart circle.measured").count() == 9
    # The drawing is to scale: a wall of 10 mm in a bore of 90.
    wall, bore = (place(f"#joint-drawing .{part}", "height") for part in ("wall", "water"))
    assert wall / bore == pytest.approx(10 / 90, rel=1e-3)


def test_it_fits_a_phone_and_works_by_keyboard_with_labels(calculator):
    page = calculator("dips=48&sdr=32.5&length=90000&spacing=6&flow=9000&price=1&units=us", 320)
    assert not page.evaluate("document.documentElement.scrollWidth > innerWidth")
    controls = "[...document.querySelectorAll('input, select')]"
    assert page.evaluate(f"{controls}.every(each => each.labels[0]?.textContent.trim())")
    before, reached = results(page), set()
    for _ in range(18):
        page.keyboard.press("Tab")
        reached.add(name := page.evaluate("document.activeElement.name"))
        if name == "sdr":
            page.keyboard.press("ArrowUp")
        elif name == "flow":
            page.keyboard.type("50000\n")
    visible = page.evaluate(f"{controls}.filter(each => each.offsetParent).map(each => each.name)")
    assert reached >= set(visible)
    assert re.search("sdr=26.*flow=50000gpm", address(page))
    assert results(page)["total_m"] < before["total_m"]


def test_its_policy_forbids_every_request(calculator):
    page = calculator()
    policy = page.get_attribute("meta[http-equiv=Content-Security-Policy]", "content")
    sources = {word for rule in policy.split(";") for word in rule.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert {each for each in sources if not each.startswith("'sha256-")} == {"'none'", "data:"}
    assert page.evaluate("performance.getEntriesByType('resource').length") == 0
