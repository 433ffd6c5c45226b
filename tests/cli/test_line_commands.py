"""Each job of a line has its command, and no flag is passed over in silence."""

import inspect
from pathlib import Path
from typing import Annotated

import pytest

import beadloss
from beadloss import GasLine, InputError, Line, LineTestErrors, Segment, SizeRequest
from beadloss.cli.app import load_command
from beadloss.cli.flags import model_flags
from beadloss.constants import GRAVITY
from beadloss.hydraulics.quantities import DEPOSIT
from beadloss.readers.declared import declare

PIPE = "--od 110 --sdr 11 --length 800 --spacing 6"
QUESTIONS = {
    "pipeline": f"pipeline {PIPE} --flow 12",
    "gas": f"gas {PIPE} --gas methane --inlet-pressure 5bara --normal-flow 900",
    "line-test": "line-test --od 630 --sdr 17 --length 2400 --spacing 12 commissioning.csv",
    "fit-curve": "fit-curve measured_curve.csv --static-head 1",
}
# A value for each flag that a number does not suit.
VALUES = {
    **dict.fromkeys(("--measured", "--loss-table", "--test", "--fit"), "trial_beads.csv"),
    **{"--out": "a.csv", "--save": "b.csv", "--plot": "c.svg", "--units": "us"},
    **{"--friction": "blasius", "--fitting": "elbow-90", "--liquid": "ethanol:30", "--gas": "air"},
    **{"--where": "a=b", "--column": "flow=9", "--unit": "flow=gpm"},
}
# These apply, but these questions give them nothing to do: no doubtful row, no high pressure.
IDLE = {"--keep-all", "--skip-unreadable", "--decimal", "--grade"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("pipeline gas_main.yaml --outlet-pressure 3", "gas gas_main.yaml --outlet-pressure 3"),
        (f"pipeline {QUESTIONS['gas'][4:]}", QUESTIONS["gas"]),
        (
            "pipeline trunk_main.yaml --test commissioning.csv",
            "line-test trunk_main.yaml commissioning.csv",
        ),
        ("pipeline --fit measured_curve.csv", "fit-curve measured_curve.csv"),
        (
            "pipeline rising_main.yaml --fit measured_curve.csv",
            "fit-curve measured_curve.csv rising_main.yaml",
        ),
    ],
)
def test_an_old_spelling_gives_the_new_commands_answer(command, old, new):
    assert command(f"{new} --json").json
    assert (command(old), command(f"{old} --json")) == (command(new), command(f"{new} --json"))


@pytest.mark.slow
@pytest.mark.parametrize("name", QUESTIONS)
def test_every_flag_changes_the_answer_or_is_refused_or_warned_of(command, name):
    def outcome(flags=""):
        before = set(Path().iterdir())
        said = command(f"{QUESTIONS[name]} {flags}")
        return said.code, said.out, said.err, set(Path().iterdir()) - before

    plain = outcome()
    assert plain[0] == 0
    typed = {
        spelling: spelling if each.is_flag else f"{spelling} {VALUES.get(spelling, 3)}"
        for each in load_command(name).params
        if (spelling := each.opts[0]).startswith("--") and spelling not in IDLE
    }
    assert len(typed) > 65
    assert [spelling for spelling, flags in typed.items() if outcome(flags) == plain] == []


@pytest.mark.parametrize("question", ["table --od 110", "epanet network.inp a.inp --spacing 6"])
def test_a_grade_with_no_class_is_warned_of(command, question):
    assert "--grade is not used" in command(f"{question} --grade PE80").err


def test_a_new_option_is_one_declaration():
    class LinedSegment(Segment):
        """A segment with a liner.

        Examples
        --------
        """

        liner_mm: Annotated[float, DEPOSIT] = declare(0.0, "A liner, within `od_mm`.", "The pipe")

    (flag,) = model_flags(LinedSegment, "liner_mm")
    assert (flag.spelling, flag.metavar, flag.help) == ("--liner", "MM", "A liner, within --od.")
    assert LinedSegment(length_m=1, liner_in=0.5).liner_mm == 12.7
    assert "liner_mm : float, default 0.0\n    [mm] A liner" in LinedSegment.__doc__
    assert "liner_mm" in inspect.signature(LinedSegment).parameters


@pytest.mark.parametrize(
    "build",
    [
        lambda: Line(segments=[Segment(od_mm=110, sdr=11, length_m=800, c_factor=100)], flow_l_s=9),
        lambda: Line(segments=[Segment(bore_mm=90, length_m=800)], liquid="ethanol:30"),
        lambda: Line(segments=[Segment(bore_mm=90, length_m=800)], static_head_m=0),
        lambda: GasLine(segments=[Segment(bore_mm=90, length_m=800)], relative_density=0.6),
        lambda: SizeRequest(pn=10, od_mm=110),
        lambda: SizeRequest(wall_mm=8, od_mm=110),
        lambda: LineTestErrors(bore_error_percent=0.2),
    ],
)
def test_a_dumped_input_builds_the_same_input(build):
    original = build()
    copy = type(original)(**original.model_dump())
    assert copy.model_dump() == original.model_dump()


def test_a_dumped_line_keeps_its_law_and_its_unknown_rise():
    line = Line(segments=[Segment(od_mm=110, sdr=11, length_m=800, c_factor=100)], flow_l_s=12)
    copy = Line(**line.model_dump())
    assert beadloss.pipeline(copy) == beadloss.pipeline(line)
    assert (copy.friction, copy.states_static_head) == ("hazen-williams", False)
    assert Line(**line.model_dump() | {"static_head_m": 0}).states_static_head


def test_a_fits_heads_are_metres_of_the_liquid(command):
    rows = "".join(f"{flow},{10 + 0.05 * flow**2}\n" for flow in (4, 8, 12, 16))
    Path("brine.csv").write_text(f"Q [l/s],head [m]\n{rows}", encoding="utf-8")
    said = command("fit-curve brine.csv --static-head 10 --density 1300 --viscosity 0.002 --json")
    assert said.json["fit"]["exponent"] == pytest.approx(2)
    assert said.json["fit"]["cs"] == pytest.approx(0.05e6 * 1300 * GRAVITY)


@pytest.mark.parametrize("refused", ["taken.csv", "table.docx"])
@pytest.mark.parametrize(
    "question",
    [
        *(QUESTIONS[name] for name in ("pipeline", "fit-curve")),
        f"{QUESTIONS['line-test']} --save saved.csv",
        "table --od 110",
    ],
)
def test_a_refused_table_leaves_no_other_output(command, question, refused):
    Path("taken.csv").write_text("my own work", encoding="utf-8")
    before = set(Path().iterdir())
    said = command(f"{question} --plot plot.svg --out {refused}")
    assert (said.code, refused in said.err) == (2, True)
    assert set(Path().iterdir()) == before


def test_one_text_or_number_is_one_flow():
    line = Line(segments=[Segment(bore_mm=90, length_m=800)])
    one = beadloss.system_curve(line, [12])
    assert beadloss.system_curve(line, "12") == beadloss.system_curve(line, 12) == one
    with pytest.raises(InputError, match="1 flows and 2 pressures"):
        beadloss.fit_system_curve("12", [1e3, 4e3])


@pytest.mark.parametrize(
    ("model", "parameter", "default"),
    [
        ("Line", "liquid", None),
        ("Segment", "roughness_mm", 0.0015),
        ("Fitting", "count", 1),
        ("GasLine", "gas", inspect.Parameter.empty),
        ("SizeRequest", "material", "PE"),
    ],
)
def test_a_notebook_shows_an_inputs_parameters(model, parameter, default):
    assert inspect.signature(getattr(beadloss, model)).parameters[parameter].default == default
