"""Every answer and saved file says which commit made it."""

import csv
import runpy
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import beadloss

SOURCE = Path(beadloss.__file__).with_name("version.py")
LINE = "pipeline rising_main.yaml"


def test_the_version_follows_git_and_then_the_build(tmp_path, monkeypatch):
    def version():
        return runpy.run_path(str(copy))["version"]()

    def git(*arguments):
        author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
        return subprocess.check_output(["git", *author, *arguments], cwd=root, text=True).strip()

    root = tmp_path / "clone"
    (root / "beadloss").mkdir(parents=True)
    copy = Path(shutil.copy(SOURCE, root / "beadloss"))
    assert version() == "0.1.0"
    (root / "beadloss-0.1.0+gabcdef0.dist-info").mkdir()
    (root / "beadloss-0.1.0+gabcdef0.dist-info/METADATA").write_text("Version: 0.1.0+gabcdef0\n")
    assert version() == "0.1.0+gabcdef0"
    git("init")
    assert version() == "0.1.0"
    git("add", "beadloss")
    git("commit", "--no-gpg-sign", "-m", "All")
    assert version() == (clean := f"0.1.0+g{git('rev-parse', 'HEAD')[:7]}")
    copy.write_text(f"{copy.read_text('utf-8')}\n", "utf-8")
    assert version() == f"{clean}.dirty"
    monkeypatch.setenv("PATH", str(tmp_path))
    assert version() == "0.1.0"


def test_json_answers_have_it(command):
    assert command("--version").out == f"beadloss {beadloss.__version__}\n"
    for answer in (command(f"{LINE} --json").json, *command("table --dn 100 --json").json):
        assert answer["beadloss_version"] == beadloss.__version__


@pytest.mark.parametrize(
    ("question", "name"),
    [
        *((f"{LINE} --out", f"a.{kind}") for kind in ("csv", "json", "md")),
        *((f"{LINE} --plot", f"a.{kind}") for kind in ("svg", "png")),
        ("table --od 110 --out", "a.md"),
        ("epanet --spacing 6 network.inp", "a.inp"),
    ],
)
def test_written_files_have_it(command, question, name):
    assert command(f"{question} {name}").code == 0
    assert beadloss.__version__.encode() in Path(name).read_bytes()
    # The same command may write it again.
    assert command(f"{question} {name}").code == 0


def test_a_workbook_has_it(command):
    command(f"{LINE} --out a.xlsx")
    creator = openpyxl.load_workbook("a.xlsx").properties.creator
    assert creator == f"beadloss {beadloss.__version__}"


def test_each_saved_test_has_the_version_that_reduced_it(command):
    saved = Path("saved.csv")
    save = f"line-test trunk_main.yaml commissioning.csv --save {saved} --name"
    command(f"{save} first")
    saved.write_text(saved.read_text("utf-8").replace(beadloss.__version__, "0.0.1"), "utf-8")
    assert command(f"{save} second").code == 0
    rows = csv.DictReader(saved.read_text("utf-8").splitlines())
    assert [row["beadloss_version"] for row in rows] == ["0.0.1", beadloss.__version__]
    said = command(f"table --od 630 --sdr 17 --measured {saved} --json")
    assert said.json[0]["tested_welds"] > 0
    assert "beadloss_version" not in said.err
