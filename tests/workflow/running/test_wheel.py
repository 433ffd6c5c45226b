"""The built wheel, installed outside the checkout and used as on someone else's machine."""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import pytest

pytestmark = pytest.mark.cfd

ROOT = Path(__file__).parents[3]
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


def build_wheel(source):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    for name in project["tool"]["setuptools"]["package-dir"].values():
        caches = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, source / name, symlinks=True, ignore=caches)
    for name in ("pyproject.toml", "README.md", "Snakefile"):
        shutil.copy(ROOT / name, source)
    output(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return next((source / "dist").glob("*.whl"))


def test_it_solves_a_study_for_a_plain_user_with_a_decimal_comma(
    bench, home, make_python, expected_table, tmp_path
):
    if not Path("/usr/share/i18n/locales/de_DE").exists():
        assert os.environ.get("CI") != "true"
        pytest.skip("The German locale's source is missing. Install the package `locales`.")
    python = make_python(home / "my tools", with_beadloss=False)
    install = ("install", "--no-deps", "--no-index", "--ignore-installed")
    output(python, "-m", "pip", *install, build_wheel(tmp_path / "source"), cwd=home)

    # In the clone, its own beadloss/ folder hides the installed package.
    clone, bare = tmp_path / "source", {"PATH": os.environ["PATH"], "HOME": str(home)}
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
    assert table.read_bytes() == expected_table
    assert table.stat().st_uid != 0
