"""The output shown in the manual is what the commands print today."""

import subprocess
import sys
from pathlib import Path

import pytest

REFRESH = Path(__file__).parents[1] / "docs" / "refresh.py"


def refresh(*arguments):
    return subprocess.run([sys.executable, REFRESH, *arguments], capture_output=True, text=True)


def test_the_manual_is_current():
    done = refresh("--check")
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_stale_block_is_noticed_and_only_marked_blocks_are_rewritten(tmp_path):
    quoted = "````\n<!-- output: false -->\n```\nkept\n```\n````\n"
    marked = "<!-- output: echo new -->\n```console\n{}```\n"
    page = tmp_path / "page.md"
    page.write_text(quoted + marked.format("old\n"))
    assert refresh("--check", page).returncode == 1
    assert "old" in page.read_text()
    assert refresh(page).returncode == 0
    assert page.read_text() == quoted + marked.format("$ echo new\nnew\n")


@pytest.mark.parametrize("text", ["<!-- output: false -->\n```\n```\n", "<!-- output: ls -->\nx\n"])
def test_a_failed_command_or_a_marker_without_a_block_is_an_error(tmp_path, text):
    page = tmp_path / "page.md"
    page.write_text(text)
    assert refresh(page).returncode == 2
    assert page.read_text() == text
