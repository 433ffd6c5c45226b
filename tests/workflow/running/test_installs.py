"""Each way to install beadloss, tried outside the checkout as on someone else's machine."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from functools import partial
from pathlib import Path

import pytest

import beadloss

pytestmark = pytest.mark.cfd

ROOT = Path(__file__).parents[3]
# Nothing but the install may lead Python to beadloss.
BARE = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
# Root's Python may lie in root's home, so this user can read everything, but write nowhere.
AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
AS_NOBODY += ["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"]


def output(*command, code=0, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def home():
    """Outside pytest's own folders, which only their owner can enter."""
    with tempfile.TemporaryDirectory(prefix="Renée's home ") as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the checkout as it is now, uncommitted changes included."""
    folder = tmp_path_factory.mktemp("repository")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    caches = shutil.ignore_patterns("__pycache__", ".snakemake")
    for name in (*project["tool"]["setuptools"]["package-dir"].values(), "docs", "scripts"):
        shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=caches)
    for name in ("pyproject.toml", "README.md", "Snakefile"):
        shutil.copy(ROOT / name, folder)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    for arguments in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "All"]):
        output("git", *arguments, cwd=folder)
    return folder


def make_clone(repository, folder, *, symlinks=True):
    output("git", "clone", "-c", f"core.symlinks={str(symlinks).lower()}", repository, folder)
    assert (folder / "beadloss" / "cases").is_symlink() == symlinks
    return folder


def build_wheel(clone, *, from_sdist=False):
    """With no `--wheel`, build makes an sdist and then the wheel from that."""
    flags = [] if from_sdist else ["--wheel"]
    output(sys.executable, "-m", "build", "--no-isolation", *flags, cwd=clone)
    return next((clone / "dist").glob("*.whl"))


def install(python, *what):
    flags = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    output(python, "-m", "pip", "install", *flags, *what, cwd=python.parent, env=BARE)


@pytest.mark.parametrize("way", ["wheel", "sdist", "git URL", "no links", "no links, editable"])
def test_it_installs_and_runs_a_look_up_and_a_solve(way, repository, make_python, tmp_path):
    python = make_python(tmp_path / "venv", with_beadloss=False)
    clone = make_clone(repository, tmp_path / "clone", symlinks="no links" not in way)
    if way == "git URL":
        install(python, f"git+{repository.as_uri()}")
    elif way in ("wheel", "sdist"):
        install(python, build_wheel(clone, from_sdist=way == "sdist"))
    else:
        install(python, *["--editable"] * ("editable" in way), clone)

    def run(*arguments):
        done = subprocess.run(arguments, capture_output=True, cwd=tmp_path, env=BARE)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    origin = run(python, "-c", "import beadloss.cases as cases; print(cases.__file__)")
    assert origin.startswith(str(clone if "editable" in way else python.parents[1]))
    command, bead = python.with_name("beadloss"), ("--d0-ratio", "0.9", "--b-ratio", "0.15")
    looked_up = json.loads(run(command, "zeta", *bead, "--re", "1e5", "--json"))
    assert looked_up["zeta"] == pytest.approx(beadloss.zeta(0.9, 0.15, 1e5).zeta)
    commit = output("git", "rev-parse", "HEAD", cwd=repository)[:7]
    assert looked_up["beadloss_version"] == f"0.1.0+g{commit}"
    case = ("--rounding", "1", "--re", "1e4", "--level", "coarse", "--cores", "1", "--json")
    solved = json.loads(run(command, "solve", *bead, *case))
    assert solved["zeta"] == pytest.approx(beadloss.zeta(0.9, 0.15, 1e4, 1).zeta, rel=0.1)


def test_a_users_snakefile_imports_two_studies_from_the_installed_package(
    repository, make_python, tmp_path
):
    python = make_python(tmp_path / "venv", with_beadloss=False)
    install(python, build_wheel(clone := make_clone(repository, tmp_path / "clone")))
    shutil.rmtree(clone)
    own = shutil.copytree(ROOT / "examples" / "module", tmp_path / "own")
    snakemake = partial(output, python, "-m", "snakemake", cwd=own, env=BARE)
    snakemake("--cores", "2")
    rows = [row.split(",") for row in (own / "comparison.csv").read_text().splitlines()[1:]]
    zeta = {(study, d0): float(zeta) for study, d0, _, zeta in rows}
    assert len(zeta) == 4
    assert zeta["sharp", "0.9"] > zeta["round", "0.9"] > zeta["round", "0.92"] > 0
    assert "Nothing to be done" in snakemake("-n")


def test_the_wheel_holds_the_package_once_and_no_script_or_page(repository, tmp_path):
    clone = make_clone(repository, tmp_path / "clone")
    with zipfile.ZipFile(build_wheel(clone)) as wheel:
        packed = [name for name in wheel.namelist() if ".dist-info/" not in name]
    tracked = output("git", "ls-files", cwd=clone).splitlines()
    expected = [
        name if name.startswith("beadloss/") else f"beadloss/{name}"
        for name in tracked
        if "/" in name
        and not (name.startswith(("docs/", "scripts/")) or (clone / name).is_symlink())
    ]
    assert sorted(packed) == sorted(expected)
    scripts = {path.name for path in (clone / "scripts").glob("*.py")} | {"shipped.py", "checks"}
    assert [name for name in packed if scripts.intersection(name.split("/"))] == []


def test_it_solves_a_study_for_a_plain_user_with_a_decimal_comma(
    bench, home, repository, make_python, expected_table, tmp_path
):
    if not Path("/usr/share/i18n/locales/de_DE").exists():
        assert os.environ.get("CI") != "true"
        pytest.skip("The German locale's source is missing. Install the package `locales`.")
    python = make_python(home / "my tools", with_beadloss=False)
    clone = make_clone(repository, tmp_path / "clone")
    install(python, build_wheel(clone))

    # In the clone, its own beadloss/ folder hides the installed package.
    bare = {"PATH": os.environ["PATH"], "HOME": str(home)}
    inside = "import beadloss; print(beadloss.zeta(0.85, 0.1, 1e5).zeta, beadloss.run.__name__)"
    assert output(python, "-c", inside, cwd=clone, env=bare) == output(
        python, "-c", inside, cwd=home, env=bare
    )
    assert "rule solve:" in output(python, "-m", "snakemake", "-n", cwd=clone, env=bare)
    (installed,) = python.parents[1].glob("lib/*/site-packages/beadloss")
    for path in (clone / "workflow").rglob("*"):
        if path.is_file() and "__pycache__" not in path.parts:
            copy = installed / path.relative_to(clone)
            assert os.access(copy, os.X_OK) == os.access(path, os.X_OK) and copy.exists()

    # Latin-1, in which the accents of these paths, written as UTF-8, are other letters.
    output("localedef", "-i", "de_DE", "-f", "ISO-8859-1", home / "de_DE")
    env = {"PATH": os.environ["PATH"], "HOME": str(home), "LOCPATH": str(home), "LC_ALL": "de_DE"}
    assert output("locale", "decimal_point", env=env) == ",\n"
    found = "import beadloss.workflow as w, sys; sys.exit(not w.__file__.startswith(sys.prefix))"
    output(python, "-c", found, env=env, cwd=home)

    work, user = home / "work", AS_NOBODY if os.geteuid() == 0 else []
    work.mkdir()
    work.chmod(0o777)
    (home / "closed").mkdir(0o555)
    shutil.copy(bench.study, work / "study.yaml")
    run = [*user, python.with_name("beadloss"), "run", "study.yaml"]
    assert "Cannot write to" in output(*run, "--out", "../closed/a", env=env, cwd=work, code=2)
    assert "3 of 3 cases converged" in output(*run, env=env, cwd=work)
    table = work / "results" / "study" / "cases.csv"
    # The installed copy is of another repository's commit.
    commit = re.compile(rb"\+g[0-9a-f]{7}(\.dirty)?")
    assert commit.sub(b"", table.read_bytes()) == commit.sub(b"", expected_table)
    assert table.stat().st_uid != 0
