from pathlib import Path

import pytest

from beadloss.report.calculator import zeta_tables

SHIPPED = Path(__file__).parents[3] / "docs" / "calculator.html"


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
