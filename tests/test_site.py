"""The docs site builds strictly, holds both references whole, and works with no outside host."""

import html
import re
import shutil
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
from playwright.sync_api import expect

import beadloss
from beadloss.cli.app import COMMANDS, load_command

ROOT = Path(__file__).parents[1]
# One worker then builds the site, once.
pytestmark = pytest.mark.xdist_group("site")


def build(root, out):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", out]
    return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = build(ROOT, folder)
    assert done.returncode == 0, done.stderr
    return folder


def sections(page):
    """The text under each third-level heading, by its anchor."""
    _, *parts = re.split(r'<h3 id="([^"]+)"', page.read_text("utf-8"))
    texts = [html.unescape(re.sub(r"<[^>]*>", "", part)) for part in parts[1::2]]
    return dict(zip(parts[::2], texts, strict=True))


def test_every_page_is_built_and_the_calculator_is_unchanged(site):
    built = {page.stem for page in site.glob("docs/*.html")}
    assert built == {page.stem for page in ROOT.glob("docs/*.md")} | {"calculator"}
    assert "Butt-fusing" in (site / "index.html").read_text("utf-8")
    calculator = Path("docs", "calculator.html")
    assert (site / calculator).read_bytes() == (ROOT / calculator).read_bytes()


def test_a_broken_link_or_anchor_or_an_unlisted_page_fails_the_build(tmp_path):
    shutil.copytree(ROOT / "docs" / "site", tmp_path / "docs" / "site")
    (tmp_path / "mkdocs.yml").write_text(
        f"INHERIT: {ROOT / 'mkdocs.yml'}\nnav: [README.md]\nplugins: []\nwatch: []\n"
        "hooks: [docs/site/layout.py]\n",
        encoding="utf-8",
    )
    (tmp_path / "README.md").write_text("[a](gone.csv) [b](docs/stray.md#gone) [c](kept.csv)\n")
    (tmp_path / "docs" / "stray.md").write_text("# Stray\n")
    (tmp_path / "kept.csv").write_text("1\n")
    done = build(tmp_path, tmp_path / "out")
    assert done.returncode == 1
    assert "Aborted with 3 warnings" in done.stdout + done.stderr
    assert all(fault in done.stderr for fault in ("gone.csv", "#gone", "- docs/stray.md"))


def test_the_command_reference_has_every_flag(site):
    shown = sections(site / "docs" / "commands.html")
    assert shown.keys() == COMMANDS.keys()
    for name in COMMANDS:
        flags = {each.spelling for each in load_command(name).flags if each.listed}
        listed = set(re.findall(r"(?m)^(--[\w-]+)", shown[name]))
        assert listed == {flag for flag in flags if flag.startswith("--")}, name


def test_the_api_reference_has_every_name_and_inherited_fields_too(site):
    shown = sections(site / "docs" / "python.html")
    assert shown.keys() == {f"beadloss.{name}" for name in beadloss.__all__}
    for name in beadloss.__all__:
        fields = set(getattr(getattr(beadloss, name), "__dataclass_fields__", ()))
        words = {*re.findall(r"\w+", shown[f"beadloss.{name}"]), "warnings", "assumptions"}
        assert fields - words == set(), name


def test_names_that_share_an_entry_do_not_take_the_first_ones_default(site):
    entry = " ".join(sections(site / "docs" / "python.html")["beadloss.debeading"].split())
    assert "years, discount (float)" in entry
    assert "discount=0.05" in entry


@pytest.fixture
def address(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_search_works_and_nothing_is_asked_of_another_host(address, browser):
    page, trouble = browser.new_page(), []
    page.route(
        lambda url: not url.startswith(address),
        lambda route: (trouble.append(route.request.url), route.abort()),
    )
    page.on("response", lambda response: response.ok or trouble.append(response.url))
    page.on("pageerror", lambda error: trouble.append(error))
    page.goto(address)
    page.get_by_role("textbox", name="Search").press_sequentially("deposit")
    found = page.locator(".md-search-result__link[href*='docs/pipelines.html']")
    expect(found.first).to_be_visible(timeout=30_000)
    assert trouble == []
