import io
import math
import unicodedata
from pathlib import Path
from types import SimpleNamespace

import pytest

from beadloss.report.calculator import zeta_tables

SHIPPED = Path(__file__).parents[3] / "docs" / "calculator.html"
# Rig tests with Re inside, below and above the measured range, three line tests, and beads.
OWN_DATA = """\
joint,od_mm,ips,sdr,height_mm,b_mm,zeta,zeta_low,zeta_high,line_joints,re
synthetic weld A,110,,11,5.5,9,0.42,,,,200000
synthetic weld B,110,,11,,,0.3,,,,15000
synthetic weld C,,12,17,7,14,0.11,,,,900000
synthetic line,630,,17,,,0.1,0.08,0.12,199,990000
synthetic old line,250,,11,,,0.06,,0.08,80,300000
synthetic short line,450,,17,,,-0.01,-0.05,0.03,12,500000
synthetic bead A,160,,17,3,,,,,,
synthetic bead B,160,,17,4,12,,,,,
"""


@pytest.fixture(scope="session")
def shipped_page():
    """The page in the docs. `tests/test_docs.py` checks that it is what the command writes."""
    return SHIPPED


@pytest.fixture
def calculator(open_page):
    """Opens a calculator, by default the shipped one, with a question in its address."""

    def opened(question="", width=1280, page=SHIPPED):
        return open_page(f"{Path(page).resolve().as_uri()}#{question}", width)

    return opened


@pytest.fixture
def sheet():
    """Prints a page, and returns the PDF's `pages`, its `smallest` type [pt] and what it `says`."""
    from pypdf import PdfReader

    from browsers import printed

    def read(page, paper="A4"):
        sizes = []

        def measure(text, on_page, in_text, font, size):
            if text.strip():
                sizes.append(size * math.hypot(*on_page[:2]) * math.hypot(*in_text[:2]))

        pages = PdfReader(io.BytesIO(printed(page, paper))).pages
        text = " ".join(each.extract_text(visitor_text=measure) for each in pages)
        # A PDF holds the places of letters, from which the spaces can only be guessed.
        letters = "".join(unicodedata.normalize("NFKC", text).split())
        return SimpleNamespace(
            pages=len(pages),
            smallest=min(sizes),
            says=lambda words: "".join(words.split()) in letters,
        )

    return read


@pytest.fixture
def only_pipes(monkeypatch):
    """Cuts the catalogue of the pages that a test writes, to save time. Each pipe's table is made
    on its own, so those that remain are as in a whole page.
    """
    whole = zeta_tables.catalogue()

    def cut(*names, every=None):
        kept = {
            series: [
                size
                for index, size in enumerate(sizes)
                if size.name in names or (every and index % every == 0)
            ]
            for series, sizes in whole.items()
        }
        monkeypatch.setattr(zeta_tables, "catalogue", lambda: kept)
        return [size for sizes in kept.values() for size in sizes]

    return cut


@pytest.fixture
def own_data(tmp_path):
    (table := tmp_path / "welds.csv").write_text(OWN_DATA)
    return table
