"""Rows that EPANET reads in its own way, checked in its engines 2.1 and 2.2, which wntr carries.

The networks are synthetic.
"""

import ctypes
import sys
from pathlib import Path

import pytest
import wntr
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from beadloss import InputError, epanet

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="loads wntr's Linux engines")
ENGINES = {"2.1": "libepanet20.so", "2.2": "libepanet22.so"}
MINOR_LOSS, INITIAL_STATUS = 3, 4


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(*rows, tags="", encoding="utf-8", end="\n"):
    nodes = "[JUNCTIONS]\ntap 0 4\n[RESERVOIRS]\nlake 80\n[PIPES]\n"
    text = nodes + "\n".join(rows) + f"\n[TAGS]\n{tags}\n[OPTIONS]\nUnits LPS\n[END]\n"
    Path("in.inp").write_bytes(text.replace("\n", end).encode(encoding))


def edit(source="in.inp", **options):
    """A pipe of 300 m gets 49 joints, so 19.6."""
    return epanet(source, "out.inp", force=True, **{"spacing_m": 6, "zeta": 0.4} | options)


def engine(version="2.2", path="out.inp", code=MINOR_LOSS, save=None):
    """Each link's value as the engine reads it, or None if it refuses the file."""
    folder = Path(wntr.__file__).parent / "epanet" / "libepanet" / "linux-x64"
    library = ctypes.CDLL(str(folder / ENGINES[version]))
    try:
        if library.ENopen(path.encode(), b"run.rpt", b""):
            return None
        values, value = [], ctypes.c_float()
        while not library.ENgetlinkvalue(len(values) + 1, code, ctypes.byref(value)):
            values.append(round(value.value, 4))
        if save:
            assert library.ENsaveinpfile(save.encode()) == 0
        return values
    finally:
        library.ENclose()


def test_a_placeholder_is_left_alone_and_named():
    real = "main lake tap 300 90 140 0 Open"
    write(real)
    alone = edit(zeta=None).pipes
    write(real, "twin lake tap 300 0.0001 140 0 Closed")
    result = edit(zeta=None)
    assert (result.pipes, result.left_alone) == (alone, ("twin",))
    assert "(twin): left alone. A diameter under 1 mm" in result.warnings[0]
    assert engine() == [alone[0].minor_loss, 0]


def test_a_network_of_placeholders_is_copied_but_a_hopeless_setting_is_refused():
    write("twin lake tap 300 0.0001 140")
    assert edit(zeta=None).left_alone == ("twin",)
    write("thin lake tap 300 1.5 140", "main lake tap 300 90 140")
    assert edit(zeta=None).left_alone == ("thin",)
    with pytest.raises(InputError, match="line 6, pipe thin: Re") as error:
        edit(zeta=None, velocity=0.01)
    assert error.value.field == "velocity"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "přivaděč"),
        ("cp1250", "PE_řad"),
        ("cp1250", "żółty"),
        ("cp1252", "rør"),
        ("cp1251", "ПЭ"),
        ("cp1254", "şebeke"),
        ("cp932", "配水管"),
        ("cp852", "řad"),
    ],
)
def test_a_tag_or_an_id_is_found_in_any_code_page(encoding, name):
    rows = f"{name} lake tap 300 90 140", "iron lake tap 300 90 100"
    write(*rows, tags=f"LINK {name} {name}", encoding=encoding)
    for choice in ({"tags": [name]}, {"pipes": [name]}):
        assert [pipe.id for pipe in edit(**choice).pipes] == [name]
        assert engine() == [19.6, 0]


def test_a_code_page_that_only_the_typed_name_suggests_is_stated():
    write("main lake tap 300 90 140", tags="LINK main řad", encoding="cp1250")
    assert "read as cp1250" in edit(tags=["řad"]).warnings[0]
    with pytest.raises(InputError, match="no pipe with the tag 'šad'"):
        edit(tags=["šad"])


@settings(
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    name=st.sampled_from(["p", '"p"', '"High Street"', '"a b"', '"Na Příkopě 1"']),
    nodes=st.sampled_from(["lake tap", '"lake" tap', '"lake"\t"tap"']),
    own=st.sampled_from(["", " 1.5"]),
    status=st.sampled_from(["", " Open", "\tCV"]),
    comment=st.sampled_from(["", ";", "\t;", ";a b c d", " ; laid 1998"]),
    end=st.sampled_from(["\n", "\r\n"]),
)
def test_both_engines_read_the_joints_whatever_is_quoted(name, nodes, own, status, comment, end):
    write(f"{name} {nodes} 300 90 140{own}{status}{comment}", end=end)
    edit()
    assert engine("2.1") == engine("2.2") == [21.1 if own else 19.6]
    once = Path("out.inp").replace("in.inp").read_bytes()
    edit()
    assert Path("out.inp").read_bytes() == once


@pytest.mark.parametrize(
    ("rest", "minor_loss", "is_open"),
    [
        ("0 Open PE100", 19.6, 1),
        ("2 Closed PE100 SDR11 ;spare", 21.6, 0),
        ("2 PE100 1998", 21.6, 1),
        ("Open PE100 1998", 19.6, 1),
        ('PE100 SDR11 4" main', 19.6, 1),
    ],
)
def test_text_after_the_columns_becomes_a_comment(rest, minor_loss, is_open):
    write(f"main lake tap 300 90 140 {rest}")
    assert engine(path="in.inp") == [0]
    assert "now a comment" in edit().warnings[0]
    assert engine("2.1") == engine("2.2") == [minor_loss]
    assert engine(code=INITIAL_STATUS) == [is_open]
    assert rest[rest.index("PE100") :] in Path("out.inp").read_text()


@pytest.mark.parametrize("comment", ["x" * 238, "x" * 239, "x" * 250, "ř" * 150, "x" * 600])
def test_the_note_survives_when_the_engine_saves_a_long_comment(comment):
    write(f"řad lake tap 300 90 140 1 Open ;{comment}", tags="LINK řad přívod")
    edit()
    assert comment in Path("out.inp").read_text(encoding="utf-8")
    engine(save="saved.inp")
    assert edit("saved.inp", pipes=["řad"]).pipes[0].replaced
    assert engine() == [20.6]


def test_a_note_too_far_back_is_brought_forward_and_a_cut_one_is_never_added_to():
    write(f"main lake tap 300 90 140 19.6 Open ;{'x' * 242} [beadloss +19.6]")
    engine(path="in.inp", save="cut.inp")
    edit()
    engine(save="saved.inp")
    assert edit("saved.inp").pipes[0].minor_loss == 19.6
    assert "cut-off" in edit("cut.inp").warnings[0]
    assert engine() == [19.6]


@pytest.mark.parametrize(("width", "fits"), [(254, True), (256, False)])
def test_a_line_that_outgrows_the_old_engine_is_named(width, fits):
    write("main lake tap 300 90 140 0 ;".ljust(width - len("9.6 [beadloss +19.6]"), "x"))
    assert ("before 2.2" not in " ".join(edit().warnings)) == fits
    assert (engine("2.1") == [19.6]) == fits


@pytest.mark.parametrize("row", ["new lake tap 300 90", "new lake tap 300", "new lake tap"])
def test_a_row_that_ends_early_is_left_alone_and_named(row):
    write("main lake tap 300 90 140", row)
    result = edit()
    assert "(new): left alone" in result.warnings[0]
    # Only EPANET 2.3 takes such a row, so these engines are shown the file without it.
    before, kept, after = Path("out.inp").read_text().partition(f"{row}\n")
    Path("out.inp").write_text(before + after)
    assert kept
    assert engine() == [19.6]


@pytest.mark.parametrize(
    "saved", [{}, {"encoding": "utf-8-sig"}, {"encoding": "utf-16"}, {"end": "\r"}]
)
def test_a_file_that_the_engine_cannot_open_is_named(saved):
    write("main lake tap 300 90 140", **saved)
    assert any("EPANET cannot read" in text for text in edit().warnings) == (engine() != [19.6])
