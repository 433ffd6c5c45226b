"""`beadloss calculator`, and the check that the page in the docs is current."""

import csv
import importlib
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import beadloss
from beadloss.cli.table_options import TableOptions
from beadloss.report.calculator.own_flags import own_flags
from beadloss.report.calculator.packing import packed, unpacked

# Away from its study, this correlation causes a warning that names its folder.
CORRELATION = Path(__file__).parents[2] / "released" / "8bbf5a5" / "results" / "correlation.json"
TABLES = re.compile(r'(?s)(?<=id="tables">).*?(?=</script>)')


@pytest.fixture(autouse=True)
def few_pipes(only_pipes):
    only_pipes("OD 110 SDR 11", "OD 160 SDR 11")


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.lists(st.integers(-(10**7), 10**7)))
def test_packed_numbers_come_back(values):
    assert unpacked(packed(values)) == values


def test_the_shipped_page_is_small_and_has_the_whole_catalogue(shipped_page):
    assert shipped_page.stat().st_size < 600_000
    pipes = json.loads(TABLES.findall(shipped_page.read_text("utf-8"))[0])["zeta"]["pipes"]
    names = {tuple(pipe[:3]) for pipe in pipes}
    assert names >= {("od", 20, 6), ("od", 1200, 41), ("ips", 0.5, 7), ("dips", 48, 32.5)}


def test_it_replaces_its_own_page_but_not_an_edited_one(command):
    Path("welds.csv").write_text("joint,d_mm,d0_mm,b_mm,zeta,re\nsynthetic,90,80,9,0.3,1e5\n")
    page = Path("site/page.html")
    assert command(f"calculator --out {page}").out.startswith(f"Wrote {page} (")
    written = command(f"calculator --out {page} --measured welds.csv --json").json
    assert (written["tested_welds"], written["size_bytes"]) == (1, page.stat().st_size)

    page.write_bytes(edited := page.read_bytes().replace(b"<h1>", b"<h1>Our "))
    refused = command(f"calculator --out {page}")
    assert (refused.code, page.read_bytes()) == (2, edited)
    assert "--force" in refused.err
    assert not command(f"calculator --out {page} --force").code
    assert b"<h1>Our " not in page.read_bytes()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--out page.pdf", "End it in .html"),
        ("--measured beads.csv --out beads.csv --force", "would replace the tested welds"),
        ("--measured missing.csv", "missing.csv"),
        ("--from nowhere", "has no correlation.json"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(command, flags, cause):
    done = command(f"calculator {flags}")
    assert done.code == 2
    assert cause in done.err
    assert not [*Path().glob("*.html"), *Path().glob("*.pdf")]


def test_a_laboratorys_page_names_its_data_as_text_and_hides_its_folders(
    calculator, sheet, hostile_names, tmp_path, monkeypatch
):
    folder = tmp_path / "secret client"
    (study := folder / "<b>study").mkdir(parents=True)
    shutil.copy(CORRELATION, study)
    names = [*hostile_names, "</script><!--<script>", "a],["]
    with (table := folder / "<i>welds.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [[name, 90, 80, 9, 0.3 + 0.01 * i, 1e5] for i, name in enumerate(names)]
        header = ["joint", "d_mm", "d0_mm", "b_mm", "zeta", "re"]
        csv.writer(file).writerows([header, *rows, ["late", 90, 80, 9, "<u>pending", 1e5]])
    monkeypatch.chdir(tmp_path)
    for welds, source in [
        (table, study),
        (f"./secret client/{table.name}", "secret client/<b>study/"),
    ]:
        measured = beadloss.TableFile(welds, skip_unreadable=True)
        written = beadloss.write_calculator("page.html", source=source, measured=measured)
        assert sum("secret client" in warning for warning in written.warnings) == 2
        text = Path(written.path).read_text("utf-8")
        assert "secret" not in text
        assert tmp_path.name not in text

    page = calculator(page=written.path)
    assert "7 tested welds (<i>welds.csv)" in page.inner_text("#origin")
    assert "the study <b>study" in page.inner_text("#origin")
    assert "In this size: 7 tested welds" in page.inner_text(".cards")
    assert all(name in page.inner_text("#warnings") for name in (table.name, study.name))
    assert names[0] in page.inner_text("#own-data")
    titles = page.locator("#size-chart .own title").all_text_contents()
    assert [title.rpartition(": ζ")[0] for title in titles] == names
    assert (page.locator("script").count(), page.locator("img, u").count()) == (2, 0)
    assert sheet(page, "Letter").pages == 1


def test_a_page_prints_no_command_where_flags_cannot_give_its_data(tmp_path):
    row = {"joint": "synthetic", "d_mm": 90, "d0_mm": 80, "b_mm": 9, "zeta": 0.3, "re": 1e5}
    paths = [tmp_path / name for name in ("a/welds.csv", "a/more.csv", "b/welds.csv")]
    for index, path in enumerate(paths):
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"{','.join(row)}\nsynthetic {index},90,80,9,0.3{index},1e5\n")
    first, second, namesake = paths
    for measured, has_command in [
        ([first, second], True),
        ([first, row], False),
        ([first, beadloss.TableFile(second, keep_all=True)], False),
        ([first, namesake], False),
    ]:
        written = beadloss.write_calculator(tmp_path / "page.html", measured=measured)
        text = Path(written.path).read_text("utf-8")
        assert ('id="command"' in text, "No command repeats" in text) == (
            has_command,
            not has_command,
        )


def test_the_printed_flags_hold_every_reading_option():
    typed = {"where": ["Lab=Novák's $HOME"], "column": ["zeta=K 2"], "unit": ["b=in"]}
    typed |= {"rows": "2-4,7", "decimal": ",", "sheet": "a; b"}
    typed |= {"keep_all": True, "skip_unreadable": True}
    assert typed.keys() == vars(TableOptions()).keys()
    files = TableOptions(**typed).files(Path("lab/my welds.xlsx"))
    assert shlex.split(" ".join(own_flags(files, "runs/study"))) == [
        *("--measured", "my welds.xlsx", "--where", "Lab=Novák's $HOME", "--column", "zeta=K 2"),
        *("--unit", "b=in", "--rows", "2-4,7", "--decimal", ",", "--sheet", "a; b"),
        *("--keep-all", "--skip-unreadable", "--from", "study"),
    ]


@pytest.mark.slow
def test_freshness_ignores_last_digits_and_notices_real_changes(shipped_page, monkeypatch):
    monkeypatch.syspath_prepend(shipped_page.parent)
    same_page = importlib.import_module("refresh_calculator").same_page
    page = Path(shipped_page).read_text("utf-8")

    def changed(zeta_steps=0, density=1.0, pipes=None):
        tables = json.loads(TABLES.findall(page)[0])
        pipe, zeta = tables["zeta"]["pipes"][100], tables["zeta"]["columns"].index("zeta")
        pipe[zeta] = packed(value + zeta_steps for value in unpacked(pipe[zeta]))
        tables["water"]["density"][3] *= density
        tables["zeta"]["pipes"] = tables["zeta"]["pipes"][:pipes]
        return TABLES.sub(lambda _: json.dumps(tables), page)

    assert same_page(changed(zeta_steps=1, density=1 + 1e-8), page)
    assert not same_page(changed(zeta_steps=3), page)
    assert not same_page(changed(density=1.0001), page)
    assert not same_page(changed(pipes=-1), page)
    assert not same_page(page.replace("Copy link", "Copy"), page)
