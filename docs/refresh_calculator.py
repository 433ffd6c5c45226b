"""Tell whether docs/calculator.html is current, for refresh.py. Run alone, it retakes its picture.

    python docs/refresh_calculator.py

Another machine's last digits can round a table's entry the other way, or divide a pipe's range of
Re otherwise. So the tables are compared as numbers, and the rest of the page as text.
"""

import json
import math
import os
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

import beadloss
from beadloss.report.calculator.packing import unpacked

PAGE = Path(__file__).resolve().with_name("calculator.html")
PICTURE = PAGE.parent / "images" / "calculator.png"

_TABLES = re.compile(r'(?s)<script type="application/json" id="tables">(.*?)</script>')
# The seal, and the version that wrote the page.
_SEAL = re.compile(r"beadloss:[0-9a-f]{32}|\+g[0-9a-f]{7}(\.dirty)?")
_SAMPLED = ("zeta", "low", "high")
_PACKED = ("degrees", "outside", "re", "averaging", *_SAMPLED)
_MOST_PIPES_DIVIDED_OTHERWISE = 3


def refreshed_calculator(old: str) -> str:
    """The page as it is written today, or `old` if that differs only in its last digits."""
    with tempfile.TemporaryDirectory() as folder:
        written = beadloss.write_calculator(Path(folder, PAGE.name))
        new = Path(written.path).read_text("utf-8")
    return old if same_page(old, new) else new


def same_page(old: str, new: str) -> bool:
    old_text, new_text = (_SEAL.sub("", _TABLES.sub("", page)) for page in (old, new))
    if old_text != new_text:
        return False
    old_tables, new_tables = (json.loads(_TABLES.findall(page)[0]) for page in (old, new))
    old_pipes, new_pipes = _take_pipes(old_tables), _take_pipes(new_tables)
    if not _close(old_tables, new_tables) or len(old_pipes) != len(new_pipes):
        return False
    divided_otherwise = 0
    for (one, one_panels, one_rows), (other, panels, rows) in zip(
        old_pipes, new_pipes, strict=True
    ):
        divided_otherwise += one_panels != panels
        gaps = [
            abs(before - after)
            for place in one_rows.keys() & rows.keys()
            for before, after in zip(one_rows[place], rows[place], strict=True)
        ]
        if not _close(one, other) or max(gaps, default=math.inf) > 1:
            return False
    return divided_otherwise <= _MOST_PIPES_DIVIDED_OTHERWISE


def _take_pipes(tables: dict[str, Any]) -> list[tuple[Any, Any, dict[int, list[int]]]]:
    """Remove the packed part of the tables. Return each pipe's sizes, panels and rows by Re."""
    averagings = list(map(unpacked, tables["zeta"].pop("averagings")))
    pipes = []
    for stored in tables["zeta"].pop("pipes"):
        pipe = dict(zip(tables["zeta"]["columns"], stored, strict=True))
        column = {name: unpacked(pipe.pop(name)) for name in _PACKED}
        rows = {
            place: [column[name][row] for name in _SAMPLED] + averagings[column["averaging"][row]]
            for row, place in enumerate(column["re"])
        }
        pipes.append((pipe, (column["degrees"], column["outside"]), rows))
    return pipes


def _close(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return list(one) == list(other) and _close(list(one.values()), list(other.values()))
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_close, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-9)
    return bool(one == other)


def take_picture() -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            chromium_sandbox=os.geteuid() != 0,
        )
        page = browser.new_page(viewport={"width": 1248, "height": 800})
        page.goto(PAGE.as_uri())
        height = page.locator("figure").last.evaluate("last => last.getBoundingClientRect().bottom")
        page.set_viewport_size({"width": 1248, "height": round(height) + 16})
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    take_picture()
